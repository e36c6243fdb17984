import { World } from 'cannon-es';
import { box, cylinder, init, mesh, sphere } from 'impinge';
import { attach } from 'impinge/cannon';
import { expect, test } from 'vitest';
import { expectNear } from '../support/matchers.js';
import { boxTriangles, cube, stage, turned } from '../support/stage.js';
import { soak } from './soak-scene.js';

await init();

const UNIT_SOLIDS = [
  cube(),
  mesh(boxTriangles([1, 1, 1])),
  sphere({ radius: 0.5 }),
  cylinder({ radius: 0.5, height: 1 }),
];

test.each([0.01, 0.1, 10, 100])('bodies of %d m land, rest and stack', (size) => {
  const { add, fix, run } = stage();
  fix(box({ size: [40, 1, 40] }).scale(size), [0, -size / 2, 0]);
  const at = (...place) => place.map((part) => part * size);
  const dropped = UNIT_SOLIDS.map((solid, i) =>
    add(solid.scale(size), at(3 * i, 1, 0), { quaternion: turned([1, 0, 0], 15) }),
  );
  const top = [0.5, 1.5, 2.5].map((y) => add(cube(size), at(0, y, 5))).at(-1);
  run(4 + 3 * Math.sqrt(size));
  for (const body of dropped) expectNear(body.position.y, size / 2, Math.min(0.002, size / 50));
  expectNear(top.position.y, 2.5 * size, 0.002);
  for (const { velocity } of [...dropped, top]) expect(velocity.length()).toBeLessThan(0.01);
});

test('a scene 10 km from the origin plays as it does there', () => {
  const [near, far] = [0, 1e4].map((offset) => {
    const { add, fix, run } = stage();
    const at = (...place) => place.map((part) => part + offset);
    fix(box({ size: [40, 1, 40] }), at(0, -0.5, 0));
    const bodies = UNIT_SOLIDS.flatMap((solid, i) => [
      add(cube(), at(4 * i, 0.5, 0)),
      add(solid, at(4 * i + 0.1, 2, 0), { quaternion: turned([1, 0, 0], 10) }),
    ]);
    run(3);
    return bodies.flatMap(({ position }) => position.toArray().map((part) => part - offset));
  });
  far.forEach((part, i) => expectNear(part, near[i], 1e-4));
});

test('a thousand worlds can be alive at once', () => {
  const worlds = Array.from({ length: 1000 }, () => attach(new World()).world);
  for (const world of worlds) world.step(1 / 60);
  expect(worlds.every(({ stepnumber }) => stepnumber === 1)).toBe(true);
});

test.each([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11])(
  'random scene %d has no NaN, exception, escape or growth of energy',
  (seed) => {
    expect(soak(seed)).toBeUndefined();
  },
);
