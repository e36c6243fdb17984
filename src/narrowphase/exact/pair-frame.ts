import type { BoxCollider, Collider, HalfSpaceCollider, PlacedCollider } from '../../csg/collider.js';
import { box } from '../../csg/primitives.js';
import { Pose } from '../../math/pose.js';
import { Vec3 } from '../../math/vec3.js';

export type BoundedCollider = Exclude<Collider, HalfSpaceCollider>;

/** The radius of a ball about the collider's bounds. */
export function radiusOf(collider: Collider): number {
  if (collider.kind === 'halfSpace') return Infinity;
  return collider.kind === 'ball' ? collider.radius : collider.bounds.diagonal() / 2;
}

function rankOf({ kind }: Collider): number {
  return kind === 'ball' ? 0 : kind === 'sheet' ? 2 : kind === 'halfSpace' ? 3 : 1;
}

/**
 * Brings any two colliders into the one form that the kernels take: both bounded, and seen from B. A ball is A and a
 * sheet is B; among equals A is the smaller. A half-space becomes a box that is too large for its partner to tell the difference.
 */
export class PairFrame {
  a!: BoundedCollider;
  b!: BoundedCollider;
  readonly aInB = new Pose();
  readonly bInWorld = new Pose();
  /** Whether A is the second of the colliders given. */
  isSwapped = false;
  private readonly slabs = new Map<number, BoxCollider>();
  private readonly center = new Vec3();

  /** `travel` is how far the two may move against each other. False for two half-spaces, which have no such form. */
  set(first: PlacedCollider, second: PlacedCollider, travel: number): boolean {
    const order = rankOf(second.collider) - rankOf(first.collider);
    this.isSwapped = order === 0 ? radiusOf(second.collider) < radiusOf(first.collider) : order < 0;
    const a = this.isSwapped ? second : first;
    const b = this.isSwapped ? first : second;
    if (a.collider.kind === 'halfSpace') return false;
    this.a = a.collider;
    this.bInWorld.copy(b.pose);
    this.aInB.relative(a.pose, b.pose);
    this.b = b.collider.kind === 'halfSpace' ? this.placeSlab(travel) : b.collider;
    return true;
  }

  /** The middle of A's bounds. */
  centerOfA(out: Vec3): Vec3 {
    return this.aInB.apply(this.a.bounds.center(out), out);
  }

  private placeSlab(travel: number): BoxCollider {
    const center = this.centerOfA(this.center);
    const reach = radiusOf(this.a) + travel + Math.abs(center.y);
    let half = 1 / 1024;
    while (half < 4 * reach) half *= 2;
    // Off centre, so that the partner stays clear of the diagonal of the top face.
    center.set(center.x + half / 2, -half, center.z);
    this.aInB.position.subtract(center);
    this.bInWorld.position.copy(this.bInWorld.apply(center, center));

    let slab = this.slabs.get(half);
    if (!slab) {
      slab = box({ size: [2 * half, 2 * half, 2 * half] }).placedCollider()?.collider as BoxCollider;
      this.slabs.set(half, slab);
    }
    return slab;
  }
}
