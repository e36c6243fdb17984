import type { Aabb } from '../math/aabb.js';
import type { Pose } from '../math/pose.js';
import type { Vec3 } from '../math/vec3.js';
import type { TriangleMesh } from './mesh/triangle-mesh.js';

/**
 * A solid as the measures see it, in a frame of its own. All rigidly moved copies of a solid share one collider, so
 * whatever is derived from a shape can be cached under it.
 */
export type Collider = BallCollider | BoxCollider | MeshCollider | SheetCollider | HalfSpaceCollider;

interface BoundedCollider {
  readonly bounds: Aabb;
  /** Built on first use. */
  readonly mesh: TriangleMesh;
}

/** Centred on the origin. */
export interface BallCollider extends BoundedCollider {
  readonly kind: 'ball';
  readonly radius: number;
}

/** Centred on the origin. */
export interface BoxCollider extends BoundedCollider {
  readonly kind: 'box';
  readonly halfSize: Vec3;
}

/** Any other solid, by its closed mesh. */
export interface MeshCollider extends BoundedCollider {
  readonly kind: 'mesh';
}

/** A two-sided surface with no inside; its mesh may be open. */
export interface SheetCollider extends BoundedCollider {
  readonly kind: 'sheet';
}

/** The points with y ≤ 0. */
export interface HalfSpaceCollider {
  readonly kind: 'halfSpace';
}

export interface PlacedCollider {
  readonly collider: Collider;
  readonly pose: Pose;
}
