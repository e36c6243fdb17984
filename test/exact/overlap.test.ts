import { box, halfSpace, init, mesh, overlap, sheet, similarity, Solid, sphere, torus } from 'impinge';
import loadManifold from 'manifold-3d';
import { describe, expect, test } from 'vitest';
import { fitInBall } from '../../scenes/shapes.js';
import { TriangleMesh } from '../../src/csg/mesh/triangle-mesh.js';
import { Polyhedron } from '../../src/csg/shapes/polyhedron.js';
import { expectNear } from '../support/matchers.js';
import { hasModels, needingModels, readModel } from '../support/models.js';
import { seeded } from '../support/random.js';
import { boxTriangles, cube, grid } from '../support/stage.js';

await init();
const wasm = await loadManifold();
wasm.setup();

const AXES = ['x', 'y', 'z'];
const posed = (solid, random, reach) => solid.rotate(random.quaternion()).translate(random.point(reach));

function oracleOf(solid) {
  const { positions, indices } = solid.toMesh();
  const triangles = { numProp: 3, vertProperties: Float32Array.from(positions), triVerts: Uint32Array.from(indices) };
  return new wasm.Manifold(new wasm.Mesh(triangles));
}

/** Compares with manifold-3d's boolean, and returns how many of the poses overlap. */
function compareWithOracle(solids, poseCount, random) {
  const oracles = solids.map(oracleOf);
  let overlapCount = 0;
  for (let pose = 0; pose < poseCount; pose++) {
    const [i, j] = [pose % solids.length, Math.floor(pose / solids.length) % solids.length];
    const [x, y, z] = random.point(180);
    const shift = random.point(0.25);
    const moved = [x, y, z].reduce(
      (solid, angle, axis) =>
        solid.rotate(
          AXES.map((_, k) => +(k === axis)),
          (angle * Math.PI) / 180,
        ),
      solids[i],
    );
    const turned = oracles[i].rotate([x, y, z]);
    const placed = turned.translate(shift);
    const shared = placed.intersect(oracles[j]);
    const tolerance = 1e-4 * Math.min(solids[i].volume(), solids[j].volume());
    expectNear(overlap(moved.translate(shift), solids[j]).volume, shared.volume(), tolerance, `volume in pose ${pose}`);
    if (shared.volume() > 0) overlapCount++;
    for (const made of [turned, placed, shared]) made.delete();
  }
  return overlapCount;
}

function expectGradient(a, b) {
  const { gradient } = overlap(a, b);
  const step = 1e-6;
  for (const axis of AXES) {
    const [ahead, behind] = [step, -step].map((shift) => overlap(a.translate({ x: 0, y: 0, z: 0, [axis]: shift }), b));
    expectNear(gradient[axis], (ahead.volume - behind.volume) / (2 * step), 1e-5, `gradient along ${axis}`);
  }
}

describe.skipIf(!hasModels)(needingModels('real models'), () => {
  const load = () =>
    ['spot', 'scorpion', 'torus', 'idler_riser', 'keyring'].map((name) => fitInBall(mesh(readModel(name)), 1));

  test('overlap as manifold-3d says in 1,000 poses', () => {
    expect(compareWithOracle(load(), 1000, seeded(1))).toBeGreaterThan(700);
  });

  test('have the gradient of finite differences', () => {
    const random = seeded(2);
    const solids = load();
    for (const a of solids) for (const b of solids) expectGradient(posed(a, random, 0.1), posed(b, random, 0.1));
  });
});

describe('made shapes', () => {
  const ring = mesh(torus({ radius: 0.35, tubeRadius: 0.12, segments: 16 }).toMesh());
  const cup = cube(0.8).subtract(cube(0.6).translate([0, 0.2, 0]));
  const hollow = cube(0.9).subtract(cube(0.5));

  test('overlap as manifold-3d says', () => {
    expect(compareWithOracle([ring, cup, hollow, cube(0.3)], 160, seeded(3))).toBeGreaterThan(120);
  });

  test('have the gradient of finite differences, and the centroid of their boolean', () => {
    const random = seeded(4);
    const solids = [ring, cup, hollow, cube(0.5)];
    for (const first of solids) {
      for (const second of solids) {
        const [a, b] = [first, second].map((solid) => posed(solid, random, 0.15));
        expectGradient(a, b);
        const shared = a.intersect(b);
        if (shared.isEmpty) continue;
        const { centerOfMass } = shared.massProperties(1);
        for (const axis of AXES) expectNear(overlap(a, b).centroid[axis], centerOfMass[axis], 1e-7, 'centroid');
      }
    }
  });

  test('meet a ball as they do a fine mesh of it, with the true gradient', () => {
    const random = seeded(5);
    const ball = sphere({ radius: 0.4, segments: 128 });
    const faceted = mesh(ball.toMesh());
    for (const solid of [ring, cup, hollow, cube(0.3), cube(3), ball, halfSpace({ normal: [0, 1, 0], offset: 0 })]) {
      for (let pose = 0; pose < 4; pose++) {
        const other = posed(solid, random, 0.3);
        expectNear(
          overlap(ball, other).volume,
          overlap(faceted, other).volume,
          1.01 * (ball.volume() - faceted.volume()),
        );
        expectGradient(ball, other);
      }
    }
  });
});

describe.each([1, 2, 3])('cubes given as meshes of %d cells to a side', (cells) => {
  const unit = mesh(boxTriangles([1, 1, 1]));
  const SHIFTS = [-1, -0.5, -0.25, 0, 0.25, 1];

  test.each([0.5, 1, 2])('share what a product of intervals says with one of side %d, flush or not', (side) => {
    const other = mesh(boxTriangles([side, side, side], cells));
    const turn = seeded(cells).quaternion();
    for (const shift of SHIFTS.flatMap((x) => SHIFTS.flatMap((y) => SHIFTS.map((z) => [x, y, z])))) {
      const spans = shift.map((center) => [Math.max(center - side / 2, -0.5), Math.min(center + side / 2, 0.5)]);
      const volume = spans.reduce((product, [low, high]) => product * Math.max(high - low, 0), 1);
      const moved = other.translate(shift);
      const found = overlap(unit, moved);
      expectNear(found.volume, volume, 1e-9, `volume at ${shift}`);
      expectNear(overlap(moved, unit).volume, volume, 1e-9, `swapped volume at ${shift}`);
      expectNear(overlap(unit.rotate(turn), moved.rotate(turn)).volume, volume, 1e-9, `turned volume at ${shift}`);
      if (volume > 0) spans.forEach(([low, high], i) => expectNear(found.centroid[AXES[i]], (low + high) / 2, 1e-9));
    }
  });
});

test('two balls share a lens, and a half-space halves a ball', () => {
  const ball = sphere({ radius: 1 });
  expectNear(overlap(ball, ball.translate([1, 0, 0])).volume, (5 * Math.PI) / 12, 1e-12);
  const { volume, centroid, gradient } = overlap(ball, halfSpace({ normal: [0, 1, 0], offset: 0 }));
  expectNear(volume, (2 * Math.PI) / 3, 1e-9);
  expectNear(centroid.y, -3 / 8, 1e-6);
  expectNear(gradient.y, -Math.PI, 1e-6);
});

test('the place of a pair does not matter', () => {
  const far = [1e4, -2e4, 3e4];
  const [a, b] = [mesh(boxTriangles([1, 2, 1])), box({ size: [1, 1, 1] }).rotate([1, 1, 0], 0.6)];
  expectNear(overlap(a.translate(far), b.translate(far)).volume, overlap(a, b).volume, 1e-9);
});

test('similarity runs from 0 to 1, and a sheet or an empty solid shares nothing', () => {
  expectNear(similarity(cube(), cube()), 1, 1e-9);
  expectNear(similarity(cube(), cube(2)), 1 / Math.sqrt(8), 1e-9);
  expect(similarity(cube(), cube().translate([2, 0, 0]))).toBe(0);
  expect(overlap(cube(), sheet(grid(1, 3))).volume).toBe(0);
  expect(overlap(cube().subtract(cube(2)), cube()).volume).toBe(0);
  expect(() => overlap(cube(), {})).toThrow(/b must be/);
});

test('triangles without area, as booleans leave on flush faces, change nothing', () => {
  const random = seeded(6);
  // Splits edges on one side only, and fills each gap with a triangle on a line. `mesh()` would repair that.
  const withNeedles = (solid) => {
    const [positions, indices] = Object.values(solid.toMesh()).map((list) => [...list]);
    for (let needle = 0; needle < 12; needle++) {
      const first = 3 * Math.floor(random.between(0, indices.length / 3));
      const [a, b, c] = indices.slice(first, first + 3);
      const [middle, share] = [positions.length / 3, [0.5, 0.3][needle % 2]];
      positions.push(...[0, 1, 2].map((i) => (1 - share) * positions[3 * a + i] + share * positions[3 * b + i]));
      indices.splice(first, 3, a, middle, c, middle, b, c, a, b, middle);
    }
    return new Solid(new Polyhedron(TriangleMesh.from(positions, indices)));
  };
  for (let pose = 0; pose < 600; pose++) {
    const turn = pose % 2 ? random.quaternion() : [0, 0, 0, 1];
    const size = AXES.map(() => 0.4 * Math.ceil(random.between(0, 3)));
    const center = AXES.map(() => 0.2 * Math.round(random.between(-5.5, 5.5)));
    const [a, b] = [cube(2), box({ size }).translate(center)].map((solid) => withNeedles(solid.rotate(turn)));
    const spans = size.map((side, i) => Math.min(center[i] + side / 2, 1) - Math.max(center[i] - side / 2, -1));
    const volume = spans.reduce((product, span) => product * Math.max(span, 0), 1);
    expectNear(overlap(a, b).volume, volume, 1e-9, `volume in pose ${pose}`);
  }
});
