import type { CastingResult } from '@babylonjs/core/Physics/castingResult.js';
import { invalidArgument } from '../../../math/input.js';
import { Vec3 } from '../../../math/vec3.js';
import type { BodyHit } from '../../../narrowphase/queries/queries.js';
import { Placement } from '../bodies/node-pose.js';
import type { PartShape, RigidBody } from '../bodies/rigid-body.js';
import { MeshGeometry } from '../shapes/geometry.js';

export type PartHit = BodyHit<RigidBody, PartShape>;

export function readResult<Result extends CastingResult>(result: Result, name: string): Result {
  if (typeof result?.setHitData !== 'function') throw invalidArgument(name, "one of Babylon's result objects", result);
  return result;
}

/** Fills in what all of Babylon's results have in common. */
export function writeResult(hit: PartHit, result: CastingResult): void {
  result.setHitData(hit.normal, hit.point, triangleOf(hit));
  result.body = hit.body.owner;
  result.bodyIndex = hit.body.instance;
  result.shape = hit.shape.part.leaf.shape;
}

/** -1 on a shape that was not made from a mesh. */
function triangleOf({ body, shape, point }: PartHit): number {
  const { leaf, path } = shape.part;
  if (!(leaf.geometry instanceof MeshGeometry)) return -1;
  const local = new Vec3().copy(point);
  body.readPlacement(new Placement()).toPose().applyInverse(local, local);
  return leaf.geometry.triangleAt(path.reduceRight((inner, child) => child.enter(inner), local));
}
