import type { Collider } from '../../csg/collider.js';
import { integrateMesh } from '../../csg/mesh/mesh-integrals.js';
import { Vec3 } from '../../math/vec3.js';

/** A collider with a finite inside. */
export type BodyCollider = Extract<Collider, { kind: 'ball' | 'box' | 'mesh' }>;

/** The lengths of a collider, in metres, from which its bands are chosen. */
export class Proportions {
  /** Of its bounds, in its own frame. */
  readonly center = new Vec3();
  /** The longest side of its bounds. */
  readonly size: number;
  /** In its own frame. */
  readonly barycenter: Vec3;
  /** Twice its volume over its area: the thickness of a plate, the radius of a rod. */
  readonly thickness: number;

  constructor(collider: BodyCollider) {
    collider.bounds.center(this.center);
    const { x, y, z } = collider.bounds.halfSize(new Vec3());
    this.size = 2 * Math.max(x, y, z);
    const { area, volume, centroid } =
      collider.kind === 'mesh'
        ? integrateMesh(collider.mesh)
        : collider.kind === 'box'
          ? { area: 8 * (x * y + y * z + z * x), volume: 8 * x * y * z, centroid: this.center }
          : { area: 4 * Math.PI * x * x, volume: (4 / 3) * Math.PI * x ** 3, centroid: this.center };
    this.barycenter = centroid;
    this.thickness = area > 0 ? (2 * volume) / area : 0;
  }
}
