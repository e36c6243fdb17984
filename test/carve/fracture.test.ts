import { box, convex, init, mesh, sphere, torus } from 'impinge';
import { beforeAll, describe, expect, test } from 'vitest';
import { expectNear } from '../support/matchers.js';
import { hasModels, needingModels, readModel } from '../support/models.js';
import { seeded } from '../support/random.js';
import { cube, stage } from '../support/stage.js';
import { expectWatertight, isDynamic, solidsOf, volumeOf } from './support.js';

const pane = () => box({ size: [4, 4, 0.1] });

beforeAll(() => init());

test('a convex body shatters into as many convex pieces as asked, which keep its mass and momentum', () => {
  const { plugin, world, add } = stage();
  const body = add(cube(2), [3, 4, 5], { velocity: [1, 0, 0], angularVelocity: [0, 2, 0] });
  const { bodies, removedVolume } = plugin.fracture(body, { point: [4, 4, 5], pieces: 20 });
  expect(bodies).toEqual(world.bodies);
  expect([bodies.length, bodies[0]]).toEqual([20, body]);
  const total = (valueOf) => bodies.reduce((sum, piece) => sum + valueOf(piece), 0);
  expectNear(removedVolume, 0, 1e-9);
  expectNear(
    total(({ mass }) => mass),
    8000,
    1e-5,
  );
  expectNear(
    total(({ mass, velocity }) => mass * velocity.x),
    8000,
    1e-5,
  );
  expectNear(
    total(({ mass, position }) => mass * position.y),
    32000,
    1e-4,
  );
  for (const [solid] of bodies.map(solidsOf)) {
    expectWatertight(solid.toMesh());
    expectNear(convex({ points: solid.toMesh().positions }).volume(), solid.volume(), 1e-8);
  }
});

test('the pieces are finer near the impact, and the seed decides them', () => {
  const shatter = (seed) => {
    const { plugin, add } = stage();
    return plugin.fracture(add(pane()), { point: [1, 1, 0.05], pieces: 40, seed }).bodies;
  };
  for (const seed of [0, 1, 2]) {
    const byDistance = shatter(seed).sort(
      (a, b) => Math.hypot(a.position.x - 1, a.position.y - 1) - Math.hypot(b.position.x - 1, b.position.y - 1),
    );
    expect(volumeOf(byDistance.slice(-10))).toBeGreaterThan(5 * volumeOf(byDistance.slice(0, 10)));
  }
  expect(shatter(5).map(volumeOf)).toEqual(shatter(5).map(volumeOf));
  expect(shatter(5).map(volumeOf)).not.toEqual(shatter(6).map(volumeOf));
});

test('a concave body gives connected pieces, which can be broken again', () => {
  const { plugin, world, add } = stage();
  const ring = mesh(torus({ radius: 1, tubeRadius: 0.3, segments: 16 }).toMesh());
  let removed = plugin.fracture(add(ring), { point: [1, 0, 0], pieces: 6 }).removedVolume;
  for (const body of [...world.bodies])
    removed += plugin.fracture(body, { point: body.position, pieces: 3 }).removedVolume;
  expect(world.bodies.length).toBeGreaterThanOrEqual(18);
  expectNear(volumeOf(world.bodies), ring.volume(), 1e-5);
  expectNear(removed, 0, 1e-5);
  for (const { shapes } of world.bodies) expect(shapes[0].solid.parts()).toHaveLength(1);
});

test('a static pane keeps the shards that touch its frame', () => {
  const { plugin, fix } = stage();
  const anchor = box({ size: [5, 5, 1] }).subtract(pane().scale([1, 1, 20]));
  const [kept, ...shards] = plugin.fracture(fix(pane()), { point: [0, 0, 0], pieces: 40, anchor }).bodies;
  expect(isDynamic(kept)).toBe(false);
  expect(shards.length).toBeGreaterThan(10);
  expectNear(volumeOf([kept, ...shards]), 1.6, 1e-8);
  for (const [solid] of shards.map(solidsOf))
    expect(Math.max(solid.bounds().max.x, -solid.bounds().min.y)).toBeLessThan(2);
  expect(plugin.navigator.raycast([1.99, 0, 5], [0, 0, -1]).body).toBe(kept);
});

test('a game can break things by the force of a contact, and the pieces settle', () => {
  const { plugin, world, add, ground, run } = stage();
  ground();
  const [gentle, hard] = [0.55, 4].map((y, i) => add(cube(), [5 * i, y, 0]));
  const intact = new Set([gentle, hard]);
  run(4, () => {
    for (const { bodyB, force, point } of plugin.contacts) {
      if (force > 2e5 && intact.delete(bodyB)) plugin.fracture(bodyB, { point, pieces: 8 });
    }
  });
  expect([...intact]).toEqual([gentle]);
  expect(world.bodies).toHaveLength(10);
  for (const body of world.bodies.filter(isDynamic)) {
    expect(body.velocity.length()).toBeLessThan(0.1);
    expect(solidsOf(body)[0].bounds().min.y).toBeGreaterThan(-0.003);
  }
});

describe.skipIf(!hasModels)(needingModels('public models'), () => {
  test.each(['spot', 'keyring', 'idler_riser'])('%s can be carved and shattered', (name) => {
    const { plugin, world, add } = stage();
    const solid = mesh(readModel(name));
    const body = add(solid);
    const { positions } = solid.toMesh();
    const random = seeded(1);
    const radius = Math.cbrt(solid.volume()) / 8;
    const tools = Array.from({ length: 10 }, () => {
      const at = 3 * Math.floor(random.between(0, positions.length / 3));
      return sphere({ radius, segments: 8 }).translate(positions.slice(at, at + 3));
    });
    for (const tool of tools) for (const piece of [...world.bodies]) plugin.carve(piece, tool, { minVolume: 0 });
    plugin.fracture(body, { point: body.position, pieces: 5, minVolume: 0 });
    const plain = solid.subtract(...tools.map((tool) => mesh(tool.toMesh())));
    expectNear(volumeOf(world.bodies) / plain.volume(), 1, 1e-6);
    for (const { shapes } of world.bodies) expectWatertight(shapes[0].solid.toMesh());
  });
});
