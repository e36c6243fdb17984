import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { Vec3 } from '../../math/vec3.js';

export function vectorOf({ x, y, z }: Vec3): Vector3 {
  return new Vector3(x, y, z);
}
