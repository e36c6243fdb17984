import { DEPTH, FORCE } from '../solver/manifold.js';
import type { BodyLink } from './body-link.js';
import type { ContactPair } from './contact-pair.js';
import type { Leeways } from './leeways.js';

/** How many bodies or pairs are fetched at a time: few enough to stay in the nearest caches. */
export const CHUNK = 64;

/**
 * A large world does not stay in the cache from one step to the next, and real work meets its misses one after another:
 * pair, manifold, spring. These loops only read, and are so short that the processor waits for many misses at once.
 * JavaScript has no other way to ask for memory ahead of time.
 */
export class Prefetch {
  /** Keeps the reads from being optimised away. */
  sum = 0;

  partners(links: readonly BodyLink[], start: number, end: number): void {
    let sum = 0;
    for (let i = start; i < end; i++) sum += links[i].proxies[0]?.partners[0] ?? 0;
    this.sum = sum;
  }

  pairs(pairs: readonly ContactPair[], start: number, end: number, leeways: Leeways | null): void {
    if (start === end) return;
    let sum = 0;
    for (let i = start; i < end; i++) sum += pairs[i].id + pairs[i].revisions;
    for (let i = start; i < end; i++) sum += pairs[i].manifold.start + pairs[i].a.look + pairs[i].b.look;
    const { data } = pairs[start].manifold.store;
    for (let i = start; i < end; i++) {
      const { count, start: at } = pairs[i].manifold;
      if (count > 0) sum += data[at + DEPTH] + data[at + FORCE];
    }
    if (leeways) for (let i = start; i < end; i++) sum += leeways.of(pairs[i]);
    else for (let i = start; i < end; i++) sum += pairs[i].a.link.slot + pairs[i].b.link.slot;
    this.sum = sum;
  }
}
