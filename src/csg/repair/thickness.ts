import { TOUCHING_FACES } from '../../math/tolerances.js';
import type { MeshIntegrals } from '../mesh/mesh-integrals.js';
import type { TriangleMesh } from '../mesh/triangle-mesh.js';

/** Whether a closed mesh's signed volume is more than that of a skin whose two sides touch. */
export function hasThickness(mesh: TriangleMesh, { volume, area }: MeshIntegrals): boolean {
  return Math.abs(volume) > (TOUCHING_FACES * mesh.bounds.diagonal() * area) / 4;
}
