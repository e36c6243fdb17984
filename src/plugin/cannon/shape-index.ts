import { Body, type World } from 'cannon-es';
import type { DynamicBvh } from '../../broadphase/dynamic-bvh.js';
import { ImpingeError } from '../../math/errors.js';
import { Vec3 } from '../../math/vec3.js';
import { Thicknesses } from '../../narrowphase/contact/thicknesses.js';
import { BodyLink } from './body-link.js';
import { Fixture } from './fixture.js';
import { Proxy } from './proxy.js';
import { ProxyTree } from './proxy-tree.js';
import { StockSolids } from './stock-solids.js';

/**
 * The shapes of this many idle bodies are compared in full at each look, in turn. The others are compared when their
 * body shows a change, as it does after `addShape`, `updateBoundingRadius` or setting `aabbNeedsUpdate`.
 */
const IDLE_BODIES_CHECKED = 256;
const MOST_FAULTS_NAMED = 10;

/** The world's bodies and shapes as the plugin knows them. cannon-es announces no changes, so it looks for them. */
export class ShapeIndex {
  readonly proxies = new ProxyTree();
  readonly stockSolids = new StockSolids();
  /** In the order of `world.bodies`. */
  links: BodyLink[] = [];
  /** Bodies that have been moved, changed or removed, or that lie beside one: they must not sleep on. */
  readonly disturbed = new Set<BodyLink>();
  /** What was wrong with bodies that have been left out, not yet reported. */
  readonly faults: ImpingeError[] = [];
  /** The number of the step that is being taken, or will be next. */
  step = 0;
  private readonly linkOfBody = new Map<Body, BodyLink>();
  private readonly thicknesses = new Thicknesses();
  private readonly scratch = new Vec3();
  private serialCount = 0;
  private firstChecked = 0;
  private lagging: readonly BodyLink[] = [];
  private laggingCount = 0;

  constructor(private readonly world: World) {}

  /** Its items are the numbers that `proxyAt` takes. */
  get tree(): DynamicBvh {
    return this.proxies.bvh;
  }

  proxyAt(item: number): Proxy {
    return this.proxies.at(item);
  }

  linkOf(body: Body): BodyLink | undefined {
    return this.linkOfBody.get(body);
  }

  /** Makes the tree ready for a query. */
  refresh(): void {
    this.scan();
    this.catchUp();
  }

  /** Takes in whatever has been added, removed, moved or resized. */
  scan(): void {
    const { bodies } = this.world;
    if (bodies.length !== this.links.length) this.matchBodies();
    for (let i = 0; i < bodies.length; i++) {
      if (this.links[i].body !== bodies[i]) this.matchBodies();
      const turn = i - this.firstChecked;
      this.refreshLink(this.links[i], (turn < 0 ? turn + bodies.length : turn) < IDLE_BODIES_CHECKED);
    }
  }

  /** These bodies have just been moved by the step. Their proxies follow at the next step, or before it for a query. */
  lagBehind(links: readonly BodyLink[], count: number): void {
    this.lagging = links;
    this.laggingCount = count;
  }

  catchUp(): void {
    for (let i = 0; i < this.laggingCount; i++) {
      const link = this.lagging[i];
      if (!link.isRemoved && !link.isBroken) this.place(link);
    }
    this.laggingCount = 0;
  }

  /** One error for all faults since the last call. */
  takeFaults(): ImpingeError {
    const [first, ...others] = this.faults.splice(0);
    if (others.length === 0) return first;
    const messages = [first, ...others.slice(0, MOST_FAULTS_NAMED - 1)].map(({ message }) => message);
    if (others.length >= MOST_FAULTS_NAMED) messages.push(`So are ${others.length + 1 - MOST_FAULTS_NAMED} more.`);
    return new ImpingeError(first.code, messages.join('\n'), { cause: first });
  }

  /** Undoes what was done to the bodies and shapes. */
  release(): void {
    for (const { inertia } of this.links) inertia.restore();
    this.stockSolids.release();
  }

  nextStep(): void {
    this.step++;
    this.firstChecked = (this.firstChecked + IDLE_BODIES_CHECKED) % Math.max(this.links.length, 1);
  }

  /** Puts a body's proxies where it is, with room for its expected motion. */
  place({ proxies }: BodyLink): void {
    for (let i = 0; i < proxies.length; i++) this.proxies.place(proxies[i]);
  }

  /** Leaves a body out until the member named is finite again. */
  quarantine(link: BodyLink, member: string): void {
    const advice = 'It is left out of the simulation until that is put right.';
    this.faults.push(new ImpingeError('INVALID_STATE', `The ${member} of ${link.name} is not finite. ${advice}`));
    link.isBroken = true;
    this.withdraw(link);
  }

  private matchBodies(): void {
    for (const link of this.links) link.isRemoved = true;
    const links = this.world.bodies.map((body) => this.linkOfBody.get(body) ?? this.addLink(body));
    for (const link of links) link.isRemoved = false;
    for (const link of this.links) {
      if (!link.isRemoved) continue;
      this.linkOfBody.delete(link.body);
      this.withdraw(link);
    }
    this.links = links;
  }

  private addLink(body: Body): BodyLink {
    const link = new BodyLink(body, this.serialCount++);
    link.firstStep = this.step;
    this.linkOfBody.set(body, link);
    return link;
  }

  private refreshLink(link: BodyLink, isDue: boolean): void {
    const { body } = link;
    const isIdle = body.type === Body.STATIC || body.sleepState === Body.SLEEPING;
    const showsChange = body.aabbNeedsUpdate || body.boundingRadius !== link.boundingRadius;
    const hasSameShapes =
      body.type === link.type &&
      body.shapes.length === link.fixtures.length &&
      ((isIdle && !isDue && !showsChange) || this.hasSameShapes(link));
    if (link.isBroken || !hasSameShapes || !link.hasSamePose()) this.update(link, hasSameShapes);
    if (isIdle && showsChange) {
      link.boundingRadius = body.boundingRadius;
      body.updateAABB();
    }
  }

  private hasSameShapes({ fixtures }: BodyLink): boolean {
    for (let i = 0; i < fixtures.length; i++) if (!fixtures[i].isCurrent(i, this.scratch)) return false;
    return true;
  }

  private update(link: BodyLink, hasSameShapes: boolean): void {
    const fault = link.findFault();
    if (fault) return link.isBroken ? undefined : this.quarantine(link, fault);
    const { body } = link;
    const isNew = link.firstStep === this.step;
    if (!isNew) this.disturb(link);
    link.isBroken = false;
    link.revision++;
    link.readPose();
    if (!hasSameShapes) this.readShapes(link);
    link.rest();
    this.place(link);
    for (const proxy of link.proxies) this.proxies.markMoved(proxy);
    body.aabbNeedsUpdate = true;
    body.previousPosition.copy(body.position);
    body.previousQuaternion.copy(body.quaternion);
  }

  private readShapes(link: BodyLink): void {
    const { body, fixtures: old } = link;
    const hasNewType = link.type !== body.type;
    link.type = body.type;
    link.fixtures = body.shapes.map((shape, index) => {
      const known = old[index]?.shape === shape ? index : old.findIndex((fixture) => fixture?.shape === shape);
      const fixture = known < 0 ? new Fixture(link, shape, this.serialCount++) : old[known];
      if (known >= 0) delete old[known];
      if (known < 0 || hasNewType || !fixture.isCurrent(index, this.scratch)) this.readFixture(fixture, index);
      return fixture;
    });
    old.forEach((fixture) => fixture.proxies.forEach((proxy) => this.proxies.remove(proxy)));
    link.gatherProxies();
  }

  private readFixture(fixture: Fixture, index: number): void {
    for (const proxy of fixture.proxies) this.proxies.remove(proxy);
    fixture.proxies = [];
    fixture.solid = null;
    try {
      const sizes = fixture.read(index);
      if (!Number.isFinite(fixture.local.position.length() + fixture.local.rotation.xx)) {
        throw new ImpingeError('INVALID_ARGUMENT', 'Its offset or orientation is not finite.');
      }
      const solid = (fixture.solid = this.stockSolids.solidOf(fixture.shape, sizes, fixture.link.isDynamic));
      const placed = solid.placedCollider();
      if (placed)
        fixture.proxies = [new Proxy(fixture, solid, placed, this.thicknesses.of(placed.collider), this.serialCount++)];
    } catch (cause) {
      if (!(cause instanceof ImpingeError)) throw cause;
      const message = `Shape ${index} of ${fixture.link.name} cannot collide, and is left out. ${cause.message}`;
      this.faults.push(new ImpingeError(cause.code, message, { cause }));
    }
  }

  private withdraw(link: BodyLink): void {
    this.disturb(link);
    for (const proxy of link.proxies) this.proxies.remove(proxy);
  }

  /** Has a body and its neighbours woken at the next step. */
  disturb(link: BodyLink): void {
    // A body that the user has both moved and put to sleep is meant to stay so.
    if (link.wasAsleep) this.disturbed.add(link);
    for (const proxy of link.proxies) {
      for (const pair of proxy.pairs) {
        const other = pair.other(proxy);
        if (!pair.isSensor && other.bounds.overlaps(proxy.bounds)) this.disturbed.add(other.link);
      }
    }
  }
}
