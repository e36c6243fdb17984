import { Matrix } from '@babylonjs/core/Maths/math.vector.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { mesh as solidOfTriangles } from '../../csg/primitives.js';
import type { Solid } from '../../csg/solid.js';
import { cornersOf, readNode, stretchOf, trianglesOf } from './mesh-triangles.js';

/** Options of {@link solidFromMesh}. */
export interface SolidFromMeshOptions {
  /** Adds the meshes below it. The default is true for a node with no triangles of its own, such as a glTF root. */
  includeChildMeshes?: boolean;
}

/**
 * The solid that a Babylon.js mesh encloses, repaired as by `mesh()`, in the mesh's local frame with its scale baked in.
 * Handedness and winding do not matter.
 *
 * Place it at `mesh.absolutePosition`, turned by the mesh's own rotation. Under a parent, whose scale is baked in too,
 * turn it by `mesh.absoluteRotationQuaternion`.
 */
export function solidFromMesh(mesh: TransformNode, options: SolidFromMeshOptions = {}): Solid {
  readNode(mesh, 'mesh');
  const { includeChildMeshes = cornersOf(mesh).length === 0 } = options;
  // Babylon's decomposition would move a mirror to the y axis, and with it disagree with the node's own rotation.
  const stretch = mesh.parent ? stretchOf(mesh) : Matrix.Scaling(...mesh.scaling.asArray());
  return solidOfTriangles(trianglesOf(mesh, stretch, includeChildMeshes ? mesh.getChildMeshes() : []));
}
