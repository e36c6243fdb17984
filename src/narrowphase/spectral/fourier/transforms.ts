// Closed forms of F(k) = ∫ exp(i k·x) dx.

import { Complex } from '../../../math/complex.js';
import { SERIES_PHASE } from '../../../math/tolerances.js';
import { Triangle } from '../../../math/triangle.js';
import { Vec3 } from '../../../math/vec3.js';
import type { TriangleSoup } from './triangle-soup.js';

/** With phases of `SERIES_PHASE` at most, the next term of each series here is lost in rounding. */
const SERIES_TERMS = 16;

export function sinc(x: number): number {
  return x === 0 ? 1 : Math.sin(x) / x;
}

/** Of a box about the origin, and so real. */
export function boxTransform(halfSize: Vec3, k: Vec3): number {
  const { x, y, z } = halfSize;
  return 8 * x * y * z * sinc(k.x * x) * sinc(k.y * y) * sinc(k.z * z);
}

/** Of a ball about the origin, and so real. */
export function ballTransform(radius: number, k: Vec3): number {
  const x = k.length() * radius;
  const scale = 4 * Math.PI * radius ** 3;
  if (x > SERIES_PHASE) return (scale * (Math.sin(x) - x * Math.cos(x))) / x ** 3;
  let sum = 0;
  for (let n = 2, term = 1 / 3; n <= SERIES_TERMS; term *= (-x * x) / (n * (n + 3)), n += 2) sum += term;
  return scale * sum;
}

/** The mean of exp(i·phase) over a triangle whose corners have the phases a, b and c, any of which may be equal. */
export function triangleMean(a: number, b: number, c: number, out: Complex): Complex {
  const low = Math.min(a, b, c);
  const high = Math.max(a, b, c);
  const middle = a + b + c - low - high;
  if (high - low < SERIES_PHASE) return simplexSeries(2, low - middle, high - middle, 0, out).turn(middle);

  // The means along the two edges at the middle corner, and their divided difference.
  const below = (low - middle) / 2;
  const above = (high - middle) / 2;
  const re = sinc(above) * Math.cos(above) - sinc(below) * Math.cos(below);
  const im = sinc(above) * Math.sin(above) - sinc(below) * Math.sin(below);
  return out
    .set(im, -re)
    .scale(2 / (high - low))
    .turn(middle);
}

/** Of the volume that a soup encloses, with phases counted from `center`, which should lie amid it. */
export function soupTransform(soup: TriangleSoup, center: Vec3, k: Vec3, out: Complex): Complex {
  const triangle = new Triangle();
  const normal = new Vec3();
  const mean = new Complex();
  let isLongWave = true;
  for (let corner = 0; isLongWave && corner < 3 * soup.count; corner++) {
    isLongWave = Math.abs(triangle.a.load(soup.corners, corner).heightOver(center, k)) < SERIES_PHASE;
  }

  out.set(0, 0);
  for (let index = 0; index < soup.count; index++) {
    soup.triangle(index, triangle).areaNormal(normal);
    const a = triangle.a.heightOver(center, k);
    const b = triangle.b.heightOver(center, k);
    const c = triangle.c.heightOver(center, k);
    // The flux through the boundary cancels as k → 0, so long waves are summed over tetrahedra from the centre.
    if (isLongWave) out.addScaled(simplexSeries(3, a, b, c, mean), triangle.a.heightOver(center, normal) / 6);
    else out.addScaled(triangleMean(a, b, c, mean), k.dot(normal) / 2);
  }
  // exp(i k·x) is the divergence of k·exp(i k·x) / (i k²).
  return isLongWave ? out : out.multiply(0, -1 / k.lengthSquared());
}

/**
 * The mean of exp(i·phase) over a simplex of d dimensions whose corners have the phases 0, a, b and, if d is 3, c:
 * Σ iⁿ · hₙ · d! / (n + d)!, where hₙ is the sum of all products of n phases.
 */
function simplexSeries(d: 2 | 3, a: number, b: number, c: number, out: Complex): Complex {
  let ofA = 1;
  let ofAB = 1;
  let ofABC = 1;
  let factor = 1;
  out.set(1, 0);
  for (let n = 1; n <= SERIES_TERMS; n++) {
    ofA *= a;
    ofAB = ofAB * b + ofA;
    ofABC = ofABC * c + ofAB;
    factor /= n + d;
    if (n % 2 === 0) factor = -factor;
    if (n % 2 === 0) out.re += factor * ofABC;
    else out.im += factor * ofABC;
  }
  return out;
}
