import type { CastingResult } from '@babylonjs/core/Physics/castingResult.js';
import { Vec3 } from '../../../math/vec3.js';
import type { Proxy } from '../../cannon/proxy.js';
import type { PartShape, RigidBody } from '../bodies/rigid-body.js';

/** A point on a shape in the world. */
export interface SurfaceHit {
  proxy: Proxy;
  point: Vec3;
  /** Of unit length, out of that shape. */
  normal: Vec3;
  /** How far off it is: metres, negative inside; or the share of a cast. */
  distance: number;
}

/** Fills in what all of Babylon's results have in common. */
export function writeResult({ proxy, point, normal }: SurfaceHit, result: CastingResult): void {
  const { owner, instance } = proxy.body as RigidBody;
  const { leaf, path } = (proxy.shape as PartShape).part;
  const local = path.reduceRight((inner, child) => child.enter(inner), proxy.solidPose.applyInverse(point, new Vec3()));
  result.setHitData(normal, point, leaf.geometry?.triangleAt(local));
  result.body = owner;
  result.bodyIndex = instance;
  result.shape = leaf.shape;
}
