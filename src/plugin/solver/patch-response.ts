import { INVERSE_INERTIA, INVERSE_MASS, INVERSE_PRODUCTS } from './body-states.js';
import * as Row from './contact-rows.js';

// A patch's freedoms, in the order of their axes in it.
const PARTING = 0;
const SLIP = 1;
const SIDE_SLIP = 2;
const TWIST = 3;
const ROLL = 4;
const PITCH = 5;

/** Share of the larger eigenvalue of the slips' response below which the smaller one is that of a locked axis. */
const LOCKED_SHARE = 1e-6;

/** Works out how the speeds of a patch's freedoms answer impulses along them: J·M⁻¹·Jᵀ. */
export class PatchResponse {
  /** Its lower triangle, six to a row. */
  private readonly matrix = new Float64Array(36);
  /** The angular impulse on the body in hand that a unit impulse along each freedom gives. */
  private readonly moments = new Float64Array(18);

  /** Needs the patch's arms and axes. A lone spring has no use for the tilts. */
  load(bodies: Float64Array, a: number, b: number, patches: Float64Array, at: number, tilts: boolean): void {
    const { matrix: w } = this;
    const size = tilts ? 6 : 4;
    for (let i = 0; i < 6; i++) for (let j = 0; j <= i; j++) w[6 * i + j] = 0;
    if (a !== 0) this.addBody(bodies, a, patches, at, at + Row.ARM_A, size);
    if (b !== 0) this.addBody(bodies, b, patches, at, at + Row.ARM_B, size);

    patches[at + Row.RESPONSE] = w[6 * PARTING + PARTING];
    patches[at + Row.RESPONSE + 1] = w[6 * ROLL + PARTING];
    patches[at + Row.RESPONSE + 2] = w[6 * PITCH + PARTING];
    patches[at + Row.RESPONSE + 3] = w[6 * ROLL + ROLL];
    patches[at + Row.RESPONSE + 4] = w[6 * PITCH + ROLL];
    patches[at + Row.RESPONSE + 5] = w[6 * PITCH + PITCH];
    patches[at + Row.LOADED_KEY] = -1;
    for (let i = 0; i < 3; i++) {
      patches[at + Row.SLIP_FROM_PUSH + i] = w[6 * (SLIP + i) + PARTING];
      patches[at + Row.SLIP_FROM_TILT + i] = w[6 * ROLL + SLIP + i];
      patches[at + Row.SLIP_FROM_TILT + 3 + i] = w[6 * PITCH + SLIP + i];
    }
    patches[at + Row.TWIST_FROM_GRIP] = w[6 * TWIST + SLIP];
    patches[at + Row.TWIST_FROM_GRIP + 1] = w[6 * TWIST + SIDE_SLIP];
    patches[at + Row.TWIST_MASS] = w[6 * TWIST + TWIST] > 0 ? 1 / w[6 * TWIST + TWIST] : 0;
    this.loadSlipMasses(patches, at);
  }

  private loadSlipMasses(patches: Float64Array, at: number): void {
    const xx = this.matrix[6 * SLIP + SLIP];
    const xy = this.matrix[6 * SIDE_SLIP + SLIP];
    const yy = this.matrix[6 * SIDE_SLIP + SIDE_SLIP];
    const largest = (xx + yy + Math.sqrt((xx - yy) * (xx - yy) + 4 * xy * xy)) / 2;
    const mass = largest > 0 ? 1 / largest : 0;
    const determinant = xx * yy - xy * xy;
    const isRegular = determinant > LOCKED_SHARE * largest * largest;
    patches[at + Row.SLIDING_MASS] = mass;
    patches[at + Row.STICKING_MASS] = isRegular ? yy / determinant : mass;
    patches[at + Row.STICKING_MASS + 1] = isRegular ? -xy / determinant : 0;
    patches[at + Row.STICKING_MASS + 2] = isRegular ? xx / determinant : mass;
  }

  private addBody(
    bodies: Float64Array,
    body: number,
    patches: Float64Array,
    at: number,
    arm: number,
    size: number,
  ): void {
    const { matrix, moments } = this;
    for (let i = 0; i < 3; i++) {
      const x = (moments[9 + 3 * i] = patches[at + Row.NORMAL + 3 * i]);
      const y = (moments[10 + 3 * i] = patches[at + Row.NORMAL + 3 * i + 1]);
      const z = (moments[11 + 3 * i] = patches[at + Row.NORMAL + 3 * i + 2]);
      moments[3 * i] = patches[arm + 1] * z - patches[arm + 2] * y;
      moments[3 * i + 1] = patches[arm + 2] * x - patches[arm] * z;
      moments[3 * i + 2] = patches[arm] * y - patches[arm + 1] * x;
      const vx = bodies[body + INVERSE_MASS] * x;
      const vy = bodies[body + INVERSE_MASS + 1] * y;
      const vz = bodies[body + INVERSE_MASS + 2] * z;
      for (let j = 0; j <= i; j++)
        matrix[6 * i + j] += vx * moments[9 + 3 * j] + vy * moments[10 + 3 * j] + vz * moments[11 + 3 * j];
    }
    const xx = bodies[body + INVERSE_INERTIA];
    const yy = bodies[body + INVERSE_INERTIA + 1];
    const zz = bodies[body + INVERSE_INERTIA + 2];
    const xy = bodies[body + INVERSE_PRODUCTS];
    const xz = bodies[body + INVERSE_PRODUCTS + 1];
    const yz = bodies[body + INVERSE_PRODUCTS + 2];
    for (let i = 0; i < size; i++) {
      const x = moments[3 * i];
      const y = moments[3 * i + 1];
      const z = moments[3 * i + 2];
      const wx = xx * x + xy * y + xz * z;
      const wy = xy * x + yy * y + yz * z;
      const wz = xz * x + yz * y + zz * z;
      for (let j = 0; j <= i; j++)
        matrix[6 * i + j] += wx * moments[3 * j] + wy * moments[3 * j + 1] + wz * moments[3 * j + 2];
    }
  }
}
