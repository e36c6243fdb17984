// Balls, cylinders and the like touch and roll as the round shapes that their meshes only approach.

import { Vec3 } from '../../../math/vec3.js';
import type { BodyCollider } from '../proportions.js';
import type { Bead } from './beads.js';

/** The sine of the angle from the axis within which a direction is towards an end, where nothing rolls. */
const LEAST_SIDEWAYS = 0.3;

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
 * Swings a bead about the y axis to where it sticks out furthest along `direction`, a unit vector that may be `out`. False
 * if that is beyond `reach`: such a bead rolls by, and another one touches.
 */
export function swing({ point, normal }: Bead, direction: Vec3, reach: number, out: Vec3): boolean {
  const { x, z } = direction;
  const sideways = Math.sqrt(x * x + z * z);
  const radius = Math.sqrt(point.x * point.x + point.z * point.z);
  const isInBore = normal.x * point.x + normal.z * point.z < -LEAST_SIDEWAYS * radius;
  out.set((radius * x) / sideways, point.y, (radius * z) / sideways);
  if (!isInBore && out.distanceSquared(point) < reach * reach) return true;
  out.copy(point);
  return isInBore || sideways < LEAST_SIDEWAYS;
}
