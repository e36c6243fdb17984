import type { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { PhysicsBody } from '@babylonjs/core/Physics/v2/physicsBody.js';
import { invalidArgument, readFinite, readNonNegative, readVector } from '../../../math/input.js';
import { Vec3 } from '../../../math/vec3.js';
import { rigidBodyOf } from '../bodies/body-record.js';
import { Placement } from '../bodies/node-pose.js';
import { BodyMethods } from './body-methods.js';

/** The methods of `ImpingePlugin` that set and read how bodies move. Points and vectors are in world space. */
export abstract class MotionMethods extends BodyMethods {
  private timeStep = 1 / 60;
  private readonly vector = new Vec3();
  private readonly point = new Vec3();

  /** In seconds. It is the time for which a force acts, and the step itself if `useDeltaForWorldStep` is false. */
  setTimeStep(timeStep: number): void {
    this.timeStep = readNonNegative(timeStep, 'timeStep');
  }

  getTimeStep(): number {
    return this.timeStep;
  }

  /** In m/s and rad/s; at first 200 and 100. */
  setVelocityLimits(maxLinearVelocity: number, maxAngularVelocity: number): void {
    if (!(maxLinearVelocity >= 0)) throw invalidArgument('maxLinearVelocity', '0 or more', maxLinearVelocity);
    if (!(maxAngularVelocity >= 0)) throw invalidArgument('maxAngularVelocity', '0 or more', maxAngularVelocity);
    this.motion.maxSpeed = maxLinearVelocity;
    this.motion.maxSpin = maxAngularVelocity;
  }

  getMaxLinearVelocity(): number {
    return this.motion.maxSpeed;
  }

  getMaxAngularVelocity(): number {
    return this.motion.maxSpin;
  }

  setLinearDamping(body: PhysicsBody, damping: number, instanceIndex?: number): void {
    this.each(body, instanceIndex, (rigid) => (rigid.linearDrag = readNonNegative(damping, 'damping')));
  }

  getLinearDamping(body: PhysicsBody, instanceIndex?: number): number {
    return rigidBodyOf(body, instanceIndex).linearDrag;
  }

  setAngularDamping(body: PhysicsBody, damping: number, instanceIndex?: number): void {
    this.each(body, instanceIndex, (rigid) => (rigid.angularDrag = readNonNegative(damping, 'damping')));
  }

  getAngularDamping(body: PhysicsBody, instanceIndex?: number): number {
    return rigidBodyOf(body, instanceIndex).angularDrag;
  }

  setGravityFactor(body: PhysicsBody, factor: number, instanceIndex?: number): void {
    this.each(body, instanceIndex, (rigid) => {
      if (factor === rigid.gravityFactor) return;
      rigid.gravityFactor = readFinite(factor, 'factor');
      rigid.rouse();
    });
  }

  getGravityFactor(body: PhysicsBody, instanceIndex?: number): number {
    return rigidBodyOf(body, instanceIndex).gravityFactor;
  }

  setLinearVelocity(body: PhysicsBody, linVel: Vector3, instanceIndex?: number): void {
    this.each(body, instanceIndex, (rigid) =>
      this.motion.setVelocity(rigid, rigid.velocity, readVector(linVel, 'linVel', this.vector)),
    );
  }

  getLinearVelocityToRef(body: PhysicsBody, linVel: Vector3, instanceIndex?: number): void {
    const { x, y, z } = rigidBodyOf(body, instanceIndex).velocity;
    linVel.set(x, y, z);
  }

  setAngularVelocity(body: PhysicsBody, angVel: Vector3, instanceIndex?: number): void {
    this.each(body, instanceIndex, (rigid) =>
      this.motion.setVelocity(rigid, rigid.angularVelocity, readVector(angVel, 'angVel', this.vector)),
    );
  }

  getAngularVelocityToRef(body: PhysicsBody, angVel: Vector3, instanceIndex?: number): void {
    const { x, y, z } = rigidBodyOf(body, instanceIndex).angularVelocity;
    angVel.set(x, y, z);
  }

  applyImpulse(body: PhysicsBody, impulse: Vector3, location: Vector3, instanceIndex?: number): void {
    this.push(body, impulse, 'impulse', 1, location, instanceIndex);
  }

  /** As in Havok, an impulse at once: the force times `getTimeStep()`. */
  applyForce(body: PhysicsBody, force: Vector3, location: Vector3, instanceIndex?: number): void {
    this.push(body, force, 'force', this.timeStep, location, instanceIndex);
  }

  applyAngularImpulse(body: PhysicsBody, angularImpulse: Vector3, instanceIndex?: number): void {
    this.twist(body, angularImpulse, 'angularImpulse', 1, instanceIndex);
  }

  applyTorque(body: PhysicsBody, torque: Vector3, instanceIndex?: number): void {
    this.twist(body, torque, 'torque', this.timeStep, instanceIndex);
  }

  /** The next step gives the body the velocity that takes it there, which it then keeps. */
  setTargetTransform(body: PhysicsBody, position: Vector3, rotation: Quaternion, instanceIndex?: number): void {
    this.each(body, instanceIndex, (rigid) => (rigid.target = Placement.read(position, rotation)));
  }

  private push(
    body: PhysicsBody,
    amount: Vector3,
    name: string,
    time: number,
    location: Vector3,
    instanceIndex?: number,
  ): void {
    this.each(body, instanceIndex, (rigid) =>
      this.motion.applyImpulse(
        rigid,
        readVector(amount, name, this.vector).scale(time),
        readVector(location, 'location', this.point),
      ),
    );
  }

  private twist(body: PhysicsBody, amount: Vector3, name: string, time: number, instanceIndex?: number): void {
    this.each(body, instanceIndex, (rigid) =>
      this.motion.applyAngularImpulse(rigid, readVector(amount, name, this.vector).scale(time)),
    );
  }
}
