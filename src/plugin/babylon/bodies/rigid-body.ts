import {
  PhysicsActivationControl,
  type PhysicsMassProperties,
  PhysicsMotionType,
} from '@babylonjs/core/Physics/v2/IPhysicsEnginePlugin.js';
import type { PhysicsBody } from '@babylonjs/core/Physics/v2/physicsBody.js';
import { Body, Quaternion as CannonQuaternion, Vec3 as CannonVec3 } from 'cannon-es';
import { Mat3 } from '../../../math/mat3.js';
import type { Point } from '../../../math/vec3.js';
import type { BodyExtras } from '../../cannon/body-extras.js';
import { SolidShape } from '../../cannon/solid-shape.js';
import type { Joint } from '../joints/joint.js';
import { PhysicsShapeSolid } from '../shapes/physics-shape-solid.js';
import type { Part, ShapeNode, ShapeUser } from '../shapes/shape-node.js';
import type { BodyIndex } from './body-index.js';
import { invertInertia, type MassProperties, massOfParts } from './mass.js';
import { flipOf, type Placement } from './node-pose.js';

/** A body sleeps after it has been slower than this many m/s (and rad/s) for this many seconds. */
const SLEEP_SPEED = 0.03;
const SLEEP_TIME = 0.5;

/** One part of a Babylon shape on one body. */
export class PartShape extends SolidShape {
  constructor(readonly part: Part) {
    super(part.solid);
  }
}

/**
 * The cannon-es body behind a `PhysicsBody`, or behind one of its thin instances. Its `position` is the centre of mass;
 * its placement is that of the node's origin.
 */
export class RigidBody extends Body implements BodyExtras, ShapeUser {
  declare shapes: PartShape[];
  /** The centre of mass in the node's frame. A static body needs none, and keeps it at the origin. */
  readonly center = new CannonVec3();
  readonly inverseInertia = new Mat3();
  gravityFactor = 1;
  /** Havok's damping: each step takes this many times dt off the speed. */
  linearDrag = 0;
  angularDrag = 0.1;
  eventMask = 0;
  /** Where the next step is to take it. */
  target: Placement | null = null;
  activation = PhysicsActivationControl.SIMULATION_CONTROLLED;
  shapeNode: ShapeNode | null = null;
  massOverrides: PhysicsMassProperties = {};
  readonly joints = new Set<Joint>();
  private family: ShapeNode[] = [];
  private computedMass: MassProperties | undefined;

  constructor(
    readonly owner: PhysicsBody,
    /** The number of its thin instance; 0 if it is none. */
    readonly instance: number,
    public motionType: PhysicsMotionType,
    private readonly bodyIndex: BodyIndex,
  ) {
    super({ linearDamping: 0, angularDamping: 0, sleepSpeedLimit: SLEEP_SPEED, sleepTimeLimit: SLEEP_TIME });
    this.weigh();
  }

  /** The cannon layer names bodies by this in its messages. */
  get name(): string {
    return this.owner.transformNode?.name ?? '';
  }

  /** What the shape alone would give. */
  get shapeMass(): MassProperties {
    return (this.computedMass ??= massOfParts(this.shapes.map(({ part }) => part)));
  }

  get massProperties(): MassProperties {
    return { ...this.shapeMass, ...this.massOverrides };
  }

  /** Throws, with nothing changed, if the shape cannot be built. */
  setShape(node: ShapeNode | null, motionType = this.motionType): void {
    const parts = this.partsOf(node, motionType);
    this.motionType = motionType;
    this.shapeNode = node;
    for (const member of this.family) member.users.delete(this);
    this.family = node?.family() ?? [];
    for (const member of this.family) member.users.add(this);

    const old = new Map(this.shapes.map((shape) => [shape.part.solid, shape]));
    this.shapes = parts.map((part) => {
      const known = old.get(part.solid);
      old.delete(part.solid);
      return known?.part.leaf === part.leaf ? known : Object.assign(new PartShape(part), { body: this });
    });
    this.shapeOffsets = parts.map(() => new CannonVec3());
    this.shapeOrientations = parts.map(() => new CannonQuaternion());
    this.computedMass = undefined;
    this.restyle();
    this.weigh();
  }

  /** For a static body whose only shape has been carved: nothing is weighed, and nothing is woken. */
  recut(): void {
    const [part] = this.partsOf(this.shapeNode, this.motionType);
    Object.assign(this.shapes[0], { part, solid: part.solid }).updateBoundingSphereRadius();
    this.computedMass = undefined;
    this.aabbNeedsUpdate = true;
    this.bodyIndex.noteChange();
  }

  rebuild(): void {
    this.setShape(this.shapeNode);
  }

  restyle(): void {
    for (const shape of this.shapes) {
      const { leaf } = shape.part;
      shape.material = leaf.surface;
      shape.collisionFilterGroup = leaf.membership;
      shape.collisionFilterMask = leaf.collideWith;
      shape.collisionResponse = !leaf.isTrigger;
    }
    this.disturb();
  }

  /** Brings the type, the mass and the centre of mass up to date. The node stays where it is. */
  weigh(): void {
    const isFixed =
      this.motionType === PhysicsMotionType.STATIC || this.activation === PhysicsActivationControl.ALWAYS_INACTIVE;
    const properties = isFixed ? undefined : this.massProperties;
    // In Havok a dynamic body of no mass keeps its velocity, whatever pulls or strikes it.
    const isDynamic = properties && this.motionType === PhysicsMotionType.DYNAMIC && properties.mass > 0;
    this.type = isFixed ? Body.STATIC : isDynamic ? Body.DYNAMIC : Body.KINEMATIC;
    this.allowSleep = this.activation !== PhysicsActivationControl.ALWAYS_ACTIVE;
    this.mass = isDynamic ? properties.mass : 0;
    this.invMass = isDynamic ? 1 / properties.mass : 0;
    if (isDynamic) invertInertia(properties, this.inverseInertia);
    else this.inverseInertia.diagonal(0, 0, 0);
    if (isFixed) {
      this.velocity.setZero();
      this.angularVelocity.setZero();
    }
    this.moveCenter(properties?.centerOfMass ?? CannonVec3.ZERO);
    this.disturb();
    this.bodyIndex.noteMass(this);
  }

  /** Puts the node's origin there at once, and keeps the velocities. */
  place({ position, rotation }: Placement): void {
    this.quaternion.set(rotation.x, rotation.y, rotation.z, rotation.w).normalize();
    const { x, y, z } = this.quaternion.vmult(this.center, this.position);
    this.position.set(position.x + x, position.y + y, position.z + z);
    this.bodyIndex.noteChange();
    this.aabbNeedsUpdate = true;
  }

  readPlacement(out: Placement): Placement {
    const { position, quaternion, center } = this;
    out.rotation.copy(quaternion);
    if (center.x === 0 && center.y === 0 && center.z === 0) out.position.copy(position);
    else position.vsub(quaternion.vmult(center, out.position), out.position);
    return out;
  }

  /** Wakes it, unless it has yet to take a step: then it may have been made asleep on purpose. */
  rouse(): void {
    if (this.bodyIndex.hasStepped(this)) this.wakeUp();
  }

  /** Wakes what touches it, too. */
  disturb(): void {
    this.bodyIndex.disturb(this);
    this.rouse();
  }

  /** Leaves the world, its shapes and its joints. */
  release(): void {
    for (const joint of [...this.joints]) joint.release();
    for (const member of this.family) member.users.delete(this);
    this.family = [];
    this.shapeNode = null;
    const { world } = this;
    world?.removeBody(this);
    // cannon-es keeps the last body that it announced.
    if (world) world.addBodyEvent.body = world.removeBodyEvent.body = null;
    this.bodyIndex.noteChange();
  }

  private partsOf(node: ShapeNode | null, motionType: PhysicsMotionType): Part[] {
    const parts = node?.parts(motionType === PhysicsMotionType.DYNAMIC) ?? [];
    // A solid is given in the node's own axes, which a mirror sets half a turn from the body's.
    const isOnNode = node?.shape instanceof PhysicsShapeSolid && this.owner.numInstances === 0;
    const flip = isOnNode ? flipOf(this.owner.transformNode) : null;
    return flip ? parts.map((part) => ({ ...part, solid: part.solid.rotate(flip) })) : parts;
  }

  private moveCenter({ x, y, z }: Readonly<Point>): void {
    const { center, position } = this;
    position.vadd(this.quaternion.vmult(new CannonVec3(x - center.x, y - center.y, z - center.z)), position);
    center.set(x, y, z);
    for (const offset of this.shapeOffsets) CannonVec3.ZERO.vsub(center, offset);
    this.updateBoundingRadius();
    this.aabbNeedsUpdate = true;
  }
}
