import { Body, type World } from 'cannon-es';
import { objectList } from '../../math/buffers.js';
import { CONTACT_MARGIN, CONTACT_MARGIN_SHARE } from '../../math/tolerances.js';
import { Vec3 } from '../../math/vec3.js';
import type { BodyLink } from './body-link.js';
import type { ShapeIndex } from './shape-index.js';

/** The bodies that are awake in this step, each with the motion that is expected of it. */
export class ActiveBodies {
  readonly list = objectList<BodyLink>();
  count = 0;
  /** The least margin: what gravity can add to a body's expected motion must stay well inside it. */
  private leastMargin = 0;
  private dt = 0;
  private predictedStep = -1;
  private isSecondLook = false;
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
    const { restless, restlessCount } = this.index.roster;
    this.dt = dt;
    this.leastMargin = 2 * this.world.gravity.length() * dt * dt;
    for (let i = 0; i < this.count; i++) this.list[i].activeStep = -1;
    this.count = 0;
    for (let i = 0; i < restlessCount; i++) {
      const link = restless[i];
      const { body } = link;
      if (link.type === Body.STATIC || link.isBroken) continue;
      if (body.sleepState === Body.SLEEPING && link.type === Body.KINEMATIC && isMoving(body)) body.wakeUp();
      if (body.sleepState !== Body.SLEEPING) this.add(link);
      else this.keepAsleep(link);
    }
    this.index.lagBehind(this.list, this.count);
  }

  trim(): void {
    this.list.length = this.count;
  }

  /** Wakes a sleeping dynamic body, and adds it to the end of the list. */
  wake(link: BodyLink): void {
    if (!link.isDynamic || link.isBroken || link.isRemoved || link.body.sleepState !== Body.SLEEPING) return;
    link.body.wakeUp();
    if (this.has(link)) return;
    this.dropLoads(link);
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
    this.isSecondLook = this.predictedStep === this.index.step;
    this.predictedStep = this.index.step;
    for (let i = 0; i < this.count; i++) this.predict(this.list[i]);
    this.index.lagBehind(this.list, 0);
  }

  private add(link: BodyLink): void {
    const fault = link.hasFiniteMotion() ? undefined : link.findFault();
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
    this.dropLoads(link);
  }

  private dropLoads(link: BodyLink): void {
    link.weighedStep = -1;
    link.body.force.setZero();
    link.body.torque.setZero();
  }

  /** Gravity is left to the margin: most bodies rest on something, and do not fall. */
  private predict(link: BodyLink): void {
    const { shift, turn, dt } = this;
    const { velocity: v, angularVelocity: w, angularFactor: factor } = link.body;
    shift.set(v.x * dt, v.y * dt, v.z * dt);
    turn.set(w.x * factor.x * dt, w.y * factor.y * dt, w.z * factor.z * dt);
    if (link.isDynamic) this.addLoads(link);
    link.margin = Math.max(Math.min(CONTACT_MARGIN, CONTACT_MARGIN_SHARE * link.radius), this.leastMargin);
    link.isRedirected = this.isSecondLook && link.differsFrom(shift, turn);
    link.expect(shift, turn);
    this.index.place(link);
    for (let i = 0; i < link.proxies.length; i++) link.proxies[i].readTraits(this.index.look);
  }

  private addLoads(link: BodyLink): void {
    const { vector, dt } = this;
    const { body, leftVelocity: left, gravityFactor } = link;
    const { force: f, torque: t, velocity: v, mass } = body;
    const { gravity: g } = this.world;
    const weighed = mass * gravityFactor;
    const isPushed = f.x !== weighed * g.x || f.y !== weighed * g.y || f.z !== weighed * g.z;
    const isTurned = t.x !== 0 || t.y !== 0 || t.z !== 0;
    const isKicked = (v.x !== left.x || v.y !== left.y || v.z !== left.z) && link.firstStep !== this.index.step;
    link.isDriven = isPushed || isTurned || isKicked;
    if (isPushed || gravityFactor !== 1) {
      vector.set(f.x - mass * g.x, f.y - mass * g.y, f.z - mass * g.z).multiply(body.linearFactor);
      this.shift.addScaled(vector, body.invMass * dt * dt);
    }
    if (isTurned) {
      this.turn.addScaled(link.inertia.world.apply(vector.copy(t), vector).multiply(body.angularFactor), dt * dt);
    }
  }
}

export function isMoving({ velocity, angularVelocity }: Body): boolean {
  return !velocity.isZero() || !angularVelocity.isZero();
}
