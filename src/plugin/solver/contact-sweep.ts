import { INVERSE_INERTIA, INVERSE_MASS, INVERSE_PRODUCTS, SHIFT, SPIN, TURN, VELOCITY } from './body-states.js';
import * as Row from './contact-rows.js';
import type { Softness } from './softness.js';

/**
 * One Gauss–Seidel sweep over all contacts. This is where a step spends its time, so the two bodies of a group are held
 * in scalars, and a spring's normal and friction impulses are found together and applied once.
 *
 * A pushing sweep drives overlaps apart. A relaxing one follows the move, and takes back the speed that the push added.
 */
export function sweepContacts(contacts: Row.ContactRows, bodies: Float64Array, soft: Softness, pushes: boolean): void {
  const { rows, links, groups, groupCount } = contacts;
  const { h, pushRate, maxPush, massShare, impulseShare } = soft;
  const perH = 1 / h;
  for (let group = 0; group < groupCount; group++) {
    const a = links[group * Row.LINK_SIZE + Row.BODY_A];
    const b = links[group * Row.LINK_SIZE + Row.BODY_B];
    const end = links[group * Row.LINK_SIZE + Row.END_ROW];
    const at = group * Row.GROUP_SIZE;
    const friction = groups[at + Row.FRICTION];
    let vAx = bodies[a + VELOCITY];
    let vAy = bodies[a + VELOCITY + 1];
    let vAz = bodies[a + VELOCITY + 2];
    let wAx = bodies[a + SPIN];
    let wAy = bodies[a + SPIN + 1];
    let wAz = bodies[a + SPIN + 2];
    let vBx = bodies[b + VELOCITY];
    let vBy = bodies[b + VELOCITY + 1];
    let vBz = bodies[b + VELOCITY + 2];
    let wBx = bodies[b + SPIN];
    let wBy = bodies[b + SPIN + 1];
    let wBz = bodies[b + SPIN + 2];

    for (let row = links[group * Row.LINK_SIZE + Row.FIRST_ROW]; row < end; row += Row.ROW_SIZE) {
      const rAx = rows[row + Row.ARM_A];
      const rAy = rows[row + Row.ARM_A + 1];
      const rAz = rows[row + Row.ARM_A + 2];
      const rBx = rows[row + Row.ARM_B];
      const rBy = rows[row + Row.ARM_B + 1];
      const rBz = rows[row + Row.ARM_B + 2];
      const nx = rows[row + Row.AXIS];
      const ny = rows[row + Row.AXIS + 1];
      const nz = rows[row + Row.AXIS + 2];
      const vx = vBx - vAx + (wBy * rBz - wBz * rBy) - (wAy * rAz - wAz * rAy);
      const vy = vBy - vAy + (wBz * rBx - wBx * rBz) - (wAz * rAx - wAx * rAz);
      const vz = vBz - vAz + (wBx * rBy - wBy * rBx) - (wAx * rAy - wAy * rAx);
      const parting = vx * nx + vy * ny + vz * nz;

      if (!pushes) {
        const x = bodies[b + SHIFT] - bodies[a + SHIFT] + turnedX(bodies, b, rBy, rBz) - turnedX(bodies, a, rAy, rAz);
        const y =
          bodies[b + SHIFT + 1] - bodies[a + SHIFT + 1] + turnedY(bodies, b, rBx, rBz) - turnedY(bodies, a, rAx, rAz);
        const z =
          bodies[b + SHIFT + 2] - bodies[a + SHIFT + 2] + turnedZ(bodies, b, rBx, rBy) - turnedZ(bodies, a, rAx, rAy);
        rows[row + Row.GAP] = rows[row + Row.FIRST_GAP] + x * nx + y * ny + z * nz;
      }
      const gap = rows[row + Row.GAP];
      const mass = rows[row + Row.NORMAL_MASS];
      const rate = rows[row + Row.SPRING_RATE];
      const old = rows[row + Row.IMPULSE];
      let impulse = old;
      if (rate === 0) {
        if (gap > 0) impulse -= mass * (parting + gap * perH);
        else if (!pushes) impulse -= mass * parting;
        else impulse -= massShare * mass * (parting + Math.max(pushRate * gap, -maxPush)) + impulseShare * old;
      } else if (pushes) {
        const damping = rate * (lookAhead(rate, mass, h) + groups[at + Row.DISSIPATION] * Math.max(-gap, 0));
        impulse -= (mass * (h * (rate * gap + damping * parting) + old)) / (mass + h * damping);
      }
      if (!(impulse > 0)) {
        if (old === 0) continue;
        impulse = 0;
      }
      const push = impulse - old;
      rows[row + Row.IMPULSE] = impulse;
      if (!pushes) rows[row + Row.TOTAL_IMPULSE] += impulse;

      const slidingMass = rows[row + Row.SLIDING_MASS];
      const oldX = rows[row + Row.FRICTION_IMPULSE];
      const oldY = rows[row + Row.FRICTION_IMPULSE + 1];
      const oldZ = rows[row + Row.FRICTION_IMPULSE + 2];
      let gripX = oldX - slidingMass * (vx - parting * nx + push * rows[row + Row.COUPLING]);
      let gripY = oldY - slidingMass * (vy - parting * ny + push * rows[row + Row.COUPLING + 1]);
      let gripZ = oldZ - slidingMass * (vz - parting * nz + push * rows[row + Row.COUPLING + 2]);
      const limit = friction * impulse;
      const gripSquared = gripX * gripX + gripY * gripY + gripZ * gripZ;
      if (gripSquared > limit * limit) {
        const share = limit / Math.sqrt(gripSquared);
        gripX *= share;
        gripY *= share;
        gripZ *= share;
      }
      rows[row + Row.FRICTION_IMPULSE] = gripX;
      rows[row + Row.FRICTION_IMPULSE + 1] = gripY;
      rows[row + Row.FRICTION_IMPULSE + 2] = gripZ;

      let twist = 0;
      const twistArm = groups[at + Row.TWIST_ARM];
      if (twistArm > 0) {
        const oldTwist = groups[at + Row.TWIST_IMPULSE];
        const spin = (wBx - wAx) * nx + (wBy - wAy) * ny + (wBz - wAz) * nz;
        const wanted = oldTwist - groups[at + Row.TWIST_MASS] * spin;
        const most = limit * twistArm;
        twist = (groups[at + Row.TWIST_IMPULSE] = wanted > most ? most : wanted < -most ? -most : wanted) - oldTwist;
      }

      const px = push * nx + gripX - oldX;
      const py = push * ny + gripY - oldY;
      const pz = push * nz + gripZ - oldZ;
      vAx -= bodies[a + INVERSE_MASS] * px;
      vAy -= bodies[a + INVERSE_MASS + 1] * py;
      vAz -= bodies[a + INVERSE_MASS + 2] * pz;
      vBx += bodies[b + INVERSE_MASS] * px;
      vBy += bodies[b + INVERSE_MASS + 1] * py;
      vBz += bodies[b + INVERSE_MASS + 2] * pz;
      const lAx = rAy * pz - rAz * py + twist * nx;
      const lAy = rAz * px - rAx * pz + twist * ny;
      const lAz = rAx * py - rAy * px + twist * nz;
      wAx -= spinX(bodies, a, lAx, lAy, lAz);
      wAy -= spinY(bodies, a, lAx, lAy, lAz);
      wAz -= spinZ(bodies, a, lAx, lAy, lAz);
      const lBx = rBy * pz - rBz * py + twist * nx;
      const lBy = rBz * px - rBx * pz + twist * ny;
      const lBz = rBx * py - rBy * px + twist * nz;
      wBx += spinX(bodies, b, lBx, lBy, lBz);
      wBy += spinY(bodies, b, lBx, lBy, lBz);
      wBz += spinZ(bodies, b, lBx, lBy, lBz);
    }

    bodies[a + VELOCITY] = vAx;
    bodies[a + VELOCITY + 1] = vAy;
    bodies[a + VELOCITY + 2] = vAz;
    bodies[a + SPIN] = wAx;
    bodies[a + SPIN + 1] = wAy;
    bodies[a + SPIN + 2] = wAz;
    bodies[b + VELOCITY] = vBx;
    bodies[b + VELOCITY + 1] = vBy;
    bodies[b + VELOCITY + 2] = vBz;
    bodies[b + SPIN] = wBx;
    bodies[b + SPIN + 1] = wBy;
    bodies[b + SPIN + 2] = wBz;
  }
}

/**
 * How many seconds ahead a soft spring's force is taken. A whole substep is backward Euler, which is always stable but
 * eats energy; a spring that the substep resolves well needs far less.
 */
function lookAhead(rate: number, mass: number, h: number): number {
  return h * Math.min(0.25 + (4 * rate * h * h) / mass, 1);
}

// The parts of turn × arm, for the body whose slot starts at `at`.
const turnedX = (bodies: Float64Array, at: number, y: number, z: number): number =>
  bodies[at + TURN + 1] * z - bodies[at + TURN + 2] * y;
const turnedY = (bodies: Float64Array, at: number, x: number, z: number): number =>
  bodies[at + TURN + 2] * x - bodies[at + TURN] * z;
const turnedZ = (bodies: Float64Array, at: number, x: number, y: number): number =>
  bodies[at + TURN] * y - bodies[at + TURN + 1] * x;

// The parts of its inverse inertia times an angular impulse.
const spinX = (bodies: Float64Array, at: number, x: number, y: number, z: number): number =>
  bodies[at + INVERSE_INERTIA] * x + bodies[at + INVERSE_PRODUCTS] * y + bodies[at + INVERSE_PRODUCTS + 1] * z;
const spinY = (bodies: Float64Array, at: number, x: number, y: number, z: number): number =>
  bodies[at + INVERSE_PRODUCTS] * x + bodies[at + INVERSE_INERTIA + 1] * y + bodies[at + INVERSE_PRODUCTS + 2] * z;
const spinZ = (bodies: Float64Array, at: number, x: number, y: number, z: number): number =>
  bodies[at + INVERSE_PRODUCTS + 1] * x + bodies[at + INVERSE_PRODUCTS + 2] * y + bodies[at + INVERSE_INERTIA + 2] * z;
