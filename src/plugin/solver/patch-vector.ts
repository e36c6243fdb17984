import { INVERSE_INERTIA, INVERSE_MASS, INVERSE_PRODUCTS, SPIN, VELOCITY } from './body-states.js';
import { ARM_A, ARM_B, BITANGENT, NORMAL, TANGENT } from './contact-rows.js';

/**
 * Six numbers in the frame of a patch: how B moves against A at its centre, or an impulse on B there. These two kernels
 * are where a step spends its time, so they are written in scalars.
 */
export class PatchVector {
  /** Along the normal and the two tangents. */
  parting = 0;
  slip = 0;
  sideSlip = 0;
  /** About them. */
  twist = 0;
  roll = 0;
  pitch = 0;

  /** `a` and `b` are where the two bodies' velocities or shifts start; their spins or turns follow. */
  measure(bodies: Float64Array, a: number, b: number, patches: Float64Array, at: number): void {
    const wAx = bodies[a + 3];
    const wAy = bodies[a + 4];
    const wAz = bodies[a + 5];
    const wBx = bodies[b + 3];
    const wBy = bodies[b + 4];
    const wBz = bodies[b + 5];
    const rAx = patches[at + ARM_A];
    const rAy = patches[at + ARM_A + 1];
    const rAz = patches[at + ARM_A + 2];
    const rBx = patches[at + ARM_B];
    const rBy = patches[at + ARM_B + 1];
    const rBz = patches[at + ARM_B + 2];
    const vx = bodies[b] - bodies[a] + (wBy * rBz - wBz * rBy) - (wAy * rAz - wAz * rAy);
    const vy = bodies[b + 1] - bodies[a + 1] + (wBz * rBx - wBx * rBz) - (wAz * rAx - wAx * rAz);
    const vz = bodies[b + 2] - bodies[a + 2] + (wBx * rBy - wBy * rBx) - (wAx * rAy - wAy * rAx);
    const wx = wBx - wAx;
    const wy = wBy - wAy;
    const wz = wBz - wAz;
    const n = at + NORMAL;
    const t = at + TANGENT;
    const u = at + BITANGENT;
    this.parting = vx * patches[n] + vy * patches[n + 1] + vz * patches[n + 2];
    this.twist = wx * patches[n] + wy * patches[n + 1] + wz * patches[n + 2];
    this.slip = vx * patches[t] + vy * patches[t + 1] + vz * patches[t + 2];
    this.roll = wx * patches[t] + wy * patches[t + 1] + wz * patches[t + 2];
    this.sideSlip = vx * patches[u] + vy * patches[u + 1] + vz * patches[u + 2];
    this.pitch = wx * patches[u] + wy * patches[u + 1] + wz * patches[u + 2];
  }

  /** As `measure`, but only the parting and the two tilts. */
  measureRise(bodies: Float64Array, a: number, b: number, patches: Float64Array, at: number): void {
    const nx = patches[at + NORMAL];
    const ny = patches[at + NORMAL + 1];
    const nz = patches[at + NORMAL + 2];
    const wx = bodies[b + 3] - bodies[a + 3];
    const wy = bodies[b + 4] - bodies[a + 4];
    const wz = bodies[b + 5] - bodies[a + 5];
    this.parting = riseOf(bodies, b, patches, at + ARM_B, nx, ny, nz) - riseOf(bodies, a, patches, at + ARM_A, nx, ny, nz);
    this.roll = wx * patches[at + TANGENT] + wy * patches[at + TANGENT + 1] + wz * patches[at + TANGENT + 2];
    this.pitch = wx * patches[at + BITANGENT] + wy * patches[at + BITANGENT + 1] + wz * patches[at + BITANGENT + 2];
  }

  /** Applies itself as an impulse to B, and its opposite to A. `a` and `b` are where their slots start. */
  apply(bodies: Float64Array, a: number, b: number, patches: Float64Array, at: number): void {
    const { parting, slip, sideSlip, twist, roll, pitch } = this;
    const n = at + NORMAL;
    const t = at + TANGENT;
    const u = at + BITANGENT;
    let px = parting * patches[n] + slip * patches[t] + sideSlip * patches[u];
    let py = parting * patches[n + 1] + slip * patches[t + 1] + sideSlip * patches[u + 1];
    let pz = parting * patches[n + 2] + slip * patches[t + 2] + sideSlip * patches[u + 2];
    let mx = twist * patches[n] + roll * patches[t] + pitch * patches[u];
    let my = twist * patches[n + 1] + roll * patches[t + 1] + pitch * patches[u + 1];
    let mz = twist * patches[n + 2] + roll * patches[t + 2] + pitch * patches[u + 2];
    for (let side = 0, body = b, arm = at + ARM_B; side < 2; side++, body = a, arm = at + ARM_A) {
      if (body !== 0) {
        const lx = mx + patches[arm + 1] * pz - patches[arm + 2] * py;
        const ly = my + patches[arm + 2] * px - patches[arm] * pz;
        const lz = mz + patches[arm] * py - patches[arm + 1] * px;
        const xy = bodies[body + INVERSE_PRODUCTS];
        const xz = bodies[body + INVERSE_PRODUCTS + 1];
        const yz = bodies[body + INVERSE_PRODUCTS + 2];
        bodies[body + VELOCITY] += bodies[body + INVERSE_MASS] * px;
        bodies[body + VELOCITY + 1] += bodies[body + INVERSE_MASS + 1] * py;
        bodies[body + VELOCITY + 2] += bodies[body + INVERSE_MASS + 2] * pz;
        bodies[body + SPIN] += bodies[body + INVERSE_INERTIA] * lx + xy * ly + xz * lz;
        bodies[body + SPIN + 1] += xy * lx + bodies[body + INVERSE_INERTIA + 1] * ly + yz * lz;
        bodies[body + SPIN + 2] += xz * lx + yz * ly + bodies[body + INVERSE_INERTIA + 2] * lz;
      }
      px = -px;
      py = -py;
      pz = -pz;
      mx = -mx;
      my = -my;
      mz = -mz;
    }
  }
}

/** How the point at an arm moves along a normal, given where a body's velocity and spin, or shift and turn, start. */
function riseOf(bodies: Float64Array, body: number, patches: Float64Array, arm: number, nx: number, ny: number, nz: number): number {
  const x = patches[arm];
  const y = patches[arm + 1];
  const z = patches[arm + 2];
  const wx = bodies[body + 3];
  const wy = bodies[body + 4];
  const wz = bodies[body + 5];
  return (bodies[body] + wy * z - wz * y) * nx + (bodies[body + 1] + wz * x - wx * z) * ny + (bodies[body + 2] + wx * y - wy * x) * nz;
}
