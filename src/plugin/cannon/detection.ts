import { Body, type World } from 'cannon-es';
import { objectList, type Pool, withRoom } from '../../math/buffers.js';
import type { ExactContacts } from '../../narrowphase/contact/exact-contacts.js';
import type { BatchMeasure, ShapePair } from '../../narrowphase/contact/shape-pair.js';
import type { Spring } from '../../narrowphase/contact/spring.js';
import { AREA, DEPTH } from '../solver/manifold.js';
import { type ActiveBodies, isMoving } from './active-bodies.js';
import { Arcs } from './arcs.js';
import type { BodyLink } from './body-link.js';
import type { ContactEvents } from './contact-events.js';
import type { ContactPair } from './contact-pair.js';
import { Deflection } from './deflection.js';
import { mayPush, mayTouch } from './filters.js';
import type { Leeways } from './leeways.js';
import type { Materials } from './materials.js';
import { CHUNK, Prefetch } from './prefetch.js';
import type { Proxy } from './proxy.js';
import type { ShapeIndex } from './shape-index.js';
import { TouchTest } from './touch-test.js';

/** Share of the margin that a pair may move before its springs are measured again. */
const REUSE_SHARE = 0.4;
/** The margin of a pair that is pressed in: this many times its depth, up to this share of its thickness. */
const MARGIN_OVER_DEPTH = 3;
const DEEPEST_SHARE = 0.6;
/** Share of the lighter body's thickness to which it may be pressed into a wall. */
const SINK_SHARE = 0.25;

/** Brings the springs of every pair with an awake body up to date, and wakes the sleepers that are touched. */
export class Detection {
  /** The pairs that have springs in this step. */
  readonly pairs = objectList<ContactPair>();
  count = 0;
  measuredCount = 0;
  private pass = 0;
  private nextLink = 0;
  private batch: BatchMeasure | null = null;
  private readonly touch: TouchTest;
  private readonly leeways: Leeways;
  /** Pairs with a wall in them that were measured for a path of some length. */
  private readonly nearWalls = objectList<ContactPair>();
  private readonly deflection = new Deflection();
  /** The pairs whose bounds overlap, of the bodies in hand. */
  private readonly near = objectList<ContactPair>();
  private nearCount = 0;
  private readonly prefetch = new Prefetch();
  private readonly arcs = new Arcs();
  /** For each item, the last pass that has seen to all its pairs. */
  private passOfItem = new Float64Array(0);
  /** Those of `pairs` that were not in touch before, or may be no longer. */
  private readonly approaching = objectList<ContactPair>();
  private approachingCount = 0;

  constructor(
    private readonly world: World,
    private readonly index: ShapeIndex,
    private readonly active: ActiveBodies,
    private readonly materials: Materials,
    private readonly events: ContactEvents,
    private readonly exact: ExactContacts,
  ) {
    this.touch = new TouchTest(world);
    this.leeways = index.proxies.leeways;
  }

  /** Starts a pass over the pairs. Those that `batch` accepts get their springs when it calls `takeFromBatch`. */
  begin(batch: BatchMeasure | null): void {
    this.batch = batch;
    this.pass++;
    this.count = this.nextLink = this.approachingCount = 0;
    this.passOfItem = withRoom(this.passOfItem, this.index.proxies.itemLimit);
    this.materials.refresh();
  }

  /** Visits the pairs of all bodies that have joined the list of the active since the last call. */
  proceed(): void {
    const { active, near, prefetch } = this;
    while (this.nextLink < active.count) {
      const end = Math.min(this.nextLink + CHUNK, active.count);
      prefetch.partners(active.list, this.nextLink, end);
      this.nearCount = 0;
      while (this.nextLink < end) {
        const { proxies } = active.list[this.nextLink++];
        for (let i = 0; i < proxies.length; i++) this.collectPairsOf(proxies[i]);
      }
      prefetch.pairs(near, 0, this.nearCount, this.leeways);
      for (let i = 0; i < this.nearCount; i++) this.visit(near[i]);
    }
  }

  readonly takeFromBatch = (shapes: ShapePair, springs: Pool<Spring>): void => {
    const pair = shapes as ContactPair;
    pair.manifold.replace(springs);
    this.list(pair);
  };

  /** Ends the pass: decides which pairs touch, now that each body's first impact is known. */
  finish(): void {
    const { approaching, nearWalls } = this;
    for (let pair = nearWalls.pop(); pair; pair = nearWalls.pop()) this.deflect(pair);
    for (let i = 0; i < this.approachingCount; i++)
      this.events.setTouching(approaching[i], this.touch.isTouching(approaching[i]));
  }

  /** After the solver: a pair that has borne load has touched, whether or not that was foreseen. */
  confirm(): void {
    for (let i = 0; i < this.approachingCount; i++) {
      const pair = this.approaching[i];
      if (!pair.isTouching && pair.manifold.isLoaded()) this.events.setTouching(pair, true);
    }
  }

  trim(): void {
    this.deflection.trim();
    this.pairs.length = this.count;
    this.near.length = this.approaching.length = this.approachingCount = 0;
  }

  private collectPairsOf({ item, partners, pairs }: Proxy): void {
    const { passOfItem, pass } = this;
    const { proxies } = this.index;
    passOfItem[item] = pass;
    for (let i = 0; i < partners.length; i++) {
      const wasNear = partners[i] < 0;
      const other = wasNear ? ~partners[i] : partners[i];
      if (passOfItem[other] === pass) continue;
      const isNear = proxies.areNear(item, other);
      if (isNear !== wasNear) pairs[i].markNear(isNear);
      if (isNear) this.near[this.nearCount++] = pairs[i];
      else if (wasNear) this.part(pairs[i]);
    }
  }

  private part(pair: ContactPair): void {
    pair.manifold.release();
    pair.revisions = -1;
    this.events.setTouching(pair, false);
  }

  private visit(pair: ContactPair): void {
    const { a, b, manifold } = pair;
    const { look } = this.index;
    if (a.look !== look) a.readTraits(look);
    if (b.look !== look) b.readTraits(look);
    const isStale = this.isStale(pair);
    if (!isStale && manifold.count === 0) return;
    if (!mayTouch(a, b)) return this.part(pair);
    pair.isSensor = !mayPush(a, b);
    this.materials.apply(pair);
    // A pair that has just been made soft has springs with no area.
    if (isStale || (pair.stiffness < Infinity && pair.measuredStep !== this.index.step)) {
      this.stamp(pair);
      pair.isSpectral = !pair.isSensor && this.batch !== null && this.batch.accept(pair);
      if (pair.isSpectral) return this.wakeNear(pair);
      this.measure(pair);
    }
    if (this.list(pair) && (a.isAsleep || b.isAsleep) && !pair.isSensor) this.wakeEither(pair);
  }

  /** True if the two will touch in this step. */
  private list(pair: ContactPair): boolean {
    if (pair.manifold.count === 0) {
      this.events.setTouching(pair, false);
      return false;
    }
    this.pairs[this.count++] = pair;
    if (pair.isTouching && pair.manifold.overlaps()) return true;
    this.touch.findImpact(pair);
    this.approaching[this.approachingCount++] = pair;
    return pair.impact <= 1;
  }

  private isStale(pair: ContactPair): boolean {
    const { a, b } = pair;
    const { leeways } = this;
    const isOutrun = leeways.isOutrun(pair);
    if (pair.revisions !== a.revision + b.revision) return true;
    if (pair.measuredStep === this.index.step) return !pair.isSpectral && (a.link.isRedirected || b.link.isRedirected);
    // Only a fresh look tells whether a spring that is about to be struck is a wall or a seam.
    return isOutrun || (leeways.isStirring && pair.manifold.hasIdleWithin(leeways));
  }

  private stamp(pair: ContactPair): void {
    const { a, b, manifold } = pair;
    const { margin: ofA } = a.link;
    const { margin: ofB } = b.link;
    const step = (pair.measuredStep = this.index.step);
    pair.revisions = a.revision + b.revision;
    pair.margin = ofA > 0 && ofB > 0 ? Math.min(ofA, ofB) : ofA + ofB;
    manifold.isOnWall = a.isDynamic !== b.isDynamic && pair.stiffness === Infinity;
    if (manifold.isOnWall) manifold.sinkLimit = SINK_SHARE * (a.isDynamic ? a : b).thickness;
    manifold.isShoved = a.link.isShoved(step) || b.link.isShoved(step);
    if (manifold.isShoved)
      manifold.shoveSpeed =
        ((a.link.isShoved(step) ? a.link.shove : 0) + (b.link.isShoved(step) ? b.link.shove : 0)) / this.world.dt;
    this.leeways.mark(pair);
    this.measuredCount++;
  }

  private measure(pair: ContactPair): void {
    const { exact, leeways } = this;
    const { margin } = pair;
    if (pair.manifold.overlaps()) this.reachDeeper(pair);
    const springs = exact.find(pair);
    pair.margin = margin;
    if (springs.count > 0) this.arcs.allowFor(pair, springs);
    pair.manifold.replace(springs);
    if (exact.hasVolumeSprings) return;
    if (pair.manifold.isOnWall && !pair.isSensor && springs.count > 0 && leeways.stride > pair.slop)
      this.nearWalls.push(pair);
    // Springs are cut to the motion that was expected, so they do not outlast a fast one.
    const spare = springs.count > 0 ? -leeways.stride : Math.max(exact.clearance - pair.margin, 0);
    leeways.grant(pair, REUSE_SHARE * pair.margin + spare);
  }

  private deflect(pair: ContactPair): void {
    const bent = this.deflection.of(pair);
    if (!bent) return;
    const springs = this.exact.find(bent);
    this.arcs.allowFor(pair, springs);
    this.deflection.keepBending(pair, springs);
    pair.manifold.replace(springs);
    this.leeways.grant(pair, -Infinity);
    this.touch.findImpact(pair);
  }

  /** Features carry a rigid pair only within its margin, and a heavy load must not press it past them. */
  private reachDeeper(pair: ContactPair): void {
    const { a, b, manifold } = pair;
    for (let i = 0; i < manifold.count && pair.stiffness === Infinity; i++) {
      const wanted = manifold.get(i, AREA) === 0 ? MARGIN_OVER_DEPTH * manifold.get(i, DEPTH) : 0;
      if (wanted > pair.margin)
        pair.margin = Math.max(pair.margin, Math.min(wanted, DEEPEST_SHARE * Math.min(a.thickness, b.thickness)));
    }
  }

  /** A batch answers too late to wake an island in this step, so nearness to a restless body has to do. */
  private wakeNear(pair: ContactPair): void {
    const isRestless = pair.a.body.sleepState === Body.AWAKE || pair.b.body.sleepState === Body.AWAKE;
    if (pair.isTouching || isRestless) this.wakeEither(pair);
  }

  private wakeEither({ a, b }: ContactPair): void {
    if (a.body.sleepState === Body.SLEEPING && stirs(b.link)) this.active.wake(a.link);
    else if (b.body.sleepState === Body.SLEEPING && stirs(a.link)) this.active.wake(b.link);
  }
}

/** Whether a body keeps what it touches or is joined to from sleeping. */
export function stirs({ body, isDynamic }: BodyLink): boolean {
  return isDynamic ? body.sleepState !== Body.SLEEPING : isMoving(body);
}
