import type { Pose } from '../../math/pose.js';
import { Vec3 } from '../../math/vec3.js';

/**
 * One point of a contact, as a measure finds it. It pushes B along `normal`, and A the other way, with a force of
 * κ · area · depth, so the springs of an overlap have areas and depths whose products add up to its volume.
 */
export class Spring {
  /** Where it acts on A. */
  readonly point = new Vec3();
  /** From there to where it acts on B: zero, unless the two have yet to meet. */
  readonly span = new Vec3();
  /** Of unit length, from A to B. */
  readonly normal = new Vec3();
  /** In metres. Negative across a gap, where the spring waits for the bodies to close it. */
  depth = 0;
  /** In square metres. */
  area = 0;
  /** The overlap's mean depth over its greatest: 1 for a flat face, ½ for a ball. It stores κ·area·depth²/(1 + fill). */
  fill = 1;
  /** False where friction would only wedge a body that has pierced another. */
  grips = true;

  /** Makes it a spring of no area, with both ends at `point`. */
  set(point: Vec3, normal: Vec3, depth: number): this {
    this.point.copy(point);
    this.span.set(0, 0, 0);
    this.normal.copy(normal);
    this.depth = depth;
    this.area = 0;
    this.fill = 1;
    this.grips = true;
    return this;
  }

  /** Makes it a spring of no area between a point of A and a point of B. */
  between(onA: Vec3, onB: Vec3, normal: Vec3): this {
    this.set(onA, normal, onA.heightOver(onB, normal));
    if (this.depth < 0) this.span.difference(onB, onA);
    else this.point.addScaled(normal, -this.depth / 2);
    return this;
  }

  /** Swaps the parts of A and B. */
  reverse(): void {
    this.point.add(this.span);
    this.span.negate();
    this.normal.negate();
  }

  /** Takes it out of the frame that is at `pose`. */
  place(pose: Pose): void {
    pose.apply(this.point, this.point);
    pose.rotation.apply(this.span, this.span);
    pose.rotation.apply(this.normal, this.normal);
  }
}
