import { Pose } from '../../../math/pose.js';
import { Vec3 } from '../../../math/vec3.js';
import type { MovingCollider } from '../../contact/shape-pair.js';

/** Where one body lies in another's frame, and how it will move there in the coming step. */
export class Placement {
  readonly pose = new Pose();
  /** Of the moving body's origin, in metres. */
  readonly shift = new Vec3();
  /** About that origin, in radians. */
  readonly turn = new Vec3();
  private readonly first = new Vec3();
  private readonly second = new Vec3();

  relative(moving: MovingCollider, frame: MovingCollider): this {
    const { shift, turn } = this;
    const { rotation, position } = frame.pose;
    this.pose.relative(moving.pose, frame.pose);
    shift.cross(shift.difference(moving.pose.position, position), frame.turn).add(moving.shift).subtract(frame.shift);
    rotation.applyTransposed(shift, shift);
    rotation.applyTransposed(turn.difference(moving.turn, frame.turn), turn);
    return this;
  }

  copy(placement: Placement): this {
    this.pose.copy(placement.pose);
    this.shift.copy(placement.shift);
    this.turn.copy(placement.turn);
    return this;
  }

  /** The other body in the moving one's frame. */
  inverse(placement: Placement): this {
    const { rotation, position } = this.pose;
    rotation.transpose(placement.pose.rotation).apply(placement.pose.position, position).negate();
    rotation.apply(placement.travel(this.first.set(0, 0, 0), this.shift), this.shift).negate();
    rotation.apply(placement.turn, this.turn).negate();
    return this;
  }

  /** A step after `present`, if it moves on as it has since `past`. */
  extrapolate(past: Placement, present: Placement): this {
    this.copy(present).pose.relative(present.pose, past.pose).compose(present.pose, this.pose);
    return this;
  }

  /** How far the moving body's matter at `point`, in the frame, will go. */
  travel(point: Vec3, out: Vec3): Vec3 {
    return out.cross(this.turn, out.difference(point, this.pose.position)).add(this.shift);
  }

  /** The most that a ball of the moving body, given in its own frame, lies from where `other` has it. */
  poseDrift(other: Placement, center: Vec3, radius: number): number {
    const { first, second } = this;
    let squared = 0;
    for (let axis = 0; axis < 3; axis++) {
      squared += this.pose.rotation.column(axis, first).distanceSquared(other.pose.rotation.column(axis, second));
    }
    const apart = this.pose.apply(center, first).distanceSquared(other.pose.apply(center, second));
    return Math.sqrt(apart) + radius * Math.sqrt(squared / 2);
  }

  /** Likewise for its travel. */
  travelDrift(other: Placement, center: Vec3, radius: number): number {
    const here = this.travel(this.pose.apply(center, this.first), this.first);
    const there = other.travel(other.pose.apply(center, this.second), this.second);
    return Math.sqrt(here.distanceSquared(there)) + radius * Math.sqrt(this.turn.distanceSquared(other.turn));
  }
}
