import {
  PhysicsConstraintAxisLimitMode,
  PhysicsConstraintMotorType,
} from '@babylonjs/core/Physics/v2/IPhysicsEnginePlugin.js';
import { Constraint, type World } from 'cannon-es';
import type { Pool } from '../../../math/buffers.js';
import { Vec3 } from '../../../math/vec3.js';
import type { RowSource } from '../../cannon/joints.js';
import type { JointRow } from '../../solver/joint-row.js';
import type { RigidBody } from '../bodies/rigid-body.js';
import { BRACE_COUNT, Bracing } from './bracing.js';
import type { JointFrames } from './joint-frames.js';
import { ANGULAR, AXIS_COUNT, type AxisSettings, DISTANCE, isAngular, type JointSettings } from './joint-settings.js';
import { RowBlock } from './row-block.js';

/** The rows that an axis may have. */
const [HOLD, LOWER, UPPER, MOTOR, FRICTION, KIND_COUNT] = [0, 1, 2, 3, 4, 5];

/** A rigid joint is a spring on its own effective mass: of this many radians to a pass, and this damping ratio. */
const RIGID_PHASE = Math.PI / 2;
const RIGID_DAMPING_RATIO = 10;
/** As in Havok, a position motor closes an error e at this speed plus this rate times e. */
const SERVO_SPEED = 1;
const SERVO_RATE = 2;
const FULL_TURN = 2 * Math.PI;

/** One pair of bodies under a `PhysicsConstraint`. Every type is the same joint of seven axes, set differently. */
export class Joint extends Constraint implements RowSource {
  declare bodyA: RigidBody;
  declare bodyB: RigidBody;
  private readonly block: RowBlock;
  private readonly bracing: Bracing;
  /** The coordinates, with limited angles followed through whole turns. */
  private readonly values = new Float64Array(AXIS_COUNT);
  private readonly lastTargets = new Float64Array(AXIS_COUNT);
  private readonly direction = new Vec3();
  private twistAxis = 0;
  private isInWorld = false;
  private list!: Pool<JointRow>;
  /** The step and one pass of the solver, in seconds. */
  private dt = 0;
  private h = 0;

  constructor(
    private readonly world: World,
    parent: RigidBody,
    child: RigidBody,
    private readonly settings: JointSettings,
    private readonly frames: JointFrames,
  ) {
    super(parent, child, { wakeUpBodies: false });
    this.block = new RowBlock(parent, child, AXIS_COUNT * KIND_COUNT + BRACE_COUNT);
    this.bracing = new Bracing(this.block, AXIS_COUNT * KIND_COUNT);
    for (const holder of [settings, parent, child]) holder.joints.add(this);
    this.refresh();
  }

  /** Takes in a change of the settings. */
  refresh(isWanted = this.settings.isEnabled): void {
    this.collideConnected = this.settings.collides;
    this.twistAxis = twistAxisOf(this.settings.axes);
    if (isWanted !== this.isInWorld) {
      if (isWanted) this.world.addConstraint(this);
      else this.world.removeConstraint(this);
      this.isInWorld = isWanted;
      this.block.forget();
    }
    this.bodyA.rouse();
    this.bodyB.rouse();
  }

  release(): void {
    this.refresh(false);
    for (const holder of [this.settings, this.bodyA, this.bodyB]) holder.joints.delete(this);
  }

  /** In the frame of that body's node. */
  pivotOn(body: RigidBody): Vec3 {
    return (body === this.bodyA ? this.frames.a : this.frames.b).pivot;
  }

  /** Makes way for a joint that holds `piece`, which has broken from `body` and has its frame. */
  handOver(body: RigidBody, piece: RigidBody): void {
    const [parent, child] = [this.bodyA, this.bodyB].map((end) => (end === body ? piece : end));
    this.release();
    new Joint(this.world, parent, child, this.settings, this.frames);
  }

  /** It has no equations of cannon-es's kind to update. */
  override update(): void {}

  addRows(list: Pool<JointRow>, dt: number, h: number): void {
    const { axes } = this.settings;
    this.list = list;
    this.dt = dt;
    this.h = h;
    this.frames.measure(this.bodyA, this.bodyB, this.twistAxis, dt / 2);
    this.block.clear();
    this.bracing.force.set(0, 0, 0);
    for (let axis = 0; axis < AXIS_COUNT; axis++) this.follow(axis, axes[axis]);
    for (let axis = 0; axis < DISTANCE; axis++) if (this.isLocked(axis)) this.addLock(axis);
    if (this.isLocked(DISTANCE) && heldAt(axes[DISTANCE]) > 0) this.addLock(DISTANCE);
    const hasCone = this.addCone();
    for (let axis = 0; axis < AXIS_COUNT; axis++) {
      if (this.isLocked(axis) && axis !== DISTANCE) continue;
      this.addDrive(axis, axes[axis]);
      const isSwing = isAngular(axis) && axis !== ANGULAR + this.twistAxis;
      if (!(hasCone && isSwing)) this.addLimits(axis, axes[axis]);
    }
    this.bracing.addRows(list, 0, this.bodyA, this.frames.a.arm, dt);
    this.bracing.addRows(list, 1, this.bodyB, this.frames.b.arm, dt);
  }

  takeForces(): void {
    this.block.save();
  }

  /** A distance of zero has no direction, so it is held by the three linear axes. */
  private isLocked(axis: number): boolean {
    const { axes } = this.settings;
    if (axis < ANGULAR && this.isLocked(DISTANCE) && heldAt(axes[DISTANCE]) <= 0) return true;
    // Havok ignores the stiffness of a locked axis, except the distance.
    const ignoresStiffness = axis !== DISTANCE && axes[axis].mode === PhysicsConstraintAxisLimitMode.LOCKED;
    return isHeld(axes[axis]) && (axes[axis].stiffness === 0 || ignoresStiffness);
  }

  private follow(axis: number, { mode, min, max }: AxisSettings): void {
    let value = this.frames.values[axis];
    if (axis === ANGULAR + this.twistAxis && mode === PhysicsConstraintAxisLimitMode.LIMITED) {
      value = this.values[axis] + withinHalfTurn(value - this.values[axis]);
      if (value > max + Math.PI) value = max + withinHalfTurn(value - max);
      if (value < min - Math.PI) value = min + withinHalfTurn(value - min);
    }
    this.values[axis] = value;
  }

  private next(axis: number, kind: number, direction = this.frames.gradients[axis]): JointRow {
    const row = this.block.next(this.list, axis * KIND_COUNT + kind);
    this.frames.fill(row, axis, direction);
    this.bracing.force.addScaled(row.linearB, row.lastForce);
    return row;
  }

  private addLock(axis: number): void {
    const row = this.next(axis, HOLD);
    row.error = this.values[axis] - heldAt(this.settings.axes[axis]);
    if (axis === DISTANCE && this.block.isFirst && this.frames.joinsCenters)
      this.frames.fillRod(row, this.bodyA, this.bodyB);
    this.makeRigid(row, this.block.separate(true));
  }

  private addLimits(axis: number, settings: AxisSettings): void {
    const value = this.values[axis];
    if (settings.mode === PhysicsConstraintAxisLimitMode.FREE || this.isLocked(axis)) return;
    if (isHeld(settings)) {
      const row = this.next(axis, HOLD);
      row.error = value - heldAt(settings);
      this.block.separate(false);
      return this.makeSpring(row, settings);
    }
    const gradient = this.frames.gradients[axis];
    if (settings.min > (axis === DISTANCE ? 0 : -Infinity)) this.addStop(axis, LOWER, gradient, value - settings.min);
    if (settings.max < Infinity)
      this.addStop(axis, UPPER, this.direction.copy(gradient).negate(), settings.max - value);
  }

  /** Pushes along `direction` once `gap` has closed. */
  private addStop(axis: number, kind: number, direction: Vec3, gap: number): void {
    const settings = this.settings.axes[axis];
    // A spring that is slack must not damp.
    if (settings.stiffness > 0 && gap > 0) return;
    const row = this.next(axis, kind, direction);
    const yielding = this.block.separate(false);
    row.error = gap;
    row.minForce = 0;
    if (settings.stiffness > 0) this.makeSpring(row, settings);
    else if (gap > 0) row.recoveryRate = 1 / this.h;
    else this.makeRigid(row, yielding);
  }

  /** Limits on both sides of both swing axes make a cone, elliptic in each quadrant. False if there is none. */
  private addCone(): boolean {
    const j = ANGULAR + ((this.twistAxis + 1) % 3);
    const k = ANGULAR + ((this.twistAxis + 2) % 3);
    const { values, direction } = this;
    const radiusJ = coneRadius(this.settings.axes[j], values[j]);
    const radiusK = coneRadius(this.settings.axes[k], values[k]);
    if (radiusJ === 0 || radiusK === 0) return false;
    const [u, v] = [values[j] / radiusJ, values[k] / radiusK];
    const reach = Math.sqrt(u * u + v * v);
    if (reach === 0) return true;
    const slope = Math.sqrt((u * u) / (radiusJ * radiusJ) + (v * v) / (radiusK * radiusK));
    const { gradients } = this.frames;
    direction
      .copy(gradients[j])
      .scale(-u / (radiusJ * slope))
      .addScaled(gradients[k], -v / (radiusK * slope));
    this.addStop(j, UPPER, direction, ((1 - reach) * reach) / slope);
    return true;
  }

  private addDrive(axis: number, settings: AxisSettings): void {
    const { motor, motorTarget, motorForce, friction } = settings;
    if (friction > 0) this.addBounded(axis, FRICTION, 0, friction);
    if (motor === PhysicsConstraintMotorType.NONE || motorForce === 0) return;
    this.addBounded(
      axis,
      MOTOR,
      motor === PhysicsConstraintMotorType.VELOCITY ? motorTarget : this.servoSpeed(axis, settings),
      motorForce,
    );
  }

  private addBounded(axis: number, kind: number, speed: number, force: number): void {
    const row = this.next(axis, kind);
    this.block.separate(false);
    row.targetSpeed = speed;
    row.minForce = -force;
    row.maxForce = force;
  }

  /** An angular motor also follows a change of its target at once, as far as its torque allows. */
  private servoSpeed(axis: number, { mode, motorTarget }: AxisSettings): number {
    const { dt } = this;
    const wraps = isAngular(axis) && mode === PhysicsConstraintAxisLimitMode.FREE;
    const error = wraps ? withinHalfTurn(motorTarget - this.values[axis]) : motorTarget - this.values[axis];
    const change = isAngular(axis) ? Math.abs(motorTarget - this.lastTargets[axis]) : 0;
    this.lastTargets[axis] = motorTarget;
    return Math.sign(error) * Math.min(Math.abs(error) / dt, change / dt + SERVO_SPEED + SERVO_RATE * Math.abs(error));
  }

  private makeRigid(row: JointRow, yielding: number): void {
    const damping = 2 * RIGID_DAMPING_RATIO + RIGID_PHASE;
    row.recoveryRate = RIGID_PHASE / (this.h * damping);
    row.fluidity = (this.h * yielding) / (RIGID_PHASE * damping);
  }

  /** A damping of h·k is the least at which a pass is stable whatever the mass. */
  private makeSpring(row: JointRow, { stiffness, damping }: AxisSettings): void {
    row.fluidity = 1 / Math.max(damping, this.h * stiffness);
    row.recoveryRate = stiffness * row.fluidity;
  }
}

/** Whether an axis is kept at one value, and not within a range. */
function isHeld({ mode, min, max }: AxisSettings): boolean {
  return (
    mode === PhysicsConstraintAxisLimitMode.LOCKED ||
    (mode === PhysicsConstraintAxisLimitMode.LIMITED && min >= max && Number.isFinite(min + max))
  );
}

function heldAt(settings: AxisSettings): number {
  return settings.mode === PhysicsConstraintAxisLimitMode.LIMITED && isHeld(settings)
    ? (settings.min + settings.max) / 2
    : 0;
}

/** 0 unless the axis has rigid limits on either side of zero. */
function coneRadius({ mode, min, max, stiffness }: AxisSettings, angle: number): number {
  const isCone =
    mode === PhysicsConstraintAxisLimitMode.LIMITED && stiffness === 0 && min < 0 && max > 0 && max - min < Infinity;
  return isCone ? (angle < 0 ? -min : max) : 0;
}

/** The angular axis that is freest, for only the twist can go all the way round; x among equals. */
function twistAxisOf(axes: readonly AxisSettings[]): number {
  const freedom = (axis: number): number => {
    const settings = axes[ANGULAR + axis];
    return settings.mode === PhysicsConstraintAxisLimitMode.FREE ? 2 : +!isHeld(settings);
  };
  const [x, y, z] = [freedom(0), freedom(1), freedom(2)];
  // Two limited axes about a locked x are still a cone.
  if (x >= Math.max(y, z) || (y === 1 && z === 1)) return 0;
  return y >= z ? 1 : 2;
}

function withinHalfTurn(angle: number): number {
  return angle - FULL_TURN * Math.round(angle / FULL_TURN);
}
