import { beforeAll, describe, expect, test } from 'vitest';
import {
  box,
  capsule,
  cone,
  convex,
  cylinder,
  halfSpace,
  init,
  mesh,
  Navigator,
  overlap,
  sheet,
  sphere,
  torus,
} from '../../src/index.js';
import { Proximity } from '../../src/narrowphase/queries/proximity.js';
import { Sweep } from '../../src/narrowphase/queries/sweep.js';
import { Vec3 } from '../../src/math/vec3.js';
import { cube, expectPoint, grid, along } from '../csg/support.js';
import { seeded } from '../support/random.js';

beforeAll(() => init());

const among = (...solids) => {
  const navigator = new Navigator();
  for (const solid of solids) navigator.add(solid);
  return navigator;
};

/** Each is 1 m high. */
const MOVERS = {
  ball: () => sphere({ radius: 0.5 }),
  capsule: () => capsule({ radius: 0.3, height: 1 }),
  box: () => cube(1),
  cylinder: () => cylinder({ radius: 0.5, height: 1 }),
  cone: () => cone({ radiusBottom: 0.5, radiusTop: 0, height: 1 }),
  mesh: () => mesh(cube(1).toMesh()),
  tube: () => cylinder({ radius: 0.5, innerRadius: 0.3, height: 1 }),
};

/** Each has its top at y = 0. */
const FLOORS = {
  'a half-space': () => [halfSpace({ normal: [0, 1, 0], offset: 0 })],
  'a sheet of many cells': () => [sheet(grid(12)).translate([-6, 0, -6])],
  'flush boxes': () => [-2, -1, 0, 1, 2].map((i) => box({ size: [2, 1, 12] }).translate([2 * i, -0.5, 0])),
  'flush meshes': () =>
    [-2, -1, 0, 1, 2].map((i) => mesh(box({ size: [2, 1, 12] }).toMesh()).translate([2 * i, -0.5, 0])),
  'a disc': () => [cylinder({ radius: 9, height: 1 }).translate([0, -0.5, 0])],
};

describe('sweep', () => {
  test('a ball meets the face of a cube, and its edge', () => {
    for (const target of [cube(2), mesh(cube(2).toMesh())]) {
      const ball = sphere({ radius: 0.5 });
      const face = among(target).sweep(ball.translate([-5, 0, 0]), [1, 0, 0])!;
      expect(face.distance).toBeCloseTo(3.5, 10);
      expectPoint(face.point, [-1, 0, 0]);
      expect(face.body).toBe(target);
      const edge = among(target).sweep(ball.translate([-5, 1.3, 0]), [3, 0, 0])!;
      expect(edge.distance).toBeCloseTo(3.6, 10);
      expectPoint(edge.normal, [-0.8, 0.6, 0]);
      expectPoint(edge.point, [-1, 1, 0]);
      expect(among(target).sweep(ball.translate([-5, 0, 0]), [1, 0, 0], { maxDistance: 3.49 })).toBeNull();
      expect(among(target).sweep(ball.translate([-5, 1.51, 0]), [1, 0, 0])).toBeNull();
    }
  });

  describe.each(Object.keys(FLOORS))('on %s', (floor) => {
    test.each(Object.keys(MOVERS))('a %s lands, slides and lifts off, however the scene is turned', (name) => {
      const random = seeded(3);
      for (const turn of [[0, 0, 0, 1], random.quaternion(), random.quaternion()]) {
        const navigator = among(...FLOORS[floor]().map((solid) => solid.rotate(turn)));
        const sweep = (from, direction) =>
          navigator.sweep(MOVERS[name]().translate(from).rotate(turn), turned(direction, turn));
        for (const [from, direction] of [
          [
            [0.5, 2.5, 0.5],
            [0, -1, 0],
          ],
          [
            [-1.5, 2.5, 0],
            [1, -1, 0],
          ],
          [
            [0.3, 2.5, -0.77],
            [0.2, -1, 0.7],
          ],
        ]) {
          const hit = sweep(from, direction)!;
          expect(hit.distance).toBeCloseTo(2 * Math.hypot(...direction), 7);
          expectPoint(hit.normal, turned([0, 1, 0], turn), 1e-4);
        }
        expect(sweep([-3, 0.5, 0], [1, 0, 0])).toBeNull();
        expect(sweep([-3, 0.5, 0.5], [1, 0, 0.3])).toBeNull();
        expect(sweep([0, 0.5, 0], [0.2, 1, 0])).toBeNull();
        expect(sweep([0, 0.5, 0], [1, -0.1, 0])!.distance).toBeCloseTo(0, 7);
        expect(sweep([0, 0.4, 0], [0, 1, 0])!.distance).toBe(0);
      }
    });
  });

  test('cubes of one size meet flat, and pass each other flush', () => {
    for (const mover of [cube(1), mesh(cube(1).toMesh())]) {
      for (const target of [cube(1), mesh(cube(1).toMesh())]) {
        const hit = among(target).sweep(mover.translate([-3, 0, 0]), [1, 0, 0])!;
        expect(hit.distance).toBeCloseTo(2, 10);
        expectPoint(hit.normal, [-1, 0, 0]);
        expect(among(target).sweep(mover.translate([-3, 1, 0]), [1, 0, 0])).toBeNull();
        expect(among(target).sweep(mover.translate([-1, 0, 0]), [-1, 0, 0])).toBeNull();
      }
    }
  });

  test('a solid that is swallowed, or swallows, hits at 0', () => {
    for (const make of Object.values(MOVERS)) {
      const large = mesh(cube(9).toMesh());
      expect(among(large).sweep(make(), [1, 0, 0])!.distance).toBe(0);
      expect(among(make()).sweep(large, [1, 0, 0])!.distance).toBe(0);
    }
  });

  test('a peg goes through a hole that it fits, and a ring over a post', () => {
    const plate = among(box({ size: [4, 1, 4] }).subtract(cylinder({ radius: 0.5, height: 2 })));
    const peg = (radius) => cylinder({ radius, height: 1 }).translate([0, 3, 0]);
    expect(plate.sweep(peg(0.49), [0, -1, 0])).toBeNull();
    expect(plate.sweep(peg(0.51), [0, -1, 0])!.distance).toBeCloseTo(2, 7);
    const ring = torus({ radius: 1, tubeRadius: 0.25 }).translate([0, 9, 0]);
    expect(among(peg(0.7)).sweep(ring, [0, -1, 0])).toBeNull();
    expect(among(peg(0.8)).sweep(ring, [0, -1, 0])).not.toBeNull();
  });

  test('round shapes meet as true curves, whatever their segments', () => {
    const post = among(cylinder({ radius: 1, height: 4, segments: 5 }));
    for (const mover of [sphere({ radius: 0.5, segments: 4 }), cylinder({ radius: 0.5, height: 1, segments: 3 })]) {
      const hit = post.sweep(mover.translate([-5, 0, 0.9]), [1, 0, 0])!;
      expect(hit.distance).toBeCloseTo(5 - 1.2, 7);
      expectPoint(hit.normal, [-0.8, 0, 0.6], 1e-4);
    }
  });

  test('random pairs share no volume before the hit, and some just after it', () => {
    const random = seeded(11);
    const hull = () => convex({ points: Array.from({ length: 12 }, () => random.point(0.7)) });
    const notched = () => cube(1).subtract(cube(1).translate(random.point(0.8)));
    const kinds = [...Object.values(MOVERS), hull, notched, () => sphere({ radius: 0.6, yMax: 0.2 })];
    let hits = 0;
    for (let round = 0; round < 300; round++) {
      const [mover, target] = [round % 10, Math.floor(round / 10) % 10].map((kind, i) =>
        kinds[kind]()
          .rotate(random.quaternion())
          .translate(along(random.point(0.6), [1, 0, 0], -4 + 4 * i)),
      );
      const hit = among(target).sweep(mover, [1, 0, 0]);
      const shared = (travel) => overlap(mover.translate([travel, 0, 0]), target).volume;
      const clear = hit ? hit.distance - 1e-6 : 6;
      // A bore's facets stand proud of its true curve, but then the sweep is on the mesh too.
      for (let back = 0; back < 2.5; back += 0.5) expect(shared(clear - back), `round ${round}`).toBeLessThan(1e-12);
      if (!hit) continue;
      hits++;
      const arrived = mover.translate([hit.distance, 0, 0]);
      for (const solid of [arrived, target]) {
        expect(Math.abs(solid.closestPoint(hit.point).distance), `round ${round}`).toBeLessThan(2e-3);
      }
      expect(overlap(arrived.translate(along([0, 0, 0], hit.normal, -0.02)), target).volume).toBeGreaterThan(0);
    }
    expect(hits).toBeGreaterThan(150);
  });

  test('an overlap that is being left can be ignored', () => {
    for (const make of Object.values(MOVERS)) {
      const sunk = make().translate([0, 0.45, 0]);
      const [floor] = FLOORS['a disc']();
      const sweep = (y) => new Sweep().first(sunk, floor, new Vec3(0, y, 0), 9, { ignoresLeaving: true });
      expect(sweep(1)).toBeUndefined();
      expect(sweep(-1)!.distance).toBe(0);
    }
  });
});

describe('proximity', () => {
  test.each(Object.keys(MOVERS))('a %s in the corner of a room has one touch for each plane', (name) => {
    const floor = sheet(grid(12)).translate([-6, 0, -6]).toMesh();
    const wall = sheet(floor)
      .rotate([0, 0, 1], Math.PI / 2)
      .translate([0.7, 0, 0])
      .toMesh();
    const room = sheet({
      positions: [...floor.positions, ...wall.positions],
      indices: [...floor.indices, ...wall.indices.map((index) => index + floor.positions.length / 3)],
    });
    const touches = new Proximity().all(MOVERS[name]().translate([0, 0.6, 0.2]), room, 0.45);
    expect(touches).toHaveLength(2);
    expect(touches[0].distance).toBeCloseTo(0.1, 7);
    expectPoint(touches[0].normal, [0, 1, 0], 1e-4);
    expect(touches[1].distance).toBeCloseTo(name === 'capsule' ? 0.4 : 0.2, 7);
    expectPoint(touches[1].normal, [-1, 0, 0], 1e-4);
  });

  test.each(Object.keys(MOVERS))('a %s that has sunk in has a negative distance', (name) => {
    for (const floor of [box({ size: [9, 1, 9] }).translate([0, -0.5, 0]), ...FLOORS['a half-space']()]) {
      const touch = new Proximity().nearest(MOVERS[name]().translate([0, 0.49, 0]), floor, Infinity)!;
      expect(touch.distance).toBeCloseTo(-0.01, 3);
      expectPoint(touch.normal, [0, 1, 0], 1e-3);
    }
  });
});

function turned([x, y, z], quaternion) {
  return Object.values(cube(1).translate([x, y, z]).rotate(quaternion).massProperties(1).centerOfMass);
}
