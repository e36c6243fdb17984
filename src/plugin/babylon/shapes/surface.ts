import { type PhysicsMaterial, PhysicsMaterialCombineMode } from '@babylonjs/core/Physics/v2/physicsMaterial.js';
import { Material } from 'cannon-es';
import { readNonNegative } from '../../../math/input.js';
import { SLIDING_SPEED } from '../../../math/tolerances.js';
import { Vec3 } from '../../../math/vec3.js';
import type { ContactPair } from '../../cannon/contact-pair.js';
import type { MaterialRule } from '../../cannon/materials.js';
import type { Proxy } from '../../cannon/proxy.js';
import { type ContactLaw, NORMAL, POINT } from '../../solver/manifold.js';
import { readChoice } from '../errors.js';

/** A shape's `PhysicsMaterial` as a material of cannon-es. */
export class Surface extends Material {
  staticFriction = 0.5;
  frictionCombine = PhysicsMaterialCombineMode.GEOMETRIC_MEAN;
  restitutionCombine = PhysicsMaterialCombineMode.GEOMETRIC_MEAN;

  constructor() {
    super({ friction: 0.5, restitution: 0 });
  }

  describe(): Required<PhysicsMaterial> {
    const { friction, staticFriction, restitution, frictionCombine, restitutionCombine } = this;
    return { friction, staticFriction, restitution, frictionCombine, restitutionCombine };
  }
}

/** Checks a material, and fills its gaps as Havok does. */
export function readMaterial(material: PhysicsMaterial): Required<PhysicsMaterial> {
  const { MINIMUM, MAXIMUM, MULTIPLY } = PhysicsMaterialCombineMode;
  const friction = readNonNegative(material.friction ?? 0.5, 'friction');
  return {
    friction,
    staticFriction: readNonNegative(material.staticFriction ?? friction, 'staticFriction'),
    restitution: readNonNegative(material.restitution ?? 0, 'restitution'),
    frictionCombine: readChoice(material.frictionCombine ?? MINIMUM, 'frictionCombine', MULTIPLY),
    restitutionCombine: readChoice(material.restitutionCombine ?? MAXIMUM, 'restitutionCombine', MULTIPLY),
  };
}

/** Combines two surfaces by Babylon's modes, of which the later in the enum wins. */
export class SurfaceRule implements MaterialRule {
  private readonly slip = new Vec3();
  private readonly point = new Vec3();
  private readonly arm = new Vec3();
  private readonly spin = new Vec3();

  apply(pair: ContactPair, law: ContactLaw, a: Material | null, b: Material | null): boolean {
    if (!(a instanceof Surface && b instanceof Surface)) return false;
    const mode = Math.max(a.frictionCombine, b.frictionCombine);
    const grips = (a.staticFriction !== a.friction || b.staticFriction !== b.friction) && !this.isSliding(pair);
    law.friction = grips ? combine(mode, a.staticFriction, b.staticFriction) : combine(mode, a.friction, b.friction);
    law.restitution = combine(Math.max(a.restitutionCombine, b.restitutionCombine), a.restitution, b.restitution);
    return true;
  }

  private isSliding({ a, b, manifold }: ContactPair): boolean {
    const { slip, point } = this;
    // A pair that has just met has yet to be measured.
    if (manifold.count === 0) point.copy(a.radius < b.radius ? a.pose.position : b.pose.position);
    else manifold.read(0, POINT, point);
    slip.copy(this.velocityAt(a, point)).subtract(this.velocityAt(b, point));
    const closing = manifold.count === 0 ? 0 : slip.dot(manifold.read(0, NORMAL, point));
    return slip.lengthSquared() - closing * closing > SLIDING_SPEED * SLIDING_SPEED;
  }

  private velocityAt({ body, link }: Proxy, point: Vec3): Vec3 {
    const { arm, spin } = this;
    return arm
      .cross(spin.copy(body.angularVelocity), arm.difference(point, link.pose.position))
      .add(spin.copy(body.velocity));
  }
}

/** The cases are Babylon's enum in its order, as numbers because this runs for every pair in every step. */
function combine(mode: number, a: number, b: number): number {
  if (mode === 0) return Math.sqrt(a * b);
  if (mode === 1) return Math.min(a, b);
  if (mode === 2) return Math.max(a, b);
  return mode === 3 ? (a + b) / 2 : a * b;
}
