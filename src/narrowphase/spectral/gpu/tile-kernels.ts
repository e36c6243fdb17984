import { ENTRY_SIZE, TILE_NODES, TILE_RADIUS_SQUARED, TILE_REACH } from '../contact/tile.js';
import { type KernelSource, WORKGROUP } from './compute-device.js';
import { kernel, SOUP_WGSL, WAVES_WGSL } from './fourier-wgsl.js';

export type TileKernelName = 'bakeTiles' | 'readBeads';

/** The kernels of a step: `CpuTiles` in WGSL. */
export function tileKernels(): Record<TileKernelName, KernelSource> {
  // An invocation to a node and a job. A node is k and its weight; a job is a slot, a first corner and an end corner.
  const bakeTiles = kernel(
    'bakeTiles',
    ['jobs: array<vec4f>', 'nodes: array<vec4f>', 'corners: array<vec4f>', 'mut tiles: array<vec4f>'],
    /* wgsl */ `${SOUP_WGSL}
@compute @workgroup_size(${WORKGROUP})
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= ${TILE_NODES}) { return; }
  let job = vec4u(jobs[id.y]);
  let node = nodes[id.x];
  var withCosX = vec4f(0);
  var withSinX = vec4f(0);
  for (var mirror = 0; mirror < 4; mirror++) {
    let signX = f32(1 - 2 * (mirror & 1));
    let signY = f32(1 - (mirror & 2));
    let value = coefficient(node.xyz * vec3f(signX, signY, 1), job.y, job.z) * node.w / 4;
    withCosX += vec4f(value.x, value.y, signY * value.y, -signY * value.x);
    withSinX += signX * vec4f(value.y, -value.x, -signY * value.x, -signY * value.y);
  }
  let at = 2 * (job.x * ${TILE_NODES} + id.x);
  tiles[at] = withCosX;
  tiles[at + 1] = withSinX;
}`,
  );

  // An invocation to a bead: its angles, then 8 · slot + axes. Before the beads stand their count and the stamp.
  const readBeads = kernel(
    'readBeads',
    ['beads: array<vec4f>', 'tiles: array<vec4f>', 'mut entries: array<f32>'],
    /* wgsl */ `${WAVES_WGSL}
fn products(y: vec2f, z: vec2f) -> vec4f {
  return y.xxyy * z.xyxy;
}

fn quarterTurn(z: vec2f) -> vec2f {
  return vec2f(-z.y, z.x);
}

@compute @workgroup_size(${WORKGROUP})
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x == 0) { entries[0] = beads[0].y; }
  if (id.x >= u32(beads[0].x)) { return; }
  let bead = beads[id.x + 1];
  let varies = (vec3u(u32(bead.w)) & vec3u(1, 2, 4)) != vec3u(0);
  let last = select(vec3u(0), vec3u(${TILE_REACH}), varies);
  let stepX = wave(bead.x);
  let stepY = wave(bead.y);
  let stepZ = wave(bead.z);

  var entry = vec4f(0);
  var laplacian = 0.;
  var row = 2 * ${TILE_NODES} * (u32(bead.w) >> 3);
  var waveZ = vec2f(1, 0);
  for (var z = 0u; z <= last.z; z++) {
    var waveY = vec2f(1, 0);
    for (var y = 0u; f32(y * y + z * z) < ${TILE_RADIUS_SQUARED}; y++) {
      let rowEnd = u32(sqrt(${TILE_RADIUS_SQUARED} - f32(y * y + z * z)));
      if (y <= last.y) {
        var sum = vec4f(0);
        var sumByX = vec4f(0);
        var sumTwiceByX = vec4f(0);
        var waveX = vec2f(1, 0);
        for (var x = 0u; x <= min(rowEnd, last.x); x++) {
          let withCosX = tiles[row + 2 * x];
          let withSinX = tiles[row + 2 * x + 1];
          let term = withCosX * waveX.x + withSinX * waveX.y;
          sum += term;
          sumTwiceByX -= f32(x * x) * term;
          sumByX += f32(x) * (withSinX * waveX.x - withCosX * waveX.y);
          waveX = times(waveX, stepX);
        }
        entry += vec4f(
          dot(sum, products(waveY, waveZ)),
          dot(sumByX, products(waveY, waveZ)),
          f32(y) * dot(sum, products(quarterTurn(waveY), waveZ)),
          f32(z) * dot(sum, products(waveY, quarterTurn(waveZ))),
        );
        laplacian += dot(sumTwiceByX - f32(y * y + z * z) * sum, products(waveY, waveZ));
        waveY = times(waveY, stepY);
      }
      row += 2 * (rowEnd + 1);
    }
    waveZ = times(waveZ, stepZ);
  }
  let at = 1 + ${ENTRY_SIZE} * id.x;
  for (var part = 0u; part < 4; part++) { entries[at + part] = entry[part]; }
  entries[at + 4] = laplacian;
}`,
  );
  return { bakeTiles, readBeads };
}
