import { init, mesh } from 'impinge';
import loadManifold from 'manifold-3d';
import { beforeAll, expect, test } from 'vitest';
import { integrateMesh } from '../../src/csg/mesh/mesh-integrals.js';
import { TriangleMesh } from '../../src/csg/mesh/triangle-mesh.js';
import { Aabb } from '../../src/math/aabb.js';
import { Triangle } from '../../src/math/triangle.js';
import { expectNear } from '../support/matchers.js';
import { seeded } from '../support/random.js';
import { stage } from '../support/stage.js';
import { chain, TOOLS } from './chains.js';
import { expectWatertight, meshVolume, volumeOf } from './support.js';

const FIRST_SEED = Number(process.env.IMPINGE_SEED ?? 0);
const SEEDS = Array.from({ length: Number(process.env.IMPINGE_CHAINS ?? 2) }, (_, i) => FIRST_SEED + i);
const CASES = Object.keys(TOOLS).flatMap((kind) => SEEDS.map((seed) => [kind, seed]));

/** Cubic metres: what rounding to single precision, as manifold-3d reads, moves over some 50 m² of faces. */
const SINGLE_PRECISION = 2e-5;

let manifold;

/** The volume by manifold-3d alone: of one boolean, or with `fills` of one in which every other tool is added. */
function plainVolume(solids, fills = false) {
  const [first, ...tools] = solids.map((solid) => {
    const { positions, indices } = solid.toMesh();
    const arrays = { vertProperties: Float32Array.from(positions), triVerts: Uint32Array.from(indices) };
    return new manifold.Manifold(new manifold.Mesh({ numProp: 3, ...arrays }));
  });
  return tools
    .reduce((whole, tool, step) => (fills && step % 2 ? whole.add(tool) : whole.subtract(tool)), first)
    .volume();
}

/** All that a carved mesh keeps up to date must be what a new mesh of its triangles works out. */
function expectUpToDate(shape) {
  const { mesh } = shape;
  const fresh = TriangleMesh.from(mesh.positions, mesh.indices);
  const same = (a, b) => a.length === b.length && a.every((value, i) => value === b[i]);
  expect(same(mesh.normals, fresh.normals), 'normals').toBe(true);
  expect(same(mesh.topology.twins, fresh.topology.twins), 'twins').toBe(true);
  expect(mesh.bounds).toEqual(fresh.bounds);

  const spokesOf = ({ spokes, spokeStart, spokeEnd }, vertex) =>
    spokes.slice(spokeStart[vertex], spokeEnd[vertex]).sort();
  const vertices = Array.from({ length: mesh.vertexCount }, (_, vertex) => vertex);
  expect(vertices.filter((v) => !same(spokesOf(mesh.topology, v), spokesOf(fresh.topology, v)))).toEqual([]);

  const { shellVertices, shellOfVertex } = mesh.topology;
  const labels = new Map(shellVertices.map((vertex) => [fresh.topology.shellOfVertex[vertex], shellOfVertex[vertex]]));
  expect([labels.size, new Set(labels.values()).size]).toEqual([
    fresh.topology.shellVertices.length,
    shellVertices.length,
  ]);
  expect(vertices.filter((v) => labels.get(fresh.topology.shellOfVertex[v]) !== shellOfVertex[v])).toEqual([]);

  const { bvh } = mesh;
  const items = [];
  const boundsOf = (node) => {
    const { a, b, c } = mesh.triangle(bvh.isLeaf(node) ? items[items.push(bvh.item(node)) - 1] : 0, new Triangle());
    const box = bvh.isLeaf(node)
      ? new Aabb().include(a).include(b).include(c)
      : boundsOf(bvh.left(node)).merge(boundsOf(bvh.right(node)));
    if (!new Aabb().load(bvh.boxes, node).encloses(box)) throw new Error(`Node ${node} does not hold its triangles.`);
    return box;
  };
  boundsOf(bvh.root);
  expect([items.length, new Set(items).size]).toEqual([mesh.triangleCount, mesh.triangleCount]);

  const [kept, summed] = [shape.moments(), integrateMesh(fresh)];
  expectNear(kept.volume, summed.volume, 1e-11);
  expectNear(shape.area(), summed.area, 1e-9);
  expectNear(kept.volume * Math.sqrt(kept.centroid.distanceSquared(summed.centroid)), 0, 1e-10);
  for (const entry of ['xx', 'xy', 'yz']) expectNear(kept.secondMoments[entry], summed.secondMoments[entry], 1e-10);
}

beforeAll(async () => {
  await init();
  (manifold = await loadManifold()).setup();
});

test.each(CASES)('a chain of %s cuts, seed %i, stays watertight and agrees with one boolean', (kind, seed) => {
  const { cube, tools, place, position, quaternion } = chain(kind, seed, 50);
  const { world, plugin, add } = stage();
  add(cube, position, { quaternion, mass: seed % 4 < 2 ? 8 : 0 });
  let removed = 0;
  for (const [cut, tool] of tools.entries()) {
    for (const body of [...world.bodies]) removed += plugin.carve(body, place(tool), { minVolume: 0 }).removedVolume;
    expectNear(volumeOf(world.bodies) + removed, 8, 1e-10);
    if (cut % 25 !== 24) continue;
    for (const { solid } of world.bodies.flatMap(({ shapes }) => shapes)) {
      expectWatertight(solid.toMesh());
      expectUpToDate(solid.shape);
      expect(solid.parts()).toHaveLength(1);
      expect(solid.volume() / solid.area(), 'thickness').toBeGreaterThan(1e-9);
    }
  }

  const solids = world.bodies.map(({ shapes }) => shapes[0].solid);
  expectNear(
    solids.reduce((sum, solid) => sum + meshVolume(solid.toMesh()), 0),
    plainVolume([cube, ...tools]),
    SINGLE_PRECISION,
  );

  // Every surface that a ray meets has material on just one side: there is no skin, and no crack.
  const random = seeded(seed);
  const facets = tools.map((tool) => mesh(tool.toMesh()));
  const isLeft = (point) => cube.inside(point) === 'inside' && facets.every((tool) => tool.inside(point) === 'outside');
  for (let ray = 0; ray < 60; ray++) {
    const [from, along] = [random.point(1.2), random.direction()];
    const hit = solids
      .map((solid) => solid.raycast(from, along)?.distance ?? Infinity)
      .reduce((a, b) => Math.min(a, b), 9);
    const at = (distance) => from.map((value, axis) => value + distance * along[axis]);
    const expected = [0.1, 0.5, 0.9].map(() => isLeft(from));
    expect([0.1, 0.5, 0.9].map((share) => isLeft(at(share * hit)))).toEqual(expected);
    if (hit < 9) expect(isLeft(at(hit + 1e-6))).toBe(!isLeft(from));
  }
});

// The last one leaves faces back to back in one plane.
test.each([...CASES, ['flush', 118]])(
  'a chain of %s cuts and fillings, seed %i, agrees with plain booleans',
  (kind, seed) => {
    const { cube, tools, place, position, quaternion } = chain(kind, seed, 40);
    const { world, plugin, fix } = stage();
    const body = fix(cube, position, { quaternion });
    const anchor = place(cube.scale(9));
    for (const [step, tool] of tools.entries()) {
      if (step % 2) plugin.fill(body, place(tool));
      else plugin.carve(body, place(tool), { anchor, minVolume: 0 });
    }
    expectNear(volumeOf(world.bodies), plainVolume([cube, ...tools], true), SINGLE_PRECISION);
    expectWatertight(body.shapes[0].solid.toMesh());
    expectUpToDate(body.shapes[0].solid.shape);
  },
);
