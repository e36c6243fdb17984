import { Mat3 } from './mat3.js';
import { Vec3 } from './vec3.js';

/** A rigid placement: outer point = rotation · local point + position. Starts as the identity. */
export class Pose {
  readonly rotation = new Mat3();
  readonly position = new Vec3();

  copy(pose: Pose): this {
    this.rotation.copy(pose.rotation);
    this.position.copy(pose.position);
    return this;
  }

  /** `inner` first, then `outer`. `this` may be `inner` but not `outer`. */
  compose(outer: Pose, inner: Pose): this {
    outer.apply(inner.position, this.position);
    this.rotation.product(outer.rotation, inner.rotation);
    return this;
  }

  /** `pose` as seen from `frame`. `this` may be neither. */
  relative(pose: Pose, frame: Pose): this {
    frame.applyInverse(pose.position, this.position);
    this.rotation.transpose(frame.rotation).product(this.rotation, pose.rotation);
    return this;
  }

  apply(point: Vec3, out: Vec3): Vec3 {
    return this.rotation.apply(point, out).add(this.position);
  }

  applyInverse(point: Vec3, out: Vec3): Vec3 {
    return this.rotation.applyTransposed(out.difference(point, this.position), out);
  }
}
