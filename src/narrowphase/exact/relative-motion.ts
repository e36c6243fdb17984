import { Vec3 } from '../../math/vec3.js';

/** How A will move in the coming step as B sees it, in B's frame and to first order. Starts at rest. */
export class RelativeMotion {
  /** The shift of the point of A that is at B's origin. */
  readonly shift = new Vec3();
  /** The axis times the angle. */
  readonly turn = new Vec3();
  /** Radians. */
  angle = 0;

  shiftAt(point: Vec3, out: Vec3): Vec3 {
    return out.cross(this.turn, point).add(this.shift);
  }
}
