import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { Observable } from '@babylonjs/core/Misc/observable.js';
// Without this, `scene.enablePhysics` is an empty stub in a program of deep imports.
import '@babylonjs/core/Physics/joinedPhysicsEngineComponent.js';
import type {
  IBasePhysicsCollisionEvent,
  IPhysicsCollisionEvent,
  IPhysicsEnginePluginV2,
} from '@babylonjs/core/Physics/v2/IPhysicsEnginePlugin.js';
import type { PhysicsBody } from '@babylonjs/core/Physics/v2/physicsBody.js';
import type { Body } from 'cannon-es';
import type { Solid } from '../../csg/solid.js';
import { ImpingeError } from '../../math/errors.js';
import { invalidArgument, readInteger, readNonNegative, readVector } from '../../math/input.js';
import type { CarveResult, FillResult, FractureOptions } from '../cannon/carving/options.js';
import type { Contact } from '../cannon/contact-report.js';
import type { Fluid, FluidOptions } from '../cannon/fluids.js';
import type { AttachOptions } from '../cannon/plugin.js';
import type { StepStats } from '../cannon/stats.js';
import { QueryMethods } from './api/query-methods.js';
import { rigidBodyOf } from './bodies/body-record.js';
import { RigidBody } from './bodies/rigid-body.js';
import { type MeshCarveOptions, MeshCarver } from './carving/mesh-carver.js';
import { CONTINUED, Events, FINISHED, STARTED } from './events.js';
import { PLUGIN_NAME } from './shapes/physics-shape-solid.js';

/** Options of {@link ImpingePlugin}: those of `attach`, and how time passes. */
export interface ImpingePluginOptions extends AttachOptions {
  /** True, the default, steps by each frame's own time. False steps by `getTimeStep()` in every frame, however long. */
  useDeltaForWorldStep?: boolean;
}

/** A patch of contact between two Babylon.js bodies. The indices are those of thin instances, or 0. */
export interface BodyContact extends Omit<Contact, 'bodyA' | 'bodyB'> {
  bodyA: PhysicsBody;
  bodyB: PhysicsBody;
  bodyIndexA: number;
  bodyIndexB: number;
}

/** Babylon.js's Physics V2 on impinge: pass it to `scene.enablePhysics` in place of a `HavokPlugin`. One serves one scene. */
export class ImpingePlugin extends QueryMethods implements IPhysicsEnginePluginV2 {
  name = PLUGIN_NAME;
  onCollisionObservable: Observable<IPhysicsCollisionEvent>;
  onCollisionEndedObservable: Observable<IBasePhysicsCollisionEvent>;
  onTriggerCollisionObservable: Observable<IBasePhysicsCollisionEvent>;
  private readonly events: Events;
  private readonly carver = new MeshCarver(this.cannon);
  private readonly usesDelta: boolean;
  private isWaiting = false;

  constructor(options: ImpingePluginOptions = {}) {
    super(readOptions(options));
    this.usesDelta = options.useDeltaForWorldStep ?? true;
    this.world.gravity.set(0, -9.81, 0);
    this.events = new Events(this.cannon.step);
    this.onCollisionObservable = this.events.collisions;
    this.onCollisionEndedObservable = this.events.endings;
    this.onTriggerCollisionObservable = this.events.triggers;
  }

  /** The patches of the last step. Bodies that are asleep have none. */
  get contacts(): BodyContact[] {
    return this.cannon.contacts.flatMap(({ bodyA, bodyB, ...patch }) =>
      bodyA instanceof RigidBody && bodyB instanceof RigidBody
        ? { ...patch, bodyA: bodyA.owner, bodyB: bodyB.owner, bodyIndexA: bodyA.instance, bodyIndexB: bodyB.instance }
        : [],
    );
  }

  /** The joules stored in all contacts. */
  get contactEnergy(): number {
    return this.cannon.contactEnergy;
  }

  /** Counts and times of the last step. */
  get stats(): StepStats {
    return this.cannon.stats;
  }

  /** Each thin instance counts as one. */
  get numBodies(): number {
    return this.world.bodies.length;
  }

  /** Fills a solid, given in world space, with a fluid that lifts each body by its submerged volume. */
  addFluid(solid: Solid, options: FluidOptions): Fluid {
    return this.cannon.addFluid(solid, options);
  }

  /** Cuts `tool`, a solid in world space, out of a body and its mesh. Pieces that come loose get bodies and meshes of their own. */
  carve(body: PhysicsBody, tool: Solid, options?: MeshCarveOptions): CarveResult<PhysicsBody> {
    return this.carver.carve(body, tool, options);
  }

  /** Shatters a body and its mesh about a point in world space, with the smallest pieces nearest to it. */
  fracture(body: PhysicsBody, options: FractureOptions & MeshCarveOptions): CarveResult<PhysicsBody> {
    return this.carver.fracture(body, options);
  }

  /** Adds `solid`, given in world space, to a body and its mesh, at the body's own density. */
  fill(body: PhysicsBody, solid: Solid, options?: Pick<MeshCarveOptions, 'material'>): FillResult {
    return this.carver.fill(body, solid, options);
  }

  /** The body in `world` that simulates a `PhysicsBody`, for the vehicles and constraints of cannon-es. */
  cannonBodyOf(body: PhysicsBody, instanceIndex?: number): Body {
    return rigidBodyOf(body, instanceIndex);
  }

  isSupported(): boolean {
    return true;
  }

  getPluginVersion(): number {
    return 2;
  }

  /** In m/s². A change wakes every body. */
  setGravity(gravity: Vector3): void {
    const { x, y, z } = readVector(gravity, 'gravity');
    const now = this.world.gravity;
    if (x === now.x && y === now.y && z === now.z) return;
    now.set(x, y, z);
    for (const body of this.world.bodies) if (body instanceof RigidBody) body.rouse();
  }

  getGravity(): Vector3 {
    return Vector3.FromArray(this.world.gravity.toArray());
  }

  /** The scene calls this in every frame, with its time in seconds. */
  executeStep(delta: number, bodies: PhysicsBody[]): void {
    const dt = this.usesDelta ? readNonNegative(delta, 'delta') : this.getTimeStep();
    this.beforeStep(dt, bodies);
    this.world.step(dt);
    this.events.collect(dt);
    this.afterStep(bodies);
  }

  /** A step of `dt` seconds that waits for the measure's results. Set `scene.physicsEnabled = false`, or the scene steps too. */
  async stepAsync(dt: number): Promise<void> {
    this.beforeStep(readNonNegative(dt, 'dt'), [...this.bodies]);
    this.isWaiting = true;
    try {
      await this.cannon.stepAsync(dt);
    } finally {
      this.isWaiting = false;
    }
    this.events.collect(dt);
    this.afterStep([...this.bodies]);
  }

  setEventMask(body: PhysicsBody, eventMask: number, instanceIndex?: number): void {
    this.each(
      body,
      instanceIndex,
      (rigid) => (rigid.eventMask = readInteger(eventMask, 'eventMask', -(2 ** 31), 2 ** 32 - 1)),
    );
    if (eventMask !== 0) this.events.hasMasks = true;
  }

  getEventMask(body: PhysicsBody, instanceIndex?: number): number {
    return rigidBodyOf(body, instanceIndex).eventMask;
  }

  setCollisionCallbackEnabled(body: PhysicsBody, enabled: boolean, instanceIndex?: number): void {
    this.setEventMask(body, enabled ? STARTED | CONTINUED | FINISHED : 0, instanceIndex);
  }

  setCollisionEndedCallbackEnabled(body: PhysicsBody, enabled: boolean, instanceIndex?: number): void {
    const mask = this.getEventMask(body, instanceIndex);
    this.setEventMask(body, enabled ? mask | FINISHED : mask & ~FINISHED, instanceIndex);
  }

  getCollisionObservable(body: PhysicsBody, instanceIndex?: number): Observable<IPhysicsCollisionEvent> {
    return this.events.collisionsOf(rigidBodyOf(body, instanceIndex));
  }

  getCollisionEndedObservable(body: PhysicsBody, instanceIndex?: number): Observable<IBasePhysicsCollisionEvent> {
    return this.events.endingsOf(rigidBodyOf(body, instanceIndex));
  }

  /** Empties the world. The scene calls this when it is disposed, or when its physics is disabled. */
  dispose(): void {
    for (const body of [...this.bodies].reverse()) this.removeBody(body);
    this.events.dispose();
    this.cannon.step.whenIdle(() => this.cannon.step.index.scan());
    this.cannon.detach();
  }

  private beforeStep(dt: number, bodies: readonly PhysicsBody[]): void {
    this.cannon.checkAttached();
    if (this.isWaiting) {
      throw new ImpingeError(
        'INVALID_STATE',
        'stepAsync has not finished. Await it, and set scene.physicsEnabled = false.',
      );
    }
    for (let i = 0; i < bodies.length; i++) {
      const body = bodies[i];
      if (!body.disablePreStep) this.nodes.fromNode(body, body.transformNode);
      const instances: RigidBody[] = body._pluginDataInstances;
      if (instances.length === 0) this.motion.beforeStep(body._pluginData, dt);
      for (let j = 0; j < instances.length; j++) this.motion.beforeStep(instances[j], dt);
    }
  }

  private afterStep(bodies: readonly PhysicsBody[]): void {
    for (let i = 0; i < bodies.length; i++) {
      const body = bodies[i];
      const instances: RigidBody[] = body._pluginDataInstances;
      if (instances.length === 0) this.motion.limit(body._pluginData);
      for (let j = 0; j < instances.length; j++) this.motion.limit(instances[j]);
      if (!body.disableSync) this.nodes.toNode(body, body.transformNode);
    }
    this.events.dispatch();
  }
}

/** `HavokPlugin` takes a boolean here. */
function readOptions(options: ImpingePluginOptions): ImpingePluginOptions {
  if (typeof options === 'object' && options !== null) return options;
  throw invalidArgument('options', 'an object, such as { useDeltaForWorldStep: true }', options);
}
