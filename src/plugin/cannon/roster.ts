import type { Body, World } from 'cannon-es';
import { objectList } from '../../math/buffers.js';
import type { BodyLink } from './body-link.js';
import { IdleRecords } from './idle-records.js';
import { Tripwire } from './tripwire.js';

/** What the roster has the index do. */
export interface LinkKeeper {
  /** Brings a link up to date. Its shapes are compared in full if `isThorough`, or if its body shows a change. */
  refreshLink(link: BodyLink, isThorough: boolean): void;
  refreshFilters(link: BodyLink): void;
  withdraw(link: BodyLink): void;
  createLink(body: Body): BodyLink;
}

/** All bodies get a thorough look in a step or before a query if there are no more than this; else some do, in turn. */
const THOROUGH_IN_STEP = 256;
const THOROUGH_IN_QUERY = 32;
const THOROUGH_IN_TURN = 64;
/** In a world of more bodies than this, each query lays tripwires on this many idle ones. */
const MOST_UNWIRED = 256;
const WIRED_AT_ONCE = 32;

/** The links of a world's bodies. cannon-es announces no changes, so it looks for them, as cheaply as it can. */
export class Roster {
  /** In the order of `world.bodies`. */
  readonly links: BodyLink[] = [];
  /** After a scan, the first `restlessCount` are all the links that are not known to be idle. */
  readonly restless = objectList<BodyLink>();
  restlessCount = 0;
  private readonly bodies: Body[] = [];
  private readonly linkOfBody = new Map<Body, BodyLink>();
  private readonly records = new IdleRecords();
  private unwired: BodyLink[] = [];
  private firstThorough = 0;
  private hasNewBodies = false;
  private readonly noteNewBody = (): void => void (this.hasNewBodies = true);

  constructor(
    private readonly world: World,
    private readonly keeper: LinkKeeper,
  ) {
    world.addEventListener('addBody', this.noteNewBody);
  }

  linkOf(body: Body): BodyLink | undefined {
    return this.linkOfBody.get(body);
  }

  /** The look of a step. */
  scan(): void {
    const { keeper, records, firstThorough, bodies: known } = this;
    const { bodies } = this.world;
    if (bodies.length !== known.length) this.match();
    const thoroughCount = bodies.length > THOROUGH_IN_STEP ? THOROUGH_IN_TURN : THOROUGH_IN_STEP;
    this.restlessCount = 0;
    for (let place = 0; place < bodies.length; place++) {
      if (bodies[place] !== known[place]) this.match();
      const isThorough = place - firstThorough + (place < firstThorough ? bodies.length : 0) < thoroughCount;
      if (!isThorough && records.isUnchanged(place, bodies[place])) continue;
      const link = (this.restless[this.restlessCount++] = this.links[place]);
      keeper.refreshLink(link, isThorough);
      if (isThorough) keeper.refreshFilters(link);
      records.note(link);
    }
  }

  /** The look of a query. */
  glance(): void {
    if (this.hasNewBodies || this.world.bodies.length !== this.bodies.length) this.match();
    const { keeper, records, unwired } = this;
    const isThorough = this.links.length <= THOROUGH_IN_QUERY;
    for (let i = 0, wiredCount = 0; i < unwired.length; i++) {
      const link = unwired[i];
      if (isThorough || !records.isUnchanged(link.place, link.body)) {
        keeper.refreshLink(link, isThorough);
        records.note(link);
      } else if (this.links.length > MOST_UNWIRED && wiredCount < WIRED_AT_ONCE && link.mayBeWired && this.wire(link)) {
        unwired[i--] = unwired[unwired.length - 1];
        unwired.pop();
        wiredCount++;
      }
    }
  }

  nextTurn(): void {
    this.firstThorough = (this.firstThorough + THOROUGH_IN_TURN) % Math.max(this.links.length, 1);
  }

  release(): void {
    this.world.removeEventListener('addBody', this.noteNewBody);
    for (const { tripwire } of this.links) tripwire?.lift();
    this.restlessCount = 0;
  }

  trim(): void {
    this.restless.length = this.restlessCount;
  }

  private wire(link: BodyLink): boolean {
    link.tripwire = Tripwire.lay(link.body, () => {
      link.tripwire = null;
      this.records.forget(link);
      this.unwired.push(link);
    });
    this.records.note(link);
    return (link.mayBeWired = link.tripwire !== null);
  }

  /** Bodies are added at the end, so all before the first difference stay as they are. */
  private match(): void {
    const { links, bodies: known } = this;
    const { bodies } = this.world;
    let first = 0;
    while (first < known.length && known[first] === bodies[first]) first++;
    const displaced = links.splice(first);
    known.length = first;
    for (const link of displaced) link.isRemoved = true;
    for (const body of bodies.slice(first)) {
      const link = this.linkOfBody.get(body) ?? this.add(body);
      link.isRemoved = false;
      link.place = links.push(link) - 1;
      known.push(body);
    }
    this.records.forgetFrom(first, links.length);
    this.hasNewBodies = false;
    const removed = displaced.filter(({ isRemoved }) => isRemoved);
    for (const link of removed) this.remove(link);
    if (removed.length > 0) this.unwired = this.unwired.filter(({ isRemoved }) => !isRemoved);
  }

  private add(body: Body): BodyLink {
    const link = this.keeper.createLink(body);
    this.linkOfBody.set(body, link);
    this.unwired.push(link);
    return link;
  }

  private remove(link: BodyLink): void {
    link.tripwire?.lift();
    this.linkOfBody.delete(link.body);
    this.keeper.withdraw(link);
  }
}
