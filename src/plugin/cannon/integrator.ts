import { Body } from 'cannon-es';
import { Mat3 } from '../../math/mat3.js';
import { turnQuaternion } from '../../math/rotation.js';
import { Vec3 } from '../../math/vec3.js';
import { type BodyStates, FIXED_SLOT, SHIFT, SPIN, TURN, VELOCITY } from '../solver/body-states.js';
import { Damping } from '../solver/damping.js';
import { type ActiveBodies, isMoving } from './active-bodies.js';
import type { BodyLink } from './body-link.js';
import type { ShapeIndex } from './shape-index.js';

/** Copies the awake bodies into the solver's slots, and the result back. */
export class Integrator {
  private readonly linearDamping = new Damping();
  private readonly angularDamping = new Damping();
  private readonly linear = new Vec3();
  private readonly angular = new Vec3();
  private readonly factor = new Vec3();
  private readonly tensor = new Mat3();
  private readonly scratch = new Mat3();

  constructor(
    private readonly index: ShapeIndex,
    private readonly active: ActiveBodies,
    private readonly states: BodyStates,
  ) {}

  load(dt: number): void {
    const { active, states, linear, angular } = this;
    for (let i = 0; i < active.count; i++) {
      const link = active.list[i];
      const { body } = link;
      linear.copy(body.velocity);
      // The solver works with the spin that the body really has, which is its angular velocity times the factor.
      angular.copy(body.angularVelocity).multiply(body.angularFactor);
      if (link.isDynamic) {
        linear.scale(this.linearDamping.set(body.linearDamping, dt).factor);
        angular.scale(this.angularDamping.set(body.angularDamping, dt).factor);
      }
      link.slot = states.add(link.pose.position, linear, angular);
      if (!link.isDynamic) continue;
      this.loadMass(link);
      if (link.isDriven) states.markDriven(link.slot);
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
    const { active, states, linear, angular } = this;
    for (let i = 0; i < active.count; i++) {
      const link = active.list[i];
      const { body } = link;
      const { position, quaternion } = body;
      states.read(link.slot, SHIFT, linear);
      states.read(link.slot, TURN, angular);
      const travel = linear.length() + link.reach * angular.length();
      body.force.setZero();
      body.torque.setZero();
      if (!(travel < Infinity)) {
        link.revision++;
        continue;
      }
      link.odometer += travel;
      body.previousPosition.copy(position);
      body.previousQuaternion.copy(quaternion);
      position.set(position.x + linear.x, position.y + linear.y, position.z + linear.z);
      turnQuaternion(quaternion, angular, quaternion);
      body.aabbNeedsUpdate = true;
      link.readPose();
      if (link.isDynamic) this.saveMotion(link);
    }
    this.index.lagBehind(active.list, active.count);
  }

  private loadMass(link: BodyLink): void {
    const { states, linear, angular, factor, tensor } = this;
    const { body, inertia } = link;
    if (link.hasNewShapes || inertia.isStale) link.updateInertia();
    if (link.inertiaStamp !== link.poseStamp) inertia.turnTo(link.pose.rotation, this.scratch);
    const { x, y, z } = factor.copy(body.angularFactor);
    let inverseInertia = inertia.world;
    if (x !== 1 || y !== 1 || z !== 1) {
      inverseInertia = tensor.product(this.scratch.diagonal(x, y, z), inertia.world).product(tensor, this.scratch);
    }
    states.setMass(link.slot, factor.copy(body.linearFactor).scale(body.invMass), inverseInertia);
    states.setAcceleration(
      link.slot,
      linear.copy(body.force).multiply(factor),
      inverseInertia.apply(angular.copy(body.torque), angular),
    );
  }

  private saveMotion(link: BodyLink): void {
    const { velocity, angularVelocity: spin, angularFactor: factor } = link.body;
    const linear = this.states.read(link.slot, VELOCITY, this.linear);
    const { x, y, z } = this.states.read(link.slot, SPIN, this.angular);
    velocity.set(linear.x, linear.y, linear.z);
    link.leftVelocity.copy(linear);
    if (factor.x !== 0) spin.x = x / factor.x;
    if (factor.y !== 0) spin.y = y / factor.y;
    if (factor.z !== 0) spin.z = z / factor.z;
    link.inertia.turnTo(link.pose.rotation, this.scratch);
    link.inertiaStamp = link.poseStamp;
  }
}
