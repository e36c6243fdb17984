import { Pool, withRoom } from '../../math/buffers.js';
import { Vec3 } from '../../math/vec3.js';
import { INVERSE_MASS, SHIFT, SLOT_SIZE, VELOCITY } from './body-slot.js';
import type { BodyStates } from './body-states.js';
import { JointGeometry } from './joint-geometry.js';
import { FIXED, JointRow } from './joint-row.js';

/** A row's numbers by their offset in it: J for A and for B, then M⁻¹Jᵀ likewise. */
const JACOBIAN = 0;
const RESPONSE = 12;
const ERROR = 24;
const TARGET = 25;
const RATE = 26;
const COMPLIANCE = 27;
const MASS = 28;
const LEAST = 29;
const MOST = 30;
const IMPULSE = 31;
const ROW_SIZE = 32;

/**
 * Sweeps that have not converged act late, and a long chain with a heavy end would ring for ever. It cannot if each row
 * gives, as a share of its own inverse mass, by about the share of its error that it makes good in a pass.
 */
const GIVE_OVER_RECOVERY = 0.75;

/** The joint equations of one step. */
export class JointRows {
  readonly list = new Pool(() => new JointRow());
  private h = 0;
  private rows = new Float64Array(0);
  private slots = new Int32Array(0);
  private readonly response = new Vec3();
  private readonly geometry: JointGeometry;

  constructor(private readonly bodies: BodyStates) {
    this.geometry = new JointGeometry(bodies);
  }

  clear(): void {
    for (let i = 0; i < this.list.count; i++) this.list.at(i).form = FIXED;
    this.list.clear();
  }

  load(h: number): void {
    const { list } = this;
    this.h = h;
    const rows = (this.rows = withRoom(this.rows, list.count * ROW_SIZE));
    this.slots = withRoom(this.slots, 2 * list.count);
    for (let i = 0; i < list.count; i++) {
      const row = list.at(i);
      const at = i * ROW_SIZE;
      this.slots[2 * i] = row.slotA * SLOT_SIZE;
      this.slots[2 * i + 1] = row.slotB * SLOT_SIZE;
      rows[at + ERROR] = row.error;
      rows[at + TARGET] = row.targetSpeed;
      rows[at + RATE] = Math.min(row.recoveryRate, 1 / h);
      this.loadJacobian(i);
      rows[at + LEAST] = h * row.minForce;
      rows[at + MOST] = h * row.maxForce;
      rows[at + IMPULSE] = rows[at + MASS] > 0 ? h * Math.max(row.minForce, Math.min(row.lastForce, row.maxForce)) : 0;
      row.force = 0;
    }
  }

  warmStart(): void {
    for (let i = 0; i < this.list.count; i++) this.apply(i, this.rows[i * ROW_SIZE + IMPULSE]);
  }

  /** Sweeps there and back, so that a pull travels the length of a chain whichever end it starts from. */
  sweep(): void {
    for (let i = 0; i < this.list.count; i++) this.solve(i);
    for (let i = this.list.count - 1; i >= 0; i--) this.solve(i);
  }

  /** Starts a later pass, once the last one's impulses have been repeated: the rows follow the bodies' move. */
  followMove(): void {
    const { rows, geometry, list } = this;
    geometry.forget();
    for (let i = 0; i < list.count; i++) {
      const row = list.at(i);
      const at = i * ROW_SIZE;
      row.error -= this.h * row.targetSpeed;
      if (row.form === FIXED) {
        rows[at + ERROR] = row.error + this.project(i, this.bodies.data, SHIFT);
        continue;
      }
      geometry.follow(row);
      rows[at + ERROR] = row.error + geometry.change;
      this.apply(i, -rows[at + IMPULSE]);
      this.loadJacobian(i);
      this.apply(i, rows[at + IMPULSE]);
    }
  }

  /** Ends a pass of a step of `dt` seconds. */
  book(dt: number): void {
    for (let i = 0; i < this.list.count; i++) {
      const row = this.list.at(i);
      row.force += this.rows[i * ROW_SIZE + IMPULSE] / dt;
      row.lastForce = this.rows[i * ROW_SIZE + IMPULSE] / this.h;
    }
  }

  private loadJacobian(index: number): void {
    const { rows, h } = this;
    const row = this.list.at(index);
    const at = index * ROW_SIZE;
    const yielding =
      this.loadSide(at, row.slotA, row.linearA, row.angularA) +
      this.loadSide(at + 6, row.slotB, row.linearB, row.angularB);
    const leastCompliance = row.form === FIXED ? 0 : GIVE_OVER_RECOVERY * rows[at + RATE] * h * yielding;
    rows[at + COMPLIANCE] = Math.max(row.fluidity / h, leastCompliance);
    rows[at + MASS] = yielding > 0 ? 1 / (yielding + rows[at + COMPLIANCE]) : 0;
  }

  private loadSide(at: number, slot: number, linear: Vec3, angular: Vec3): number {
    const { rows, bodies, response } = this;
    linear.write(rows, at + JACOBIAN);
    angular.write(rows, at + JACOBIAN + 3);
    bodies
      .read(slot, INVERSE_MASS, response)
      .multiply(linear)
      .write(rows, at + RESPONSE);
    const yielding = response.dot(linear);
    bodies.spinFrom(slot, angular, response).write(rows, at + RESPONSE + 3);
    return yielding + response.dot(angular);
  }

  private solve(index: number): void {
    const { rows } = this;
    const at = index * ROW_SIZE;
    const old = rows[at + IMPULSE];
    const excess =
      this.project(index, this.bodies.data, VELOCITY) - rows[at + TARGET] + rows[at + RATE] * rows[at + ERROR];
    const wanted = old - rows[at + MASS] * (excess + rows[at + COMPLIANCE] * old);
    rows[at + IMPULSE] = Math.max(rows[at + LEAST], Math.min(wanted, rows[at + MOST]));
    this.apply(index, rows[at + IMPULSE] - old);
  }

  /** J times the bodies' velocities and spins, or times their shifts and turns. */
  private project(index: number, data: Float64Array, field: number): number {
    const { rows, slots } = this;
    const at = index * ROW_SIZE + JACOBIAN;
    const a = slots[2 * index] + field;
    const b = slots[2 * index + 1] + field;
    let sum = 0;
    for (let i = 0; i < 6; i++) sum += rows[at + i] * data[a + i] + rows[at + 6 + i] * data[b + i];
    return sum;
  }

  private apply(index: number, impulse: number): void {
    const { rows, slots } = this;
    const { data } = this.bodies;
    const at = index * ROW_SIZE + RESPONSE;
    for (let i = 0; i < 6; i++) {
      data[slots[2 * index] + VELOCITY + i] += impulse * rows[at + i];
      data[slots[2 * index + 1] + VELOCITY + i] += impulse * rows[at + 6 + i];
    }
  }
}
