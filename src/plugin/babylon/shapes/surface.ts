import { type PhysicsMaterial, PhysicsMaterialCombineMode } from '@babylonjs/core/Physics/v2/physicsMaterial.js';
import { Material } from 'cannon-es';
import { readNonNegative } from '../../../math/input.js';
import { SLIDING_SPEED } from '../../../math/tolerances.js';
import { Vec3 } from '../../../math/vec3.js';
import type { ContactPair } from '../../cannon/contact-pair.js';
import type { Compliance, MaterialRule, Materials } from '../../cannon/materials.js';
import type { Proxy } from '../../cannon/proxy.js';
import { ContactLaw, NORMAL, POINT } from '../../solver/manifold.js';
import { readChoice } from '../errors.js';

const MOST_SHARED_SURFACES = 256;

/** What Havok gives a shape whose material has never been set. Both modes are the geometric mean. */
export const PLAIN_MATERIAL: Readonly<Required<PhysicsMaterial>> = {
  friction: 0.5,
  staticFriction: 0.5,
  restitution: 0,
  frictionCombine: 0,
  restitutionCombine: 0,
};

/** A `PhysicsMaterial` as a material of cannon-es. It never changes, so that all shapes that are alike can share one. */
export class Surface extends Material {
  readonly staticFriction: number;
  readonly frictionCombine: PhysicsMaterialCombineMode;
  readonly restitutionCombine: PhysicsMaterialCombineMode;
  /** Whether its contacts are the same whatever the bodies do: it is rigid, and has one friction. */
  readonly isConstant: boolean;
  /** Its laws with other surfaces, where both are constant. */
  readonly laws = new WeakMap<Surface, ContactLaw>();

  constructor(material: Required<PhysicsMaterial>, isSoft: boolean) {
    super({ friction: material.friction, restitution: material.restitution });
    this.staticFriction = material.staticFriction;
    this.frictionCombine = material.frictionCombine;
    this.restitutionCombine = material.restitutionCombine;
    this.isConstant = !isSoft && material.staticFriction === material.friction;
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

/** Makes one world's surfaces, and combines two by Babylon's modes, of which the later in the enum wins. */
export class SurfaceRule implements MaterialRule {
  private readonly slip = new Vec3();
  private readonly point = new Vec3();
  private readonly arm = new Vec3();
  private readonly spin = new Vec3();
  private readonly shared = new Map<string, Surface>();

  constructor(private readonly materials: Materials) {}

  /** Throws if the compliance is wrong. */
  surfaceOf(material: Required<PhysicsMaterial>, compliance?: Compliance): Surface {
    const key = [Object.values(material), compliance?.stiffness, compliance?.dissipation].join();
    if (this.shared.size >= MOST_SHARED_SURFACES) this.shared.clear();
    const surface = this.shared.get(key) ?? new Surface(material, compliance !== undefined);
    if (compliance) this.materials.set(surface, compliance);
    this.shared.set(key, surface);
    return surface;
  }

  sharedLaw(a: Material | null, b: Material | null): ContactLaw | undefined {
    if (!(a instanceof Surface && b instanceof Surface && a.isConstant && b.isConstant)) return undefined;
    let shared = a.laws.get(b);
    if (!shared) a.laws.set(b, (shared = setLaw(new ContactLaw(), a, b, false)));
    return shared;
  }

  apply(pair: ContactPair, law: ContactLaw, a: Material | null, b: Material | null): boolean {
    if (!(a instanceof Surface && b instanceof Surface)) return false;
    const canGrip = a.staticFriction !== a.friction || b.staticFriction !== b.friction;
    setLaw(law, a, b, canGrip && !this.isSliding(pair));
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

function setLaw(law: ContactLaw, a: Surface, b: Surface, grips: boolean): ContactLaw {
  const mode = Math.max(a.frictionCombine, b.frictionCombine);
  law.friction = grips ? combine(mode, a.staticFriction, b.staticFriction) : combine(mode, a.friction, b.friction);
  law.restitution = combine(Math.max(a.restitutionCombine, b.restitutionCombine), a.restitution, b.restitution);
  return law;
}

/** The cases are Babylon's enum in its order, as numbers because this runs for every pair in every step. */
function combine(mode: number, a: number, b: number): number {
  if (mode === 0) return Math.sqrt(a * b);
  if (mode === 1) return Math.min(a, b);
  if (mode === 2) return Math.max(a, b);
  return mode === 3 ? (a + b) / 2 : a * b;
}
