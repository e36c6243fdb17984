import { Body, Vec3 as CannonVec3, type Shape } from 'cannon-es';
import type { Solid } from '../../../csg/solid.js';
import { Inertia } from '../inertia.js';

const SHAPE_STYLE = ['material', 'collisionFilterGroup', 'collisionFilterMask', 'collisionResponse'] as const;
const BODY_STYLE = [
  ...SHAPE_STYLE,
  'isTrigger',
  'linearDamping',
  'angularDamping',
  'linearFactor',
  'angularFactor',
  'fixedRotation',
  'allowSleep',
  'sleepSpeedLimit',
  'sleepTimeLimit',
] as const;

export function areAlike(a: Shape, b: Shape): boolean {
  return SHAPE_STYLE.every((key) => a[key] === b[key]);
}

export function copyStyle(from: Shape, to: Shape): Shape {
  return Object.assign(to, Object.fromEntries(SHAPE_STYLE.map((key) => [key, from[key]])));
}

/** A body with no shapes yet, that is like another in all else. */
export function twinOf(body: Body): Body {
  const { position, quaternion } = body;
  const twin = new Body({ ...Object.fromEntries(BODY_STYLE.map((key) => [key, body[key]])), position, quaternion });
  if (body.type === Body.STATIC) return twin;
  twin.velocity.copy(body.velocity);
  twin.angularVelocity.copy(body.angularVelocity);
  return twin;
}

/**
 * Makes a body dynamic, with the mass and inertia of `solids`, one for each shape, and puts its origin at their centre.
 * Its material stays where it is, and moves as it did. Returns how far the origin has moved, in the body's axes.
 */
export function weigh(body: Body, solids: readonly Solid[], density: number): CannonVec3 {
  const shift = new CannonVec3();
  const masses = solids.map((solid) => (solid.volume() < Infinity ? density * solid.volume() : 0));
  const mass = masses.reduce((sum, each) => sum + each);
  solids.forEach((solid, i) => {
    if (masses[i] === 0) return;
    const { x, y, z } = solid.massProperties(1).centerOfMass;
    const center = body.shapeOrientations[i].vmult(new CannonVec3(x, y, z)).vadd(body.shapeOffsets[i]);
    shift.addScaledVector(masses[i] / mass, center, shift);
  });

  const arm = body.quaternion.vmult(shift);
  for (const place of [body.position, body.previousPosition, body.interpolatedPosition]) place.vadd(arm, place);
  for (const offset of body.shapeOffsets) offset.vsub(shift, offset);
  body.velocity.vadd(body.angularVelocity.cross(arm), body.velocity);
  body.torque.vsub(arm.cross(body.force), body.torque);
  body.type = Body.DYNAMIC;
  body.mass = mass;
  body.updateMassProperties();
  new Inertia(body).useShapes(solids);
  body.wakeUp();
  return shift;
}
