import { Body } from 'cannon-es';
import { Mat3 } from '../../math/mat3.js';
import { Quat, turnQuaternion } from '../../math/rotation.js';
import { type Point, Vec3 } from '../../math/vec3.js';
import { FIXED_SLOT, SHIFT, SPIN, TURN, VELOCITY } from '../solver/body-slot.js';
import type { BodyStates } from '../solver/body-states.js';
import { Damping } from '../solver/damping.js';
import { type ActiveBodies, isMoving } from './active-bodies.js';
import type { BodyLink } from './body-link.js';
import type { ShapeIndex } from './shape-index.js';

/** Radians in a step that leave the inertia as good as unchanged. */
const SLIGHT_TURN = 0.03;

/** Copies the awake bodies into the solver's slots, and the result back. */
export class Integrator {
  private readonly linearDamping = new Damping();
  private readonly angularDamping = new Damping();
  private readonly linear = new Vec3();
  private readonly angular = new Vec3();
  private readonly vector = new Vec3();
  private readonly quaternion = new Quat();
  private readonly tensor = new Mat3();
  private readonly scratch = new Mat3();

  constructor(
    private readonly index: ShapeIndex,
    private readonly active: ActiveBodies,
    private readonly states: BodyStates,
  ) {}

  load(dt: number): void {
    const { active } = this;
    this.linearDamping.setStep(dt);
    this.angularDamping.setStep(dt);
    for (let i = 0; i < active.count; i++) {
      const link = active.list[i];
      this.loadMotion(link);
      if (!link.isDynamic) continue;
      if (link.hasNewShapes || link.inertia.isStale) link.updateInertia();
      if (link.inertiaStamp !== link.poseStamp) link.inertia.turnTo(link.pose.rotation, this.scratch);
      this.loadMass(link);
      if (link.isDriven) this.states.markDriven(link.slot);
    }
  }

  /** A static body with a velocity stays where it is, but drags what touches it along like a conveyor. */
  slotOf(link: BodyLink | undefined): number {
    if (!link) return FIXED_SLOT;
    if (this.active.has(link)) return link.slot;
    const { body } = link;
    if (link.type !== Body.STATIC || !isMoving(body) || link.findFault()) return FIXED_SLOT;
    return this.states.add(
      link.pose.position,
      this.linear.copy(body.velocity),
      this.angular.copy(body.angularVelocity),
    );
  }

  save(): void {
    const { active } = this;
    for (let i = 0; i < active.count; i++) {
      const link = active.list[i];
      link.body.force.setZero();
      link.body.torque.setZero();
      if (!this.savePose(link)) link.revision++;
      else if (link.isDynamic) this.saveMotion(link);
    }
    this.index.lagBehind(active.list, active.count);
  }

  /** The solver works with the spin that the body really has, which is its angular velocity times the factor. */
  private loadMotion(link: BodyLink): void {
    const { body, isDynamic } = link;
    const { velocity: v, angularVelocity: w, angularFactor: factor } = body;
    const linear = isDynamic ? this.linearDamping.of(body.linearDamping) : 1;
    const angular = isDynamic ? this.angularDamping.of(body.angularDamping) : 1;
    this.linear.set(v.x * linear, v.y * linear, v.z * linear);
    this.angular.set(w.x * factor.x * angular, w.y * factor.y * angular, w.z * factor.z * angular);
    link.slot = this.states.add(link.pose.position, this.linear, this.angular);
  }

  private loadMass({ body, inertia, slot }: BodyLink): void {
    const { states, linear, angular } = this;
    const { angularFactor: turning, linearFactor: moving, force, torque, invMass } = body;
    const isFree = turning.x === 1 && turning.y === 1 && turning.z === 1;
    const inverseInertia = isFree ? inertia.world : this.restrained(inertia.world, turning);
    states.setMass(slot, linear.set(moving.x * invMass, moving.y * invMass, moving.z * invMass), inverseInertia);
    linear.set(linear.x * force.x, linear.y * force.y, linear.z * force.z);
    states.setAcceleration(slot, linear, inverseInertia.apply(angular.set(torque.x, torque.y, torque.z), angular));
  }

  private restrained(inverseInertia: Mat3, { x, y, z }: Point): Mat3 {
    const { tensor, scratch } = this;
    return tensor.product(scratch.diagonal(x, y, z), inverseInertia).product(tensor, scratch);
  }

  /** False, with nothing written, if the move is not finite. */
  private savePose(link: BodyLink): boolean {
    const { body } = link;
    const { position: p, quaternion: q } = body;
    const shift = this.states.read(link.slot, SHIFT, this.linear);
    const turn = this.states.read(link.slot, TURN, this.angular);
    const angle = turn.length();
    if (!(shift.lengthSquared() + angle < Infinity)) return false;
    link.swung += link.swing * angle;
    body.previousPosition.set(p.x, p.y, p.z);
    body.previousQuaternion.set(q.x, q.y, q.z, q.w);
    p.set(p.x + shift.x, p.y + shift.y, p.z + shift.z);
    turnQuaternion(link.quaternion, turn, this.quaternion);
    q.set(this.quaternion.x, this.quaternion.y, this.quaternion.z, this.quaternion.w);
    body.aabbNeedsUpdate = true;
    if (angle > SLIGHT_TURN && !link.inertia.isIsotropic) this.turnFar(link);
    else link.readPose();
    return true;
  }

  /**
   * The solver keeps the inertia as it was. A rod that is struck in mid-step may then turn far about one axis and be left
   * spinning fast about what was its long one, which would be energy from nowhere. Such a spin turns with the body.
   */
  private turnFar(link: BodyLink): void {
    const { states, linear: before, angular: after, vector } = this;
    const { rotation } = link.pose;
    rotation.applyTransposed(states.read(link.slot, SPIN, after), before);
    link.readPose();
    if (!link.inertia.hasMoreEnergy(rotation.applyTransposed(after, after), before, vector)) return;
    const { x, y, z } = link.body.angularFactor;
    if (x === 1 && y === 1 && z === 1) states.write(link.slot, SPIN, rotation.apply(before, after));
  }

  private saveMotion(link: BodyLink): void {
    const { velocity, angularVelocity: spin, angularFactor: factor } = link.body;
    const linear = this.states.read(link.slot, VELOCITY, link.leftVelocity);
    const { x, y, z } = this.states.read(link.slot, SPIN, this.angular);
    velocity.set(linear.x, linear.y, linear.z);
    if (factor.x !== 0) spin.x = x / factor.x;
    if (factor.y !== 0) spin.y = y / factor.y;
    if (factor.z !== 0) spin.z = z / factor.z;
    link.inertia.turnTo(link.pose.rotation, this.scratch);
    link.inertiaStamp = link.poseStamp;
  }
}
