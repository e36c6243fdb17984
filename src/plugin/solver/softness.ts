/** How a rigid contact gives: as a spring on its own effective mass, of this share of the substep rate. */
const FREQUENCY_SHARE = 1 / 4;
/** Far past critical, so that an overlap fades without a bounce. */
const DAMPING_RATIO = 10;
/** m/s. */
const FASTEST_PUSH_OUT = 2.5;

/**
 * The coefficients of an implicit spring of angular frequency ω and damping ratio ζ in a substep of h seconds. With
 * q = hω(2ζ + hω), an impulse changes by −m·(v + pushRate·gap)·q/(1 + q) − impulse/(1 + q).
 */
export class Softness {
  h = 0;
  pushRate = 0;
  massShare = 0;
  impulseShare = 0;
  readonly maxPush = FASTEST_PUSH_OUT;

  set(h: number): void {
    const phase = 2 * Math.PI * FREQUENCY_SHARE;
    const q = phase * (2 * DAMPING_RATIO + phase);
    this.h = h;
    this.pushRate = phase / h / (2 * DAMPING_RATIO + phase);
    this.massShare = q / (1 + q);
    this.impulseShare = 1 / (1 + q);
  }
}
