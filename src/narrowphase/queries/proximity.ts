import type { PlacedShape } from '../../csg/shapes/shape.js';
import type { Aabb } from '../../math/aabb.js';
import { ROUNDING, SAME_PATCH_COSINE } from '../../math/tolerances.js';
import { Vec3 } from '../../math/vec3.js';
import { ExactContacts } from '../contact/exact-contacts.js';
import type { MovingCollider } from '../contact/shape-pair.js';
import { ClosestPoints } from './closest-points.js';
import type { ConvexPiece } from './convex-piece.js';
import { grazeOf, PiecePairs } from './piece-pairs.js';
import { Touch } from './touch.js';

/** Finds where a bounded shape is near another, or how deep it is in it. */
export class Proximity extends PiecePairs {
  private touches: Touch[] = [];
  private wantsAll = false;
  /** Whether two pieces cross, so that closest points say nothing. */
  private isDeep = false;
  private contacts: ExactContacts | undefined;
  private readonly closest = new ClosestPoints();
  private readonly heading = new Vec3(0, -1, 0);
  private readonly middle = new Vec3();
  private readonly still = new Vec3();

  /** The nearest points within `maxDistance` metres; in an overlap, the deepest. */
  nearest(mover: PlacedShape, target: PlacedShape, maxDistance: number): Touch | undefined {
    this.wantsAll = false;
    return this.find(mover, target, maxDistance)[0];
  }

  /** A touch for each plane within `maxDistance` metres that holds the mover off, nearest first. */
  all(mover: PlacedShape, target: PlacedShape, maxDistance: number): Touch[] {
    this.wantsAll = true;
    const graze = grazeOf(mover, target);
    const kept: Touch[] = [];
    for (const touch of this.find(mover, target, maxDistance)) {
      // The edges between a floor's triangles lie in the plane of the nearest one, which stands for them all.
      const hides = ({ point, normal }: Touch): boolean =>
        normal.dot(touch.normal) > SAME_PATCH_COSINE ||
        (!this.isDeep && touch.point.heightOver(point, normal) <= graze);
      if (!kept.some(hides)) kept.push(touch);
    }
    return kept;
  }

  protected bound(offsets: Aabb, radius: number): number {
    const { min, max } = offsets;
    const x = Math.max(min.x, -max.x, 0);
    const y = Math.max(min.y, -max.y, 0);
    const z = Math.max(min.z, -max.z, 0);
    return Math.max(Math.sqrt(x * x + y * y + z * z), offsets.center(this.middle).length() - radius * (1 + ROUNDING));
  }

  protected visit(mover: ConvexPiece, target: ConvexPiece): void {
    const { closest, touches } = this;
    if (!closest.find(mover, target, this.heading, 0)) {
      this.isDeep = true;
      this.range = -1;
      return;
    }
    const touch = closest.onSurfaces();
    if (touch.distance > this.range) return;
    if (this.wantsAll || touches.length === 0) touches.push(new Touch().copy(touch));
    else if (touch.distance < touches[0].distance) touches[0].copy(touch);
    if (!this.wantsAll) this.range = Math.max(touches[0].distance, 0);
  }

  private find(mover: PlacedShape, target: PlacedShape, maxDistance: number): Touch[] {
    this.touches = [];
    this.isDeep = false;
    if (this.enter(mover, target)) {
      this.search(maxDistance);
      this.isDeep ||= this.target.swallows(this.mover) || this.mover.swallows(this.target);
    } else if (this.touchPlane(this.closest.touch).distance <= maxDistance) {
      this.touches.push(new Touch().copy(this.closest.touch));
    }
    const touches = this.isDeep
      ? this.deepTouches(mover, target)
      : this.touches.map((touch) => touch.leave(target.pose));
    return touches.filter(({ distance }) => distance <= maxDistance).sort((a, b) => a.distance - b.distance);
  }

  /** An overlap is left the way that a contact would push. */
  private deepTouches(mover: PlacedShape, target: PlacedShape): Touch[] {
    const { still } = this;
    const [a, b] = [mover, target].map(({ shape, pose }): MovingCollider => ({
      collider: shape.collider,
      pose,
      shift: still,
      turn: still,
    }));
    const slop = grazeOf(mover, target);
    const springs = (this.contacts ??= new ExactContacts()).find({ a, b, stiffness: Infinity, margin: slop, slop });
    return Array.from({ length: springs.count }, (_, i) => {
      const { point, span, normal, depth } = springs.at(i);
      const touch = new Touch();
      touch.distance = -depth;
      touch.normal.copy(normal).negate();
      touch.moverPoint.copy(point).addScaled(normal, Math.max(depth, 0) / 2);
      touch.point.sum(point, span).addScaled(normal, -Math.max(depth, 0) / 2);
      return touch;
    });
  }
}
