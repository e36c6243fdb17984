import { HalfSpace } from '../../csg/shapes/half-space.js';
import type { PlacedShape } from '../../csg/shapes/shape.js';
import { Aabb } from '../../math/aabb.js';
import { SWEEP_GRAZE } from '../../math/tolerances.js';
import { Vec3 } from '../../math/vec3.js';
import type { ConvexPiece } from './convex-piece.js';
import { Pieces } from './pieces.js';
import type { Touch } from './touch.js';

/** How deep a sweep of one shape may dip into another and only scratch it, in metres. */
export function grazeOf({ shape: a }: PlacedShape, { shape: b }: PlacedShape): number {
  return (SWEEP_GRAZE * Math.min(a.bounds.diagonal(), b.bounds.diagonal())) / 4;
}

/** Searches the pairs of two shapes' convex pieces, tree against tree and best first, in the frame of the target. */
export abstract class PiecePairs {
  protected readonly mover = new Pieces();
  protected readonly target = new Pieces();
  /** Pairs whose bound is above this are passed over. */
  protected range = Infinity;
  private readonly ownBox = new Aabb();
  private readonly moverBox = new Aabb();
  private readonly targetBox = new Aabb();
  private readonly down = new Vec3(0, -1, 0);

  /**
   * The least that any pieces of two nodes can score. Every point of the target's minus every point of the mover's is in
   * `offsets`, and within `radius` of its middle.
   */
  protected abstract bound(offsets: Aabb, radius: number): number;

  protected abstract visit(mover: ConvexPiece, target: ConvexPiece): void;

  /** Enters the target's frame. Returns false for a half-space, which has no pieces. */
  protected enter(mover: PlacedShape, target: PlacedShape): boolean {
    this.mover.pose.relative(mover.pose, target.pose);
    this.mover.set(mover.shape);
    if (target.shape instanceof HalfSpace) return false;
    this.target.set(target.shape);
    return true;
  }

  /** The mover's lowest point, against a half-space. */
  protected touchPlane(out: Touch): Touch {
    const { x, y, z } = this.mover.furthest(this.down, out.moverPoint);
    out.distance = y;
    out.point.set(x, 0, z);
    out.normal.set(0, 1, 0);
    return out;
  }

  protected search(range: number): void {
    const { mover, target } = this;
    this.range = range;
    if (mover.root >= 0 && target.root >= 0) this.descend(mover.root, target.root, this.score(mover.root, target.root));
  }

  private descend(ofMover: number, ofTarget: number, score: number): void {
    const { mover, target } = this;
    if (score > this.range || score === Infinity) return;
    const isMoverLeaf = mover.isLeaf(ofMover);
    const isTargetLeaf = target.isLeaf(ofTarget);
    if (isMoverLeaf && isTargetLeaf) return this.visit(mover.pieceAt(ofMover), target.pieceAt(ofTarget));
    const splitsMover =
      isTargetLeaf ||
      (!isMoverLeaf && mover.boxOf(ofMover, this.ownBox).diagonal() > target.boxOf(ofTarget, this.ownBox).diagonal());
    const moverLeft = splitsMover ? mover.child(ofMover, 0) : ofMover;
    const moverRight = splitsMover ? mover.child(ofMover, 1) : ofMover;
    const targetLeft = splitsMover ? ofTarget : target.child(ofTarget, 0);
    const targetRight = splitsMover ? ofTarget : target.child(ofTarget, 1);
    const left = this.score(moverLeft, targetLeft);
    const right = this.score(moverRight, targetRight);
    if (left <= right) this.descend(moverLeft, targetLeft, left);
    this.descend(moverRight, targetRight, right);
    if (left > right) this.descend(moverLeft, targetLeft, left);
  }

  private score(ofMover: number, ofTarget: number): number {
    const moverBox = this.moverBox.placed(this.mover.boxOf(ofMover, this.ownBox), this.mover.pose);
    const offsets = this.target.boxOf(ofTarget, this.targetBox);
    const radius = this.mover.radiusOf(this.ownBox) + this.target.radiusOf(offsets);
    offsets.min.subtract(moverBox.max);
    offsets.max.subtract(moverBox.min);
    return this.bound(offsets, radius);
  }
}
