import type { Pose } from '../../math/pose.js';
import { Vec3 } from '../../math/vec3.js';
import type { Spans } from './spans.js';

/** A ray in the frame of one shape, with a stretch of it that convex shapes narrow down. */
export class Line {
  readonly origin = new Vec3();
  /** Of unit length. */
  readonly direction = new Vec3();
  /** Nothing further along is of interest. */
  range = Infinity;
  /** The thickness of a surface. */
  tolerance = 0;
  /** Asks for every place where the line meets a primitive, with no boolean applied. */
  wantsAllEnds = false;
  enter = -Infinity;
  exit = Infinity;
  /** Whether the stretch lies in one of the faces that narrowed it. */
  isScratching = false;

  /** `outer`, as seen from a frame placed at `pose`. */
  within(outer: Line, pose: Pose): this {
    pose.applyInverse(outer.origin, this.origin);
    pose.rotation.applyTransposed(outer.direction, this.direction);
    this.range = outer.range;
    this.tolerance = outer.tolerance;
    this.wantsAllEnds = outer.wantsAllEnds;
    return this;
  }

  pointAt(distance: number, out: Vec3): Vec3 {
    return out.copy(this.origin).addScaled(this.direction, distance);
  }

  /** Starts again from the whole line. */
  widen(): this {
    this.enter = -Infinity;
    this.exit = Infinity;
    this.isScratching = false;
    return this;
  }

  narrow(enter: number, exit: number): this {
    if (enter > this.enter) this.enter = enter;
    if (exit < this.exit) this.exit = exit;
    return this;
  }

  /**
   * Keeps what is behind a plane, given the origin's `height` over it and the line's `slope`. The face is no further
   * than `reach` from the origin, which tells whether the line stays within the surface all along it.
   */
  keepBelow(height: number, slope: number, reach: number): this {
    if (Math.abs(slope) * reach <= this.tolerance && Math.abs(height) <= this.tolerance) this.isScratching = true;
    else if (slope > 0) this.narrow(-Infinity, -height / slope);
    else if (slope < 0) this.narrow(-height / slope, Infinity);
    else if (height > 0) this.narrow(Infinity, -Infinity);
    return this;
  }

  keepHeights(low: number, high: number, reach: number): this {
    const { origin, direction } = this;
    return this.keepBelow(origin.y - high, direction.y, reach).keepBelow(low - origin.y, -direction.y, reach);
  }

  /** Keeps what is in a ball on the y axis. Working from the closest approach keeps the digits of a far origin. */
  keepInBall(centerY: number, radius: number): this {
    const { origin, direction } = this;
    const middle = centerY * direction.y - origin.dot(direction);
    const x = origin.x + middle * direction.x;
    const y = origin.y + middle * direction.y - centerY;
    const z = origin.z + middle * direction.z;
    return this.keepChord(middle, radius * radius - (x * x + y * y + z * z));
  }

  /** Keeps what is within `radius` of the y axis. */
  keepInCylinder(radius: number, reach: number): this {
    const { origin, direction } = this;
    const speedSquared = direction.x * direction.x + direction.z * direction.z;
    if (speedSquared * reach * reach <= this.tolerance * this.tolerance) {
      return this.keepBelow(Math.sqrt(origin.x * origin.x + origin.z * origin.z) - radius, 0, reach);
    }
    const middle = -(origin.x * direction.x + origin.z * direction.z) / speedSquared;
    const x = origin.x + middle * direction.x;
    const z = origin.z + middle * direction.z;
    return this.keepChord(middle, (radius * radius - (x * x + z * z)) / speedSquared);
  }

  /** Pushes the stretch, if any is left. */
  report(spans: Spans): void {
    if (this.isScratching && this.enter <= this.exit) spans.isDoubtful = true;
    spans.push(this.enter, this.exit);
  }

  private keepChord(middle: number, halfSquared: number): this {
    if (halfSquared < 0) return this.narrow(Infinity, -Infinity);
    const half = Math.sqrt(halfSquared);
    return this.narrow(middle - half, middle + half);
  }
}
