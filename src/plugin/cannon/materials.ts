import type { ContactMaterial, Material, World } from 'cannon-es';
import { invalidArgument, readNonNegative } from '../../math/input.js';
import { ContactLaw } from '../solver/manifold.js';
import type { ContactPair } from './contact-pair.js';
import type { Proxy } from './proxy.js';

/** How a material gives under load. */
export interface Compliance {
  /** κ in Pa/m: a contact pushes with κ times its overlap volume. `Infinity` makes the material rigid again. */
  stiffness: number;
  /** In s/m: the force is multiplied by 1 + dissipation · closing speed. 0 loses no energy; the default is 1. */
  dissipation?: number;
}

/**
 * A host's own way to combine materials.
 * @internal
 */
export interface MaterialRule {
  /** A rigid law that serves all pairs of these two, if there is one. That spares the step a cache miss for each. */
  sharedLaw(ofA: Material | null, ofB: Material | null): ContactLaw | undefined;
  /** Sets the friction and restitution of `law`, or returns false to leave that to cannon-es's rules. */
  apply(pair: ContactPair, law: ContactLaw, ofA: Material | null, ofB: Material | null): boolean;
}

const DEFAULT_DISSIPATION = 1;
/** Infinite friction on no load would be NaN. */
const MOST_FRICTION = Number.MAX_SAFE_INTEGER;

/** Works out each pair's friction and restitution by the rules of cannon-es, and its stiffness by ours. */
export class Materials {
  /** @internal */
  rule: MaterialRule | null = null;
  private readonly compliances = new WeakMap<Material, Required<Compliance>>();
  private readonly defaultLaw = new ContactLaw();
  private hasSoft = false;
  private revision = 0;
  private tableSize = 0;
  private lastEntry: ContactMaterial | undefined;

  constructor(private readonly world: World) {}

  set(material: Material, compliance: Compliance): void {
    if (typeof material?.id !== 'number') throw invalidArgument('material', 'a cannon-es Material', material);
    const stiffness = compliance?.stiffness;
    if (typeof stiffness !== 'number' || !(stiffness > 0)) {
      throw invalidArgument('stiffness', 'a number above 0, in Pa/m', stiffness);
    }
    const dissipation = readNonNegative(compliance.dissipation ?? DEFAULT_DISSIPATION, 'dissipation');
    this.compliances.set(material, { stiffness, dissipation });
    this.hasSoft = true;
  }

  /** Notices contact materials that have been added or removed, and changes to the default ones. */
  refresh(): void {
    const { contactmaterials: table, defaultContactMaterial, defaultMaterial } = this.world;
    setGrip(this.defaultLaw, defaultContactMaterial);
    this.setCompliance(this.defaultLaw, defaultMaterial, defaultMaterial);
    if (table.length === this.tableSize && table.at(-1) === this.lastEntry) return;
    this.tableSize = table.length;
    this.lastEntry = table.at(-1);
    this.revision++;
  }

  apply(pair: ContactPair): void {
    const { a, b, manifold } = pair;
    const isPlain = !a.material && !b.material && !pair.isSensor;
    const shared = isPlain ? this.defaultLaw : this.rule?.sharedLaw(a.material, b.material);
    manifold.law = shared ?? this.ownLaw(pair, a.material, b.material);
  }

  private ownLaw(pair: ContactPair, ofA: Material | null, ofB: Material | null): ContactLaw {
    const law = (pair.ownLaw ??= new ContactLaw());
    const { defaultMaterial } = this.world;
    if (!this.rule?.apply(pair, law, ofA, ofB)) this.applyStockRules(pair, law, ofA, ofB);
    if (pair.isSensor) law.stiffness = Infinity;
    else if (this.hasSoft) this.setCompliance(law, ofA ?? defaultMaterial, ofB ?? defaultMaterial);
    return law;
  }

  private applyStockRules(pair: ContactPair, law: ContactLaw, ofA: Material | null, ofB: Material | null): void {
    setGrip(law, (ofA && ofB && this.entryOf(pair)) || this.world.defaultContactMaterial);
    if (!ofA || !ofB) return;
    if (ofA.friction >= 0 && ofB.friction >= 0) law.friction = Math.min(ofA.friction * ofB.friction, MOST_FRICTION);
    if (ofA.restitution >= 0 && ofB.restitution >= 0) law.restitution = ofA.restitution * ofB.restitution;
    const first = pair.a.body.material;
    const second = pair.b.body.material;
    if (first && second && first.restitution >= 0 && second.restitution >= 0) {
      law.restitution = first.restitution * second.restitution;
    }
  }

  areRigid(a: Proxy, b: Proxy): boolean {
    return this.isRigid(a) && this.isRigid(b);
  }

  private isRigid({ material }: Proxy): boolean {
    const compliance = this.compliances.get(material ?? this.world.defaultMaterial);
    return !compliance || compliance.stiffness === Infinity;
  }

  /** Two beds of springs in series. Each dissipates by its share of the depth. */
  private setCompliance(law: ContactLaw, ofA: Material, ofB: Material): void {
    const first = this.compliances.get(ofA);
    const second = this.compliances.get(ofB);
    const giveA = first ? 1 / first.stiffness : 0;
    const giveB = second ? 1 / second.stiffness : 0;
    law.stiffness = 1 / (giveA + giveB);
    if (law.stiffness === Infinity) return;
    law.dissipation = law.stiffness * (giveA * (first?.dissipation ?? 0) + giveB * (second?.dissipation ?? 0));
  }

  private entryOf(pair: ContactPair): ContactMaterial | undefined {
    const { a, b } = pair;
    const seen = (pair.materials ??= [null, null, null, null]);
    const hasSameShapeMaterials = seen[0] === a.shape.material && seen[1] === b.shape.material;
    const hasSameBodyMaterials = seen[2] === a.body.material && seen[3] === b.body.material;
    if (pair.tableRevision !== this.revision || !hasSameShapeMaterials || !hasSameBodyMaterials) {
      pair.tableRevision = this.revision;
      pair.contactMaterial =
        this.lookUp((seen[0] = a.shape.material), (seen[1] = b.shape.material)) ??
        this.lookUp(a.body.material, b.body.material);
      seen[2] = a.body.material;
      seen[3] = b.body.material;
    }
    return pair.contactMaterial;
  }

  private lookUp(first: Material | null, second: Material | null): ContactMaterial | undefined {
    return first && second ? this.world.getContactMaterial(first, second) : undefined;
  }
}

function setGrip(law: ContactLaw, { friction, restitution }: ContactMaterial): void {
  law.friction = friction > 0 ? Math.min(friction, MOST_FRICTION) : 0;
  law.restitution = restitution > 0 ? restitution : 0;
}
