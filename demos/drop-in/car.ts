import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateBox } from '@babylonjs/core/Meshes/Builders/boxBuilder.js';
import { CreateCylinder } from '@babylonjs/core/Meshes/Builders/cylinderBuilder.js';
import {
  PhysicsConstraintAxis as Axis,
  PhysicsConstraintMotorType as Motor,
  PhysicsShapeType,
} from '@babylonjs/core/Physics/v2/IPhysicsEnginePlugin.js';
import type { PhysicsBody } from '@babylonjs/core/Physics/v2/physicsBody.js';
import { Physics6DoFConstraint } from '@babylonjs/core/Physics/v2/physicsConstraint.js';
import { COLORS, type Stage } from '../common/stage.js';
import { addBox, addPart } from './parts.js';

const WHEEL_RADIUS = 0.36;
/** Of the wheels, in rad/s. */
const TOP_SPIN = 18;
/** Radians. */
const FULL_LOCK = 0.55;
/** The collision group of the car's parts, which pass through each other. */
const GROUP = 2;

const locked = (...axes: Axis[]) => axes.map((axis) => ({ axis, minLimit: 0, maxLimit: 0 }));

/** A chassis on four sprung hubs, each with a driven wheel. It faces +z. */
export class Car {
  readonly chassis: PhysicsBody;
  private readonly steering: Physics6DoFConstraint[] = [];
  private readonly axles: Physics6DoFConstraint[] = [];

  constructor(
    private readonly stage: Stage,
    at: Vector3,
  ) {
    this.chassis = ofCar(
      addBox(stage, [1.2, 0.4, 2.6], { at: at.add(new Vector3(0, 0.6, 0)), color: COLORS[0], mass: 300 }),
    );
    const cabin = stage.paint(CreateBox('cabin', { width: 1, height: 0.36, depth: 1.1 }), '#cfe3f5');
    cabin.parent = this.chassis.transformNode;
    cabin.position.set(0, 0.38, -0.25);
    for (const x of [-0.75, 0.75]) for (const z of [-0.85, 0.85]) this.addWheel(new Vector3(x, WHEEL_RADIUS - 0.6, z));
  }

  /** Each from -1 to 1. Positive steering turns left. */
  drive(throttle: number, steering: number): void {
    for (const axle of this.axles) axle.setAxisMotorTarget(Axis.ANGULAR_X, throttle * TOP_SPIN);
    for (const strut of this.steering) strut.setAxisMotorTarget(Axis.ANGULAR_Y, steering * FULL_LOCK);
  }

  private addWheel(offset: Vector3): void {
    const { stage, chassis } = this;
    const at = chassis.transformNode.position.add(offset);
    const hub = ofCar(addBox(stage, [0.5, 0.5, 0.5], { at, color: COLORS[0], mass: 40 }));
    hub.transformNode.setEnabled(false);
    const tyre = CreateCylinder('tyre', { diameter: 2 * WHEEL_RADIUS, height: 0.26, tessellation: 16 });
    tyre.rotation.z = Math.PI / 2;
    tyre.bakeCurrentTransformIntoVertices();
    const wheel = ofCar(
      addPart(stage, tyre, PhysicsShapeType.SPHERE, {
        at,
        color: '#22262e',
        mass: 40,
        friction: 1.2,
        radius: WHEEL_RADIUS,
      }),
    );

    const frame = { axisA: Vector3.Right(), axisB: Vector3.Right(), perpAxisA: Vector3.Up(), perpAxisB: Vector3.Up() };
    const spring = { axis: Axis.LINEAR_Y, minLimit: 0, maxLimit: 0, stiffness: 20_000, damping: 1500 };
    const limits = [spring, ...locked(Axis.LINEAR_X, Axis.LINEAR_Z, Axis.ANGULAR_X, Axis.ANGULAR_Z)];
    const isFront = offset.z > 0;
    if (!isFront) limits.push(...locked(Axis.ANGULAR_Y));
    const strut = new Physics6DoFConstraint({ ...frame, pivotA: offset, pivotB: Vector3.Zero() }, limits, stage.scene);
    chassis.addConstraint(hub, strut);
    if (isFront) this.steering.push(motorised(strut, Axis.ANGULAR_Y, Motor.POSITION, 5000));

    const bearing = locked(Axis.LINEAR_X, Axis.LINEAR_Y, Axis.LINEAR_Z, Axis.ANGULAR_Y, Axis.ANGULAR_Z);
    const axle = new Physics6DoFConstraint(
      { ...frame, pivotA: Vector3.Zero(), pivotB: Vector3.Zero() },
      bearing,
      stage.scene,
    );
    hub.addConstraint(wheel, axle);
    this.axles.push(motorised(axle, Axis.ANGULAR_X, Motor.VELOCITY, 250));
  }
}

function ofCar(body: PhysicsBody): PhysicsBody {
  Object.assign(body.shape!, { filterMembershipMask: GROUP, filterCollideMask: ~GROUP });
  return body;
}

function motorised(joint: Physics6DoFConstraint, axis: Axis, type: Motor, torque: number): Physics6DoFConstraint {
  joint.setAxisMotorType(axis, type);
  joint.setAxisMotorMaxForce(axis, torque);
  return joint;
}
