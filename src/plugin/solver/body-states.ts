import { withRoom } from '../../math/buffers.js';
import type { Mat3 } from '../../math/mat3.js';
import type { Vec3 } from '../../math/vec3.js';
import type { Region } from './arena.js';
import {
  ACCELERATION,
  ANGULAR_ACCELERATION,
  CENTER,
  INVERSE_INERTIA,
  INVERSE_MASS,
  INVERSE_PRODUCTS,
  PREVIOUS,
  SHIFT,
  SLOT_SIZE,
  SPIN,
  VELOCITY,
} from './body-slot.js';

/** The bodies that move in one step, side by side in one array. */
export class BodyStates {
  count = 1;
  private driven = new Int32Array(16);
  private drivenCount = 0;

  constructor(readonly region: Region) {
    region.reserve(8 * SLOT_SIZE);
  }

  get data(): Float64Array {
    return this.region.numbers;
  }

  clear(): void {
    this.count = 1;
    this.drivenCount = 0;
    this.data.fill(0, 0, SLOT_SIZE);
  }

  /** Returns the slot of a body that nothing can push, until it is given a mass. */
  add(center: Vec3, velocity: Vec3, spin: Vec3): number {
    const slot = this.count++;
    this.region.reserve(8 * SLOT_SIZE * this.count);
    const { data } = this;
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
}
