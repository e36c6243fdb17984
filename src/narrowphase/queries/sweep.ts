import type { PlacedShape } from '../../csg/shapes/shape.js';
import type { Aabb } from '../../math/aabb.js';
import { ROUNDING } from '../../math/tolerances.js';
import { Vec3 } from '../../math/vec3.js';
import { AxisSweep } from './axis-sweep.js';
import { ClosestPoints } from './closest-points.js';
import type { ConvexPiece, Polytope } from './convex-piece.js';
import { grazeOf, PiecePairs } from './piece-pairs.js';
import { Proximity } from './proximity.js';
import { Touch } from './touch.js';

/** Newton's method halves the gap in the worst case, a tangent; and it ends in a few rounds from a graze's distance. */
const MOST_ADVANCES = 64;
const POLISHING_ROUNDS = 4;

export interface SweepRules {
  /** Whether an overlap at the start is no hit if the mover is on its way out of it. */
  ignoresLeaving?: boolean;
}

/** Moves a bounded shape in a straight line until it hits another. Sliding along a surface is no hit. */
export class Sweep extends PiecePairs {
  readonly proximity = new Proximity();
  private readonly hit = new Touch();
  private readonly heading = new Vec3();
  private readonly middle = new Vec3();
  private readonly closest = new ClosestPoints();
  private readonly axes = new AxisSweep();
  private graze = 0;

  /** The first hit within `range` metres along the unit `direction`: at 0 if they overlap. It is only lent. */
  first(
    mover: PlacedShape,
    target: PlacedShape,
    direction: Vec3,
    range: number,
    rules?: SweepRules,
  ): Touch | undefined {
    const { hit, heading } = this;
    this.graze = grazeOf(mover, target);
    const overlaps = this.proximity.all(mover, target, 0).filter(({ distance }) => distance < -this.graze);
    const blocking = overlaps.find(({ normal }) => !rules?.ignoresLeaving || normal.dot(direction) < -ROUNDING);
    if (blocking) {
      hit.copy(blocking).distance = 0;
      return hit;
    }
    target.pose.rotation.applyTransposed(direction, heading);
    hit.distance = Infinity;
    if (this.enter(mover, target)) this.search(range);
    else if (heading.y < -ROUNDING) {
      hit.distance = Math.max(this.touchPlane(hit).distance / -heading.y, 0);
      hit.point.copy(hit.moverPoint.addScaled(heading, hit.distance)).y = 0;
    }
    return hit.distance <= range && hit.distance < Infinity ? hit.leave(target.pose) : undefined;
  }

  /** When the mover's travel enters both the ball and the box of offsets. */
  protected bound(offsets: Aabb, radius: number): number {
    const { min, max } = offsets;
    const ahead = offsets.center(this.middle).dot(this.heading);
    const halfChordSquared = (radius + this.graze) ** 2 - this.middle.addScaled(this.heading, -ahead).lengthSquared();
    if (halfChordSquared < 0) return Infinity;
    let enter = Math.max(ahead - Math.sqrt(halfChordSquared), 0);
    let exit = ahead + Math.sqrt(halfChordSquared);
    for (let axis = 0; axis < 3; axis++) {
      const speed = this.heading.component(axis);
      const low = min.component(axis) - this.graze;
      const high = max.component(axis) + this.graze;
      if (speed === 0 && (low > 0 || high < 0)) return Infinity;
      if (speed === 0) continue;
      enter = Math.max(enter, (speed > 0 ? low : high) / speed);
      exit = Math.min(exit, (speed > 0 ? high : low) / speed);
    }
    return enter <= exit ? enter : Infinity;
  }

  protected visit(mover: ConvexPiece, target: ConvexPiece): void {
    const { heading, hit } = this;
    // Solids meet front to front.
    if (this.mover.isClosedMesh && (mover as Polytope).faces.at(0).dot(heading) <= 0) return;
    if (this.target.isClosedMesh && (target as Polytope).faces.at(0).dot(heading) >= 0) return;
    const isSharp = mover.thickestCoat + target.thickestCoat === 0;
    const travel = isSharp
      ? this.axes.run(mover as Polytope, target as Polytope, heading, this.graze)
      : this.advance(mover, target);
    if (travel > this.range || travel >= hit.distance) return;
    if (isSharp) {
      this.closest.find(mover, target, heading, travel);
      hit.copy(this.closest.onSurfaces()).normal.copy(this.axes.normal);
    } else hit.copy(this.closest.touch);
    hit.distance = travel;
    this.range = travel > 0 ? travel : -1;
  }

  /** Steps to the plane that parts the cores, again and again, until the coats overlap by a graze. */
  private advance(mover: ConvexPiece, target: ConvexPiece): number {
    const { closest, heading } = this;
    const graze = Math.min(mover.graze || Infinity, target.graze || Infinity);
    const margin = mover.thinnestCoat + target.thinnestCoat - graze;
    const coats = mover.thickestCoat + target.thickestCoat;
    let travel = 0;
    for (let round = 0; round < MOST_ADVANCES; round++) {
      if (!closest.find(mover, target, heading, travel, coats) && round === 0) return Infinity;
      const speed = -closest.touch.normal.dot(heading);
      if (speed <= ROUNDING || travel + (closest.gap - coats) / speed > this.range) return Infinity;
      if (closest.gap - margin <= graze / 4) break;
      travel += (closest.gap - margin) / speed;
    }
    return this.backOff(mover, target, travel);
  }

  /** From a graze deep to where the true surfaces touch. */
  private backOff(mover: ConvexPiece, target: ConvexPiece, from: number): number {
    const { closest, heading } = this;
    let travel = from;
    for (let round = 0; round < POLISHING_ROUNDS; round++) {
      const { distance, normal } = closest.onSurfaces();
      const speed = -normal.dot(heading);
      const next = speed > 0 ? Math.min(Math.max(travel + distance / speed, 0), from) : travel;
      if (Math.abs(next - travel) <= ROUNDING * travel) return next;
      closest.find(mover, target, heading, (travel = next));
    }
    closest.onSurfaces();
    return travel;
  }
}
