import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { PhysicsPrestepType } from '@babylonjs/core/Physics/v2/IPhysicsEnginePlugin.js';
import type { PhysicsBody } from '@babylonjs/core/Physics/v2/physicsBody.js';
import { Body } from 'cannon-es';
import { ImpingeError } from '../../../math/errors.js';
import { DOUBLE_ROUNDING, SINGLE_ROUNDING } from '../../../math/tolerances.js';
import { namingMesh } from '../errors.js';
import { matricesOf } from './body-record.js';
import type { Motion } from './motion.js';
import { NodePoses, Placement } from './node-pose.js';
import type { RigidBody } from './rigid-body.js';

/** Moves nodes to their bodies after a step, and bodies to their nodes before one. */
export class NodeSync {
  readonly poses = new NodePoses();
  private readonly ofBody = new Placement();
  private readonly ofNode = new Placement();

  constructor(private readonly motion: Motion) {}

  toNode(body: PhysicsBody, node: TransformNode): void {
    const instances: RigidBody[] = body._pluginDataInstances;
    if (instances.length === 0)
      return this.poses.write(node, (body._pluginData as RigidBody).readPlacement(this.ofBody));
    const matrices = matricesOf(node as Mesh);
    if (!matrices) return;
    for (let i = 0; i < instances.length && 16 * i < matrices.length; i++) {
      this.poses.writeInstance(matrices, i, instances[i].readPlacement(this.ofBody));
    }
    (node as Mesh).thinInstanceBufferUpdated('matrix');
  }

  /** By the body's pre-step type. */
  fromNode(body: PhysicsBody, node: TransformNode): void {
    const type = body.getPrestepType();
    const instances: RigidBody[] = body._pluginDataInstances;
    if (instances.length === 0) {
      return this.follow(
        body._pluginData,
        this.poses.read(node, this.ofNode),
        type,
        node.parent ? SINGLE_ROUNDING : DOUBLE_ROUNDING,
      );
    }
    const matrices = matricesOf(body.transformNode as Mesh);
    for (let i = 0; matrices && i < instances.length && 16 * i < matrices.length; i++) {
      this.follow(instances[i], this.poses.readInstance(matrices, i, this.ofNode), type, SINGLE_ROUNDING);
    }
  }

  /** A node that is only where the last step left it must not wake its body, or cost it its contacts. */
  private follow(body: RigidBody, placement: Placement, type: PhysicsPrestepType, rounding: number): void {
    const isThere = placement.isNear(body.readPlacement(this.ofBody), rounding);
    if (!isThere && !placement.isFinite()) this.refuse(body);
    if (type === PhysicsPrestepType.ACTION) {
      if (!isThere && body.type !== Body.STATIC) body.target = placement.clone();
      else this.motion.stop(body);
    } else if (type === PhysicsPrestepType.TELEPORT && !isThere) {
      body.place(placement);
      body.wakeUp();
    }
  }

  /** Puts the node back, so that the next frame runs. */
  private refuse({ owner }: RigidBody): never {
    this.toNode(owner, owner.transformNode);
    const message = 'its position or rotation is not finite. It has been put back where its body is.';
    throw namingMesh(new ImpingeError('INVALID_STATE', message), owner.transformNode);
  }
}
