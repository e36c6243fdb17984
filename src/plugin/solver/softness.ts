/**
 * How a rigid contact gives: as a spring on its own effective mass, of this share of the rate of the passes. One sweep
 * to a pass keeps a stack stable only while ω·h is well below 1.
 */
const FREQUENCY_SHARE = 1 / 8;
/** Past critical, so that an overlap fades without a bounce. Much more, and the sweeps lag so far that a wall sways. */
const DAMPING_RATIO = 3;
/** The spring's angular frequency ω times the length h of a pass. */
const PHASE = 2 * Math.PI * FREQUENCY_SHARE;

const GAIN = PHASE * (2 * DAMPING_RATIO + PHASE);

/** An implicit spring on the mass m gives the impulse RIGID_KEEP · (λ − m · (speed + PUSH_SHARE · gap / h)). */
export const RIGID_KEEP = GAIN / (1 + GAIN);
export const PUSH_SHARE = PHASE / (2 * DAMPING_RATIO + PHASE);

/** A blow at more than this many m/s is met by a hard spring: a soft one would give by 0.4 mm for each m/s. */
export const HARD_BLOW = 1;

/** m/s. */
export const FASTEST_PUSH_OUT = 2.5;
