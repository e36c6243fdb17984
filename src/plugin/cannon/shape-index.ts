import { Body, type World } from 'cannon-es';
import type { DynamicBvh } from '../../broadphase/dynamic-bvh.js';
import { ImpingeError } from '../../math/errors.js';
import { Vec3 } from '../../math/vec3.js';
import { Thicknesses } from '../../narrowphase/contact/thicknesses.js';
import { BodyLink } from './body-link.js';
import { filterKeyOf } from './filters.js';
import { Fixture } from './fixture.js';
import { Proxy } from './proxy.js';
import { ProxyTree } from './proxy-tree.js';
import { type LinkKeeper, Roster } from './roster.js';
import { StockSolids } from './stock-solids.js';

const MOST_FAULTS_NAMED = 10;

/** The world's bodies and shapes as the plugin knows them. */
export class ShapeIndex implements LinkKeeper {
  readonly proxies = new ProxyTree();
  readonly stockSolids = new StockSolids();
  readonly roster: Roster;
  /** Bodies that have been moved, changed or removed, or that lie beside one: they must not sleep on. */
  readonly disturbed = new Set<BodyLink>();
  /** What was wrong with bodies that have been left out, not yet reported. */
  readonly faults: ImpingeError[] = [];
  /** The number of the step that is being taken, or will be next. */
  step = 0;
  /** Counts the looks at the pairs: a step takes another after the user's code has run. */
  look = 0;
  hasRemoved = false;
  private readonly thicknesses = new Thicknesses();
  private readonly scratch = new Vec3();
  private serialCount = 0;
  private lagging: readonly BodyLink[] = [];
  private laggingCount = 0;

  constructor(world: World) {
    this.roster = new Roster(world, this);
  }

  /** In the order of `world.bodies`. */
  get links(): readonly BodyLink[] {
    return this.roster.links;
  }

  /** Its items are the numbers that `proxyAt` takes. */
  get tree(): DynamicBvh {
    return this.proxies.bvh;
  }

  proxyAt(item: number): Proxy {
    return this.proxies.at(item);
  }

  linkOf(body: Body): BodyLink | undefined {
    return this.roster.linkOf(body);
  }

  /** Makes the tree ready for a query. */
  refresh(): void {
    this.roster.glance();
    this.catchUp();
  }

  /** Takes in whatever has been added, removed, moved or resized. */
  scan(): void {
    this.roster.scan();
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
    this.roster.release();
    this.disturbed.clear();
    for (const { inertia } of this.links) inertia.restore();
    this.stockSolids.release();
  }

  nextStep(): void {
    this.step++;
    this.roster.nextTurn();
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

  createLink(body: Body): BodyLink {
    const link = new BodyLink(body, this.serialCount++);
    link.firstStep = this.step;
    return link;
  }

  /** A body shows a change after `addShape` or `updateBoundingRadius`, and an idle one also by `aabbNeedsUpdate`. */
  refreshLink(link: BodyLink, isThorough: boolean): void {
    const { body } = link;
    const isFlagged = body.aabbNeedsUpdate && (body.type === Body.STATIC || body.sleepState === Body.SLEEPING);
    const showsChange = isFlagged || body.boundingRadius !== link.boundingRadius;
    const hasSameShapes =
      body.type === link.type && this.hasSameShapes(link, isThorough || showsChange || link.changesShape);
    if (link.isBroken || !hasSameShapes || !link.hasSamePose()) this.update(link, hasSameShapes);
    if (showsChange) link.boundingRadius = body.boundingRadius;
    if (isFlagged) body.updateAABB();
  }

  /** Sleepers must not stay on a floor that has ceased to stop them. */
  refreshFilters(link: BodyLink): void {
    const key = filterKeyOf(link.body);
    if (key !== link.filterKey) this.disturb(link, true);
    link.filterKey = key;
  }

  private hasSameShapes({ body, fixtures }: BodyLink, isThorough: boolean): boolean {
    if (body.shapes.length !== fixtures.length) return false;
    for (let i = 0; i < fixtures.length; i++) {
      if (!(isThorough ? fixtures[i].isCurrent(i, this.scratch) : fixtures[i].isOf(body.shapes[i]))) return false;
    }
    return true;
  }

  private update(link: BodyLink, hasSameShapes: boolean): void {
    const fault = link.findFault();
    if (fault) return link.isBroken ? undefined : this.quarantine(link, fault);
    const { body } = link;
    const isNew = link.firstStep === this.step;
    if (!isNew) this.disturb(link);
    if (!isNew && !link.hasSamePose()) link.noteShove(this.step);
    link.isBroken = false;
    link.revision++;
    link.readPose();
    if (!hasSameShapes) this.readShapes(link);
    link.changesShape ||= !hasSameShapes && !isNew;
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
    link.filterKey = filterKeyOf(link.body);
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

  withdraw(link: BodyLink): void {
    this.hasRemoved = true;
    this.disturb(link);
    for (const proxy of link.proxies) this.proxies.remove(proxy);
  }

  /** Has a body and its neighbours woken at the next step. */
  disturb(link: BodyLink, evenSensed = false): void {
    // A body that the user has both moved and put to sleep is meant to stay so.
    if (link.wasAsleep) this.disturbed.add(link);
    for (const proxy of link.proxies) {
      for (const pair of proxy.pairs) {
        const other = pair.other(proxy);
        if ((evenSensed || !pair.isSensor) && other.bounds.overlaps(proxy.bounds)) this.disturbed.add(other.link);
      }
    }
  }
}
