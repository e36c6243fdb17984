import { PARALLEL_EDGES, ROUNDING } from '../../math/tolerances.js';
import { Vec3 } from '../../math/vec3.js';
import type { Polytope } from './convex-piece.js';

/** Sweeps one sharp polytope at another: they overlap while their shadows do on every axis that could part them. */
export class AxisSweep {
  /** Out of the target, after a hit. */
  readonly normal = new Vec3();
  private mover!: Polytope;
  private target!: Polytope;
  private heading!: Vec3;
  private graze = 0;
  /** When the two first touch, and from when to when they overlap by more than a graze. */
  private touch = 0;
  private enter = 0;
  private exit = 0;
  /** The shortest way out at the start. */
  private depth = 0;
  private readonly wayOut = new Vec3();
  private readonly axis = new Vec3();
  private readonly ofMover = new Vec3();
  private readonly ofTarget = new Vec3();

  /** The travel to the first touch, or Infinity if they only scratch, or overlap and are coming apart. */
  run(mover: Polytope, target: Polytope, heading: Vec3, graze: number): number {
    this.mover = mover;
    this.target = target;
    this.heading = heading;
    this.graze = graze;
    this.touch = this.enter = -Infinity;
    this.exit = this.depth = Infinity;
    // On a tie the earlier axis is the normal, so a face wins over the edge that it shares with its neighbour.
    for (let i = 0; i < 4; i++) {
      if (i < target.faces.count && !this.mayMeetAlong(target.faces.at(i))) return Infinity;
      if (i < mover.faces.count && !this.mayMeetAlong(mover.faces.at(i))) return Infinity;
    }
    for (let i = 0; i < 9; i++) {
      const axis = this.axis.cross(mover.edges.at(i % 3), target.edges.at((i / 3) | 0));
      if (axis.length() > PARALLEL_EDGES ** 2 && !this.mayMeetAlong(axis.normalize())) return Infinity;
    }
    if (this.enter >= 0) return Math.max(this.touch, 0);
    return this.normal.copy(this.wayOut).dot(heading) < -ROUNDING ? 0 : Infinity;
  }

  private mayMeetAlong(axis: Vec3): boolean {
    const { graze } = this;
    const ofMover = this.mover.project(axis, this.ofMover);
    const ofTarget = this.target.project(axis, this.ofTarget);
    // The shadows overlap when the mover has gone between these distances along the axis.
    const low = ofTarget.x - ofMover.y;
    const high = ofTarget.y - ofMover.x;
    const depth = Math.min(-low, high);
    if (depth < this.depth - graze) {
      this.depth = depth;
      this.wayOut.copy(axis).scale(depth === high ? 1 : -1);
    }
    const speed = this.heading.dot(axis);
    if (Math.abs(speed) <= ROUNDING) return depth > graze;

    const touch = (speed > 0 ? low : high) / speed;
    if ((touch - this.touch) * Math.abs(speed) > ROUNDING * (high - low + Math.abs(low))) {
      this.touch = touch;
      this.normal.copy(axis).scale(-Math.sign(speed));
    }
    // Two faces that meet flat have no depth between them to spare, so their time is lengthened instead.
    const lateness = graze / Math.abs(speed);
    const length = (high - low) / Math.abs(speed);
    const isFlat = length < 4 * lateness;
    this.enter = Math.max(this.enter, touch + (isFlat ? 0 : lateness));
    this.exit = Math.min(this.exit, touch + (isFlat ? 4 * lateness : length - lateness));
    return this.enter < this.exit && this.exit > 0;
  }
}
