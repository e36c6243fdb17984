import { SERIES_PHASE } from '../../../math/tolerances.js';
import type { KernelSource } from './compute-device.js';

/** Declares `buffers` as bindings 0, 1, 2 and so on. Each is `name: type`, with `mut` before one that is written. */
export function kernel(name: string, buffers: readonly string[], code: string): KernelSource {
  const declarations = buffers.map((buffer, binding) => {
    const access = buffer.startsWith('mut ') ? 'read_write' : 'read';
    return `@group(0) @binding(${binding}) var<storage, ${access}> ${buffer.replace(/^mut /, '')};\n`;
  });
  return { name, bufferCount: buffers.length, code: declarations.join('') + code };
}

/** Complex numbers as vec2f. */
export const WAVES_WGSL = /* wgsl */ `
const PI = 3.14159265358979;

fn times(a: vec2f, b: vec2f) -> vec2f {
  return vec2f(a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x);
}

// sin(x) / x, for |x| up to π/2.
fn nearSinc(x: f32) -> f32 {
  let s = x * x;
  return 1 + s * (-1. / 6 + s * (1. / 120 + s * (-1. / 5040 + s * (1. / 362880 - s / 39916800))));
}

// exp(i·angle). WGSL's own sin and cos may be wrong by 5e-4.
fn wave(angle: f32) -> vec2f {
  let half = angle / 2 - PI * round(angle / (2 * PI));
  let s = half * half;
  let cosine = 1 + s * (-1. / 2 + s * (1. / 24 + s * (-1. / 720 + s * (1. / 40320 + s * (-1. / 3628800 + s / 479001600)))));
  let root = vec2f(cosine, half * nearSinc(half));
  return times(root, root);
}

fn sinc(x: f32) -> f32 {
  if (abs(x) < PI / 2) { return nearSinc(x); }
  return wave(x).y / x;
}
`;

/** The transform of a soup, as `triangleMean` and `LatticeBaker` take it. The kernel declares `corners`. */
export const SOUP_WGSL = /* wgsl */ `${WAVES_WGSL}
// The mean of exp(i·phase) along an edge whose phase runs from 0 to the given one.
fn edgeMean(phase: f32) -> vec2f {
  let half = phase / 2;
  let middle = wave(half);
  return middle * select(middle.y / half, nearSinc(half), abs(half) < PI / 2);
}

fn triangleMean(a: f32, b: f32, c: f32) -> vec2f {
  let middle = max(min(a, b), min(max(a, b), c));
  let below = min(a, min(b, c)) - middle;
  let above = max(a, max(b, c)) - middle;
  var mean: vec2f;
  if (above - below < ${SERIES_PHASE}) {
    // The sums of all products of n phases obey a recurrence in their sum and product.
    let h1 = below + above;
    let product = below * above;
    let h2 = h1 * h1 - product;
    let h3 = h1 * h2 - product * h1;
    let h4 = h1 * h3 - product * h2;
    let h5 = h1 * h4 - product * h3;
    let h6 = h1 * h5 - product * h4;
    mean = vec2f(1 - h2 / 12 + h4 / 360 - h6 / 20160, h1 / 3 - h3 / 60 + h5 / 2520);
  } else {
    let difference = edgeMean(above) - edgeMean(below);
    mean = vec2f(difference.y, -difference.x) * (2 / (above - below));
  }
  return times(mean, wave(middle));
}

// What the triangles with the corners from first up to end add to the Fourier coefficient at the whole-numbered k.
fn coefficient(k: vec3f, first: u32, end: u32) -> vec2f {
  let lengthSquared = dot(k, k);
  var flux = vec2f(0);
  var volume = 0.;
  for (var corner = first; corner < end; corner += 3) {
    let a = corners[corner].xyz;
    let b = corners[corner + 1].xyz;
    let c = corners[corner + 2].xyz;
    let area = cross(b - a, c - a) / 2;
    volume += dot(a, area) / 3;
    flux += dot(k, area) * triangleMean(dot(k, a), dot(k, b), dot(k, c));
  }
  let transform = select(vec2f(flux.y, -flux.x) / max(lengthSquared, 1), vec2f(volume, 0), lengthSquared == 0);
  return transform / (8 * PI * PI * PI);
}
`;
