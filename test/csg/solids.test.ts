import { beforeAll, describe, expect, test } from 'vitest';
import {
  box,
  capsule,
  cone,
  convex,
  cylinder,
  disc,
  halfSpace,
  init,
  mesh,
  sheet,
  Solid,
  sphere,
  torus,
} from '../../src/index.js';
import { seeded } from '../support/random.js';
import { specimenOf } from './conventions.js';
import { cube, expectPoint, expectRefusal, grid } from './support.js';
import { listOf } from './vectors.js';

beforeAll(() => init());

const { PI, SQRT2 } = Math;
const X = [1, 0, 0];

function joined(...solids) {
  const positions = solids.flatMap((solid) => {
    const { positions, indices } = solid.toMesh();
    return [...indices].flatMap((vertex) => [...positions.subarray(3 * vertex, 3 * vertex + 3)]);
  });
  return { positions };
}

describe('a primitive', () => {
  test.each([
    ['box', box({ size: [1, 2, 3] }), 6, 22, [0.5, 1, 1.5]],
    ['sphere', sphere({ radius: 2 }), (32 * PI) / 3, 16 * PI, [2, 2, 2]],
    ['hemisphere', sphere({ radius: 1, yMin: 0 }), (2 * PI) / 3, 3 * PI, [1, 1, 1]],
    ['tube', cylinder({ radius: 2, innerRadius: 1, height: 3 }), 9 * PI, 24 * PI, [2, 1.5, 2]],
    ['disc', disc({ radius: 1, thickness: 1e-3 }), 1e-3 * PI, 2.002 * PI, [1, 5e-4, 1]],
    ['cone', cone({ radiusBottom: 3, radiusTop: 0, height: 4 }), 12 * PI, 24 * PI, [3, 2, 3]],
    ['capsule', capsule({ radius: 1, height: 4 }), (10 * PI) / 3, 8 * PI, [1, 2, 1]],
    ['torus', torus({ radius: 2, tubeRadius: 0.5 }), PI * PI, 4 * PI * PI, [2.5, 0.5, 2.5]],
    ['convex', convex({ points: [0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1] }), 1 / 6, 1.5 + Math.sqrt(0.75), [1, 1, 1]],
  ])('%s has its exact measures, and a mesh that approaches them', (_, solid, volume, area, corner) => {
    expect(solid.volume() / volume).toBeCloseTo(1, 12);
    expect(solid.area() / area).toBeCloseTo(1, 12);
    expectPoint(solid.bounds().max, corner);
    const moved = solid.rotate([1, 2, 3], 1).scale([-1, 2, 1]).translate([4, 5, 6]);
    expect(moved.volume() / volume).toBeCloseTo(2, 12);
    const [exact, meshed] = [moved, mesh(moved.toMesh())].map((each) => each.massProperties(1));
    expectPoint(meshed.centerOfMass, exact.centerOfMass, 0.01);
    const largest = Math.max(...exact.inertia);
    exact.inertia.forEach((entry, i) => expect(Math.abs(meshed.inertia[i] - entry)).toBeLessThan(0.025 * largest));
  });

  test.each([3, 4, 5, 6, 7, 12])('with %i segments has a mesh that needs no repair', (segments) => {
    for (const solid of [
      cylinder({ radius: 1, height: 1, segments }),
      cone({ radiusBottom: 1, radiusTop: 0, height: 1, segments }),
      cone({ radiusBottom: 0, radiusTop: 1, height: 1, segments }),
      sphere({ radius: 1, yMin: -0.5, segments }),
      capsule({ radius: 1, height: 3, segments }),
      torus({ radius: 2, tubeRadius: 1, segments }),
    ]) {
      expect(mesh(solid.toMesh()).repairs).toEqual([]);
    }
  });

  test('has exact distances', () => {
    const solid = cylinder({ radius: 2, height: 2 });
    for (const [point, distance] of [
      [[0.5, 3, 0], 2],
      [[5, 5, 0], 5],
      [[1.999, 0, 0], -0.001],
    ] as const) {
      expect(solid.closestPoint(point).distance).toBeCloseTo(distance, 12);
      expect(solid.safetyFromOutside(point) - solid.safetyFromInside(point)).toBeCloseTo(distance, 12);
    }
  });

  test('is hit from a hundred thousand kilometres, and a thin disc on its rim', () => {
    expect(sphere({ radius: 1 }).raycast([1e8, 0.6, 0], [-1, 0, 0])!.point.x).toBeCloseTo(0.8, 6);
    expect(torus({ radius: 2, tubeRadius: 1 }).raycast([1e8, 0.6, 0], [-1, 0, 0])!.point.x).toBeCloseTo(2.8, 6);
    expect(disc({ radius: 1, thickness: 1e-6 }).raycast([-3, 0, 0], X)).toMatchObject({
      distance: 2,
      normal: { x: -1 },
    });
  });

  test('is mirrored by a negative scale', () => {
    const solid = box({ size: [2, 1, 1] })
      .translate([2, 0, 0])
      .scale([-1, 1, 1]);
    expect([solid.volume(), solid.inside([-2, 0, 0]), solid.inside([2, 0, 0])]).toEqual([2, 'inside', 'outside']);
  });
});

describe('a boolean', () => {
  test('has the mass properties of three cubes', () => {
    const { mass, centerOfMass, inertia } = cube(1)
      .union(cube(1).translate(X), cube(1).translate([0, 1, 0]))
      .massProperties(1);
    expect(mass).toBeCloseTo(3, 12);
    expectPoint(centerOfMass, [1 / 3, 1 / 3, 0]);
    [7 / 6, 1 / 3, 0, 1 / 3, 7 / 6, 0, 0, 0, 11 / 6].forEach((entry, i) => expect(inertia[i]).toBeCloseTo(entry, 12));
  });

  test('has a hole where a bar went through', () => {
    const solid = cube(2).subtract(box({ size: [1, 4, 1] }));
    expect([solid.volume(), solid.area()]).toEqual([6, 30]);
    expect(solid.raycast([0, 0, 0], X)).toMatchObject({ distance: 0.5, normal: { x: -1, y: 0, z: 0 } });
  });

  test('buries the face between two cubes', () => {
    const solid = cube(1)
      .translate([-0.5, 0, 0])
      .union(cube(1).translate([0.5, 0, 0]));
    expect([solid.inside([0, 0, 0]), solid.safetyFromInside([0, 0, 0]), solid.area()]).toEqual(['inside', 0.5, 10]);
    expect(solid.distanceToOut([-0.9, 0, 0], X)).toBeCloseTo(1.9, 12);
  });

  test('of cylinders with flush ends has their volume', () => {
    const [first, ...others] = [0, 1, 2].map((x) => cylinder({ radius: 1.5, height: 3 }).translate([x, 0, 0]));
    expect(Math.abs(first.union(...others).volume() / 38.87 - 1)).toBeLessThan(0.005);
  });

  test('may be empty, or unchanged', () => {
    const ball = sphere({ radius: 1 });
    for (const empty of [
      cube(1).subtract(cube(2)),
      cube(1).intersect(cube(1).translate([5, 0, 0])),
      cube(1).intersect(cube(1).translate(X)),
      ball.subtract(ball),
      ball.subtract(ball.rotate([1, 2, 3], 1)),
      ball.intersect(ball.translate([2, 0, 0])),
    ]) {
      expect([empty.isEmpty, empty.volume(), empty.area(), empty.parts()]).toEqual([true, 0, 0, []]);
      expect([empty.inside([0, 0, 0]), empty.raycast([-5, 0.1, 0], X)]).toEqual(['outside', null]);
      expect(empty.toMesh().indices).toHaveLength(0);
      expect(JSON.stringify([empty.bounds(), empty.massProperties(1)])).not.toMatch(/null/);
      expect(empty.union(cube(1)).volume()).toBe(1);
    }
    const whole = cube(1).subtract(cube(1).translate([5, 0, 0]));
    expect([whole.volume(), whole.area(), whole.bounds()]).toEqual([1, 6, cube(1).bounds()]);
  });

  test('is not empty when it is thinner than its facets', () => {
    const ball = sphere({ radius: 1, segments: 8 });
    const lens = ball.intersect(ball.translate([0.6, 0.64, 0.48].map((part) => 1.9 * part)));
    expect(lens.isEmpty).toBe(false);
    expect(Math.abs(lens.volume() / ((PI * 5.9 * 0.01) / 12) - 1)).toBeLessThan(0.01);
  });

  test.each([1, 1.8])('measures a lens of balls %f apart within 1%%, with tight bounds', (apart) => {
    const lens = sphere({ radius: 1 }).intersect(sphere({ radius: 1 }).translate([apart, 0, 0]));
    expect(Math.abs(lens.volume() / ((PI * (4 + apart) * (2 - apart) ** 2) / 12) - 1)).toBeLessThan(0.01);
    expect(Math.abs(lens.area() / (2 * PI * (2 - apart)) - 1)).toBeLessThan(0.01);
    const excess = lens.bounds().max.y / Math.sqrt(1 - apart ** 2 / 4) - 1;
    expect(excess >= 0 && excess < 0.01).toBe(true);
  });

  test('leaves no crack or skin at faces that are flush but for rounding, at any angle', () => {
    const random = seeded(2);
    for (let round = 0; round < 40; round++) {
      const [turn, shift, side] = [random.quaternion(), random.point(50), 0.1 * (round + 1)];
      const at = (x, solid = cube(side)) =>
        solid
          .translate([x * side, 0, 0])
          .rotate(turn)
          .translate(shift);
      // A first operand that is not turned makes the others' faces oblique to its frame.
      const pebble = cube(side / 8).translate(shift);
      for (const first of [at(0), pebble.union(at(0))]) {
        const row = first.union(at(1), at(2));
        expect(row.parts()).toHaveLength(1);
        expect(row.area() / side ** 2).toBeCloseTo(14, 8);
        const pocket = row.subtract(at(2.25, cube(side / 2)));
        expect(pocket.area() / side ** 2).toBeCloseTo(15, 8);
        expect(row.subtract(at(1)).parts()).toHaveLength(2);
        expect(row.subtract(at(1)).area() / side ** 2).toBeCloseTo(12, 8);
        expect(first.intersect(at(1)).isEmpty).toBe(true);
        expect(first.subtract(at(0)).isEmpty).toBe(true);
      }
    }
  });

  test.each([0, 1, 2])('of random blocks that touch in every way has the measures of their cells (%i)', (style) => {
    // Straight, turned as a whole, or turned beside a straight first operand. The listed seeds once failed.
    const seeds = [[30, 105, 360, 504], [274], [44, 59, 146, 200, 320, 497]][style];
    for (const seed of [...seeds, ...Array.from({ length: 15 }, (_, i) => 3 * i + style)]) {
      const random = seeded(seed);
      const [side, turn, shift] = [
        0.1 * (1 + (seed % 7)),
        style ? random.quaternion() : [0, 0, 0, 1],
        random.point(20),
      ];
      const draw = (least, count) => [0, 1, 2].map(() => least + Math.floor(random.next() * count));
      const numberOf = ([x, y, z]: number[]) => 100 * x + 10 * y + z;
      const cells = new Set(style === 2 ? [9000] : []);
      let solid =
        style === 2
          ? cube(side)
              .translate(shift)
              .translate([30 * side, 0, 0])
          : undefined;
      for (let edit = 0; edit < 8; edit++) {
        const [low, size] = [draw(0, 4), draw(1, 3)];
        const center = low.map((part, axis) => (part + size[axis] / 2) * side);
        const block = box({ size: size.map((part) => part * side) })
          .translate(center)
          .rotate(turn)
          .translate(shift);
        const isCut = edit > 1 && random.next() < 0.4;
        solid = solid?.[isCut ? 'subtract' : 'union'](block) ?? block;
        for (let i = 0; i < 27; i++) {
          const step = [i % 3, Math.floor(i / 3) % 3, Math.floor(i / 9)];
          if (step.every((part, axis) => part < size[axis]))
            cells[isCut ? 'delete' : 'add'](numberOf(low) + numberOf(step));
        }
      }
      const faces = [...cells].flatMap((cell) => [1, -1, 10, -10, 100, -100].filter((step) => !cells.has(cell + step)));
      expect(solid!.volume() / side ** 3, `seed ${seed}`).toBeCloseTo(cells.size, 6);
      expect(solid!.area() / side ** 2, `seed ${seed}`).toBeCloseTo(faces.length, 6);
    }
  });

  test('keeps the detail of a small solid that a large one cuts', () => {
    const knife = cube(1000).translate([0, 500.5 - 1e-5, 0]);
    expect(cube(1).intersect(knife).volume() / 1e-5).toBeCloseTo(1, 5);
  });

  test('falls into parts that keep their curves and their cavities', () => {
    const hollow = cube(2).subtract(cube(1));
    const parts = hollow
      .union(sphere({ radius: 1 }).translate([5, 0, 0]))
      .translate([0, 1, 0])
      .parts();
    const [ball, block] = parts.sort((a, b) => a.volume() - b.volume());
    expect(parts).toHaveLength(2);
    expect(block.volume()).toBeCloseTo(7, 9);
    expect(ball.raycast([9, 1.6, 0], [-1, 0, 0])!.point.x).toBeCloseTo(5.8, 12);
    expect(
      cube(1)
        .union(cube(1).translate([1, 1, 0]))
        .parts(),
    ).toHaveLength(2);
  });

  test('of half-spaces is finite if they close it, and otherwise still answers queries', () => {
    const faces = [0, 1, 2].flatMap((axis) =>
      [-1, 1].map((side) => halfSpace({ normal: [0, 1, 2].map((i) => (i === axis ? side : 0)), offset: 1 })),
    );
    expect(faces.reduce((a, b) => a.intersect(b)).volume()).toBeCloseTo(8, 9);
    const crater = halfSpace({ normal: [0, 1, 0], offset: 0 }).subtract(cube(2));
    expect([crater.volume(), crater.distanceToIn([0, 5, 0], [0, -1, 0])]).toEqual([Infinity, 6]);
    expect(crater.closestPoint([0.5, 0.5, 0]).distance).toBeCloseTo(SQRT2 / 2, 9);
    expectRefusal(() => crater.toMesh(), /infinite/, 'UNSUPPORTED');
  });

  test.each([1e-6, 1e6])('is the same at a scale of %f, and far from the origin', (scale) => {
    const dented = (size, shift) =>
      cube(2 * size)
        .translate([shift, shift, 0])
        .subtract(sphere({ radius: size }).translate([shift + size, shift, 0]));
    const solid = dented(scale, 1e5 * scale);
    expect(solid.volume() / scale ** 3).toBeCloseTo(dented(1, 0).volume(), 6);
    expect(solid.distanceToIn([100_005 * scale, 1e5 * scale, 0], [-1, 0, 0]) / scale).toBeCloseTo(5, 6);
  });

  test.each([2, 3, 4, 5, 10, 11, 12, 13])('from seed %i has the volume that sampling finds', (seed) => {
    const { solid, level, random } = specimenOf(seed);
    const clipped = solid.intersect(cube(2));
    const count = 6000;
    const share = Array.from({ length: count }, () => level(random.point(1)) < 0).filter(Boolean).length / count;
    expect(Math.abs(clipped.volume() / 8 - share)).toBeLessThan(4 * Math.sqrt(0.25 / count));
    expect(Math.max(...listOf(clipped.bounds().max))).toBeLessThanOrEqual(1 + 1e-9);
  });
});

describe('a mesh', () => {
  test('of two overlapping cubes is their union', () => {
    const solid = mesh(joined(cube(1), cube(1).translate([0.5, 0, 0])));
    expect(solid.volume()).toBeCloseTo(1.5, 12);
    expect(solid.distanceToOut([0, 0, 0], X)).toBeCloseTo(1, 12);
  });

  test('that passes through itself holds all that it wraps, once, also when saved or scaled', () => {
    // A square tube that goes one and a quarter times round before its ends are capped.
    const ring = (i) =>
      [
        [2, -0.5],
        [3, -0.5],
        [3, 0.5],
        [2, 0.5],
      ].flatMap(([r, y]) => {
        const [angle, lift] = [(2.5 * PI * i) / 50, i / 500];
        return [(r + lift) * Math.cos(angle), y + lift, (r + lift) * Math.sin(angle)];
      });
    const positions = Array.from({ length: 51 }, (_, i) => ring(i)).flat();
    const indices = [0, 2, 1, 0, 3, 2, 200, 201, 202, 200, 202, 203];
    for (let i = 0; i < 200; i++) {
      const next = i - (i % 4) + ((i + 1) % 4);
      indices.push(i, next, next + 4, i, next + 4, i + 4);
    }
    const coil = mesh({ positions, indices });
    expect(coil.repairs.map(({ kind }) => kind)).toContain('self-crossing');
    const [whole, doubled] = [2.5 * PI * 2.55, 0.5 * PI * 2.55 * 0.92 ** 2];
    for (const solid of [coil, Solid.fromJSON(JSON.stringify(coil)), coil.scale([1, -1, 1]), ...coil.parts()]) {
      expect(Math.abs(solid.volume() / (whole - doubled) - 1)).toBeLessThan(0.015);
      expect(solid.inside([1.8, 0, 1.8])).toBe('inside');
      expect(solid.raycast([1.8, 0, 1.8], [1, 0, 1])!.distance).toBeCloseTo(
        solid.distanceToOut([1.8, 0, 1.8], [1, 0, 1]),
        9,
      );
      expectRefusal(() => cube(1).union(solid), /others\[0\].*through itself near/, 'UNSUPPORTED');
    }
  });

  test('as a sheet is hit from both sides, and has no inside', () => {
    const floor = sheet(grid(2));
    for (const side of [1, -1]) {
      expect(floor.raycast([1, side, 1], [0, -side, 0])).toMatchObject({ distance: 1, normal: { y: side } });
      expect(floor.inside([1, side, 1])).toBe('outside');
    }
    expect([floor.volume(), floor.area(), floor.inside([1, 0, 1])]).toEqual([0, 4, 'surface']);
  });
});
