/**
 * A rigid contact gives as a spring on its own effective mass, of at most this share of the rate of the passes. One sweep
 * to a pass keeps a stack stable only while ω·h is well below 1.
 */
const FREQUENCY_SHARE = 1 / 8;
/** Past critical, so that an overlap fades without a bounce. Much more, and the sweeps lag so far that a wall sways. */
const DAMPING_RATIO = 3;
/** The most that the frequency grows in a step. A stack would jump if its sag were let go at once. */
const FASTEST_STIFFENING = 1.01;

/** A blow at more than this many m/s is met by a hard spring: a soft one would give by 0.4 mm for each m/s. */
export const HARD_BLOW = 1;

/** m/s, on top of what it takes to keep up with a body that is moved by hand. */
export const FASTEST_PUSH_OUT = 2.5;

/** How rigid contacts give: an implicit spring on the mass m has the impulse keep · (λ − m · (speed + recovery · gap)). */
export class Softness {
  keep = 0;
  /** In 1/s. */
  recovery = 0;
  private frequency = Infinity;

  /** Sets them for a step whose passes are `h` seconds long. */
  follow(h: number): void {
    this.frequency = Math.min(FREQUENCY_SHARE / h, FASTEST_STIFFENING * this.frequency);
    const phase = 2 * Math.PI * this.frequency * h;
    const gain = phase * (2 * DAMPING_RATIO + phase);
    this.keep = gain / (1 + gain);
    this.recovery = (phase * phase) / gain / h;
  }
}
