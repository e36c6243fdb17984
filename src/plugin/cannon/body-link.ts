import { Body } from 'cannon-es';
import { Pose } from '../../math/pose.js';
import { Quat } from '../../math/rotation.js';
import { CONTACT_MARGIN, CONTACT_MARGIN_SHARE } from '../../math/tolerances.js';
import { Vec3 } from '../../math/vec3.js';
import { FIXED_SLOT } from '../solver/body-slot.js';
import type { BodyExtras } from './body-extras.js';
import type { Fixture } from './fixture.js';
import { Inertia } from './inertia.js';
import type { Proxy } from './proxy.js';
import type { Tripwire } from './tripwire.js';

/** Moves by hand that are fewer steps apart than this are one motion. A lone one only puts the body somewhere. */
const SHOVE_STEPS = 5;

/** What the plugin keeps for one cannon-es body. Lengths are in metres. */
export class BodyLink {
  /** The body's pose, type and bounding radius when last seen. */
  readonly pose = new Pose();
  readonly quaternion = new Quat();
  type = 0;
  boundingRadius = NaN;
  fixtures: Fixture[] = [];
  proxies: Proxy[] = [];
  readonly inertia: Inertia;
  hasNewShapes = true;
  /** The pose for which the inertia was last turned. */
  inertiaStamp = -1;
  /** Counts the changes of pose; and those changes of pose or shape that were not the step's own. */
  poseStamp = 0;
  revision = 0;
  /** A hash of its filters and of whether it responds, when last seen by a step. */
  filterKey = 0;
  /** Its shapes have been changed before, so they are compared in full at every look. */
  changesShape = false;
  /** Its index in `world.bodies`. */
  place = 0;
  tripwire: Tripwire | null = null;
  mayBeWired = true;
  isRemoved = false;
  /** Its pose or motion is not finite, and it is left out of the world until it is. */
  isBroken = false;
  /** The number of the first step that it takes part in. */
  firstStep = 0;
  wasAsleep = false;

  /** The least radius and thickness among its colliders, and their greatest reach and swing. */
  radius = Infinity;
  thickness = Infinity;
  reach = 0;
  swing = 0;
  margin = 0;

  /** The motion expected in this step: of the centre of mass, about it, and at most of any point. */
  readonly shift = new Vec3();
  readonly turn = new Vec3();
  stride = 0;
  /** How far turning has moved its outline in all steps so far, and how far it will in this one. */
  swung = 0;
  swinging = 0;
  /** The velocity that the last step left it with, and whether the user has changed that or put a force on it since. */
  readonly leftVelocity = new Vec3();
  isDriven = false;
  /** The last two steps before which the user moved it by hand, and by how much the last time. */
  shovedStep = -SHOVE_STEPS;
  private earlierShovedStep = -SHOVE_STEPS;
  shove = 0;
  /** A listener has changed the expected motion since its pairs were measured. */
  isRedirected = false;
  /** The last step in which it was awake, the last in which it got its weight, and its slot in the solver then. */
  activeStep = -1;
  weighedStep = -1;
  slot = FIXED_SLOT;
  /** The share of the step after which it first strikes something across a wide gap. */
  firstImpact = Infinity;
  /** The bodies that a joint keeps it from colliding with. */
  readonly exempt: BodyLink[] = [];

  constructor(
    readonly body: Body,
    readonly serial: number,
  ) {
    this.inertia = new Inertia(body);
  }

  get isDynamic(): boolean {
    return this.type === Body.DYNAMIC;
  }

  get gravityFactor(): number {
    return (this.body as BodyExtras).gravityFactor ?? 1;
  }

  /** For messages. cannon-es has no names, but programs often add one. */
  get name(): string {
    const { id, name } = this.body as Body & { name?: unknown };
    return typeof name === 'string' && name !== '' ? `body "${name}" (id ${id})` : `body ${id}`;
  }

  hasSamePose(): boolean {
    const { position: p, quaternion: q } = this.body;
    const { position } = this.pose;
    const { quaternion } = this;
    if (p.x !== position.x || p.y !== position.y || p.z !== position.z) return false;
    return q.x === quaternion.x && q.y === quaternion.y && q.z === quaternion.z && q.w === quaternion.w;
  }

  /** To be called before `readPose`. */
  noteShove(step: number): void {
    const { position, quaternion: q } = this.body;
    const { x, y, z, w } = this.quaternion;
    const cosine = q.x * x + q.y * y + q.z * z + q.w * w;
    const travel = Math.sqrt(this.pose.position.distanceSquared(position));
    if (step !== this.shovedStep) {
      this.earlierShovedStep = this.shovedStep;
      this.shovedStep = step;
      this.shove = 0;
    }
    this.shove += travel + 2 * this.swing * Math.sqrt(Math.max(1 - cosine * cosine, 0));
  }

  isShoved(step: number): boolean {
    return step - this.shovedStep < SHOVE_STEPS && this.shovedStep - this.earlierShovedStep < SHOVE_STEPS;
  }

  readPose(): void {
    const { position, quaternion: q } = this.body;
    const { quaternion } = this;
    quaternion.x = q.x;
    quaternion.y = q.y;
    quaternion.z = q.z;
    quaternion.w = q.w;
    this.pose.position.set(position.x, position.y, position.z);
    this.pose.rotation.fromQuaternion(quaternion);
    this.poseStamp++;
  }

  /** A quick test that passes only if `findFault` would find nothing, given that the pose has been read. */
  hasFiniteMotion(): boolean {
    const { velocity: v, angularVelocity: w, force: f, torque: t, invMass, mass } = this.body;
    const motion = v.x * v.x + v.y * v.y + v.z * v.z + w.x * w.x + w.y * w.y + w.z * w.z;
    const loads = f.x * f.x + f.y * f.y + f.z * f.z + t.x * t.x + t.y * t.y + t.z * t.z;
    return motion + loads + invMass * invMass + mass * mass < Infinity;
  }

  /** The name of a member of the body that is not finite, if there is one. */
  findFault(): string | undefined {
    const { position, quaternion, velocity, angularVelocity, force, torque, invMass } = this.body;
    const turned = quaternion.x * quaternion.x + quaternion.y * quaternion.y + quaternion.z * quaternion.z;
    if (!Number.isFinite(position.x + position.y + position.z)) return 'position';
    if (!Number.isFinite(turned + 1 / (turned + quaternion.w * quaternion.w) + quaternion.w)) return 'quaternion';
    if (!Number.isFinite(velocity.lengthSquared())) return 'velocity';
    if (!Number.isFinite(angularVelocity.lengthSquared())) return 'angularVelocity';
    if (!Number.isFinite(force.lengthSquared())) return 'force';
    if (!Number.isFinite(torque.lengthSquared())) return 'torque';
    return Number.isFinite(invMass + (this.isDynamic ? this.body.mass : 0)) ? undefined : 'mass';
  }

  /** Takes stock after the fixtures have changed. */
  gatherProxies(): void {
    this.proxies = this.fixtures.flatMap(({ proxies }) => proxies);
    this.hasNewShapes = true;
    this.radius = this.thickness = Infinity;
    this.reach = this.swing = 0;
    for (const { radius, thickness, reach, swing } of this.proxies) {
      if (radius === Infinity) continue;
      this.radius = Math.min(this.radius, radius);
      this.thickness = Math.min(this.thickness, thickness);
      this.reach = Math.max(this.reach, reach);
      this.swing = Math.max(this.swing, swing);
    }
    this.margin = this.type === Body.STATIC ? 0 : Math.min(CONTACT_MARGIN, CONTACT_MARGIN_SHARE * this.radius);
  }

  updateInertia(): void {
    this.inertia.update(this.fixtures.map(({ solid }) => solid));
    this.hasNewShapes = false;
    this.inertiaStamp = -1;
  }

  /** Whether a motion is too unlike the one that was expected for the same springs to serve. */
  differsFrom(shift: Vec3, turn: Vec3): boolean {
    const change =
      Math.sqrt(shift.distanceSquared(this.shift)) + this.swing * Math.sqrt(turn.distanceSquared(this.turn));
    return change > this.margin / 4;
  }

  /** Takes the motion that is expected of it in this step. */
  expect(shift: Vec3, turn: Vec3): void {
    const { swing } = this;
    const swinging = swing * Math.sqrt(turn.x * turn.x + turn.y * turn.y + turn.z * turn.z);
    this.stride = Math.sqrt(shift.x * shift.x + shift.y * shift.y + shift.z * shift.z) + swinging;
    this.swinging = swinging;
    this.shift.set(shift.x, shift.y, shift.z);
    this.turn.set(turn.x, turn.y, turn.z);
    this.firstImpact = Infinity;
  }

  rest(): void {
    this.isRedirected = false;
    this.shift.set(0, 0, 0);
    this.turn.set(0, 0, 0);
    this.stride = this.swinging = 0;
  }
}
