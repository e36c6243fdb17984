import { withRoom } from '../../math/buffers.js';
import { type Manifold, SPRING_SIZE } from './manifold.js';

// A patch is a run of a manifold's springs that share a normal. Its frame is that normal and two tangents, at its centre.
// Its six freedoms are in two groups: parting and the two tilts, which its springs resist; and the two slips and twist,
// which friction does. These are its numbers, in world axes, by their offset in it.

export const ARM_A = 0;
export const ARM_B = 3;
export const NORMAL = 6;
export const TANGENT = 9;
export const BITANGENT = 12;
/** The friction impulses on B in this pass: along the two tangents, and about the normal. */
export const GRIP = 15;
export const FRICTION = 18;
/** The inverse of the response of the two slips, as xx, xy, yy. */
export const STICKING_MASS = 19;
/** One mass for all directions, so that friction in a slide ends up exactly against the slip. */
export const SLIDING_MASS = 22;
export const TWIST_MASS = 23;
/** The speed of twist that unit impulses along the two tangents cause. */
export const TWIST_FROM_GRIP = 24;
/** The speeds of the two slips and of twist that a unit push causes, and then those of a unit moment about each tangent. */
export const SLIP_FROM_PUSH = 26;
export const SLIP_FROM_TILT = 29;
/** The response of parting and the tilts to their own impulses: a symmetric matrix, as 00, 01, 02, 11, 12, 22. */
export const RESPONSE = 35;
/** The same with the springs that bear load in place, and which those were. */
export const LOADED_RESPONSE = 41;
export const LOADED_KEY = 47;
export const DISSIPATION = 48;
/** As in its manifold. A soft pair has no restitution. */
export const RESTITUTION = 49;
export const SINK_LIMIT = 50;
export const PATCH_SIZE = 51;

// Its whole numbers: where the two bodies' slots and its rows lie.
export const BODY_A = 0;
export const BODY_B = 1;
export const FIRST_ROW = 2;
export const END_ROW = 3;
/** Where its first spring lies in the store, and the slot that its springs move with. */
export const SPRING = 4;
export const CARRIER = 5;
export const LINK_SIZE = 6;

// A row is one spring of a patch.

/** The normal impulse on B in this pass. */
export const IMPULSE = 0;
/** The gap now, and at the start of the step. Negative in an overlap. */
export const GAP = 1;
export const FIRST_GAP = 2;
/** The mass that the spring would feel alone. */
export const MASS = 3;
/** N/m; 0 for a rigid pair. */
export const SPRING_RATE = 4;
/** The sum of the normal impulses of the step. */
export const TOTAL_IMPULSE = 5;
/** Its lever against twist, and those about the two tangents. */
export const GRIP_RADIUS = 6;
export const LEVER = 7;
/** It does not give at all while its gap is above this: 0, or −∞ for one that is struck in this step. */
export const HARD_ABOVE = 9;
export const ROW_SIZE = 10;

/** The bits of a patch's `LOADED_KEY` allow for this many rows. */
export const MOST_ROWS = 15;

/** The storage of one step's contacts. */
export class ContactRows {
  patchCount = 0;
  rows = new Float64Array(64 * ROW_SIZE);
  links = new Int32Array(64 * LINK_SIZE);
  patches = new Float64Array(64 * PATCH_SIZE);
  /** For each patch its manifold, and the first of its springs there. */
  readonly manifolds: Manifold[] = [];
  firstSprings = new Int32Array(64);
  private rowEnd = 0;

  get rowCount(): number {
    return this.rowEnd / ROW_SIZE;
  }

  clear(): void {
    this.patchCount = 0;
    this.rowEnd = 0;
  }

  firstRow(patch: number): number {
    return this.links[patch * LINK_SIZE + FIRST_ROW];
  }

  endRow(patch: number): number {
    return this.links[patch * LINK_SIZE + END_ROW];
  }

  /** Makes room for `count` springs of a manifold from `first` on, between the slots that start at `a` and `b`. */
  add(manifold: Manifold, first: number, count: number, a: number, b: number): number {
    const patch = this.patchCount++;
    if (patch === this.firstSprings.length) this.grow();
    const { links } = this;
    links[patch * LINK_SIZE + BODY_A] = a;
    links[patch * LINK_SIZE + BODY_B] = b;
    links[patch * LINK_SIZE + FIRST_ROW] = this.rowEnd;
    links[patch * LINK_SIZE + END_ROW] = this.rowEnd += count * ROW_SIZE;
    links[patch * LINK_SIZE + SPRING] = manifold.start + first * SPRING_SIZE;
    links[patch * LINK_SIZE + CARRIER] = manifold.ridesOnB ? b : a;
    this.manifolds[patch] = manifold;
    this.firstSprings[patch] = first;
    if (this.rowEnd > this.rows.length) this.rows = withRoom(this.rows, this.rowEnd);
    return patch;
  }

  private grow(): void {
    this.firstSprings = withRoom(this.firstSprings, this.patchCount);
    this.links = withRoom(this.links, this.firstSprings.length * LINK_SIZE);
    this.patches = withRoom(this.patches, this.firstSprings.length * PATCH_SIZE);
  }
}
