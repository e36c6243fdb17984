// The spectral benchmark, for Node and for a page.
import { mesh, overlap, type Solid, type SpectralMeasure } from 'impinge';
import loadManifold, { type Manifold, type ManifoldToplevel } from 'manifold-3d';
import { bowl } from '../scenes/bowl.js';
import { buildWorld } from '../scenes/build-world.js';
import { modelPile } from '../scenes/mesh-piles.js';
import { scatteredPoint, scatteredRotation } from '../scenes/scatter.js';
import { TIME_STEP } from '../scenes/scene.js';
import { solidOf } from '../scenes/shapes.js';

export interface Suite {
  /** Four shapes of any size. */
  shapes: Solid[];
  /** A measure with nothing baked. */
  createMeasure(): SpectralMeasure | Promise<SpectralMeasure>;
  /** Milliseconds. */
  clock(): number;
}

/** A table whose first row is its head, and what follows from it. */
export interface Section {
  title: string;
  rows: string[][];
  finding: string;
  /** Whether it misses a figure that impinge promises. */
  isShort?: boolean;
}

const COPIES = 128;
/** Pairs are timed one by one on a sample of this many, and the time is scaled up. */
const SAMPLE = 96;
const LEAST_SPEEDUP = 20;
const MOST_SLOWDOWN = 1.2;

/** Each part of the benchmark, as soon as it is measured. */
export async function* runSuite(suite: Suite): AsyncGenerator<Section> {
  const wasm = await loadManifold();
  wasm.setup();
  const sized = { ...suite, shapes: suite.shapes.map(atUnitSize) };
  yield await againstManifold(sized, wasm);
  yield await byTriangles(sized, wasm);
  yield await againstExact(sized);
  yield await inTheStep(sized, 'those meshes');
  const shapes = sized.shapes.map((shape) => refine(wasm, shape, 3));
  yield await inTheStep({ ...sized, shapes }, 'them with 9 times the triangles');
}

/** The first pieces of the bowl scene: a knot, a drilled die, a ring, a mug and so on. */
export function bowlShapes(count = 4): Solid[] {
  return bowl({ count })
    .bodies.filter(({ density }) => density !== 'static')
    .map(({ shape }) => solidOf(shape));
}

/** Centred, with 1 as the longest side of its bounds. */
export function atUnitSize(solid: Solid): Solid {
  const { min, max } = solid.bounds();
  const centered = solid.translate([-(min.x + max.x) / 2, -(min.y + max.y) / 2, -(min.z + max.z) / 2]);
  return centered.scale(1 / Math.max(max.x - min.x, max.y - min.y, max.z - min.z));
}

/** Copies of the shapes in turn, turned every way, with their centres in a cube of side `spread`. */
export function cluster(shapes: Solid[], count: number, spread = 0.4, seed = 0): Solid[] {
  return Array.from({ length: count }, (_, index) =>
    shapes[index % shapes.length]
      .rotate(scatteredRotation(index, seed))
      .translate(scatteredPoint(index * index, seed + 1).map((share) => spread * (share - 0.5))),
  );
}

async function againstManifold(suite: Suite, wasm: ManifoldToplevel): Promise<Section> {
  const solids = cluster(suite.shapes, COPIES);
  const { cold, warm, table, nodes } = await timeTable(suite, solids);
  const manifolds = solids.map((solid) => toManifold(wasm, solid));
  let worst = 0;
  const byManifold = await timePairs(suite, COPIES, (a, b) => {
    const shared = manifolds[a].intersect(manifolds[b]);
    const smaller = Math.min(table[a * (COPIES + 1)], table[b * (COPIES + 1)]);
    worst = Math.max(worst, Math.abs(table[a * COPIES + b] - shared.volume()) / smaller);
    shared.delete();
  });
  for (const manifold of manifolds) manifold.delete();
  return {
    title: `The table of ${COPIES} overlapping copies of ${suite.shapes.length} meshes`,
    rows: [
      ['Method', 'ms', 'Times as fast'],
      [`manifold-3d, from ${SAMPLE} pairs`, figure(byManifold), '1'],
      ['spectral, baking included', figure(cold), figure(byManifold / cold)],
      ['spectral, baked', figure(warm), figure(byManifold / warm)],
    ],
    finding: `With ${nodes} nodes, the worst error among those pairs is ${(100 * worst).toFixed(2)}% of the smaller volume.`,
    isShort: byManifold / cold < LEAST_SPEEDUP,
  };
}

async function byTriangles(suite: Suite, wasm: ManifoldToplevel): Promise<Section> {
  const shapes = [suite.shapes[0], refine(wasm, suite.shapes[0], 4)];
  const measure = await suite.createMeasure();
  const clusters = shapes.map((shape) => cluster([shape], COPIES));
  const times: number[][] = [[], []];
  // In turns, so that a change in the machine's load falls on both.
  for (let round = 0; round < 8; round++) {
    for (const side of [0, 1]) times[side].push(await time(suite, () => measure.overlapMatrix(clusters[side])));
  }
  measure.dispose();
  const baked = times.map((list) => Math.min(...list.slice(1)));
  const triangles = shapes.map((shape) => shape.toMesh().indices.length / 3);
  return {
    title: `${COPIES} copies of one mesh, and of the same with more triangles`,
    rows: [
      ['Triangles', 'ms, baking included', 'ms, baked'],
      ...triangles.map((count, side) => [`${count}`, figure(times[side][0]), figure(baked[side])]),
    ],
    finding: `After baking, ${figure(triangles[1] / triangles[0])} times the triangles cost ${(baked[1] / baked[0]).toFixed(2)} times as much.`,
    isShort: baked[1] > MOST_SLOWDOWN * baked[0],
  };
}

async function againstExact(suite: Suite): Promise<Section> {
  const results: { count: number; exact: number; cold: number; warm: number }[] = [];
  for (let count = 2; count <= COPIES; count *= 2) {
    const solids = cluster(suite.shapes, count);
    const pairwise = (): Promise<number> => timePairs(suite, count, (a, b) => overlap(solids[a], solids[b]));
    // The first pass builds the meshes' trees.
    if (count <= 2 * suite.shapes.length) await pairwise();
    results.push({ count, exact: await pairwise(), ...(await timeTable(suite, solids)) });
  }
  const overtakes = (key: 'cold' | 'warm'): string => {
    const first = results.find((_, index) => results.slice(index).every((result) => result[key] < result.exact));
    return first ? `from ${first.count} solids` : `not up to ${COPIES} solids`;
  };
  return {
    title: 'Tables against the exact measure, in ms',
    rows: [
      ['Solids', 'overlap(), pair by pair', 'spectral, baking included', 'spectral, baked'],
      ...results.map(({ count, exact, cold, warm }) => [`${count}`, ...[exact, cold, warm].map(figure)]),
    ],
    finding: `Spectral is faster ${overtakes('cold')} with its baking, and ${overtakes('warm')} once baked.`,
  };
}

async function inTheStep(suite: Suite, subject: string): Promise<Section> {
  const scene = modelPile(
    suite.shapes.map((shape) => shape.toMesh()),
    { count: 30 },
  );
  const spans = [60, 120, 120];
  const rows = [['Measure', 'First second, with baking', 'Next two', 'Last two']];
  const totals: number[] = [];
  for (const measure of [undefined, await suite.createMeasure()]) {
    const { plugin } = buildWorld(scene, { measure });
    const times: number[] = [];
    for (const steps of spans) {
      times.push(
        await time(suite, async () => {
          for (let step = 0; step < steps; step++) await plugin.stepAsync(TIME_STEP);
        }),
      );
    }
    rows.push([measure ? 'spectral' : 'exact', ...times.map((ms, span) => figure(ms / spans[span]))]);
    totals.push(times[1] + times[2]);
    plugin.detach();
    measure?.dispose();
  }
  return {
    title: `30 of ${subject} fall into a bin, in ms a step`,
    rows,
    finding: `After the first second, a spectral step takes ${figure(totals[1] / totals[0])} times as long as an exact one.`,
  };
}

async function timeTable(suite: Suite, solids: Solid[]) {
  const measure = await suite.createMeasure();
  let table: Float64Array = new Float64Array();
  const cold = await time(suite, async () => (table = await measure.overlapMatrix(solids)));
  const warm = await time(suite, () => measure.overlapMatrix(solids));
  const { nodes } = measure.stats;
  measure.dispose();
  return { cold, warm, table, nodes };
}

/** The time for all pairs of `count` solids. */
async function timePairs(suite: Suite, count: number, measure: (a: number, b: number) => unknown): Promise<number> {
  const pairs = Array.from({ length: count }, (_, a) => Array.from({ length: a }, (_, b) => [a, b])).flat();
  const pick = (index: number): number[] => pairs[Math.floor(scatteredPoint(index)[0] * pairs.length)];
  const sample = pairs.length <= SAMPLE ? pairs : Array.from({ length: SAMPLE }, (_, index) => pick(index));
  return ((await time(suite, () => sample.forEach(([a, b]) => measure(a, b)))) * pairs.length) / sample.length;
}

async function time({ clock }: Suite, work: () => unknown): Promise<number> {
  const start = clock();
  await work();
  return clock() - start;
}

function toManifold(wasm: ManifoldToplevel, solid: Solid): Manifold {
  const { positions, indices } = solid.toMesh();
  const arrays = { vertProperties: Float32Array.from(positions), triVerts: Uint32Array.from(indices) };
  return new wasm.Manifold(new wasm.Mesh({ numProp: 3, ...arrays }));
}

/** The same solid, with each edge cut into `parts`. */
function refine(wasm: ManifoldToplevel, solid: Solid, parts: number): Solid {
  const plain = toManifold(wasm, solid);
  const refined = plain.refine(parts);
  const { vertProperties, triVerts } = refined.getMesh();
  plain.delete();
  refined.delete();
  return mesh({ positions: vertProperties, indices: triVerts });
}

function figure(value: number): string {
  return value >= 100 ? value.toFixed(0) : value.toFixed(value >= 10 ? 1 : 2);
}
