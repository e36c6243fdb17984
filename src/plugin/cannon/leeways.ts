import { withRoom } from '../../math/buffers.js';
import type { ContactPair } from './contact-pair.js';
import type { Proxy } from './proxy.js';

// A proxy's record: where its body is and how far it has swung, and then how those two will change in this step.
const POSITION = 0;
const SWUNG = 3;
const SHIFT = 4;
const SWINGING = 7;
// A pair's record: B's position less A's and their summed swing when it was measured, and then these.
const LEEWAY = 4;
const STILL = 5;
const RECORD_SIZE = 8;

/** Share of the slop below which a step's motion is only settling. */
const STILL_SHARE = 0.01;

/**
 * Tells whether a pair has moved too far for its springs to serve again. It is asked of every pair in every step, so its
 * numbers lie in flat arrays: those of an object are each a pointer away.
 */
export class Leeways {
  /** After `isOutrun`: how far any point of one may move against the other in this step, and if that is more than settling. */
  stride = 0;
  isStirring = false;
  private ofProxies = new Float64Array(0);
  private ofPairs = new Float64Array(0);

  follow({ item, link }: Proxy): void {
    const at = item * RECORD_SIZE;
    if (at >= this.ofProxies.length) this.ofProxies = withRoom(this.ofProxies, at + RECORD_SIZE);
    const { ofProxies } = this;
    link.pose.position.write(ofProxies, at + POSITION);
    link.shift.write(ofProxies, at + SHIFT);
    ofProxies[at + SWUNG] = link.swung;
    ofProxies[at + SWINGING] = link.swinging;
  }

  /** Notes how the two stand as they are measured, with no leeway as yet. */
  mark({ id, a, b, slop }: ContactPair): void {
    const at = id * RECORD_SIZE;
    const { ofProxies, ofPairs } = this;
    const i = a.item * RECORD_SIZE;
    const j = b.item * RECORD_SIZE;
    for (let axis = POSITION; axis < POSITION + 3; axis++)
      ofPairs[at + axis] = ofProxies[j + axis] - ofProxies[i + axis];
    ofPairs[at + SWUNG] = ofProxies[i + SWUNG] + ofProxies[j + SWUNG];
    ofPairs[at + LEEWAY] = -Infinity;
    ofPairs[at + STILL] = STILL_SHARE * slop;
  }

  makeRoom(pairCount: number): void {
    this.ofPairs = withRoom(this.ofPairs, pairCount * RECORD_SIZE);
  }

  of({ id }: ContactPair): number {
    return this.ofPairs[id * RECORD_SIZE + LEEWAY];
  }

  /** Lets them move this many metres against each other from where they were marked. */
  grant({ id }: ContactPair, leeway: number): void {
    this.ofPairs[id * RECORD_SIZE + LEEWAY] = leeway;
  }

  /** Whether they will have moved by more than that when this step ends. */
  isOutrun({ id, a, b }: ContactPair): boolean {
    const { ofProxies, ofPairs } = this;
    const at = id * RECORD_SIZE;
    const i = a.item * RECORD_SIZE;
    const j = b.item * RECORD_SIZE;
    let driftSquared = 0;
    let shiftSquared = 0;
    for (let axis = 0; axis < 3; axis++) {
      const drift = ofProxies[j + POSITION + axis] - ofProxies[i + POSITION + axis] - ofPairs[at + POSITION + axis];
      const shift = ofProxies[j + SHIFT + axis] - ofProxies[i + SHIFT + axis];
      driftSquared += drift * drift;
      shiftSquared += shift * shift;
    }
    const swung = ofProxies[i + SWUNG] + ofProxies[j + SWUNG] - ofPairs[at + SWUNG];
    const stride = (this.stride = Math.sqrt(shiftSquared) + ofProxies[i + SWINGING] + ofProxies[j + SWINGING]);
    this.isStirring = stride > ofPairs[at + STILL];
    return Math.sqrt(driftSquared) + swung + stride > ofPairs[at + LEEWAY];
  }
}
