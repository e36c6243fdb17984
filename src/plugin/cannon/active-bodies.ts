import { Body, type World } from 'cannon-es';
import { CONTACT_MARGIN, CONTACT_MARGIN_SHARE } from '../../math/tolerances.js';
import { Vec3 } from '../../math/vec3.js';
import type { BodyLink } from './body-link.js';
import type { ShapeIndex } from './shape-index.js';

/** The bodies that are awake in this step, each with the motion that is expected of it. */
export class ActiveBodies {
  readonly list: BodyLink[] = [];
  count = 0;
  /** The least margin: what gravity can add to a body's expected motion must stay well inside it. */
  private leastMargin = 0;
  private dt = 0;
  private readonly shift = new Vec3();
  private readonly turn = new Vec3();
  private readonly vector = new Vec3();

  constructor(
    private readonly world: World,
    private readonly index: ShapeIndex,
  ) {}

  has(link: BodyLink): boolean {
    return link.activeStep === this.index.step;
  }

  /** Lists the bodies that are awake. */
  gather(dt: number): void {
    const { links } = this.index;
    this.dt = dt;
    this.leastMargin = 2 * this.world.gravity.length() * dt * dt;
    for (let i = 0; i < this.count; i++) this.list[i].activeStep = -1;
    this.count = 0;
    for (let i = 0; i < links.length; i++) {
      const link = links[i];
      const { body } = link;
      if (link.type === Body.STATIC || link.isBroken) continue;
      if (body.sleepState === Body.SLEEPING && link.type === Body.KINEMATIC && isMoving(body)) body.wakeUp();
      if (body.sleepState !== Body.SLEEPING) this.add(link);
      else this.keepAsleep(link);
    }
    this.index.lagBehind(this.list, this.count);
    // Let go of bodies that may since have left the world.
    if (this.list.length > 2 * this.count + 16) this.list.length = this.count;
  }

  /** Wakes a sleeping dynamic body, and adds it to the end of the list. */
  wake(link: BodyLink): void {
    if (!link.isDynamic || link.isBroken || link.isRemoved || link.body.sleepState !== Body.SLEEPING) return;
    link.body.wakeUp();
    if (this.has(link)) return;
    this.add(link);
    if (link.isBroken) return;
    this.addWeight(link);
    this.predict(link);
  }

  /** Adds each body's weight to its force, where listeners expect to find it. */
  weigh(): void {
    for (let i = 0; i < this.count; i++) this.addWeight(this.list[i]);
  }

  predictAll(): void {
    for (let i = 0; i < this.count; i++) this.predict(this.list[i]);
    this.index.lagBehind(this.list, 0);
  }

  private add(link: BodyLink): void {
    const fault = link.findFault();
    if (fault) return this.index.quarantine(link, fault);
    this.list[this.count++] = link;
    link.activeStep = this.index.step;
    link.wasAsleep = false;
  }

  private addWeight(link: BodyLink): void {
    const { body } = link;
    if (!link.isDynamic || link.weighedStep === this.index.step) return;
    link.weighedStep = this.index.step;
    const { x, y, z } = this.world.gravity;
    const mass = body.mass * link.gravityFactor;
    body.force.x += mass * x;
    body.force.y += mass * y;
    body.force.z += mass * z;
  }

  private keepAsleep(link: BodyLink): void {
    const { body } = link;
    if (!link.wasAsleep) {
      link.rest();
      this.index.place(link);
      body.previousPosition.copy(body.position);
      body.previousQuaternion.copy(body.quaternion);
    }
    link.wasAsleep = link.firstStep !== this.index.step;
    link.weighedStep = -1;
    body.force.setZero();
    body.torque.setZero();
  }

  /** Gravity is left to the margin: most bodies rest on something, and do not fall. */
  private predict(link: BodyLink): void {
    const { shift, turn, vector, dt } = this;
    const { body } = link;
    shift.copy(body.velocity).scale(dt);
    turn.copy(body.angularVelocity).scale(dt).multiply(body.angularFactor);
    if (link.isDynamic) {
      const { force, torque, invMass, velocity } = body;
      const { gravity } = this.world;
      const mass = body.mass * link.gravityFactor;
      vector.set(force.x - mass * gravity.x, force.y - mass * gravity.y, force.z - mass * gravity.z);
      const isTurned = torque.x !== 0 || torque.y !== 0 || torque.z !== 0;
      link.isDriven = isTurned || vector.lengthSquared() > 0 || link.leftVelocity.distanceSquared(vector.copy(velocity)) > 0;
      vector.set(force.x - body.mass * gravity.x, force.y - body.mass * gravity.y, force.z - body.mass * gravity.z);
      shift.addScaled(vector.multiply(body.linearFactor), invMass * dt * dt);
      if (isTurned) turn.addScaled(link.inertia.world.apply(vector.copy(torque), vector).multiply(body.angularFactor), dt * dt);
    }
    link.margin = Math.max(Math.min(CONTACT_MARGIN, CONTACT_MARGIN_SHARE * link.radius), this.leastMargin);
    const change =
      Math.sqrt(shift.distanceSquared(link.shift)) + link.reach * Math.sqrt(turn.distanceSquared(link.turn));
    link.isRedirected = change > link.margin / 4;
    link.stride = link.shift.copy(shift).length() + link.reach * link.turn.copy(turn).length();
    link.firstImpact = Infinity;
    this.index.place(link);
  }
}

export function isMoving({ velocity, angularVelocity }: Body): boolean {
  return !velocity.isZero() || !angularVelocity.isZero();
}
