import { Mat3 } from '../../math/mat3.js';
import { Quat, turnQuaternion, UNTURNED } from '../../math/rotation.js';
import { Vec3 } from '../../math/vec3.js';
import { SHIFT, TURN } from './body-slot.js';
import type { BodyStates } from './body-states.js';
import { ANGLE, DISTANCE, type JointRow } from './joint-row.js';

/** How one body has turned so far in the step. The rows of a joint follow each other, so it remembers the last. */
class Turn {
  slot = -1;
  private readonly rotation = new Mat3();
  private readonly quaternion = new Quat();

  apply(bodies: BodyStates, slot: number, vector: Vec3, out: Vec3): Vec3 {
    if (slot !== this.slot) {
      this.slot = slot;
      turnQuaternion(UNTURNED, bodies.read(slot, TURN, out), this.quaternion);
      this.rotation.fromQuaternion(this.quaternion);
    }
    return this.rotation.apply(vector, out);
  }
}

/**
 * Keeps a row's Jacobian true as its bodies move within the step. With the one that the step began with, a pendulum's
 * pull lags behind its swing and feeds it.
 */
export class JointGeometry {
  /** By how much the last row's error has changed since the step began. */
  change = 0;
  private readonly turnA = new Turn();
  private readonly turnB = new Turn();
  private readonly ofA = new Vec3();
  private readonly ofB = new Vec3();
  private readonly shift = new Vec3();

  constructor(private readonly bodies: BodyStates) {}

  /** To be called whenever the bodies have moved. */
  forget(): void {
    this.turnA.slot = this.turnB.slot = -1;
  }

  follow(row: JointRow): void {
    const { bodies, ofA, ofB, shift } = this;
    bodies.read(row.slotB, SHIFT, shift).subtract(bodies.read(row.slotA, SHIFT, ofA));
    if (row.form === DISTANCE && row.ofA.lengthSquared() + row.ofB.lengthSquared() === 0) {
      this.followSpan(row, shift);
      return;
    }
    this.turnA.apply(bodies, row.slotA, row.ofA, ofA);
    this.turnB.apply(bodies, row.slotB, row.ofB, ofB);
    if (row.form === ANGLE) {
      this.change = row.ofA.dot(row.ofB) - ofA.dot(ofB);
      row.angularA.copy(row.angularB.cross(ofA, ofB)).negate();
      return;
    }
    const axis = row.linearB;
    if (row.form === DISTANCE) this.followSpan(row, shift.add(ofB).subtract(row.ofB).subtract(ofA).add(row.ofA));
    else this.change = shift.dot(axis) + ofB.heightOver(row.ofB, axis) - ofA.heightOver(row.ofA, axis);
    row.angularA.cross(axis, ofA);
    row.angularB.cross(ofB, axis);
  }

  /** `growth` is how far the span's end has moved from its start, and is overwritten. */
  private followSpan(row: JointRow, growth: Vec3): void {
    const span = growth.add(row.span);
    this.change = span.length() - row.span.length();
    row.linearA.copy(row.linearB.copy(span).normalize()).negate();
  }
}
