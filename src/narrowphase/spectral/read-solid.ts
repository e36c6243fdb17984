import type { PlacedCollider } from '../../csg/collider.js';
import { Solid } from '../../csg/solid.js';
import { ImpingeError } from '../../math/errors.js';
import { invalidArgument } from '../../math/input.js';
import type { Pose } from '../../math/pose.js';
import type { BodyCollider } from './proportions.js';

/** A solid's collider, or `undefined` for an empty one. */
function readCollider(solid: Solid, name: string): PlacedCollider | undefined {
  if (!(solid instanceof Solid)) throw invalidArgument(name, 'a Solid', solid);
  const placed = solid.placedCollider() ?? undefined;
  if (placed?.collider.kind !== 'sheet') return placed;
  throw new ImpingeError('UNSUPPORTED', `${name} is a sheet, which has no volume to transform. Make it with mesh().`);
}

/** A solid that must be finite, or `undefined` for an empty one. */
export function readBody(solid: Solid, name: string): { collider: BodyCollider; pose: Pose } | undefined {
  const placed = readCollider(solid, name);
  if (placed?.collider.kind === 'halfSpace') {
    throw new ImpingeError(
      'UNSUPPORTED',
      `${name} is a half-space, whose volume is infinite. Intersect it with a box.`,
    );
  }
  return placed && { collider: placed.collider as BodyCollider, pose: placed.pose };
}

/** The solids of a table, of which `mostHalfSpaces` may be half-spaces. */
export function readTable(solids: readonly Solid[], mostHalfSpaces: number): (PlacedCollider | undefined)[] {
  if (!Array.isArray(solids)) throw invalidArgument('solids', 'an array of Solids', solids);
  let halfSpaces = 0;
  return Array.from(solids, (solid, index) => {
    const name = `solids[${index}]`;
    const placed = readCollider(solid, name);
    return placed?.collider.kind === 'halfSpace' && ++halfSpaces > mostHalfSpaces ? readBody(solid, name) : placed;
  });
}
