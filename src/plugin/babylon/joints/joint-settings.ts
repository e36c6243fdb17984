import {
  PhysicsConstraintAxis,
  PhysicsConstraintAxisLimitMode,
  PhysicsConstraintMotorType,
  PhysicsConstraintType,
} from '@babylonjs/core/Physics/v2/IPhysicsEnginePlugin.js';
import type { Physics6DoFConstraint, PhysicsConstraint } from '@babylonjs/core/Physics/v2/physicsConstraint.js';
import { invalidArgument, readFinite, readNonNegative } from '../../../math/input.js';
import { readChoice } from '../errors.js';
import type { Joint } from './joint.js';

/** Three linear axes, three angular ones and the distance, numbered as in `PhysicsConstraintAxis`. */
export const AXIS_COUNT = 7;
export const ANGULAR = 3;
export const DISTANCE = 6;

/** What a constraint asks of one axis. Lengths are in metres and forces in newtons, or radians and N·m. */
export class AxisSettings {
  mode = PhysicsConstraintAxisLimitMode.FREE;
  min = -Infinity;
  max = Infinity;
  /** A limit with a stiffness is a spring. */
  stiffness = 0;
  damping = 0;
  friction = 0;
  motor = PhysicsConstraintMotorType.NONE;
  motorTarget = 0;
  motorForce = 0;
}

/** What the plugin keeps for a `PhysicsConstraint`, which may join several pairs of bodies alike. */
export class JointSettings {
  readonly axes = Array.from({ length: AXIS_COUNT }, () => new AxisSettings());
  readonly joints = new Set<Joint>();
  isEnabled = true;
  collides: boolean;

  constructor(constraint: PhysicsConstraint) {
    const { type, options } = constraint;
    if (typeof options !== 'object' || options === null) throw invalidArgument('options', 'an object', options);
    this.collides = !!options.collision;
    if (type === PhysicsConstraintType.SIX_DOF) this.readLimits(constraint as Physics6DoFConstraint);
    else if (type === PhysicsConstraintType.DISTANCE) {
      const length = readNonNegative(options.maxDistance ?? 0, 'maxDistance');
      Object.assign(this.axes[DISTANCE], { mode: PhysicsConstraintAxisLimitMode.LIMITED, min: length, max: length });
    } else {
      const free = freeAxesOf(type);
      for (let axis = 0; axis < DISTANCE; axis++) {
        if (!free.includes(axis)) this.axes[axis].mode = PhysicsConstraintAxisLimitMode.LOCKED;
      }
    }
  }

  /** Made on first use, so that a constraint can be set up before it joins anything. */
  static of(constraint: PhysicsConstraint): JointSettings {
    if (typeof constraint?.getBodiesUsingConstraint !== 'function')
      throw invalidArgument('constraint', 'a PhysicsConstraint', constraint);
    return (constraint._pluginData ??= new JointSettings(constraint));
  }

  axis(axis: PhysicsConstraintAxis): AxisSettings {
    return this.axes[readChoice(axis, 'axis', PhysicsConstraintAxis.LINEAR_DISTANCE)];
  }

  /** Wakes the joined bodies if that is a change. */
  change<Key extends keyof AxisSettings>(axis: PhysicsConstraintAxis, key: Key, value: AxisSettings[Key]): void {
    const settings = this.axis(axis);
    if (settings[key] === value) return;
    settings[key] = value;
    for (const joint of this.joints) joint.refresh();
  }

  private readLimits({ limits }: Physics6DoFConstraint): void {
    if (!Array.isArray(limits)) throw invalidArgument('limits', 'a list of Physics6DoFLimit', limits);
    for (const { axis, minLimit, maxLimit, stiffness, damping } of limits) {
      const settings = this.axis(axis);
      settings.min = readLimit(minLimit ?? settings.min, 'minLimit');
      settings.max = readLimit(maxLimit ?? settings.max, 'maxLimit');
      settings.stiffness = readNonNegative(stiffness ?? 0, 'stiffness');
      settings.damping = readNonNegative(damping ?? 0, 'damping');
      if (minLimit === 0 && maxLimit === 0) settings.mode = PhysicsConstraintAxisLimitMode.LOCKED;
      else if (settings.min > -Infinity || settings.max < Infinity)
        settings.mode = PhysicsConstraintAxisLimitMode.LIMITED;
    }
  }
}

export function isAngular(axis: number): boolean {
  return axis >= ANGULAR && axis < DISTANCE;
}

/** A limit may be infinite. */
export function readLimit(value: number, name: string): number {
  return value === Infinity || value === -Infinity ? value : readFinite(value, name);
}

function freeAxesOf(type: PhysicsConstraintType): PhysicsConstraintAxis[] {
  const { LINEAR_X, ANGULAR_X, ANGULAR_Y, ANGULAR_Z } = PhysicsConstraintAxis;
  switch (type) {
    case PhysicsConstraintType.LOCK:
      return [];
    case PhysicsConstraintType.HINGE:
      return [ANGULAR_X];
    case PhysicsConstraintType.PRISMATIC:
      return [LINEAR_X];
    case PhysicsConstraintType.SLIDER:
      return [LINEAR_X, ANGULAR_X];
    case PhysicsConstraintType.BALL_AND_SOCKET:
      return [ANGULAR_X, ANGULAR_Y, ANGULAR_Z];
    default:
      throw invalidArgument('type', 'a PhysicsConstraintType', type);
  }
}
