import { Pool } from '../../math/buffers.js';
import { PairFrame } from '../exact/pair-frame.js';
import { RelativeMotion } from '../exact/relative-motion.js';
import { Spring } from './spring.js';

/** The pair in hand, which all contact kernels share. Everything is in the frame of B. */
export class ContactQuery {
  readonly frame = new PairFrame();
  readonly motion = new RelativeMotion();
  /** Surfaces that come this close in the step get a spring. In metres. */
  margin = 0;
  /** An overlap this shallow is a graze: it may be the sag of a body that slides past a seam. In metres. */
  slop = 0;
  /** The two are known to be at least this far apart now, in metres. */
  clearance = 0;
  readonly springs = new Pool(() => new Spring());
}

/** So that a body which creeps towards a seam by less than its sag in a step still takes the top, and not the side. */
const BLOCKING_WEIGHT = 100;

/** How much of a motion a plane may block. The motion may turn out a little longer than expected, as on a slope. */
function blockedOf(gap: number, closing: number, slop: number): number {
  return closing + Math.min(closing, slop) - Math.max(gap, 0);
}

/** Whether a spring is likely to push in this step. */
export function willPush(gap: number, closing: number, slop: number): boolean {
  return gap < 0 || blockedOf(gap, closing, slop) > 0;
}

/** The gap that a plane leaves at the end of the step, with any motion that it may block counted many times over. */
export function clearanceOf(gap: number, closing: number, slop: number): number {
  return closing > 0 ? gap - closing - BLOCKING_WEIGHT * Math.max(blockedOf(gap, closing, slop), 0) : gap;
}
