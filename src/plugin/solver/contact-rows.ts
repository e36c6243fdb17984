import { withRoom } from '../../math/buffers.js';
import type { Manifold } from './manifold.js';

/** A row is one spring as the solver sees it. These are its numbers, in world axes, by their offset in it. */
export const ARM_A = 0;
export const ARM_B = 3;
export const AXIS = 6;
/** The sliding velocity that a unit normal impulse causes. */
export const COUPLING = 9;
/** The impulses on B in this substep. */
export const FRICTION_IMPULSE = 12;
export const IMPULSE = 15;
export const NORMAL_MASS = 16;
/** One mass for all directions of sliding, so that friction ends up exactly against the slip. */
export const SLIDING_MASS = 17;
/** The gap at the start of the step, and now. Negative in an overlap. */
export const FIRST_GAP = 18;
export const GAP = 19;
/** N/m; 0 for a rigid pair. */
export const SPRING_RATE = 20;
/** The sum of the normal impulses of the step. */
export const TOTAL_IMPULSE = 21;
export const ROW_SIZE = 22;

/** A group is the rows of one manifold. Its whole numbers: where the two bodies' slots and its rows lie. */
export const BODY_A = 0;
export const BODY_B = 1;
export const FIRST_ROW = 2;
export const END_ROW = 3;
export const LINK_SIZE = 4;

/** Its other numbers. */
export const FRICTION = 0;
export const DISSIPATION = 1;
/** The lever of friction against spin about the normal, for a lone spring; several resist it by themselves. */
export const TWIST_ARM = 2;
export const TWIST_MASS = 3;
export const TWIST_IMPULSE = 4;
export const GROUP_SIZE = 5;

/** The storage of one step's contacts. */
export class ContactRows {
  groupCount = 0;
  rows = new Float64Array(64 * ROW_SIZE);
  links = new Int32Array(64 * LINK_SIZE);
  groups = new Float64Array(64 * GROUP_SIZE);
  readonly manifolds: Manifold[] = [];
  private rowEnd = 0;

  get rowCount(): number {
    return this.rowEnd / ROW_SIZE;
  }

  clear(): void {
    this.groupCount = 0;
    this.rowEnd = 0;
  }

  /** Makes room for a manifold between the slots that start at `a` and `b`, and returns the number of its group. */
  add(manifold: Manifold, a: number, b: number): number {
    const group = this.groupCount++;
    const link = group * LINK_SIZE;
    const links = (this.links = withRoom(this.links, link + LINK_SIZE));
    links[link + BODY_A] = a;
    links[link + BODY_B] = b;
    links[link + FIRST_ROW] = this.rowEnd;
    links[link + END_ROW] = this.rowEnd += manifold.count * ROW_SIZE;
    this.rows = withRoom(this.rows, this.rowEnd);
    this.groups = withRoom(this.groups, this.groupCount * GROUP_SIZE);
    this.manifolds[group] = manifold;
    return group;
  }
}
