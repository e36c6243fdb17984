import { ImpingeError } from '../../math/errors.js';
import { Pose } from '../../math/pose.js';
import { Vec3 } from '../../math/vec3.js';
import { describePlace } from '../repair/repair-log.js';
import { findSelfCrossing } from '../repair/self-crossing.js';
import { Sheet } from '../shapes/polyhedron.js';
import type { PlacedShape, Shape } from '../shapes/shape.js';
import { BooleanShape } from './boolean-shape.js';
import type { Operation } from './mesh-boolean.js';

/** Levels of a tree. Only a change of operation, or a scale, adds one. */
const MOST_DEPTH = 1000;
/** Primitives in a tree, with a shared subtree counted each time that it is used. */
const MOST_LEAVES = 2_000_000;

/** A boolean in the frame of its first operand, which keeps the digits of one that is made far from the origin. */
export function combine(operation: Operation, operands: readonly PlacedShape[]): PlacedShape {
  const { pose } = operands[0];
  const inFrame = operands.map((operand, index) => ({
    shape: checkOperand(operand, index === 0 ? 'The solid' : `others[${index - 1}]`),
    pose: index === 0 ? new Pose() : new Pose().relative(operand.pose, pose),
  }));
  return { shape: checkSize(new BooleanShape(operation, inFrame)), pose };
}

export function checkOperand({ shape, pose }: PlacedShape, name: string): Shape {
  if (shape instanceof Sheet) {
    throw new ImpingeError('UNSUPPORTED', `${name} is a sheet, and a boolean needs an inside. Make it with mesh().`);
  }
  if (shape.canBeOperand) return shape;
  const crossing = findSelfCrossing(shape.mesh) ?? shape.bounds.center(new Vec3());
  const place = describePlace(pose.apply(crossing, crossing));
  const message = `${name} has a surface that passes through itself near ${place}. Mend the model there to use it in a boolean.`;
  throw new ImpingeError('UNSUPPORTED', message);
}

export function checkSize(shape: Shape): Shape {
  const advice = 'Bake a part of it with mesh(solid.toMesh()).';
  if (shape.depth > MOST_DEPTH) {
    throw new ImpingeError('UNSUPPORTED', `The solid's tree would be over ${MOST_DEPTH} levels in depth. ${advice}`);
  }
  if (shape.leafCount > MOST_LEAVES) {
    throw new ImpingeError('UNSUPPORTED', `The solid's tree would have over ${MOST_LEAVES} primitives. ${advice}`);
  }
  return shape;
}
