import type { Aabb } from '../math/aabb.js';
import type { Pose } from '../math/pose.js';
import type { Vec3 } from '../math/vec3.js';
import type { TriangleMesh } from './mesh/triangle-mesh.js';
import type { Profile } from './shapes/profile.js';

/**
 * A solid as the measures see it, in a frame of its own. All rigidly moved copies of a solid share one collider, so
 * whatever is derived from a shape can be cached under it.
 */
export type Collider = BallCollider | BoxCollider | MeshCollider | SheetCollider | HalfSpaceCollider;

abstract class PrimitiveCollider {
  readonly bounds: Aabb;

  constructor(private readonly source: BoundedCollider) {
    this.bounds = source.bounds;
  }

  /** Built on first use. */
  get mesh(): TriangleMesh {
    return this.source.mesh;
  }
}

interface BoundedCollider {
  readonly bounds: Aabb;
  readonly mesh: TriangleMesh;
}

/** Centred on the origin. */
export class BallCollider extends PrimitiveCollider {
  readonly kind = 'ball';
  readonly radius = this.bounds.max.x;
}

/** Centred on the origin. */
export class BoxCollider extends PrimitiveCollider {
  readonly kind = 'box';
  readonly halfSize: Vec3 = this.bounds.max;
}

/** Any other solid, by its closed mesh. */
export interface MeshCollider extends BoundedCollider {
  readonly kind: 'mesh';
  /** The true outline of a solid that is round about its y axis, which the mesh only approaches. */
  readonly round?: Profile;
  /** Twice the volume over the area, if that is known without a walk over the mesh. */
  readonly thickness?: number;
  /** Boxes outside which a collider that was carved from this one is the same; null if they are not known. */
  changesUntil?(later: Collider): Aabb[] | null;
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
