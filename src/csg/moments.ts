import { conjugated } from '../math/linear-maps.js';
import type { Mat3 } from '../math/mat3.js';
import { Vec3 } from '../math/vec3.js';

/** The integrals over a solid from which its mass properties follow. */
export interface Moments {
  readonly volume: number;
  readonly centroid: Vec3;
  /** ∫ r·rᵀ dV, with r taken from the centroid. */
  readonly secondMoments: Mat3;
}

/** The moments of a solid's image under x → linear · x + shift. */
export function mappedMoments({ volume, centroid, secondMoments }: Moments, linear: Mat3, shift = new Vec3()): Moments {
  const growth = Math.abs(linear.determinant());
  return {
    volume: volume * growth,
    centroid: linear.apply(centroid, new Vec3()).add(shift),
    secondMoments: conjugated(secondMoments, linear).scale(growth),
  };
}
