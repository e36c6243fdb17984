import { Body, Box, Plane, Sphere, Vec3, World } from 'cannon-es';
import { beforeAll, describe, expect, test } from 'vitest';
import { attach, createBody } from '../../src/cannon.js';
import { box, halfSpace, init, Navigator, overlap, sheet, sphere, torus } from '../../src/index.js';
import { along, cube, expectPoint, expectRefusal, grid } from '../csg/support.js';
import { seeded } from '../support/random.js';

beforeAll(() => init());

/** Each gives a navigator, and an `add` and a `remove` in terms of what it calls a body. */
const HOSTS = {
  'on its own'() {
    const navigator = new Navigator();
    return {
      navigator,
      add: (solid, group = 1) => navigator.add(solid, { group }),
      remove: (solid) => navigator.remove(solid),
    };
  },
  'in a cannon-es world'() {
    const world = new World();
    const add = (solid, collisionFilterGroup = 1) => {
      const body = createBody(solid, { mass: 0, collisionFilterGroup });
      world.addBody(body);
      return body;
    };
    return { navigator: attach(world).navigator, add, remove: (body) => world.removeBody(body) };
  },
};

describe.each(Object.keys(HOSTS))('a navigator %s', (host) => {
  const X = [1, 0, 0];

  test('has answers when it is empty', () => {
    const { navigator, add } = HOSTS[host]();
    add(cube(1).subtract(cube(2)));
    expect(navigator.raycast([-3, 0, 0], X)).toBeNull();
    expect(navigator.raycastAll([-3, 0, 0], X)).toEqual([]);
    expect(navigator.trace([-3, 0, 0], X)).toEqual([]);
    expect(navigator.safety([0, 0, 0])).toBeGreaterThan(0.5);
    expect(navigator.closestPoint([0, 0, 0])).toBeNull();
    expect(navigator.locate([0, 0, 0])).toEqual([]);
    expect(navigator.sweep(cube(1), X)).toBeNull();
    expect(navigator.overlapping(cube(1))).toEqual([]);
  });

  test('follows a ray through a row of bodies', () => {
    const { navigator, add } = HOSTS[host]();
    const ring = add(torus({ radius: 1, tubeRadius: 0.25 }));
    const block = add(cube(2).translate([2, 0, 0]));
    const ground = add(halfSpace({ normal: [-1, 0, 0], offset: -9 }));
    const round = (value) => Math.round(value * 1e9) / 1e9;
    const trace = (...args) =>
      navigator.trace(...args).map(({ enter, exit, body }) => [round(enter), round(exit), body]);
    expect(trace([-2, 0, 0], X)).toEqual([
      [0.75, 1.25, ring],
      [2.75, 3.25, ring],
      [3, 5, block],
      [11, Infinity, ground],
    ]);
    expect(trace([2, 0, 0], X, { maxDistance: 0.5 })).toEqual([[0, 0.5, block]]);
    const hits = navigator.raycastAll([-2, 0, 0], X, { maxDistance: 5 });
    expect(hits.map(({ distance }) => round(distance))).toEqual([0.75, 1.25, 2.75, 3, 3.25, 5]);
    expect(hits.map(({ normal }) => round(normal.x))).toEqual([-1, 1, -1, -1, 1, 1]);
    expect(hits[0]).toEqual(navigator.raycast([-2, 0, 0], X));
    expect(navigator.locate([1.1, 0, 0])).toEqual([ring, block]);
    expect(navigator.locate([3, 0, 0])).toEqual([block]);
    expect(navigator.locate([0, 0, 0])).toEqual([]);
    expect(navigator.safety([0, 0, 0])).toBeCloseTo(0.75, 12);
    expect(navigator.safety([0, 0, 0], { maxDistance: 0.5 })).toBe(0.5);
    expect(navigator.safety([2, 0, 0])).toBe(0);
    expect(navigator.closestPoint([2.5, 0, 0])).toMatchObject({ distance: -0.5, body: block, normal: { x: 1 } });
  });

  test('hits a grid once at every vertex, edge and cell', () => {
    const { navigator, add } = HOSTS[host]();
    const terrain = add(sheet(grid(8, (x, z) => Math.sin(x) * Math.cos(1.7 * z))));
    for (let x = 0; x <= 8; x += 0.5) {
      for (let z = 0; z <= 8; z += 0.5) {
        const hits = navigator.raycastAll([x, 5, z], [0, -1, 0]);
        expect(hits.map(({ body }) => body)).toEqual([terrain]);
        expect(navigator.raycast([x, 5, z], [0, -1, 0])!.distance).toBeCloseTo(hits[0].distance, 12);
        expect(navigator.trace([x, 5, z], [0, -1, 0])).toEqual([]);
        expect(navigator.locate(hits[0].point)).toEqual([]);
      }
    }
  });

  test('measures overlaps, and takes no touch for one', () => {
    const { navigator, add } = HOSTS[host]();
    const [near, far] = [0.75, -0.9].map((x) => add(cube(1).translate([x, 0, 0])));
    add(cube(1).translate([0, 1, 0]));
    add(sheet(grid(2)).translate([-1, -0.5, -1]));
    const cut = add(sheet(grid(2)).translate([-1, 0.1, -1]));
    const found = navigator.overlapping(cube(1));
    expect(found.map(({ body }) => body)).toEqual([near, far, cut]);
    expectPoint(
      found.map(({ volume }) => volume),
      [0.25, 0.1, 0],
    );
  });

  test('obeys masks and filters in every query, and lets a filter ask its own', () => {
    const { navigator, add } = HOSTS[host]();
    const left = add(cube(2), 2);
    const right = add(cube(2).translate([0.5, 0, 0]), 4);
    const filter = (body) => navigator.raycast([0, 9, 0], [0, -1, 0])!.distance === 8 && body !== left;
    for (const options of [{ mask: 5 }, { filter }]) {
      expect(navigator.raycast([-5, 0, 0], X, options)).toMatchObject({ distance: 4.5, point: { x: -0.5, y: 0 } });
      expect(navigator.raycastAll([-5, 0, 0], X, options)).toHaveLength(2);
      expect(navigator.trace([-5, 0, 0], X, options)).toEqual([{ enter: 4.5, exit: 6.5, body: right }]);
      expect(navigator.safety([-5, 0, 0], options)).toBe(4.5);
      expect(navigator.closestPoint([-5, 0, 0], options).body).toBe(right);
      expect(navigator.locate([0, 0, 0], options)).toEqual([right]);
      expect(navigator.sweep(cube(1).translate([-5, 0, 0]), X, options).distance).toBeCloseTo(4, 12);
      expect(navigator.overlapping(cube(1), options).map(({ body }) => body)).toEqual([right]);
    }
  });

  test('gives results away, unless it is handed one to fill', () => {
    const { navigator, add } = HOSTS[host]();
    add(cube(2));
    const first = navigator.raycast([-5, 0, 0], X);
    const second = navigator.raycast([0, 5, 0], [0, -1, 0]);
    expect(first.normal).toEqual({ x: -1, y: 0, z: 0 });
    const { point } = second;
    expect(navigator.raycast([-5, 0, 0], X, undefined, second)).toBe(second);
    expect(second.point).toBe(point);
    expect(second).toEqual(first);
  });

  test('refuses bad input, and works afterwards', () => {
    const { navigator, add } = HOSTS[host]();
    add(cube(2));
    expectRefusal(() => navigator.raycast([NaN, 0, 0], X), /point/);
    expectRefusal(() => navigator.trace([0, 0, 0], [0, 0, 0]), /direction/);
    expectRefusal(() => navigator.raycastAll([0, 0, 0], X, { maxDistance: -1 }), /maxDistance/);
    expectRefusal(() => navigator.raycast([0, 0, 0], X, 5), /options/);
    expectRefusal(() => navigator.safety([0, 0, 0], { mask: 'all' }), /mask/);
    expectRefusal(() => navigator.locate([0, 0, 0], { filter: 1 }), /filter/);
    expectRefusal(() => navigator.overlapping({}), /solid/);
    expectRefusal(() => navigator.sweep(halfSpace({ normal: X, offset: 0 }), X), /infinite/, 'UNSUPPORTED');
    expect(navigator.raycast([-5, 0, 0], X)!.distance).toBe(4);
  });

  test('agrees with asking every solid, while solids come and go', () => {
    const { navigator, add, remove } = HOSTS[host]();
    const random = seeded(5);
    const kinds = [
      cube(1.5),
      sphere({ radius: 1 }),
      box({ size: [3, 0.2, 1] }),
      cube(2).subtract(cube(2).translate([1, 1, 1])),
    ];
    const bodies = new Map();
    const draw = (round) => kinds[round % 4].rotate(random.quaternion()).translate(random.point(5));
    for (let round = 0; round < 150; round++) {
      const solid = draw(round);
      bodies.set(solid, add(solid));
      if (round % 3 === 2) {
        const leaving = [...bodies.keys()][Math.floor(random.next() * bodies.size)];
        remove(bodies.get(leaving));
        bodies.delete(leaving);
      }
      const solids = [...bodies.keys()];
      const least = (measure) => Math.min(...solids.map<number>(measure), 99);
      const [point, direction, probe] = [random.point(5), random.direction(), draw(round)];
      const hit = navigator.raycast(point, direction)?.distance ?? 99;
      expect(hit).toBeCloseTo(
        least((each) => each.raycast(point, direction)?.distance ?? 99),
        9,
      );
      const safety = navigator.safety(point);
      expect(safety).toBeGreaterThanOrEqual(least((each) => each.safetyFromOutside(point)) - 1e-9);
      expect(safety).toBeLessThanOrEqual(
        Math.max(
          least((each) => each.closestPoint(point).distance),
          0,
        ) + 1e-9,
      );
      const holders = (at) =>
        new Set(solids.filter((each) => each.inside(at) !== 'outside').map((each) => bodies.get(each)));
      expect(new Set(navigator.locate(point)).size).toBe(holders(point).size);
      const traced = navigator.trace(point, direction).filter(({ enter, exit }) => enter <= 2 && exit >= 2);
      expect(traced.map(({ body }) => holders(along(point, direction, 2)).has(body))).toEqual(
        [...holders(along(point, direction, 2))].map(() => true),
      );
      const total = (volumes) => volumes.reduce((sum, { volume }) => sum + volume, 0);
      expect(total(navigator.overlapping(probe))).toBeCloseTo(total(solids.map((each) => overlap(probe, each))), 9);
      const sweepAt = (each) => {
        const alone = new Navigator();
        alone.add(each);
        return alone.sweep(probe, direction)?.distance ?? 99;
      };
      if (round % 10 === 0) expect(navigator.sweep(probe, direction)?.distance ?? 99).toBeCloseTo(least(sweepAt), 7);
    }
  });
});

describe("a world's navigator", () => {
  test('sees a body that is moved, turned, resized or stepped at once', () => {
    const world = new World();
    const { navigator } = attach(world);
    const shape = new Box(new Vec3(1, 2, 1));
    const body = new Body({ shape });
    world.addBody(body);
    const top = () => 10 - (navigator.raycast([0, 10, 0], [0, -1, 0])?.distance ?? Infinity);
    expect(top()).toBe(2);
    body.position.y = 3;
    expect(top()).toBe(5);
    body.quaternion.setFromEuler(0, 0, Math.PI / 2);
    expect(top()).toBeCloseTo(4, 12);
    shape.halfExtents.x = 2;
    expect(top()).toBeCloseTo(5, 12);
    const ball = new Body({ mass: 1, shape: new Sphere(0.5), position: new Vec3(0, 7, 0), linearDamping: 0 });
    ball.velocity.y = 6;
    world.addBody(ball);
    world.step(1 / 6);
    expect(top()).toBeCloseTo(8.5, 9);
    world.removeBody(ball);
    expect(top()).toBeCloseTo(5, 12);
  });

  test('takes the shapes of one body as their union', () => {
    const world = new World();
    const { navigator } = attach(world);
    const body = new Body();
    for (const x of [0, 0.5, 1.5]) body.addShape(new Box(new Vec3(0.5, 0.5, 0.5)), new Vec3(x, 0, 0));
    world.addBody(body);
    expect(navigator.trace([-1, 0, 0], [1, 0, 0])).toEqual([{ enter: 0.5, exit: 3, body }]);
    expect(navigator.locate([0.25, 0, 0])).toEqual([body]);
    expect(navigator.overlapping(cube(9))[0].volume).toBeCloseTo(2.5, 9);
    expect(navigator.raycast([5, 0, 0], [-1, 0, 0])!.shape).toBe(body.shapes[2]);
  });

  test('counts once what a plane shares with another shape of its body', () => {
    const world = new World();
    const { navigator } = attach(world);
    const body = new Body();
    body.addShape(new Plane()).addShape(new Box(new Vec3(0.5, 0.5, 0.5)));
    world.addBody(body);
    expect(navigator.overlapping(cube(2))[0].volume).toBeCloseTo(4.5, 9);
    expect(navigator.overlapping(halfSpace({ normal: [1, 0, 0], offset: 0 }))[0].volume).toBe(Infinity);
  });
});
