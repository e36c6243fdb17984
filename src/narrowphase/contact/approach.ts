import { Vec3 } from '../../math/vec3.js';
import type { ContactQuery } from './contact-query.js';

/** Steps of the path that are searched: a seam must be seen as level before the body is over it. */
const HORIZON = 3;
const MOST_ITERATIONS = 12;
/** Radians within which a path runs level with a plane. */
const LEVEL_PATH = 1e-4;

/**
 * Follows one convex piece towards another, to where it strikes or else passes closest. Any plane between the two keeps
 * them apart; the one found there is the one that does not stand in the way of a piece that passes by.
 */
export abstract class Approach {
  /** The motion in one step. */
  readonly path = new Vec3();
  /** In steps from now. */
  time = 0;
  /** At that time: the distance between the two, and by how much a step shortens it. */
  gap = 0;
  closing = 0;
  /** In metres: a path shorter than the first is not followed, and any other at least as far as the second. */
  protected shortest = 0;
  protected lookAhead = 0;
  private level = 0;

  constructor(protected readonly query: ContactQuery) {}

  /** Goes on from a look at time 0. False if the two stay out of reach in this step. */
  follow(): boolean {
    const { margin, slop } = this.query;
    if (this.gap - Math.max(this.closing, 0) > margin) return false;
    const speed = this.path.length();
    if (speed < this.shortest) return true;

    this.level = LEVEL_PATH * (speed + slop);
    // Distance is convex in time, so Newton's steps never pass the strike; if they pass the closest approach, there is none.
    const horizon = Math.max(HORIZON, this.lookAhead / speed);
    for (let i = 0; i < MOST_ITERATIONS && this.time < horizon; i++) {
      const { time, closing } = this;
      const room = this.gap + slop;
      if (closing <= this.level || room < slop / 8) break;
      this.time = Math.min(time + room / closing, horizon);
      this.look();
      if (this.closing >= -this.level) continue;
      this.findClosest(time, closing);
      break;
    }
    return true;
  }

  /** Sets `gap` and `closing` for the time in hand. */
  protected abstract look(): void;

  /** By false position, with every other step a halving. At a kink neither converges, and the flatter side is taken. */
  private findClosest(before: number, closingBefore: number): void {
    let early = before;
    let earlyClosing = closingBefore;
    let late = this.time;
    let lateClosing = this.closing;
    for (let i = 0; i < MOST_ITERATIONS; i++) {
      this.time = early + (late - early) * (i & 1 ? 0.5 : earlyClosing / (earlyClosing - lateClosing));
      this.look();
      if (Math.abs(this.closing) < this.level) return;
      if (this.closing > 0) {
        early = this.time;
        earlyClosing = this.closing;
      } else {
        late = this.time;
        lateClosing = this.closing;
      }
    }
    this.time = earlyClosing < -lateClosing ? early : late;
    this.look();
  }
}
