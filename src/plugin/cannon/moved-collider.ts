import type { Collider } from '../../csg/collider.js';
import { Aabb } from '../../math/aabb.js';
import { Pose } from '../../math/pose.js';
import { Quat, turnQuaternion } from '../../math/rotation.js';
import { Vec3 } from '../../math/vec3.js';
import type { MovingCollider } from '../../narrowphase/contact/shape-pair.js';
import type { Proxy } from './proxy.js';

/** A proxy as it will be part of the way through a step. */
export class MovedCollider implements MovingCollider {
  collider!: Collider;
  readonly pose = new Pose();
  readonly shift = new Vec3();
  readonly turn = new Vec3();
  readonly bodyPose = new Pose();
  readonly bounds = new Aabb();
  private readonly quaternion = new Quat();

  /** After `time` steps of the body's `shift` and `turn`, at rest. A half-space gets no `bounds`. */
  place({ collider, link, local }: Proxy, shift: Vec3, turn: Vec3, time: number): this {
    const { bodyPose } = this;
    this.collider = collider;
    turnQuaternion(link.quaternion, this.turn.copy(turn).scale(time), this.quaternion);
    bodyPose.rotation.fromQuaternion(this.quaternion);
    bodyPose.position.copy(link.pose.position).addScaled(shift, time);
    this.pose.compose(bodyPose, local);
    this.shift.set(0, 0, 0);
    this.turn.set(0, 0, 0);
    if (collider.kind !== 'halfSpace') this.bounds.placed(collider.bounds, this.pose);
    return this;
  }
}
