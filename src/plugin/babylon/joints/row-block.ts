import { Body } from 'cannon-es';
import type { Pool } from '../../../math/buffers.js';
import { DEPENDENT_ROW } from '../../../math/tolerances.js';
import { Vec3 } from '../../../math/vec3.js';
import type { JointRow } from '../../solver/joint-row.js';

const MOST_LOCKS = 7;

/**
 * The rows of one joint, made independent of its locked ones by Gram–Schmidt in the metric of the inverse mass. The
 * solver takes one row at a time, and would otherwise need many sweeps for a small body on a long arm, or a motor on a door.
 */
export class RowBlock {
  private readonly rows: JointRow[] = [];
  /** For each row, its place in `forces`; and how much of each lock before it was taken out of it. */
  private readonly keys: number[] = [];
  private readonly shares: Float64Array;
  /** Under each key, the force of the row as it was given, before anything was taken out. */
  private readonly forces: Float64Array;
  private readonly lockYieldings = new Float64Array(MOST_LOCKS);
  private count = 0;
  private lockCount = 0;
  private readonly spinA = new Vec3();
  private readonly spinB = new Vec3();

  constructor(
    private readonly a: Body,
    private readonly b: Body,
    keyCount: number,
  ) {
    this.forces = new Float64Array(keyCount);
    this.shares = new Float64Array(keyCount * MOST_LOCKS);
  }

  /** Whether the last row is the only one so far, and so is not mixed with any other. */
  get isFirst(): boolean {
    return this.count === 1;
  }

  clear(): void {
    this.count = this.lockCount = 0;
  }

  forget(): void {
    this.forces.fill(0);
  }

  /** A row with no error, target, softness or bounds. Its Jacobian must be filled in before `separate`. */
  next(list: Pool<JointRow>, key: number): JointRow {
    const row = (this.rows[this.count] = list.next());
    this.keys[this.count++] = key;
    row.error = row.targetSpeed = row.recoveryRate = row.fluidity = 0;
    row.minForce = -Infinity;
    row.maxForce = Infinity;
    row.lastForce = this.forces[key];
    return row;
  }

  /** Frees the last row from the locks, which must come first. Returns J·M⁻¹·Jᵀ of what is left. */
  separate(isLock: boolean): number {
    const index = this.count - 1;
    const row = this.rows[index];
    const whole = this.product(row, row);
    for (let j = 0; j < this.lockCount; j++) {
      const lock = this.rows[j];
      const share = this.lockYieldings[j] > 0 ? this.product(row, lock) / this.lockYieldings[j] : 0;
      this.shares[index * MOST_LOCKS + j] = share;
      addJacobian(row, lock, -share);
      if (isLock) row.error -= share * lock.error;
      lock.lastForce += share * row.lastForce;
    }
    let yielding = this.product(row, row);
    if (yielding <= DEPENDENT_ROW * whole) {
      addJacobian(row, row, -1);
      yielding = 0;
    }
    if (isLock) this.lockYieldings[this.lockCount++] = yielding;
    return yielding;
  }

  /** Takes back the last row, which is no lock and has no force. */
  dropLast(list: Pool<JointRow>): void {
    this.count--;
    list.removeAt(list.count - 1);
  }

  /** Keeps the solver's forces for the next step's warm start. */
  save(): void {
    const { rows, forces, keys } = this;
    this.forget();
    for (let i = this.count - 1; i >= 0; i--) {
      forces[keys[i]] += rows[i].lastForce;
      for (let j = Math.min(i, this.lockCount) - 1; j >= 0; j--)
        forces[keys[j]] -= this.shares[i * MOST_LOCKS + j] * forces[keys[i]];
    }
  }

  private product(first: JointRow, second: JointRow): number {
    const { a, b } = this;
    let sum = 0;
    if (a.type === Body.DYNAMIC)
      sum += a.invMass * first.linearA.dot(second.linearA) + spinOf(a, first.angularA, this.spinA).dot(second.angularA);
    if (b.type === Body.DYNAMIC)
      sum += b.invMass * first.linearB.dot(second.linearB) + spinOf(b, first.angularB, this.spinB).dot(second.angularB);
    return sum;
  }
}

function spinOf({ invInertiaWorld: { elements: e } }: Body, { x, y, z }: Vec3, out: Vec3): Vec3 {
  return out.set(e[0] * x + e[1] * y + e[2] * z, e[3] * x + e[4] * y + e[5] * z, e[6] * x + e[7] * y + e[8] * z);
}

function addJacobian(row: JointRow, other: JointRow, factor: number): void {
  row.linearA.addScaled(other.linearA, factor);
  row.angularA.addScaled(other.angularA, factor);
  row.linearB.addScaled(other.linearB, factor);
  row.angularB.addScaled(other.angularB, factor);
}
