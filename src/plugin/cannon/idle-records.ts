import { Body } from 'cannon-es';
import { withRoom } from '../../math/buffers.js';
import type { BodyLink } from './body-link.js';

const RADIUS = 0;
const POSITION = 1;
const QUATERNION = 4;
const RECORD_SIZE = 8;

/** In place of a body's state: it has no record, or a tripwire vouches for it. */
const UNKNOWN = 0;
const WIRED = -1;

/**
 * What the static and sleeping bodies looked like, by their place in `world.bodies`. It is flat because a look through
 * thousands of them waits for memory and little else.
 */
export class IdleRecords {
  private states = new Int32Array(0);
  private records = new Float64Array(0);

  /** Forgets the bodies from `place` on, and makes room for `count` in all. */
  forgetFrom(place: number, count: number): void {
    this.states = withRoom(this.states, count).fill(UNKNOWN, place, count);
    this.records = withRoom(this.records, count * RECORD_SIZE);
  }

  isUnchanged(place: number, body: Body): boolean {
    const state = this.states[place];
    if (state === WIRED || state === UNKNOWN) return state === WIRED;
    if (state !== stateOf(body) || body.aabbNeedsUpdate) return false;
    const { records } = this;
    const { position: p, quaternion: q } = body;
    const at = place * RECORD_SIZE;
    return (
      body.boundingRadius === records[at + RADIUS] &&
      p.x === records[at + POSITION] &&
      p.y === records[at + POSITION + 1] &&
      p.z === records[at + POSITION + 2] &&
      q.x === records[at + QUATERNION] &&
      q.y === records[at + QUATERNION + 1] &&
      q.z === records[at + QUATERNION + 2] &&
      q.w === records[at + QUATERNION + 3]
    );
  }

  /** Records a link that is up to date, if the step has nothing more to do for it. */
  note(link: BodyLink): void {
    const { body, place } = link;
    const isAsleep = link.isDynamic && link.wasAsleep && body.sleepState === Body.SLEEPING;
    const isIdle = !link.isBroken && (isAsleep || link.type === Body.STATIC);
    this.states[place] = !isIdle ? UNKNOWN : link.tripwire ? WIRED : stateOf(body);
    if (!isIdle) return;
    const { records } = this;
    const { x, y, z, w } = link.quaternion;
    const at = place * RECORD_SIZE;
    records[at + RADIUS] = link.boundingRadius;
    link.pose.position.write(records, at + POSITION);
    records[at + QUATERNION] = x;
    records[at + QUATERNION + 1] = y;
    records[at + QUATERNION + 2] = z;
    records[at + QUATERNION + 3] = w;
  }

  forget({ place }: BodyLink): void {
    this.states[place] = UNKNOWN;
  }
}

function stateOf({ type, sleepState }: Body): number {
  return 4 * type + sleepState;
}
