import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import type { PhysicsBody } from '@babylonjs/core/Physics/v2/physicsBody.js';
import type { Point, Solid } from 'impinge';
import type { PhysicsShapeSolid } from 'impinge/babylon';

/** A solid given in a node's frame, as it stands in the world. */
export function placedAt(solid: Solid, { position, rotationQuaternion }: TransformNode): Solid {
  return (rotationQuaternion ? solid.rotate(rotationQuaternion) : solid).translate(position);
}

/** The solid of a body that the sandbox added, as it stands in the world. */
export const worldSolid = (body: PhysicsBody): Solid =>
  placedAt((body.shape as PhysicsShapeSolid).solid, body.transformNode);

/** Stretches a mesh that spans y = 0 to 1 so that it leads from `start` to `start + reach`. */
export function span(mesh: TransformNode, start: Vector3, reach: Vector3): void {
  mesh.position.copyFrom(start);
  mesh.scaling.y = reach.length();
  mesh.rotationQuaternion = Quaternion.FromUnitVectorsToRef(Vector3.Up(), reach.normalizeToNew(), new Quaternion());
}

export const vectorOf = ({ x, y, z }: Point): Vector3 => new Vector3(x, y, z);
