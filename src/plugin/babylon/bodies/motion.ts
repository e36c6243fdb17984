import { Body, Quaternion as CannonQuaternion, Vec3 as CannonVec3 } from 'cannon-es';
import { Mat3 } from '../../../math/mat3.js';
import { Vec3 } from '../../../math/vec3.js';
import type { Placement } from './node-pose.js';
import type { RigidBody } from './rigid-body.js';

/** Changes bodies' velocities by Havok's rules, within one world's speed limits. */
export class Motion {
  /** In m/s and rad/s. */
  maxSpeed = 200;
  maxSpin = 100;
  private readonly rotation = new Mat3();
  private readonly vector = new Vec3();
  private readonly turn = new CannonQuaternion();
  private readonly goal = new CannonVec3();

  /** `velocity` is the body's linear or angular one. A static body has neither. */
  setVelocity(body: RigidBody, velocity: CannonVec3, { x, y, z }: Vec3): void {
    if (body.type === Body.STATIC || (velocity.x === x && velocity.y === y && velocity.z === z)) return;
    velocity.set(x, y, z);
    this.limit(body);
    body.wakeUp();
  }

  /** In N·s, at a point in the world. */
  applyImpulse(body: RigidBody, impulse: Vec3, point: Vec3): void {
    if (body.type !== Body.DYNAMIC || impulse.lengthSquared() === 0) return;
    const { velocity, invMass } = body;
    velocity.set(velocity.x + invMass * impulse.x, velocity.y + invMass * impulse.y, velocity.z + invMass * impulse.z);
    this.spin(body, this.vector.cross(impulse, this.vector.copy(body.position).subtract(point)));
  }

  applyAngularImpulse(body: RigidBody, impulse: Vec3): void {
    if (body.type === Body.DYNAMIC && impulse.lengthSquared() > 0) this.spin(body, impulse);
  }

  /** Damps the body, or sends it to its target. */
  beforeStep(body: RigidBody, dt: number): void {
    const { velocity, angularVelocity, linearDrag, angularDrag, target } = body;
    if (target && dt > 0) {
      body.target = null;
      this.aim(body, target, dt);
    } else if (body.type === Body.DYNAMIC) {
      if (linearDrag !== 0) velocity.scale(Math.max(1 - linearDrag * dt, 0), velocity);
      angularVelocity.scale(Math.max(1 - angularDrag * dt, 0), angularVelocity);
    }
  }

  limit({ velocity, angularVelocity }: RigidBody): void {
    const { maxSpeed, maxSpin } = this;
    if (velocity.lengthSquared() > maxSpeed * maxSpeed) velocity.scale(maxSpeed / velocity.length(), velocity);
    if (angularVelocity.lengthSquared() > maxSpin * maxSpin)
      angularVelocity.scale(maxSpin / angularVelocity.length(), angularVelocity);
  }

  /** Gives the body the velocities that take it to the target in `dt` seconds. */
  private aim(body: RigidBody, { position, rotation }: Placement, dt: number): void {
    const { vector, goal } = this;
    rotation.vmult(body.center, goal).vadd(position, goal);
    goal.vsub(body.position, goal);
    this.setVelocity(body, body.velocity, vector.copy(goal).scale(1 / dt));
    const { x, y, z, w } = rotation.mult(body.quaternion.conjugate(this.turn), this.turn);
    const sine = vector.set(x, y, z).length();
    const angle = 2 * Math.atan2(sine, Math.abs(w)) * (w < 0 ? -1 : 1);
    this.setVelocity(body, body.angularVelocity, vector.scale(sine > 0 ? angle / (sine * dt) : 0));
  }

  stop(body: RigidBody): void {
    body.velocity.setZero();
    body.angularVelocity.setZero();
  }

  private spin(body: RigidBody, impulse: Vec3): void {
    const { vector, rotation } = this;
    rotation.fromQuaternion(body.quaternion).applyTransposed(impulse, vector);
    const { x, y, z } = rotation.apply(body.inverseInertia.apply(vector, vector), vector);
    const spin = body.angularVelocity;
    spin.set(spin.x + x, spin.y + y, spin.z + z);
    this.limit(body);
    body.wakeUp();
  }
}
