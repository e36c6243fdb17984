import { orient3d } from 'robust-predicates';
import { DETERMINANT_ROUNDING } from '../../math/tolerances.js';
import type { Triangle } from '../../math/triangle.js';
import type { Vec3 } from '../../math/vec3.js';

/** Which of a predicate's four points belong to mesh A, as bits from the first point up. */
export const FIRST_THREE = 0b0111;
export const FIRST_TWO = 0b0011;
const LAST_TWO = 0b1100;
export const LAST_ONE = 0b1000;

/**
 * The one predicate behind every crossing. Its sign is exact, and ties are settled as if mesh A were moved by
 * `nudge` · (ε, ε², ε³). All answers therefore describe one real arrangement in general position, and crossing curves
 * always close, however flush the faces are.
 */
export class Orientation {
  nudge: 1 | -1 = 1;
  /** Set whenever the nudge decides an answer. */
  hasTied = false;
  /** Set whenever not even the nudge does, as when p, q and r lie on a line. The answer is then no. */
  hasMetLine = false;

  /** Whether `s` is in front of the plane on which p, q, r run counter-clockwise. */
  isInFront(p: Vec3, q: Vec3, r: Vec3, s: Vec3, pointsOfA: number): boolean {
    const { abs } = Math;
    const ux = q.x - p.x;
    const uy = q.y - p.y;
    const uz = q.z - p.z;
    const vx = r.x - p.x;
    const vy = r.y - p.y;
    const vz = r.z - p.z;
    const wx = s.x - p.x;
    const wy = s.y - p.y;
    const wz = s.z - p.z;
    const determinant = (uy * vz - uz * vy) * wx + (uz * vx - ux * vz) * wy + (ux * vy - uy * vx) * wz;
    const size = (abs(ux) + abs(uy) + abs(uz)) * (abs(vx) + abs(vy) + abs(vz)) * (abs(wx) + abs(wy) + abs(wz));
    if (abs(determinant) > DETERMINANT_ROUNDING * size) return determinant > 0;
    return this.exactDeterminant(p, q, r, s, pointsOfA) > 0;
  }

  /** Whether a line that passes the plane of a triangle, to its front if `leaves`, does so inside the triangle. */
  pierces(start: Vec3, end: Vec3, { a, b, c }: Triangle, isTriangleOfA: boolean, leaves: boolean): boolean {
    const pointsOfA = isTriangleOfA ? LAST_TWO : FIRST_TWO;
    return (
      this.isInFront(start, end, a, b, pointsOfA) === leaves &&
      this.isInFront(start, end, b, c, pointsOfA) === leaves &&
      this.isInFront(start, end, c, a, pointsOfA) === leaves
    );
  }

  /**
   * The determinant is linear in each column, so its rate of change as A moves along an axis is the same determinant
   * with that coordinate replaced by 1 for the points of A and 0 for the others. `orient3d` has the opposite sign.
   */
  private exactDeterminant(p: Vec3, q: Vec3, r: Vec3, s: Vec3, pointsOfA: number): number {
    const exact = orient3d(p.x, p.y, p.z, q.x, q.y, q.z, r.x, r.y, r.z, s.x, s.y, s.z);
    if (exact !== 0) return -exact;
    this.hasTied = true;
    const pInA = pointsOfA & 1;
    const qInA = (pointsOfA >> 1) & 1;
    const rInA = (pointsOfA >> 2) & 1;
    const sInA = pointsOfA >> 3;
    const rate =
      orient3d(pInA, p.y, p.z, qInA, q.y, q.z, rInA, r.y, r.z, sInA, s.y, s.z) ||
      orient3d(p.x, pInA, p.z, q.x, qInA, q.z, r.x, rInA, r.z, s.x, sInA, s.z) ||
      orient3d(p.x, p.y, pInA, q.x, q.y, qInA, r.x, r.y, rInA, s.x, s.y, sInA);
    if (rate === 0) this.hasMetLine = true;
    return -rate * this.nudge;
  }
}
