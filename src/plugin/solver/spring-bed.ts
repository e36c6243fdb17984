import { Vec3 } from '../../math/vec3.js';
import * as Row from './contact-rows.js';

/** After this many rounds springs may only leave the loaded set, so the search ends. */
const ROUNDS_WITH_ENTRY = 4;
/** Share of the patch's impulse below which a spring that wants to bear load is not worth another round. */
const IDLE_SHARE = 1e-3;

/**
 * Finds the impulses of all springs of a patch at once. Solved one by one, the first corner of a box takes more than its
 * share, and a stack starts to sway.
 *
 * Spring i has the Jacobian Jᵢ = (1, its two levers), and the impulse max(0, freeᵢ − gainᵢ · Jᵢ·u), where u is the change
 * in the patch's speeds of parting and tilt. With the response W and the loaded springs known, u solves a 3 × 3 system:
 * (1 + W·H)·u = W·g, where H = Σ gain·JᵀJ, and g is the change in the summed impulses if u were 0.
 */
export class SpringBed {
  /** To be filled for each spring before `solve`. */
  readonly free = new Float64Array(Row.MOST_ROWS);
  readonly gain = new Float64Array(Row.MOST_ROWS);
  /** A bit for each spring whose gain is the other of its two. The matrix is kept while these stay the same. */
  regime = 0;
  /** The result: each spring's impulse, and the change in the push and in its moments about the two tangents. */
  readonly impulses = new Float64Array(Row.MOST_ROWS);
  readonly change = new Vec3();

  /**
   * `change` must hold the patch's summed impulses so far, negated. `loaded` has a bit for each spring that is likely to
   * bear load.
   */
  solve({ rows, patches }: Row.ContactRows, at: number, first: number, count: number, loaded: number): void {
    const { free, gain, regime, impulses, change } = this;
    const { x: pushBefore, y: rollBefore, z: pitchBefore } = change;
    for (let round = 0; ; round++) {
      const key = loaded | ((regime & loaded) << Row.MOST_ROWS);
      if (patches[at + Row.LOADED_KEY] !== key) this.factor(rows, patches, at, first, count, key);
      let push = pushBefore;
      let roll = rollBefore;
      let pitch = pitchBefore;
      for (let i = 0, row = first; i < count; i++, row += Row.ROW_SIZE) {
        if ((loaded & (1 << i)) === 0) continue;
        push += free[i];
        roll += free[i] * rows[row + Row.LEVER];
        pitch += free[i] * rows[row + Row.LEVER + 1];
      }
      const g = at + Row.LOADED_RESPONSE;
      const parting = patches[g] * push + patches[g + 1] * roll + patches[g + 2] * pitch;
      const rolling = patches[g + 1] * push + patches[g + 3] * roll + patches[g + 4] * pitch;
      const pitching = patches[g + 2] * push + patches[g + 4] * roll + patches[g + 5] * pitch;

      let leaving = -1;
      let mostPull = 0;
      let entering = -1;
      let mostWanted = 0;
      push = roll = pitch = 0;
      for (let i = 0, row = first; i < count; i++, row += Row.ROW_SIZE) {
        const rollLever = rows[row + Row.LEVER];
        const pitchLever = rows[row + Row.LEVER + 1];
        const impulse = free[i] - gain[i] * (parting + rollLever * rolling + pitchLever * pitching);
        if ((loaded & (1 << i)) === 0) {
          impulses[i] = 0;
          if (impulse > mostWanted) {
            mostWanted = impulse;
            entering = i;
          }
          continue;
        }
        if (impulse < mostPull) {
          mostPull = impulse;
          leaving = i;
        }
        impulses[i] = impulse;
        push += impulse;
        roll += impulse * rollLever;
        pitch += impulse * pitchLever;
      }
      if (leaving >= 0) loaded ^= 1 << leaving;
      else if (mostWanted > IDLE_SHARE * push && round < ROUNDS_WITH_ENTRY) loaded |= 1 << entering;
      else {
        change.x = pushBefore + push;
        change.y = rollBefore + roll;
        change.z = pitchBefore + pitch;
        return;
      }
    }
  }

  /** Stores (1 + W·H)⁻¹·W, which is symmetric, and is defined even where W is singular, as for a body that cannot turn. */
  private factor(
    rows: Float64Array,
    patches: Float64Array,
    at: number,
    first: number,
    count: number,
    key: number,
  ): void {
    let h00 = 0;
    let h01 = 0;
    let h02 = 0;
    let h11 = 0;
    let h12 = 0;
    let h22 = 0;
    for (let i = 0, row = first; i < count; i++, row += Row.ROW_SIZE) {
      if ((key & (1 << i)) === 0) continue;
      const gain = this.gain[i];
      const roll = rows[row + Row.LEVER];
      const pitch = rows[row + Row.LEVER + 1];
      h00 += gain;
      h01 += gain * roll;
      h02 += gain * pitch;
      h11 += gain * roll * roll;
      h12 += gain * roll * pitch;
      h22 += gain * pitch * pitch;
    }
    const w00 = patches[at + Row.RESPONSE];
    const w01 = patches[at + Row.RESPONSE + 1];
    const w02 = patches[at + Row.RESPONSE + 2];
    const w11 = patches[at + Row.RESPONSE + 3];
    const w12 = patches[at + Row.RESPONSE + 4];
    const w22 = patches[at + Row.RESPONSE + 5];
    const m00 = 1 + w00 * h00 + w01 * h01 + w02 * h02;
    const m01 = w00 * h01 + w01 * h11 + w02 * h12;
    const m02 = w00 * h02 + w01 * h12 + w02 * h22;
    const m10 = w01 * h00 + w11 * h01 + w12 * h02;
    const m11 = 1 + w01 * h01 + w11 * h11 + w12 * h12;
    const m12 = w01 * h02 + w11 * h12 + w12 * h22;
    const m20 = w02 * h00 + w12 * h01 + w22 * h02;
    const m21 = w02 * h01 + w12 * h11 + w22 * h12;
    const m22 = 1 + w02 * h02 + w12 * h12 + w22 * h22;
    // The adjugate.
    const a00 = m11 * m22 - m12 * m21;
    const a01 = m02 * m21 - m01 * m22;
    const a02 = m01 * m12 - m02 * m11;
    const a10 = m12 * m20 - m10 * m22;
    const a11 = m00 * m22 - m02 * m20;
    const a12 = m02 * m10 - m00 * m12;
    const a20 = m10 * m21 - m11 * m20;
    const a21 = m01 * m20 - m00 * m21;
    const a22 = m00 * m11 - m01 * m10;
    const scale = 1 / (m00 * a00 + m01 * a10 + m02 * a20);
    const g = at + Row.LOADED_RESPONSE;
    patches[g] = scale * (a00 * w00 + a01 * w01 + a02 * w02);
    patches[g + 1] = scale * (a00 * w01 + a01 * w11 + a02 * w12);
    patches[g + 2] = scale * (a00 * w02 + a01 * w12 + a02 * w22);
    patches[g + 3] = scale * (a10 * w01 + a11 * w11 + a12 * w12);
    patches[g + 4] = scale * (a10 * w02 + a11 * w12 + a12 * w22);
    patches[g + 5] = scale * (a20 * w02 + a21 * w12 + a22 * w22);
    patches[at + Row.LOADED_KEY] = key;
  }
}
