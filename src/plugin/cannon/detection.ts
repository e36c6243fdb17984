import { Body, type World } from 'cannon-es';
import type { Pool } from '../../math/buffers.js';
import type { ExactContacts } from '../../narrowphase/contact/exact-contacts.js';
import type { BatchMeasure, ShapePair } from '../../narrowphase/contact/shape-pair.js';
import type { Spring } from '../../narrowphase/contact/spring.js';
import { Manifold } from '../solver/manifold.js';
import { type ActiveBodies, isMoving } from './active-bodies.js';
import { Arcs } from './arcs.js';
import type { BodyLink } from './body-link.js';
import type { ContactEvents } from './contact-events.js';
import type { ContactPair } from './contact-pair.js';
import { mayPush, mayTouch } from './filters.js';
import type { Materials } from './materials.js';
import type { ShapeIndex } from './shape-index.js';
import { TouchTest } from './touch-test.js';

/** Share of the margin that a pair may move before its springs are measured again. */
const REUSE_SHARE = 0.4;
/** Share of the slop below which a step's motion is only settling. */
const STILL_SHARE = 0.01;
/** Share of the lighter body's thickness to which it may be pressed into a wall. */
const SINK_SHARE = 0.25;

/** Brings the springs of every pair with an awake body up to date, and wakes the sleepers that are touched. */
export class Detection {
  /** The pairs that have springs in this step. */
  readonly pairs: ContactPair[] = [];
  count = 0;
  measuredCount = 0;
  private pass = 0;
  private nextLink = 0;
  private batch: BatchMeasure | null = null;
  private readonly touch: TouchTest;
  private readonly arcs = new Arcs();
  private readonly oldSprings = new Manifold();

  constructor(
    world: World,
    private readonly index: ShapeIndex,
    private readonly active: ActiveBodies,
    private readonly materials: Materials,
    private readonly events: ContactEvents,
    private readonly exact: ExactContacts,
  ) {
    this.touch = new TouchTest(world);
  }

  /** Starts a pass over the pairs. Those that `batch` accepts get their springs when it calls `takeFromBatch`. */
  begin(batch: BatchMeasure | null): void {
    this.batch = batch;
    this.pass++;
    this.count = this.nextLink = 0;
    this.materials.refresh();
  }

  /** Visits the pairs of all bodies that have joined the list of the active since the last call. */
  proceed(): void {
    const { active } = this;
    while (this.nextLink < active.count) {
      const { proxies } = active.list[this.nextLink++];
      for (let i = 0; i < proxies.length; i++) {
        const { pairs } = proxies[i];
        for (let j = 0; j < pairs.length; j++) if (pairs[j].pass !== this.pass) this.visit(pairs[j]);
      }
    }
  }

  readonly takeFromBatch = (shapes: ShapePair, springs: Pool<Spring>): void => {
    const pair = shapes as ContactPair;
    pair.manifold.replace(springs, this.oldSprings);
    if (springs.count === 0) return this.events.setTouching(pair, false);
    this.touch.findImpact(pair);
    this.pairs[this.count++] = pair;
  };

  /** Ends the pass: decides which pairs touch, now that each body's first impact is known. */
  finish(): void {
    for (let i = 0; i < this.count; i++) this.events.setTouching(this.pairs[i], this.touch.isTouching(this.pairs[i]));
  }

  private visit(pair: ContactPair): void {
    const { a, b, manifold } = pair;
    pair.pass = this.pass;
    if (!a.bounds.overlaps(b.bounds) || !mayTouch(a, b)) {
      manifold.clear();
      pair.revisions = -1;
      return this.events.setTouching(pair, false);
    }
    pair.isSensor = !mayPush(a, b);
    this.materials.apply(pair);
    if (this.isStale(pair)) {
      this.stamp(pair);
      pair.isSpectral = !pair.isSensor && this.batch !== null && this.batch.accept(pair);
      if (pair.isSpectral) return this.wakeNear(pair);
      this.measure(pair);
    }
    if (manifold.count === 0) return this.events.setTouching(pair, false);
    this.pairs[this.count++] = pair;
    this.touch.findImpact(pair);
    if (pair.impact <= 1 && !pair.isSensor) this.wakeEither(pair);
  }

  private isStale(pair: ContactPair): boolean {
    const { link: a } = pair.a;
    const { link: b } = pair.b;
    if (pair.revisions !== a.revision + b.revision) return true;
    if (pair.measuredStep === this.index.step) return !pair.isSpectral && (a.isRedirected || b.isRedirected);
    const stride = a.stride + b.stride;
    if (a.odometer + b.odometer + stride > pair.expiry) return true;
    // Only a fresh look tells whether a spring that is about to be struck is a wall or a seam.
    return stride > STILL_SHARE * pair.slop && stride > pair.manifold.idleGap();
  }

  private stamp(pair: ContactPair): void {
    const { link: a } = pair.a;
    const { link: b } = pair.b;
    pair.measuredStep = this.index.step;
    pair.revisions = a.revision + b.revision;
    pair.expiry = -Infinity;
    pair.margin = a.margin > 0 && b.margin > 0 ? Math.min(a.margin, b.margin) : a.margin + b.margin;
    const isWall = a.isDynamic !== b.isDynamic && pair.stiffness === Infinity;
    pair.manifold.sinkLimit = isWall ? SINK_SHARE * (a.isDynamic ? pair.a : pair.b).thickness : Infinity;
    this.measuredCount++;
  }

  private measure(pair: ContactPair): void {
    const { link: a } = pair.a;
    const { link: b } = pair.b;
    const springs = this.exact.find(pair);
    this.arcs.allowFor(pair, springs);
    pair.manifold.replace(springs, this.oldSprings);
    if (this.exact.hasVolumeSprings) return;
    pair.expiry = a.odometer + b.odometer + REUSE_SHARE * pair.margin - a.stride - b.stride;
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
