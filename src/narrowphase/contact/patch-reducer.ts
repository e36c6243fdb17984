import type { Pool } from '../../math/buffers.js';
import { SAME_PATCH_COSINE } from '../../math/tolerances.js';
import { Vec3 } from '../../math/vec3.js';
import type { Spring } from './spring.js';

/** A patch with no more springs than this keeps them all. */
const FEW = 6;
const MOST_SPRINGS = 48;
/** A patch keeps this many springs around its footing, and those that would touch first if it tipped by this many radians. */
const FOOTING = 5;
const TIPPING = 0.25;
/** Share of the spacing within which gaps count as equal, so that a flat footing is as wide as it can be. */
const FOOTING_SHARE = 0.1;
/** Six directions in a plane, as cosine and sine. Askew, so that the edges of a box give no ties. */
const COMPASS = [0.98, 0.199, 0.318, 0.948, -0.662, 0.749, -0.98, -0.199, -0.318, -0.948, 0.662, -0.749];

/** Thins out the springs of a rigid pair, patch by patch, and keeps what carries it. */
export class PatchReducer {
  private readonly normal = new Vec3();
  private readonly east = new Vec3();
  private readonly north = new Vec3();
  private readonly lean = new Vec3();
  private springs!: Pool<Spring>;
  /** The springs before this are kept, and those from there to `end` are the patch in hand. */
  private kept = 0;
  private end = 0;
  private spacing = 0;
  private bestRatio = 0;

  /** Springs of one patch that are within `spacing` metres of each other count as one. */
  reduce(springs: Pool<Spring>, spacing: number): void {
    this.springs = springs;
    this.spacing = spacing;
    this.kept = 0;
    while (this.kept < springs.count && this.kept < MOST_SPRINGS) {
      const first = this.kept;
      this.gatherPatch();
      if (this.end - first > FEW) this.keepOutline(first);
      for (let i = first + 1; i < this.end; i++) if (this.hasTwin(i, first)) this.drop(i--);
      this.kept = this.end;
    }
    springs.count = this.kept;
  }

  /** Starts a patch with the deepest spring that is left. */
  private gatherPatch(): void {
    const { springs, kept } = this;
    for (let i = kept + 1; i < springs.count; i++)
      if (springs.at(i).depth > springs.at(kept).depth) springs.swap(i, kept);
    const normal = this.normal.copy(springs.at(kept).normal);
    this.end = kept + 1;
    for (let i = this.end; i < springs.count; i++) {
      if (springs.at(i).normal.dot(normal) > SAME_PATCH_COSINE) springs.swap(i, this.end++);
    }
  }

  /**
   * Grows a polygon from the deepest spring, each time by the one that the least rocking over a side would bring down.
   * Fixed directions would miss the width of a long, narrow footing, and the body would rock for ever.
   */
  private keepFooting(first: number): void {
    const { springs } = this;
    for (this.kept = first + 1; this.kept < first + FOOTING; this.kept++) {
      let bestSide = -1;
      let best = -1;
      this.bestRatio = 0;
      for (let side = first; side < this.kept; side++) {
        const found = this.firstBeyond(first, side, side + 1 < this.kept ? side + 1 : first);
        if (found < 0) continue;
        best = found;
        bestSide = side;
      }
      if (best < 0) return;
      springs.swap(best, this.kept);
      for (let i = this.kept; i > bestSide + 1; i--) springs.swap(i, i - 1);
    }
  }

  /** The spring whose distance beyond a side, over its gap, beats the best so far; or -1. A lone spring is a side too. */
  private firstBeyond(deepest: number, from: number, to: number): number {
    const { springs, lean: outward } = this;
    const origin = springs.at(from).point;
    const level = springs.at(deepest).depth + FOOTING_SHARE * this.spacing;
    outward.cross(outward.difference(springs.at(to).point, origin), this.normal).normalize();
    let best = -1;
    for (let i = this.kept; i < this.end; i++) {
      const { point, depth } = springs.at(i);
      const beyond = from === to ? Math.sqrt(point.distanceSquared(origin)) : point.heightOver(origin, outward);
      if (beyond < this.spacing || beyond <= this.bestRatio * (level - depth)) continue;
      this.bestRatio = beyond / (level - depth);
      best = i;
    }
    return best;
  }

  private keepOutline(first: number): void {
    const { springs, east, north, lean } = this;
    this.keepFooting(first);
    north.cross(this.normal, east.perpendicularTo(this.normal));
    for (let i = 0; i < COMPASS.length; i += 2) {
      lean
        .copy(east)
        .scale(COMPASS[i])
        .addScaled(north, COMPASS[i + 1])
        .scale(TIPPING);
      const best = this.firstToTouch(first);
      if (best >= this.kept) springs.swap(best, this.kept++);
    }
    while (this.end > this.kept) this.drop(this.end - 1);
  }

  private firstToTouch(first: number): number {
    let best = first;
    let deepest = -Infinity;
    for (let i = first; i < this.end; i++) {
      const { depth, point } = this.springs.at(i);
      const tilted = depth + point.dot(this.lean);
      if (tilted <= deepest) continue;
      deepest = tilted;
      best = i;
    }
    return best;
  }

  private hasTwin(index: number, first: number): boolean {
    const { spacing } = this;
    const { point, depth } = this.springs.at(index);
    for (let i = first; i < index; i++) {
      const other = this.springs.at(i);
      if (other.point.distanceSquared(point) >= spacing * spacing) continue;
      if (depth > other.depth) this.springs.swap(i, index);
      return true;
    }
    return false;
  }

  private drop(index: number): void {
    this.springs.swap(index, --this.end);
    this.springs.removeAt(this.end);
  }
}
