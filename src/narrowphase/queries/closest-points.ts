import { CLOSEST_POINT_ERROR } from '../../math/tolerances.js';
import { Vec3 } from '../../math/vec3.js';
import type { ConvexPiece } from './convex-piece.js';
import { Simplex } from './simplex.js';
import { Touch } from './touch.js';

/** Polytopes need a handful; curves halve their error at each. */
const MOST_ROUNDS = 80;
/** Share of the true gap that a rough one is at least. */
const ROUGH_SHARE = 0.8;

/** The closest points of two convex pieces, by the method of Gilbert, Johnson and Keerthi. */
export class ClosestPoints {
  /** The cores are no further apart than `distance`, and `touch.normal` parts them by `gap`. */
  distance = 0;
  gap = 0;
  /** After `find`, it has its normal; after `onSurfaces`, the rest. */
  readonly touch = new Touch();
  private mover!: ConvexPiece;
  private target!: ConvexPiece;
  private readonly shift = new Vec3();
  private readonly simplex = new Simplex();
  private readonly direction = new Vec3();

  /**
   * For the mover after `travel` metres along `heading`. Returns whether the cores are apart. A gap that is well over
   * `clearance` is found only roughly.
   */
  find(mover: ConvexPiece, target: ConvexPiece, heading: Vec3, travel: number, clearance = Infinity): boolean {
    const { simplex, direction } = this;
    this.mover = mover;
    this.target = target;
    this.shift.copy(heading).scale(travel);
    this.gap = -Infinity;
    this.distance = Infinity;
    simplex.count = 0;
    direction.copy(heading).negate();
    for (let round = 0; round < MOST_ROUNDS; round++) {
      const { onMover, onTarget, offset } = simplex.spare;
      target.support(direction, onTarget);
      mover.support(direction.negate(), onMover).add(this.shift);
      const gap = offset.difference(onMover, onTarget).dot(direction.negate());
      if (gap > this.gap) {
        this.gap = gap;
        this.touch.normal.copy(direction);
      }
      if (this.gap - clearance > ROUGH_SHARE * Math.abs(this.distance - clearance)) break;
      if (this.gap >= this.distance * (1 - CLOSEST_POINT_ERROR) || !simplex.grow()) break;
      this.distance = simplex.nearest.length();
      if (this.distance === 0) break;
      direction.copy(simplex.nearest).scale(1 / this.distance);
    }
    return this.gap > 0;
  }

  /** The points on the true surfaces, and how far the normal parts those. */
  onSurfaces(): Touch {
    const { touch, direction, mover, target, shift } = this;
    const { point, moverPoint, normal } = touch;
    direction.copy(normal).negate();
    target.addCoat(target.support(normal, point), normal);
    mover.addCoat(mover.support(direction, moverPoint), direction).add(shift);
    touch.distance = moverPoint.heightOver(point, normal);
    this.simplex.witnesses(moverPoint, point);
    target.addCoat(point, normal);
    mover.addCoat(moverPoint.subtract(shift), direction).add(shift);
    return touch;
  }
}
