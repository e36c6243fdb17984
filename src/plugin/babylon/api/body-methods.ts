import type { BoundingBox } from '@babylonjs/core/Culling/boundingBox.js';
import { EngineStore } from '@babylonjs/core/Engines/engineStore.js';
import { Matrix, Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import {
  PhysicsActivationControl,
  type PhysicsMassProperties,
  PhysicsMotionType,
} from '@babylonjs/core/Physics/v2/IPhysicsEnginePlugin.js';
import type { PhysicsBody } from '@babylonjs/core/Physics/v2/physicsBody.js';
import type { PhysicsShape } from '@babylonjs/core/Physics/v2/physicsShape.js';
import { BodyIndex } from '../bodies/body-index.js';
import { matricesOf, rigidBodiesOf, rigidBodyOf } from '../bodies/body-record.js';
import { copyOfMass, readMassProperties } from '../bodies/mass.js';
import { Motion } from '../bodies/motion.js';
import { Placement } from '../bodies/node-pose.js';
import { NodeSync } from '../bodies/node-sync.js';
import { RigidBody } from '../bodies/rigid-body.js';
import { namingMesh, readChoice } from '../errors.js';
import { giveHavokId } from '../queries/havok-calls.js';
import { ShapeNode } from '../shapes/shape-node.js';
import { boundsOf, ShapeMethods } from './shape-methods.js';

/**
 * The methods of `ImpingePlugin` that make, shape and remove bodies. Where one takes an instance index and gets none, a
 * setter acts on all thin instances and a getter reads the first.
 */
export abstract class BodyMethods extends ShapeMethods {
  /** @internal */
  readonly bodyIndex = new BodyIndex(this.cannon.step.index);
  /** @internal */
  protected readonly bodies = new Set<PhysicsBody>();
  /** @internal */
  protected readonly motion = new Motion();
  /** @internal */
  protected readonly nodes = new NodeSync(this.motion);

  initBody(body: PhysicsBody, motionType: PhysicsMotionType, position: Vector3, orientation: Quaternion): void {
    try {
      body._pluginData = this.addRigidBody(body, 0, motionType, Placement.read(position, orientation));
    } catch (cause) {
      // Babylon has yet to say whose body this is, but has passed the node's own vector.
      throw namingMesh(cause, nodeAt(position));
    }
    this.bodies.add((this.newestBody = body));
  }

  initBodyInstances(body: PhysicsBody, motionType: PhysicsMotionType, mesh: Mesh): void {
    this.addInstances(body, motionType, mesh);
    this.bodies.add((this.newestBody = body));
  }

  /** New instances get the shape, motion type and mass of the first. If any have gone, the rest move to their matrices. */
  updateBodyInstances(body: PhysicsBody, mesh: Mesh): void {
    const first = rigidBodyOf(body);
    const instances: RigidBody[] = body._pluginDataInstances;
    const before = instances.length;
    if (mesh.thinInstanceCount < before) {
      for (const instance of instances.splice(mesh.thinInstanceCount)) instance.release();
      for (const instance of instances) instance.place(this.placementOf(mesh, instance.instance));
      return;
    }
    this.addInstances(body, first.motionType, mesh);
    for (const instance of instances.slice(before)) {
      instance.massOverrides = first.massOverrides;
      instance.eventMask = first.eventMask;
      instance.setShape(first.shapeNode);
    }
    // The mesh had no thin instances when its body was made.
    if (before > 0 || instances.length === 0) return;
    first.release();
    body._pluginData = undefined;
  }

  removeBody(body: PhysicsBody): void {
    if (!this.bodies.delete(body)) return;
    for (const rigid of rigidBodiesOf(body)) rigid.release();
    if (this.newestBody === body) this.newestBody = undefined;
  }

  disposeBody(body: PhysicsBody): void {
    this.removeBody(body);
    body._pluginData = undefined;
    body._pluginDataInstances.length = 0;
  }

  sync(body: PhysicsBody): void {
    this.syncTransform(body, body?.transformNode);
  }

  syncTransform(body: PhysicsBody, transformNode: TransformNode): void {
    rigidBodyOf(body);
    this.nodes.toNode(body, transformNode);
  }

  /** Brings the body to a node at once, or sets its target, as its pre-step type says. */
  setPhysicsBodyTransformation(body: PhysicsBody, node: TransformNode): void {
    rigidBodyOf(body);
    this.nodes.fromNode(body, node);
  }

  setShape(body: PhysicsBody, shape: PhysicsShape | null): void {
    this.each(body, undefined, (rigid) => rigid.setShape(shape && ShapeNode.of(shape)));
  }

  getShape(body: PhysicsBody): PhysicsShape | null {
    return rigidBodyOf(body).shapeNode?.shape ?? null;
  }

  /** The triangles that collide, in the body's frame. */
  getBodyGeometry(body: PhysicsBody): { positions: Float32Array; indices: Uint32Array } {
    const [positions, indices]: number[][] = [[], []];
    for (const { solid } of rigidBodyOf(body).shapes) {
      if (solid.volume() === Infinity) continue;
      const mesh = solid.toMesh();
      for (const corner of mesh.indices) indices.push(positions.length / 3 + corner);
      for (const coordinate of mesh.positions) positions.push(coordinate);
    }
    return { positions: Float32Array.from(positions), indices: Uint32Array.from(indices) };
  }

  getBodyBoundingBox(body: PhysicsBody): BoundingBox {
    const rigid = rigidBodyOf(body);
    const bounds = boundsOf(rigid.shapes.map(({ part }) => part));
    const { position, rotation } = rigid.readPlacement(new Placement());
    const toWorld = Matrix.Compose(
      Vector3.One(),
      Quaternion.FromArray(rotation.toArray()),
      Vector3.FromArray(position.toArray()),
    );
    bounds.reConstruct(bounds.minimum, bounds.maximum, toWorld);
    return bounds;
  }

  setMotionType(body: PhysicsBody, motionType: PhysicsMotionType, instanceIndex?: number): void {
    this.each(body, instanceIndex, (rigid) => {
      if (motionType !== rigid.motionType) rigid.setShape(rigid.shapeNode, readMotionType(motionType));
    });
  }

  getMotionType(body: PhysicsBody, instanceIndex?: number): PhysicsMotionType {
    return rigidBodyOf(body, instanceIndex).motionType;
  }

  /** Keeps a body awake, or frozen in place, or leaves that to the simulation. */
  setActivationControl(body: PhysicsBody, controlMode: PhysicsActivationControl): void {
    this.each(body, undefined, (rigid) => {
      rigid.activation = readChoice(controlMode, 'controlMode', PhysicsActivationControl.ALWAYS_INACTIVE);
      rigid.weigh();
      if (controlMode === PhysicsActivationControl.ALWAYS_ACTIVE) rigid.wakeUp();
    });
  }

  computeMassProperties(body: PhysicsBody, instanceIndex?: number): PhysicsMassProperties {
    return copyOfMass(rigidBodyOf(body, instanceIndex).shapeMass);
  }

  setMassProperties(body: PhysicsBody, massProps: PhysicsMassProperties, instanceIndex?: number): void {
    this.each(body, instanceIndex, (rigid) => {
      rigid.massOverrides = readMassProperties(massProps);
      rigid.weigh();
    });
  }

  getMassProperties(body: PhysicsBody, instanceIndex?: number): PhysicsMassProperties {
    return copyOfMass(rigidBodyOf(body, instanceIndex).massProperties);
  }

  /**
   * Acts on one instance or on all, and has any complaint name the mesh.
   * @internal
   */
  protected each(body: PhysicsBody, instanceIndex: number | undefined, action: (rigid: RigidBody) => void): void {
    try {
      const first = rigidBodyOf(body, instanceIndex);
      if (instanceIndex !== undefined || body._pluginDataInstances.length === 0) action(first);
      else for (const instance of body._pluginDataInstances) action(instance);
    } catch (cause) {
      throw namingMesh(cause, body?.transformNode);
    }
  }

  private addInstances(body: PhysicsBody, motionType: PhysicsMotionType, mesh: Mesh): void {
    const instances: RigidBody[] = body._pluginDataInstances;
    try {
      const missing = Array.from({ length: mesh.thinInstanceCount - instances.length }, (_, i) =>
        this.placementOf(mesh, instances.length + i),
      );
      for (const placement of missing) instances.push(this.addRigidBody(body, instances.length, motionType, placement));
    } catch (cause) {
      throw namingMesh(cause, mesh);
    }
  }

  private placementOf(mesh: Mesh, instance: number): Placement {
    const { position, rotation } = this.nodes.poses.readInstance(
      matricesOf(mesh) ?? new Float32Array(),
      instance,
      new Placement(),
    );
    return Placement.read(position, rotation);
  }

  private addRigidBody(
    body: PhysicsBody,
    instance: number,
    motionType: PhysicsMotionType,
    placement: Placement,
  ): RigidBody {
    this.cannon.checkAttached();
    const rigid = giveHavokId(new RigidBody(body, instance, readMotionType(motionType), this.bodyIndex));
    rigid.place(placement);
    this.world.addBody(rigid);
    if (body.startAsleep) rigid.sleep();
    return rigid;
  }
}

function readMotionType(motionType: PhysicsMotionType): PhysicsMotionType {
  return readChoice(motionType, 'motionType', PhysicsMotionType.DYNAMIC);
}

function nodeAt(absolutePosition: Vector3): TransformNode | undefined {
  return EngineStore.Instances.flatMap(({ scenes }) =>
    scenes.flatMap(({ meshes, transformNodes }) => [...meshes, ...transformNodes]),
  ).find((node) => node.absolutePosition === absolutePosition);
}
