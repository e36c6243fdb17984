import type { Vec3 } from '../../../math/vec3.js';
import type { Queries } from '../../../narrowphase/queries/queries.js';
import type { PartShape, RigidBody } from '../bodies/rigid-body.js';
import { MeshGeometry } from '../shapes/geometry.js';
import type { QueryFilter } from './query-filter.js';
import type { PartHit } from './results.js';

/** The `most` nearest hits by Havok's rules: a mesh is hit from either side, and anything else only going in. */
export function castRay(
  queries: Queries<RigidBody, PartShape>,
  from: Vec3,
  direction: Vec3,
  filter: QueryFilter,
  most: number,
): PartHit[] {
  if (filter.maxDistance === 0) return [];
  if (most === 1) {
    const first = queries.raycast(from, direction, filter);
    if (!first) return [];
    if (faceRay(first, direction)) return [first];
  }
  return queries
    .raycastAll(from, direction, filter)
    .filter((hit) => faceRay(hit, direction))
    .slice(0, most);
}

/** Turns a mesh's normal towards the ray. False for the way out of any other shape. */
function faceRay({ normal, shape }: PartHit, { x, y, z }: Vec3): boolean {
  if (normal.x * x + normal.y * y + normal.z * z <= 0) return true;
  Object.assign(normal, { x: -normal.x, y: -normal.y, z: -normal.z });
  return shape.part.leaf.geometry instanceof MeshGeometry;
}
