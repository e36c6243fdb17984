import * as cannon from 'cannon-es';
import { beforeAll, describe, expect, test } from 'vitest';
import { attach, createBody } from '../../src/cannon.js';
import { box, init, sheet, sphere } from '../../src/index.js';
import { along, expectPoint, grid } from '../csg/support.js';
import { seeded } from '../support/random.js';

const { Body, RaycastResult, Vec3, World } = cannon;

beforeAll(() => init());

const SHAPES = {
  Sphere: () => new cannon.Sphere(1),
  Box: () => new cannon.Box(new Vec3(1, 0.5, 0.7)),
  Plane: () => new cannon.Plane(),
  Particle: () => new cannon.Particle(),
  prism: () => new cannon.Cylinder(0.5, 1, 1.5, 5),
  ConvexPolyhedron: () => new cannon.Box(new Vec3(1, 0.5, 0.7)).convexPolyhedronRepresentation,
  Trimesh: () => cannon.Trimesh.createTorus(1, 0.4, 6, 8),
  Heightfield: () =>
    new cannon.Heightfield(
      [0, 1, 2, 3].map((x) => [0, 1, 2, 3].map((y) => Math.sin(x + 2 * y) / 4)),
      { elementSize: 0.5 },
    ),
};

/** A stock world and an attached one, with the same bodies. */
function twins(build) {
  const worlds = [new World(), new World()];
  for (const world of worlds) for (const body of build()) world.addBody(body);
  attach(worlds[1]);
  return worlds;
}

const noted = (result) => ({
  numbers: [result.rayFromWorld, result.rayToWorld, result.hitPointWorld, result.hitNormalWorld].map((v) =>
    v.toArray(),
  ),
  distance: result.distance,
  facts: [result.hasHit, result.shouldStop, result.hitFaceIndex, result.body?.index, result.shape?.type],
});

function allHits(world, from, to, options = {}) {
  const hits: ReturnType<typeof noted>[] = [];
  const hasHit = world.raycastAll(from, to, { ...options }, (result) => hits.push(noted(result)));
  expect(hasHit).toBe(hits.length > 0);
  return hits.sort((a, b) => a.distance - b.distance);
}

function expectSame(ours, stock) {
  expect(ours.facts).toEqual(stock.facts);
  expect(ours.distance).toBeCloseTo(stock.distance, 5);
  ours.numbers.forEach((vector, i) => expectPoint(vector, stock.numbers[i], 1e-5));
}

describe("a world's own rays", () => {
  test.each(Object.keys(SHAPES).slice(0, -1))('hit a %s as those of cannon-es do', (name) => {
    const random = seeded(9);
    const turn = random.quaternion();
    const [stock, ours] = twins(() => {
      const body = new Body({ mass: name === 'Trimesh' ? 1 : 0, position: new Vec3(0.1, 0.2, 0.3) });
      // cannon-es finds no triangles of a turned Trimesh.
      if (name !== 'Trimesh') body.quaternion.set(turn[0], turn[1], turn[2], turn[3]);
      return [body.addShape(SHAPES[name](), new Vec3(0.2, 0, 0))];
    });
    let count = 0;
    for (let round = 0; round < 400; round++) {
      const start = random.point(2);
      const [from, to] = [start, along(random.point(1), start, -0.5)].map((point) => new Vec3(...point));
      const options = { skipBackfaces: round % 2 === 0 };
      const [expected, found] = [stock, ours].map((world) => allHits(world, from, to, options));
      expect(found.length, `round ${round}`).toBe(expected.length);
      found.forEach((hit, i) => expectSame(hit, expected[i]));
      count += found.length;
      const [closest, any] = [new RaycastResult(), new RaycastResult()];
      expect(ours.raycastClosest(from, to, options, closest)).toBe(found.length > 0);
      expectSame(noted(closest), expected[0] ?? noted(new RaycastResult()));
      expect(ours.raycastAny(from, to, options, any)).toBe(found.length > 0);
      expect(any.shouldStop).toBe(found.length > 0);
    }
    expect(count > 30).toBe(name !== 'Particle');
  });

  // cannon-es itself misses some hits on a heightfield.
  test('hit a Heightfield wherever those of cannon-es do, and only on its top', () => {
    const random = seeded(4);
    const [stock, ours] = twins(() => [new Body({ shape: SHAPES.Heightfield() })]);
    const field = stock.bodies[0].shapes[0] as cannon.Heightfield;
    let count = 0;
    for (let round = 0; round < 400; round++) {
      const [from, to] = [0, 1].map(() => new Vec3(...along(random.point(1.2), [1, 1, 0], 0.75)));
      const found = allHits(ours, from, to);
      for (const expected of allHits(stock, from, to)) {
        expectSame(
          found.find(({ distance }) => distance > expected.distance - 1e-6),
          expected,
        );
        count++;
      }
      for (const [x, y, z] of found.map(({ numbers }) => numbers[2]))
        expect(z).toBeCloseTo(field.getHeightAt(x, y, true), 9);
    }
    expect(count).toBeGreaterThan(50);
  });

  const row = () =>
    [0, 3, 6].map(
      (x, i) => new Body({ shape: new cannon.Sphere(1), position: new Vec3(x, 0, 0), collisionFilterGroup: 1 << i }),
    );
  const [from, to] = [new Vec3(-5, 0.1, 0), new Vec3(20, 0.1, 0)];

  test('obey the filters and collisionResponse', () => {
    const worlds = twins(row);
    for (const { bodies } of worlds) {
      bodies[0].collisionResponse = false;
      bodies[1].collisionFilterMask = 8;
      bodies[2].isTrigger = true;
    }
    for (const options of [
      {},
      { checkCollisionResponse: false },
      { collisionFilterMask: 3 },
      { collisionFilterGroup: 4 },
    ]) {
      const [stock, ours] = worlds.map((world) => allHits(world, from, to, options).map(({ facts }) => facts));
      expect(ours).toEqual(stock);
    }
  });

  test('stop at abort, and let a callback cast rays and remove bodies', () => {
    const [, world] = twins(row);
    const seen: number[] = [];
    world.raycastAll(from, to, { skipBackfaces: true }, (result) => {
      world.raycastClosest(to, from, {}, new RaycastResult());
      world.removeBody(result.body!);
      if (seen.push(Math.round(result.hitPointWorld.x)) === 2) result.abort();
    });
    expect(seen).toEqual([-1, 2]);
  });

  test('may start from the last hit, and miss if they have no length', () => {
    const [, world] = twins(row);
    const result = new RaycastResult();
    world.raycastClosest(to, from, {}, result);
    world.raycastClosest(result.hitPointWorld, new Vec3(6, 0, 0), {}, result);
    expect(result.rayFromWorld.x).toBeGreaterThan(6.9);
    expect(world.raycastClosest(from, from, {}, result)).toBe(false);
    expect(result.body).toBeNull();
  });

  test.each([
    [
      'a boolean',
      () =>
        box({ size: [60, 1, 60] })
          .translate([0, -0.5, 0])
          .subtract(sphere({ radius: 1 }).translate([20, 0, 20])),
    ],
    ['a sheet', () => sheet(grid(60)).translate([-30, 0, -30])],
  ])('carry a RaycastVehicle over %s as over a stock box', (_, ground) => {
    const [stock, ours] = twins(() => []);
    attach(stock);
    stock.addBody(new Body({ shape: new cannon.Box(new Vec3(30, 1, 40)), position: new Vec3(0, -1, 0) }));
    ours.addBody(createBody(ground(), { mass: 0 }));
    const [expected, found] = [stock, ours].map(drive);
    expect(Math.abs(found.x)).toBeGreaterThan(4);
    expect(found.x / expected.x).toBeCloseTo(1, 6);
    expect(found.y).toBeCloseTo(expected.y, 6);
  });
});

function drive(world) {
  world.gravity.y = -9.81;
  const chassisBody = new Body({ mass: 150, shape: new cannon.Box(new Vec3(2, 0.25, 1)), position: new Vec3(0, 1, 0) });
  const vehicle = new cannon.RaycastVehicle({ chassisBody });
  for (const [x, z] of [
    [-1, -1],
    [-1, 1],
    [1, -1],
    [1, 1],
  ]) {
    vehicle.addWheel({
      radius: 0.5,
      suspensionRestLength: 0.3,
      suspensionStiffness: 30,
      directionLocal: new Vec3(0, -1, 0),
      axleLocal: new Vec3(0, 0, 1),
      chassisConnectionPointLocal: new Vec3(x, 0, z),
    });
  }
  vehicle.addToWorld(world);
  for (const wheel of [0, 1]) vehicle.applyEngineForce(100, wheel);
  for (let step = 0; step < 180; step++) world.step(1 / 60);
  expect(vehicle.numWheelsOnGround).toBe(4);
  return chassisBody.position;
}
