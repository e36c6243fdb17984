import type { Pose } from '../../math/pose.js';
import { Vec3 } from '../../math/vec3.js';

/** Where a shape that is asked about, the mover, meets a target or comes nearest to it. */
export class Touch {
  /** In metres: the travel of a sweep, or the gap, which is negative in an overlap. */
  distance = 0;
  /** On the target. */
  readonly point = new Vec3();
  /** On the mover; after a sweep, where it has arrived. */
  readonly moverPoint = new Vec3();
  /** Of unit length, out of the target. */
  readonly normal = new Vec3();

  copy({ distance, point, moverPoint, normal }: Touch): this {
    this.distance = distance;
    this.point.copy(point);
    this.moverPoint.copy(moverPoint);
    this.normal.copy(normal);
    return this;
  }

  /** From a frame to the one in which that is at `pose`. */
  leave(pose: Pose): this {
    pose.apply(this.point, this.point);
    pose.apply(this.moverPoint, this.moverPoint);
    pose.rotation.apply(this.normal, this.normal);
    return this;
  }
}
