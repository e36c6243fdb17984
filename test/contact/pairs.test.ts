import { init } from 'impinge';
import { describe, expect, test } from 'vitest';
import { KINDS } from '../support/kinds.js';
import { expectNear } from '../support/matchers.js';
import { stage } from '../support/stage.js';

await init();

const bounded = Object.entries(KINDS).filter(([, { below }]) => below < Infinity);

/** Sends one body down on to the other, along the y axis and without turning. Returns the gap that is left. */
function collide(upper, lower, { lowerMass, speed }) {
  const { world, run } = stage({ gravity: 0 });
  const [top, bottom] = [upper.make(2), lower.make(lowerMass)];
  bottom.position.setZero();
  top.position.set(0, lower.above + upper.below + 0.11, 0);
  top.velocity.y = -speed;
  let hits = 0;
  top.addEventListener('collide', () => hits++);
  for (const body of [top, bottom]) {
    body.linearDamping = 0;
    body.angularFactor.setZero();
    body.linearFactor.set(0, 1, 0);
    world.addBody(body);
  }
  run(0.25);
  return { hits, gap: top.position.y - upper.below - bottom.position.y - lower.above, top, bottom };
}

describe.each(Object.entries(KINDS))('a %s', (lowerName, lower) => {
  const uppers = bounded.filter(([name]) => name !== 'Particle' || lowerName !== 'Particle');

  test.each([2, 40])('that is fixed stops every kind of shape at %d m/s', (speed) => {
    for (const [name, upper] of uppers) {
      const { hits, gap, top } = collide(upper, lower, { lowerMass: 0, speed });
      expect(hits, `events of the ${name}`).toBeGreaterThan(0);
      expectNear(gap, 0, 0.003, `gap to the ${name}`);
      expectNear(top.velocity.y, 0, 0.01, `speed of the ${name}`);
    }
  });

  if (lower.below === Infinity) return;
  test('that is free takes its share of the momentum of every kind', () => {
    for (const [name, upper] of uppers) {
      const { gap, top, bottom } = collide(upper, lower, { lowerMass: 6, speed: 2 });
      expectNear(gap, 0, 0.003, `gap to the ${name}`);
      for (const { velocity } of [top, bottom]) expectNear(velocity.y, -0.5, 0.01, `speed with the ${name}`);
    }
  });
});
