// Balls, cylinders and the like touch and roll as the round shapes that their meshes only approach.

import { Vec3 } from '../../../math/vec3.js';
import type { BodyCollider } from '../proportions.js';
import type { Bead } from './beads.js';

/** A turn about the y axis of such a collider leaves it as it is. */
export function isRound(collider: BodyCollider): boolean {
  return collider.kind === 'ball' || (collider.kind === 'mesh' && collider.round !== undefined);
}

/** Moves a point of a round collider's mesh to the nearest point of its true surface. */
export function moveOntoOutline(collider: BodyCollider, point: Vec3): void {
  if (collider.kind === 'ball') return void point.normalize().scale(collider.radius);
  const radius = Math.hypot(point.x, point.z);
  if (collider.kind === 'box' || !collider.round || radius === 0) return;
  const from = new Vec3(radius, point.y);
  const [nearest] = collider.round
    .map((piece) => {
      const found = new Vec3();
      piece.nearest(from, found, new Vec3());
      return found;
    })
    .sort((a, b) => a.distanceSquared(from) - b.distanceSquared(from));
  point.set((point.x * nearest.x) / radius, nearest.y, (point.z * nearest.x) / radius);
}

/**
 * Swings a bead about the y axis to where it sticks out furthest along `direction`, if that is within `reach`. `out` may
 * be `direction`.
 */
export function swing({ point, normal }: Bead, direction: Vec3, reach: number, out: Vec3): Vec3 {
  const { x, z } = direction;
  const scale = Math.sqrt((point.x * point.x + point.z * point.z) / (x * x + z * z));
  out.set(scale * x, point.y, scale * z);
  const facesOutward = normal.x * point.x + normal.z * point.z > 0;
  return facesOutward && out.distanceSquared(point) < reach * reach ? out : out.copy(point);
}
