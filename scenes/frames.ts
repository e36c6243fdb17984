import { Quaternion, Transform, Vec3 } from 'cannon-es';
import type { BodyState, Triple } from './scene.js';

type Pose = Pick<BodyState, 'position' | 'quaternion'>;

const transformOf = ({ position, quaternion }: Pose): Transform =>
  new Transform({ position: new Vec3(...position), quaternion: new Quaternion(...quaternion) });

/** A point of a body's frame, in the world. */
export function placed(pose: Pose, point: Triple): Triple {
  return transformOf(pose)
    .pointToWorld(new Vec3(...point))
    .toArray();
}

/** A point of the world, in a body's frame. */
export function seenFrom(pose: Pose, point: Triple): Triple {
  return transformOf(pose)
    .pointToLocal(new Vec3(...point))
    .toArray();
}
