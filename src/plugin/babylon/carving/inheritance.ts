import { PhysicsMotionType, type PhysicsMassProperties } from '@babylonjs/core/Physics/v2/IPhysicsEnginePlugin.js';
import { Body, type Vec3 as CannonVec3 } from 'cannon-es';
import type { RigidBody } from '../bodies/rigid-body.js';
import type { Styled } from './body-shapes.js';

/** What a body was like before a cut, for its pieces to take after. */
export class Inheritance {
  private readonly center: CannonVec3;
  private readonly velocity: CannonVec3;
  private readonly overrides: PhysicsMassProperties;
  /** Its mass over that of its shapes, where the user has set one. */
  private readonly heft: number | undefined;

  /** `volume` is that of `parts`, with what they share counted once. */
  constructor(
    private readonly whole: RigidBody,
    parts: readonly Styled[],
    volume: number,
  ) {
    this.center = whole.position.clone();
    this.velocity = whole.velocity.clone();
    const { mass, inertia, inertiaOrientation } = whole.massOverrides;
    // An inertia that locks an axis is meant to hold; any other, and a centre of mass, belonged to the old shape.
    this.overrides = inertia && Math.min(inertia.x, inertia.y, inertia.z) === 0 ? { inertia, inertiaOrientation } : {};
    const sum = (valueOf: (part: Styled) => number): number => parts.reduce((total, part) => total + valueOf(part), 0);
    const density = sum(({ leaf, solid }) => leaf.density * solid.volume()) / sum(({ solid }) => solid.volume());
    this.heft = mass && whole.type === Body.DYNAMIC ? mass / (density * volume) : undefined;
  }

  /** For the body itself, or a piece of it, that has its new shape. One that `isLoosed` is dynamic from now on. */
  passTo(piece: RigidBody, isLoosed: boolean): void {
    const { whole, heft } = this;
    if (!isLoosed && piece.type === Body.STATIC) return;
    const { linearDrag, angularDrag, gravityFactor } = whole;
    Object.assign(piece, { linearDrag, angularDrag, gravityFactor });
    if (isLoosed) piece.motionType = PhysicsMotionType.DYNAMIC;
    if (isLoosed || piece.type === Body.DYNAMIC) {
      piece.massOverrides = heft ? { ...this.overrides, mass: heft * piece.shapeMass.mass } : this.overrides;
    }
    piece.weigh();
    piece.angularVelocity.copy(whole.angularVelocity);
    this.velocity.vadd(whole.angularVelocity.cross(piece.position.vsub(this.center)), piece.velocity);
    piece.wakeUp();
  }

  /** Each joint goes to the piece that is nearest its pivot. All pieces have the frame of the whole. */
  shareJoints(lumps: readonly { piece: RigidBody; parts: readonly Styled[] }[]): void {
    if (lumps.length === 1) return;
    for (const joint of [...this.whole.joints]) {
      const pivot = joint.pivotOn(this.whole);
      const distances = lumps.map(({ parts }) => Math.min(...parts.map(({ solid }) => solid.safetyFromOutside(pivot))));
      const { piece } = lumps[distances.indexOf(Math.min(...distances))];
      if (piece !== this.whole) joint.handOver(this.whole, piece);
    }
  }
}
