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
  readonly springs = new Pool(() => new Spring());
}
