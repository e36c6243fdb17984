// A judge that passed everything would make every scene's test pass. Each is shown a wrong outcome here.
import { init } from 'impinge';
import { expect, test } from 'vitest';
import * as scenes from '../../scenes/index.js';
import { type BodyState, GRAVITY, TIME_STEP } from '../../scenes/scene.js';

await init();

/** The names of the figures that fall short when `move` is all that ever happens to the moving bodies. */
async function faultsOf(trial, move: (state: BodyState, index: number) => void = () => {}) {
  const states: BodyState[] = trial.bodies.map(({ position, quaternion = [0, 0, 0, 1], velocity = [0, 0, 0] }) =>
    structuredClone({ position, quaternion, velocity }),
  );
  const step = () => states.forEach((state, index) => trial.bodies[index].density === 'static' || move(state, index));
  return namesIn(await scenes.play(trial, { step, states: () => structuredClone(states) }));
}

const namesIn = (figures) => scenes.shortfalls(figures).map((line) => line.split(' ')[0]);

function fall({ position, velocity }: BodyState) {
  velocity[1] -= GRAVITY * TIME_STEP;
  for (const axis of [0, 1, 2]) position[axis] += velocity[axis] * TIME_STEP;
}

test.each([
  ['pile', () => scenes.pile({ count: 27 }), [], ['escaped', 'meanSpeed']],
  ['pyramid', () => scenes.pyramid({ rows: 3 }), [], ['sag']],
  ['tower', scenes.tower, [], ['sag']],
  ['heavy', scenes.heavy, [], ['sag']],
  ['rings', () => scenes.rings({ count: 8 }), [], ['escaped', 'meanSpeed']],
  ['chain', scenes.chain, [], ['linksLost']],
  ['peg', scenes.peg, ['narrowStuck', 'heightError'], ['heightError', 'speed']],
  ['cup', scenes.cup, ['heightError'], ['heightError', 'speed']],
  ['seams', scenes.seams, [], ['tripped', 'verticalSpeed']],
  ['slope', scenes.slope, ['accelerationError'], ['creep', 'accelerationError']],
  ['bullet', scenes.bullet, [], ['passed']],
  ['level', () => scenes.level({ cells: 20, count: 9 }), [], ['fellThrough']],
  ['sleepers', () => scenes.sleepers({ count: 20, awake: 8 }), [], ['escaped', 'meanSpeed', 'idleMoved']],
])('%s is judged rightly when nothing moves, and when nothing collides', async (_, trial, frozen, falling) => {
  expect(await faultsOf(trial())).toEqual(frozen);
  expect(await faultsOf(trial(), fall)).toEqual(falling);
});

test('rings that pass into each other, a broken chain and a position that is no number are found', async () => {
  expect(await faultsOf(scenes.rings({ count: 2 }), (state) => (state.position = [0, 1, 0]))).toEqual(['worstOverlap']);
  const lastLinkAside = (state, index) => index === 10 && (state.position[0] = 1.5);
  expect(await faultsOf(scenes.chain(), lastLinkAside)).toEqual(['linksLost']);
  expect(await faultsOf(scenes.tower(), ({ position }) => position.fill(NaN))).toEqual(['drift', 'sag']);
});

test('rays and safeties on the wall are right for its solid, and wrong for the uncut one or when doubled', () => {
  const wall = scenes.wall({ size: [2, 1, 0.5], cuts: 8 });
  const carved = wall.solid.subtract(...wall.tools);
  const rays = scenes.wallRays(wall, { count: 200 });
  const hitsOn = (solid) => rays.map(({ origin, direction }) => solid.distanceToIn(origin, direction));
  expect(namesIn(scenes.judgeHits(wall, rays, hitsOn(carved)))).toEqual([]);
  expect(namesIn(scenes.judgeHits(wall, rays, hitsOn(wall.solid)))).toEqual(['wrong']);

  const points = scenes.wallPoints(wall, { count: 100 });
  const faults = (radiusAt) => namesIn(scenes.judgeSafeties(wall, points, points.map(radiusAt)));
  expect(faults((point) => carved.safetyFromOutside(point))).toEqual([]);
  expect(faults((point) => 2 * carved.safetyFromOutside(point))).toEqual(['tooLarge']);
  expect(faults((point) => wall.solid.safetyFromOutside(point))).toEqual(['notPositive']);
});
