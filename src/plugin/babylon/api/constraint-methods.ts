import {
  type ConstrainedBodyPair,
  type PhysicsConstraintAxis,
  PhysicsConstraintAxisLimitMode,
  PhysicsConstraintMotorType,
} from '@babylonjs/core/Physics/v2/IPhysicsEnginePlugin.js';
import type { PhysicsBody } from '@babylonjs/core/Physics/v2/physicsBody.js';
import type { PhysicsConstraint } from '@babylonjs/core/Physics/v2/physicsConstraint.js';
import { ImpingeError } from '../../../math/errors.js';
import { invalidArgument, readFinite, readNonNegative } from '../../../math/input.js';
import { rigidBodyOf } from '../bodies/body-record.js';
import type { RigidBody } from '../bodies/rigid-body.js';
import { namingMesh, readChoice } from '../errors.js';
import { Anchor, JointFrames } from '../joints/joint-frames.js';
import { type AxisSettings, JointSettings, readLimit } from '../joints/joint-settings.js';
import { Joint } from '../joints/joint.js';
import { vectorOf } from '../vector-of.js';
import { MotionMethods } from './motion-methods.js';

/** The methods of `ImpingePlugin` that `PhysicsConstraint` calls. Limits and motors describe the child as the parent sees it. */
export abstract class ConstraintMethods extends MotionMethods {
  addConstraint(
    body: PhysicsBody,
    childBody: PhysicsBody,
    constraint: PhysicsConstraint,
    instanceIndex?: number,
    childInstanceIndex?: number,
  ): void {
    this.initConstraint(constraint, body, childBody, instanceIndex, childInstanceIndex);
  }

  initConstraint(
    constraint: PhysicsConstraint,
    body: PhysicsBody,
    childBody: PhysicsBody,
    instanceIndex?: number,
    childInstanceIndex?: number,
  ): void {
    const parent = this.endOf(body, instanceIndex, 'instanceIndex');
    const child = this.endOf(childBody, childInstanceIndex, 'childInstanceIndex');
    try {
      if (parent === child) throw new ImpingeError('INVALID_ARGUMENT', 'a body cannot be joined to itself.');
      const settings = JointSettings.of(constraint);
      const { pivotA, axisA, perpAxisA, pivotB, axisB, perpAxisB } = constraint.options;
      const frames = new JointFrames(
        new Anchor('A', pivotA, axisA, perpAxisA),
        new Anchor('B', pivotB, axisB, perpAxisB),
      );
      new Joint(this.world, parent, child, settings, frames);
      // PhysicsViewer draws the joint from these.
      const [a, b] = [frames.a, frames.b].map(({ pivot, localAxes }) => [pivot, ...localAxes].map(vectorOf));
      constraint._initOptions ??= {
        pivotA: a[0],
        axisA: a[1],
        perpAxisA: a[2],
        pivotB: b[0],
        axisB: b[1],
        perpAxisB: b[2],
      };
    } catch (cause) {
      throw namingMesh(cause, childBody.transformNode);
    }
  }

  disposeConstraint(constraint: PhysicsConstraint): void {
    for (const joint of [...((constraint._pluginData as JointSettings | undefined)?.joints ?? [])]) joint.release();
    constraint._pluginData = undefined;
  }

  getBodiesUsingConstraint(constraint: PhysicsConstraint): ConstrainedBodyPair[] {
    return Array.from(JointSettings.of(constraint).joints, ({ bodyA, bodyB }) => ({
      parentBody: bodyA.owner,
      parentBodyIndex: bodyA.instance,
      childBody: bodyB.owner,
      childBodyIndex: bodyB.instance,
    }));
  }

  setEnabled(constraint: PhysicsConstraint, isEnabled: boolean): void {
    const settings = JointSettings.of(constraint);
    settings.isEnabled = !!isEnabled;
    for (const joint of settings.joints) joint.refresh();
  }

  /** False while it joins nothing. */
  getEnabled(constraint: PhysicsConstraint): boolean {
    const { isEnabled, joints } = JointSettings.of(constraint);
    return isEnabled && joints.size > 0;
  }

  setCollisionsEnabled(constraint: PhysicsConstraint, isEnabled: boolean): void {
    const settings = JointSettings.of(constraint);
    settings.collides = !!isEnabled;
    for (const joint of settings.joints) joint.refresh();
  }

  getCollisionsEnabled(constraint: PhysicsConstraint): boolean {
    return JointSettings.of(constraint).collides;
  }

  setAxisFriction(constraint: PhysicsConstraint, axis: PhysicsConstraintAxis, friction: number): void {
    change(constraint, axis, 'friction', () => readNonNegative(friction, 'friction'));
  }

  getAxisFriction(constraint: PhysicsConstraint, axis: PhysicsConstraintAxis): number {
    return JointSettings.of(constraint).axis(axis).friction;
  }

  setAxisMode(
    constraint: PhysicsConstraint,
    axis: PhysicsConstraintAxis,
    limitMode: PhysicsConstraintAxisLimitMode,
  ): void {
    change(constraint, axis, 'mode', () => readChoice(limitMode, 'limitMode', PhysicsConstraintAxisLimitMode.LOCKED));
  }

  getAxisMode(constraint: PhysicsConstraint, axis: PhysicsConstraintAxis): PhysicsConstraintAxisLimitMode {
    return JointSettings.of(constraint).axis(axis).mode;
  }

  setAxisMinLimit(constraint: PhysicsConstraint, axis: PhysicsConstraintAxis, minLimit: number): void {
    change(constraint, axis, 'min', () => readLimit(minLimit, 'minLimit'));
  }

  getAxisMinLimit(constraint: PhysicsConstraint, axis: PhysicsConstraintAxis): number {
    return JointSettings.of(constraint).axis(axis).min;
  }

  setAxisMaxLimit(constraint: PhysicsConstraint, axis: PhysicsConstraintAxis, maxLimit: number): void {
    change(constraint, axis, 'max', () => readLimit(maxLimit, 'maxLimit'));
  }

  getAxisMaxLimit(constraint: PhysicsConstraint, axis: PhysicsConstraintAxis): number {
    return JointSettings.of(constraint).axis(axis).max;
  }

  setAxisMotorType(
    constraint: PhysicsConstraint,
    axis: PhysicsConstraintAxis,
    motorType: PhysicsConstraintMotorType,
  ): void {
    change(constraint, axis, 'motor', () => readChoice(motorType, 'motorType', PhysicsConstraintMotorType.POSITION));
  }

  getAxisMotorType(constraint: PhysicsConstraint, axis: PhysicsConstraintAxis): PhysicsConstraintMotorType {
    return JointSettings.of(constraint).axis(axis).motor;
  }

  setAxisMotorTarget(constraint: PhysicsConstraint, axis: PhysicsConstraintAxis, target: number): void {
    change(constraint, axis, 'motorTarget', () => readFinite(target, 'target'));
  }

  getAxisMotorTarget(constraint: PhysicsConstraint, axis: PhysicsConstraintAxis): number {
    return JointSettings.of(constraint).axis(axis).motorTarget;
  }

  setAxisMotorMaxForce(constraint: PhysicsConstraint, axis: PhysicsConstraintAxis, maxForce: number): void {
    change(constraint, axis, 'motorForce', () => Math.abs(readLimit(maxForce, 'maxForce')));
  }

  getAxisMotorMaxForce(constraint: PhysicsConstraint, axis: PhysicsConstraintAxis): number {
    return JointSettings.of(constraint).axis(axis).motorForce;
  }

  private endOf(body: PhysicsBody, instanceIndex: number | undefined, name: string): RigidBody {
    const rigid = rigidBodyOf(body, instanceIndex);
    if (body.numInstances > 0 && instanceIndex === undefined) {
      throw namingMesh(
        invalidArgument(name, 'the number of one of its thin instances', instanceIndex),
        body.transformNode,
      );
    }
    if (rigid.world === this.world) return rigid;
    throw namingMesh(new ImpingeError('INVALID_ARGUMENT', 'its body is not in this scene.'), body.transformNode);
  }
}

function change<Key extends keyof AxisSettings>(
  constraint: PhysicsConstraint,
  axis: PhysicsConstraintAxis,
  key: Key,
  read: () => AxisSettings[Key],
): void {
  const settings = JointSettings.of(constraint);
  try {
    settings.change(axis, key, read());
  } catch (cause) {
    const [joint] = settings.joints;
    throw namingMesh(cause, joint?.bodyB);
  }
}
