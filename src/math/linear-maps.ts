import { cosineOfTurns, sineOfTurns } from './circle.js';
import { Mat3 } from './mat3.js';
import { QUARTER_TURN_ROUNDING, ROUNDING } from './tolerances.js';
import { Vec3 } from './vec3.js';

/** One for each bit of a double. */
const SQUARINGS = 53;

/** Row by row. */
export function entriesOf(m: Mat3): number[] {
  return [m.xx, m.xy, m.xz, m.yx, m.yy, m.yz, m.zx, m.zy, m.zz];
}

export function matrixOf(entries: readonly number[]): Mat3 {
  return new Mat3().set(...(entries as Parameters<Mat3['set']>));
}

export function rotationAbout(axis: Vec3, radians: number): Mat3 {
  const turns = radians / (2 * Math.PI);
  const cosine = cosineOfTurns(turns);
  const { x, y, z } = new Vec3().addScaled(axis, sineOfTurns(turns));
  return new Mat3().set(cosine, -z, y, z, cosine, -x, -y, x, cosine).addOuter(axis, 1 - cosine);
}

/** A rotation that takes the y axis to `unit`. */
export function rotationOntoY(unit: Vec3): Mat3 {
  const x = new Vec3().perpendicularTo(unit);
  const z = new Vec3().cross(x, unit);
  return new Mat3().set(x.x, unit.x, z.x, x.y, unit.y, z.y, x.z, unit.z, z.z);
}

/** Makes quarter turns exact, so that faces which were meant to be flush are. */
export function snapped(rotation: Mat3): Mat3 {
  const snap = (entry: number): number =>
    Math.abs(entry - Math.round(entry)) < QUARTER_TURN_ROUNDING ? Math.round(entry) + 0 : entry;
  return matrixOf(entriesOf(rotation).map(snap));
}

/** m · middle · mᵀ */
export function conjugated(middle: Mat3, m: Mat3): Mat3 {
  const result = new Mat3().transpose(m);
  return result.product(m, result.product(middle, result));
}

/** The factors of a map that only scales along the axes. */
export function axisScales(m: Mat3): Vec3 | undefined {
  const scales = new Vec3(m.xx, m.yy, m.zz);
  const shear = Math.max(...[m.xy, m.xz, m.yx, m.yz, m.zx, m.zy].map(Math.abs));
  return shear <= ROUNDING * Math.min(Math.abs(m.xx), Math.abs(m.yy), Math.abs(m.zz)) ? scales : undefined;
}

/** The most by which the map lengthens a vector. */
export function mostStretch(m: Mat3): number {
  return Math.sqrt(largestEigenvalue(conjugated(new Mat3(), m), SQUARINGS));
}

/** From above, for a positive matrix: the trace of its n-th power is at most three times that eigenvalue's. */
function largestEigenvalue(m: Mat3, squarings: number): number {
  const trace = m.xx + m.yy + m.zz;
  if (squarings === 0) return trace;
  return trace * Math.sqrt(largestEigenvalue(m.scale(1 / trace).product(m, m), squarings - 1));
}
