import type { Collider } from '../../csg/collider.js';
import { integrateMesh, type MeshIntegrals } from '../../csg/mesh/mesh-integrals.js';
import { Vec3 } from '../../math/vec3.js';

/** A collider with a finite inside. */
export type BodyCollider = Extract<Collider, { kind: 'ball' | 'box' | 'mesh' }>;

/** The lengths of a collider, in metres, from which its bands are chosen. */
export class Proportions {
  /** Of its bounds, in its own frame. */
  readonly center = new Vec3();
  /** The longest side of its bounds. */
  readonly size: number;
  /** Twice its volume over its area: the thickness of a plate, the radius of a rod. */
  readonly thickness: number;

  constructor(collider: BodyCollider) {
    collider.bounds.center(this.center);
    const { x, y, z } = collider.bounds.halfSize(new Vec3());
    this.size = 2 * Math.max(x, y, z);
    if (collider.kind === 'mesh') this.thickness = collider.thickness ?? thicknessOf(integrateMesh(collider.mesh));
    else this.thickness = collider.kind === 'box' ? (2 * x * y * z) / (x * y + y * z + z * x) : (2 * x) / 3;
  }
}

function thicknessOf({ volume, area }: MeshIntegrals): number {
  return area > 0 ? (2 * volume) / area : 0;
}
