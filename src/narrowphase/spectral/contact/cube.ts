import { Aabb } from '../../../math/aabb.js';
import { Vec3 } from '../../../math/vec3.js';
import { mapAxes } from '../fourier/half-lattice.js';

/** A node of an octree. */
export interface Cube {
  readonly center: Vec3;
  readonly side: number;
}

/** The root of an octree that holds `bounds` with `margin` to spare, and has nodes of the side `unit`. */
export function rootCube(bounds: Aabb, margin: number, unit: number): Cube {
  const { x, y, z } = bounds.halfSize(new Vec3());
  const needed = 2 * (Math.max(x, y, z) + margin + unit);
  // The grid does not follow the bounds, which a cut may change. Its offset keeps a model's faces off the walls of cells.
  const center = mapAxes(bounds.center(new Vec3()), (middle) => Math.round(middle / unit));
  center.add(new Vec3(0.1373, 0.3819, 0.2917)).scale(unit);
  return { center, side: unit * 2 ** Math.ceil(Math.log2(needed / unit)) };
}

export function boundsOf({ center, side }: Cube): Aabb {
  return new Aabb().include(center).grow(side / 2);
}

/** Moves `center` to that of a child. Bits 1, 2 and 4 of `octant` choose the upper half along x, y and z. */
export function enterOctant(center: Vec3, side: number, octant: number): Vec3 {
  center.x += octant & 1 ? side / 4 : -side / 4;
  center.y += octant & 2 ? side / 4 : -side / 4;
  center.z += octant & 4 ? side / 4 : -side / 4;
  return center;
}
