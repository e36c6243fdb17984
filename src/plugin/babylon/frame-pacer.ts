/** A step may be this many times as long as the frames have lately been, and never need be shorter than `PLAIN_STEP`. */
const MOST_GROWTH = 2.1;
const PLAIN_STEP = 1 / 60;
const MOST_STEPS = 8;
/** The weight of the newest frame in the running mean. */
const NEWEST_SHARE = 0.2;

/**
 * Splits a frame that is much longer than those before it. Contacts are as stiff as their step allows, so a stack would
 * sag in one long step and be thrown up by the next short one. Frames that stay long are soon left whole, so that a slow
 * machine is not given more to do.
 */
export class FramePacer {
  private usual = PLAIN_STEP;

  /** Into how many equal steps a frame of `dt` seconds goes. */
  stepsFor(dt: number): number {
    const longest = Math.max(MOST_GROWTH * this.usual, PLAIN_STEP);
    this.usual += NEWEST_SHARE * (dt - this.usual);
    return Math.min(Math.max(Math.ceil(dt / longest), 1), MOST_STEPS);
  }
}
