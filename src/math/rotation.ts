import type { Quaternion } from './mat3.js';
import type { Vec3 } from './vec3.js';

/** A quaternion to work in. A literal would share its hidden class with the user's, and storing to it would allocate. */
export class Quat implements Quaternion {
  x = 0;
  y = 0;
  z = 0;
  w = 1;
}

export const UNTURNED: Readonly<Quaternion> = new Quat();

/** Squared half angle up to which the series below are exact to the last digit. */
const SERIES_LIMIT = 1e-3;

/**
 * Turns `from` by `turn`, an axis times an angle in the outer frame, and writes the unit result to `out`. It uses no
 * library trigonometry, whose last digit differs between JavaScript engines.
 */
export function turnQuaternion(from: Readonly<Quaternion>, turn: Vec3, out: Quaternion): void {
  let square = turn.lengthSquared() / 4;
  let doublings = 0;
  for (; square > SERIES_LIMIT && doublings < 64; doublings++) square /= 4;
  let cosine = 1 - (square / 2) * (1 - (square / 12) * (1 - square / 30));
  // sin(angle / 2) / angle.
  let scale = (1 - (square / 6) * (1 - (square / 20) * (1 - square / 42))) / 2;
  for (; doublings > 0; doublings--) {
    const sineSquared = 4 * scale * scale * square;
    scale *= cosine;
    cosine = 1 - 2 * sineSquared;
    square *= 4;
  }
  const tx = turn.x * scale;
  const ty = turn.y * scale;
  const tz = turn.z * scale;
  const x = cosine * from.x + tx * from.w + ty * from.z - tz * from.y;
  const y = cosine * from.y + ty * from.w + tz * from.x - tx * from.z;
  const z = cosine * from.z + tz * from.w + tx * from.y - ty * from.x;
  const w = cosine * from.w - tx * from.x - ty * from.y - tz * from.z;
  const perLength = 1 / Math.sqrt(x * x + y * y + z * z + w * w);
  out.x = x * perLength;
  out.y = y * perLength;
  out.z = z * perLength;
  out.w = w * perLength;
}
