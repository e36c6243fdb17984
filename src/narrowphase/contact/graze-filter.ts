import { SAME_CONTACT_COSINE } from '../../math/tolerances.js';
import { Vec3 } from '../../math/vec3.js';
import { clearanceOf, type ContactQuery, willPush } from './contact-query.js';
import type { FeaturePair, FeaturePairs } from './feature-pairs.js';
import { FACES, type FeatureSide } from './feature-side.js';

/**
 * Drops the contacts that would trip a body at a seam. A sliding body sags a hair into its floor, and so aims at the
 * side of the next piece of floor. Such a contact is a graze: along the normal of another contact of the pair, its two
 * features stay clear of each other but for the slop.
 */
export class GrazeFilter {
  private readonly point = new Vec3();
  private readonly tipA = new Vec3();
  private readonly tipB = new Vec3();
  private readonly back = new Vec3();
  private readonly tried = new Vec3();

  constructor(
    private readonly query: ContactQuery,
    private readonly pairs: FeaturePairs,
  ) {}

  apply(): void {
    const { found } = this.pairs;
    for (let i = found.count - 1; i >= 0; i--) if (this.isGraze(found.at(i))) found.removeAt(i);
  }

  private isGraze(pair: FeaturePair): boolean {
    if (!willPush(pair.gap, pair.closing, this.query.slop)) return false;
    const { found } = this.pairs;
    const tried = this.tried.copy(pair.normal);
    for (let i = 0; i < found.count; i++) {
      const { normal, gap, closing } = found.at(i);
      const touches = Math.min(Math.abs(gap), Math.abs(gap - closing)) <= this.query.slop;
      if (!touches || Math.abs(normal.dot(pair.normal)) > SAME_CONTACT_COSINE) continue;
      if (normal.distanceSquared(tried) === 0) continue;
      if (this.staysClear(pair, tried.copy(normal))) return true;
    }
    return false;
  }

  private staysClear(pair: FeaturePair, direction: Vec3): boolean {
    const { a, b } = this.pairs;
    const { tipA, tipB, back } = this;
    const vertexA = this.furthest(a, pair.verticesA, direction, tipA);
    const vertexB = this.furthest(b, pair.verticesB, back.copy(direction).negate(), tipB);
    const closing = this.query.motion.shiftAt(tipA, this.point).dot(direction);
    const leastGap = tipB.heightOver(tipA, direction) - Math.max(closing, 0);
    return (
      leastGap > Math.max(-this.query.slop, clearanceOf(pair.gap, pair.closing, this.query.slop)) &&
      (a.vertexFacing(vertexA, direction) & b.vertexFacing(vertexB, back) & FACES) !== 0
    );
  }

  private furthest({ view }: FeatureSide, vertices: Int32Array, direction: Vec3, out: Vec3): number {
    let best = vertices[0];
    view.vertex(best, out);
    for (let i = 1; i < 3; i++) {
      if (view.vertex(vertices[i], this.point).heightOver(out, direction) <= 0) continue;
      best = vertices[i];
      out.copy(this.point);
    }
    return best;
  }
}
