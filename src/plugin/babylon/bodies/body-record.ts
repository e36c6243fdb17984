import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { PhysicsBody } from '@babylonjs/core/Physics/v2/physicsBody.js';
import { ImpingeError } from '../../../math/errors.js';
import { invalidArgument, readInteger } from '../../../math/input.js';
import { namingMesh } from '../errors.js';
import { RigidBody } from './rigid-body.js';

/** The cannon-es bodies of a `PhysicsBody`: one for each thin instance, or just one. */
export function rigidBodiesOf(body: PhysicsBody): readonly RigidBody[] {
  return body?._pluginDataInstances?.length > 0 ? (rigidBodyOf(body), body._pluginDataInstances) : [rigidBodyOf(body)];
}

/** With no index, the first. */
export function rigidBodyOf(body: PhysicsBody, instanceIndex?: number): RigidBody {
  const instances = body?._pluginDataInstances;
  if (!instances) throw invalidArgument('body', 'a PhysicsBody', body);
  const found = instances.length === 0 ? body._pluginData : instances[instanceIndex ?? 0];
  if (found instanceof RigidBody) return found;
  try {
    if (instances.length > 0) readInteger(instanceIndex ?? 0, 'instanceIndex', 0, instances.length - 1);
    throw new ImpingeError('INVALID_STATE', 'its body has been disposed, or belongs to another physics plugin.');
  } catch (cause) {
    throw namingMesh(cause, body.transformNode);
  }
}

/** The matrices that a mesh draws its thin instances with, 16 numbers to each. */
export function matricesOf(mesh: Mesh): Float32Array | null {
  return mesh._thinInstanceDataStorage?.matrixData ?? null;
}
