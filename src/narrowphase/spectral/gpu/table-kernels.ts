import { SERIES_PHASE } from '../../../math/tolerances.js';
import { TURN_STEP } from '../table/product.js';
import { SPLINE_BEND, SPLINE_FILTER } from '../table/spectrum.js';
import { type KernelSource, MOST_WORKGROUPS, WORKGROUP } from './compute-device.js';
import { kernel, SOUP_WGSL, WAVES_WGSL } from './fourier-wgsl.js';

/** The side of the square of entries that a workgroup of the tiled product makes. */
export const BLOCK = 16;

/** How a column names its kind of form. */
export const FORM_CODES = { spectrum: 0, box: 1, ball: 2 } as const;

export type TableKernelName = 'bakeSpectrum' | 'filterSpectrum' | 'fillColumns' | 'multiplyBlocks' | 'multiplyPairs';

/** Adds a run of triangles to the cells of k and -k. A node is k and the offset of its cell from the middle one. */
const BAKE_SPECTRUM = /* wgsl */ `${SOUP_WGSL}
struct Job { nodeCount: f32, cornerCount: f32, middle: f32, cellVolume: f32 }

@compute @workgroup_size(${WORKGROUP})
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= u32(job.nodeCount)) { return; }
  let node = nodes[id.x];
  let value = coefficient(node.xyz, 0, u32(job.cornerCount)) * job.cellVolume;
  cells[u32(job.middle + node.w)] += value;
  if (node.w > 0) { cells[u32(job.middle - node.w)] += vec2f(value.x, -value.y); }
}`;

const FILTER_SPECTRUM = /* wgsl */ `
struct Job { cellCount: f32, stride: f32, length: f32 }
const TAPS = array<f32, ${SPLINE_FILTER.length}>(${SPLINE_FILTER.join(', ')});

@compute @workgroup_size(${WORKGROUP})
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= u32(job.cellCount)) { return; }
  let stride = u32(job.stride);
  let along = (id.x / stride) % u32(job.length);
  var taps = TAPS;
  var sum = taps[0] * cells[id.x];
  for (var tap = 1u; tap < ${SPLINE_FILTER.length}; tap++) {
    if (along >= tap) { sum += taps[tap] * cells[id.x - tap * stride]; }
    if (along + tap < u32(job.length)) { sum += taps[tap] * cells[id.x + tap * stride]; }
  }
  filtered[id.x] = sum;
}`;

/** Turns and shifts the form factors of columns that share their cells. An invocation to a node and a column. */
const FILL_COLUMNS = /* wgsl */ `${WAVES_WGSL}
struct Job { nodeCount: f32, middle: f32, strideY: f32, strideZ: f32 }

// The size is a spectrum's period, a box's half size or a ball's radius.
struct Column {
  rowX: vec3f, number: f32,
  rowY: vec3f, form: f32,
  rowZ: vec3f, isRate: f32,
  position: vec3f,
  size: vec3f,
  shift: vec3f,
  turn: vec3f,
}

fn splineWeights(t: f32) -> vec4f {
  let near = vec2f(t, 1 - t);
  let inner = 2. / 3 + near * near * (near / 2 - 1) + ${SPLINE_BEND} * (3 * near - 2);
  let outer = near * (near * near / 6 + ${SPLINE_BEND});
  return vec4f(outer.y, inner, outer.x);
}

fn spline(place: vec3f) -> vec2f {
  let cell = floor(place);
  let alongX = splineWeights(place.x - cell.x);
  let alongY = splineWeights(place.y - cell.y);
  let alongZ = splineWeights(place.z - cell.z);
  let corner = u32(job.middle + dot(cell - 1, vec3f(1, job.strideY, job.strideZ)));
  var sum = vec2f(0);
  for (var layer = 0u; layer < 4; layer++) {
    for (var row = 0u; row < 4; row++) {
      let at = corner + row * u32(job.strideY) + layer * u32(job.strideZ);
      sum += alongY[row] * alongZ[layer] * (mat4x2f(cells[at], cells[at + 1], cells[at + 2], cells[at + 3]) * alongX);
    }
  }
  return sum;
}

fn ballShape(x: f32) -> f32 {
  let s = x * x;
  if (x < ${SERIES_PHASE}) { return 1. / 3 + s * (-1. / 30 + s * (1. / 840 - s / 45360)); }
  return dot(wave(x), vec2f(-x, 1)) / (s * x);
}

fn formFactor(column: Column, k: vec3f) -> vec2f {
  let size = column.size;
  let phase = size * (mat3x3f(column.rowX, column.rowY, column.rowZ) * k);
  if (column.form == ${FORM_CODES.spectrum}) { return spline(phase / (2 * PI)); }
  let eighth = size.x * size.y * size.z;
  if (column.form == ${FORM_CODES.box}) { return vec2f(8 * eighth * sinc(phase.x) * sinc(phase.y) * sinc(phase.z), 0); }
  return vec2f(4 * PI * eighth * ballShape(length(phase)), 0);
}

@compute @workgroup_size(${WORKGROUP})
fn main(@builtin(global_invocation_id) id: vec3u) {
  let column = columns[id.y];
  let k = nodes[id.x].xyz;
  var value = formFactor(column, k);
  if (column.isRate != 0) {
    let nudge = ${TURN_STEP} * cross(k, column.turn);
    let byTurn = (formFactor(column, k + nudge) - formFactor(column, k - nudge)) / ${2 * TURN_STEP};
    value = times(value, vec2f(0, dot(k, column.shift))) + byTurn;
  }
  matrix[u32(column.number) * u32(job.nodeCount) + id.x] = times(value, wave(dot(k, column.position))) * nodes[id.x].w;
}`;

/** The products read J two nodes at a time. The first strip of nodes replaces the sums, and later ones add to them. */
const PRODUCT = /* wgsl */ `
struct Job { length: f32, count: f32, stamp: f32, isFirst: f32 }

fn record(entry: u32, sum: f32) {
  sums[1 + entry] = sum + select(sums[1 + entry], 0, job.isFirst != 0);
  if (entry == 0) { sums[0] = select(sums[0], job.stamp, job.isFirst != 0); }
}`;

/** The upper triangle of a dense table of `count` columns. */
const MULTIPLY_BLOCKS = /* wgsl */ `${PRODUCT}
var<workgroup> left: array<array<vec4f, ${BLOCK}>, ${BLOCK}>;
var<workgroup> right: array<array<vec4f, ${BLOCK}>, ${BLOCK}>;

@compute @workgroup_size(${BLOCK}, ${BLOCK})
fn main(@builtin(workgroup_id) block: vec3u, @builtin(local_invocation_id) local: vec3u) {
  if (block.x < block.y) { return; }
  let length = u32(job.length);
  let count = u32(job.count);
  let loaded = min(block.xy * ${BLOCK} + local.y, vec2u(count - 1)) * length + local.x;
  var sum = vec4f(0);
  for (var first = 0u; first < length; first += ${BLOCK}) {
    left[local.x][local.y] = matrix[loaded.y + first];
    right[local.x][local.y] = matrix[loaded.x + first];
    workgroupBarrier();
    for (var node = 0u; node < ${BLOCK}; node++) { sum += left[node][local.y] * right[node][local.x]; }
    workgroupBarrier();
  }
  let entry = block.xy * ${BLOCK} + local.xy;
  if (all(entry < vec2u(count))) { record(entry.y * count + entry.x, dot(sum, vec4f(1))); }
}`;

/** A workgroup to each of `count` listed pairs. */
const MULTIPLY_PAIRS = /* wgsl */ `${PRODUCT}
var<workgroup> shares: array<f32, ${WORKGROUP}>;

@compute @workgroup_size(${WORKGROUP})
fn main(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) lane: u32) {
  let entry = group.y * ${MOST_WORKGROUPS} + group.x;
  if (entry >= u32(job.count)) { return; }
  let length = u32(job.length);
  let first = vec2u(pairs[entry]) * length;
  var share = 0.;
  for (var node = lane; node < length; node += ${WORKGROUP}) { share += dot(matrix[first.x + node], matrix[first.y + node]); }
  shares[lane] = share;
  workgroupBarrier();
  if (lane != 0) { return; }
  for (var other = 1; other < ${WORKGROUP}; other++) { share += shares[other]; }
  record(entry, share);
}`;

/** The kernels of a table: `Spline` and `CpuTables` in WGSL. */
export function tableKernels(): Record<TableKernelName, KernelSource> {
  const job = 'job: Job';
  const nodes = 'nodes: array<vec4f>';
  const cells = 'cells: array<vec2f>';
  const product = [job, 'matrix: array<vec4f>', 'mut sums: array<f32>'];
  return {
    bakeSpectrum: kernel('bakeSpectrum', [job, nodes, 'corners: array<vec4f>', `mut ${cells}`], BAKE_SPECTRUM),
    filterSpectrum: kernel('filterSpectrum', [job, cells, 'mut filtered: array<vec2f>'], FILTER_SPECTRUM),
    fillColumns: kernel(
      'fillColumns',
      [job, nodes, 'columns: array<Column>', cells, 'mut matrix: array<vec2f>'],
      FILL_COLUMNS,
    ),
    multiplyBlocks: kernel('multiplyBlocks', product, MULTIPLY_BLOCKS),
    multiplyPairs: kernel('multiplyPairs', [...product, 'pairs: array<vec2f>'], MULTIPLY_PAIRS),
  };
}
