import { withRoom } from '../../math/buffers.js';
import type { Mat3 } from '../../math/mat3.js';
import type { Vec3 } from '../../math/vec3.js';

/** The slot that all bodies which stand still share. */
export const FIXED_SLOT = 0;

/** A slot's numbers, all in world axes, by their offset in it. */
export const VELOCITY = 0;
export const SPIN = 3;
/** How far the centre of mass has moved in this step, and how the body has turned about it (axis times angle). */
export const SHIFT = 6;
export const TURN = 9;
/** One inverse mass to an axis, so that an axis can be locked. */
export const INVERSE_MASS = 12;
/** The symmetric inverse inertia: its diagonal xx, yy, zz, and then xy, xz, yz. */
export const INVERSE_INERTIA = 15;
export const INVERSE_PRODUCTS = 18;
export const CENTER = 21;
const ACCELERATION = 24;
const ANGULAR_ACCELERATION = 27;
/** Velocity and spin at the start of the pass. */
const PREVIOUS = 30;
export const SLOT_SIZE = 36;

/** The bodies that move in one step, side by side in one array. */
export class BodyStates {
  count = 1;
  data = new Float64Array(64 * SLOT_SIZE);
  private driven = new Int32Array(16);
  private drivenCount = 0;

  clear(): void {
    this.count = 1;
    this.drivenCount = 0;
    this.data.fill(0, 0, SLOT_SIZE);
  }

  /** Returns the slot of a body that nothing can push, until it is given a mass. */
  add(center: Vec3, velocity: Vec3, spin: Vec3): number {
    const slot = this.count++;
    const data = (this.data = withRoom(this.data, this.count * SLOT_SIZE));
    for (let i = slot * SLOT_SIZE + SHIFT; i < slot * SLOT_SIZE + PREVIOUS; i++) data[i] = 0;
    this.write(slot, CENTER, center);
    this.write(slot, VELOCITY, velocity);
    this.write(slot, SPIN, spin);
    return slot;
  }

  setMass(slot: number, inverseMass: Vec3, inverseInertia: Mat3): void {
    const { data } = this;
    const at = slot * SLOT_SIZE;
    this.write(slot, INVERSE_MASS, inverseMass);
    data[at + INVERSE_INERTIA] = inverseInertia.xx;
    data[at + INVERSE_INERTIA + 1] = inverseInertia.yy;
    data[at + INVERSE_INERTIA + 2] = inverseInertia.zz;
    data[at + INVERSE_PRODUCTS] = inverseInertia.xy;
    data[at + INVERSE_PRODUCTS + 1] = inverseInertia.xz;
    data[at + INVERSE_PRODUCTS + 2] = inverseInertia.yz;
  }

  setAcceleration(slot: number, linear: Vec3, angular: Vec3): void {
    this.write(slot, ACCELERATION, linear);
    this.write(slot, ANGULAR_ACCELERATION, angular);
  }

  /** Says that the user pushes a body, by forces or impulses that may depend on where it is. */
  markDriven(slot: number): void {
    this.driven = withRoom(this.driven, this.drivenCount + 1);
    this.driven[this.drivenCount++] = slot;
  }

  read(slot: number, field: number, out: Vec3): Vec3 {
    return out.read(this.data, slot * SLOT_SIZE + field);
  }

  write(slot: number, field: number, value: Vec3): void {
    value.write(this.data, slot * SLOT_SIZE + field);
  }

  readAcceleration(slot: number, out: Vec3): Vec3 {
    return this.read(slot, ACCELERATION, out);
  }

  /** The change of spin that an angular impulse makes. */
  spinFrom(slot: number, { x, y, z }: Vec3, out: Vec3): Vec3 {
    const { data } = this;
    const diagonal = slot * SLOT_SIZE + INVERSE_INERTIA;
    const products = slot * SLOT_SIZE + INVERSE_PRODUCTS;
    out.x = data[diagonal] * x + data[products] * y + data[products + 1] * z;
    out.y = data[products] * x + data[diagonal + 1] * y + data[products + 2] * z;
    out.z = data[products + 1] * x + data[products + 2] * y + data[diagonal + 2] * z;
    return out;
  }

  /** Starts the first pass: the loads act for `h` seconds. */
  accelerate(h: number): void {
    const { data } = this;
    for (let at = SLOT_SIZE; at < this.count * SLOT_SIZE; at += SLOT_SIZE) {
      for (let i = 0; i < 6; i++) {
        data[at + PREVIOUS + i] = data[at + VELOCITY + i];
        data[at + VELOCITY + i] += h * data[at + ACCELERATION + i];
      }
    }
  }

  /**
   * A spring's force is worked out once a step. Spread over the passes it comes late, and feeds the swing; cannon-es
   * gives it all at the start, which keeps the energy. So a driven body gets at the start, and not in the later passes,
   * that part of its loads which the warm start has not taken up.
   */
  leadDriven(h: number, passes: number): void {
    const { data } = this;
    for (let index = 0; index < this.drivenCount; index++) {
      const at = this.driven[index] * SLOT_SIZE;
      const turning = data[at + INVERSE_INERTIA] + data[at + INVERSE_INERTIA + 1] + data[at + INVERSE_INERTIA + 2];
      const moving = data[at + INVERSE_MASS] + data[at + INVERSE_MASS + 1] + data[at + INVERSE_MASS + 2];
      // Weighted by mass, a change that the loads cause by themselves or along a constraint has both sums equal.
      let alongLoads = 0;
      let square = 0;
      for (let i = 0; i < 6; i++) {
        const change = data[at + VELOCITY + i] - data[at + PREVIOUS + i];
        const weighted = change * (i < 3 ? turning || 1 : moving || 1);
        alongLoads += weighted * h * data[at + ACCELERATION + i];
        square += weighted * change;
      }
      if (!(alongLoads > 0)) continue;
      for (let i = 0, share = Math.min(alongLoads / square, 1); i < 6; i++) {
        const lead = share * (data[at + VELOCITY + i] - data[at + PREVIOUS + i]);
        data[at + VELOCITY + i] += (passes - 1) * lead;
        data[at + PREVIOUS + i] += passes * lead;
      }
    }
  }

  /**
   * Starts a later pass. The last one changed each velocity by the loads plus every row's impulse, so making that
   * change again both applies the loads and warm starts all rows, without a pass over them.
   */
  repeatChange(): void {
    const { data } = this;
    for (let at = SLOT_SIZE; at < this.count * SLOT_SIZE; at += SLOT_SIZE) {
      for (let i = 0; i < 6; i++) {
        const velocity = data[at + VELOCITY + i];
        data[at + VELOCITY + i] += velocity - data[at + PREVIOUS + i];
        data[at + PREVIOUS + i] = velocity;
      }
    }
  }

  advance(h: number): void {
    const { data } = this;
    for (let at = SLOT_SIZE; at < this.count * SLOT_SIZE; at += SLOT_SIZE) {
      for (let i = 0; i < 6; i++) data[at + SHIFT + i] += h * data[at + VELOCITY + i];
    }
  }
}
