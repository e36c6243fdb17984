import type { ContactMaterial, Material, World } from 'cannon-es';
import { invalidArgument, readNonNegative } from '../../math/input.js';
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
  /** Sets the friction and restitution of the pair's manifold, or returns false to leave that to cannon-es's rules. */
  apply(pair: ContactPair, ofA: Material | null, ofB: Material | null): boolean;
}

const DEFAULT_DISSIPATION = 1;

/** Works out each pair's friction and restitution by the rules of cannon-es, and its stiffness by ours. */
export class Materials {
  /** @internal */
  rule: MaterialRule | null = null;
  private readonly compliances = new WeakMap<Material, Required<Compliance>>();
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

  /** Notices contact materials that have been added or removed. */
  refresh(): void {
    const table = this.world.contactmaterials;
    if (table.length === this.tableSize && table.at(-1) === this.lastEntry) return;
    this.tableSize = table.length;
    this.lastEntry = table.at(-1);
    this.revision++;
  }

  apply(pair: ContactPair): void {
    const { a, b } = pair;
    const ofA = a.shape.material ?? a.body.material;
    const ofB = b.shape.material ?? b.body.material;
    if (!this.rule?.apply(pair, ofA, ofB)) this.applyStockRules(pair, ofA, ofB);
    if (this.hasSoft) this.applyCompliance(pair, ofA ?? this.world.defaultMaterial, ofB ?? this.world.defaultMaterial);
  }

  private applyStockRules(pair: ContactPair, ofA: Material | null, ofB: Material | null): void {
    const { a, b, manifold } = pair;
    const entry = (ofA && ofB && this.entryOf(pair)) || this.world.defaultContactMaterial;
    let { friction, restitution } = entry;
    if (ofA && ofB) {
      if (ofA.friction >= 0 && ofB.friction >= 0) friction = ofA.friction * ofB.friction;
      if (ofA.restitution >= 0 && ofB.restitution >= 0) restitution = ofA.restitution * ofB.restitution;
      const first = a.body.material;
      const second = b.body.material;
      if (first && second && first.restitution >= 0 && second.restitution >= 0) {
        restitution = first.restitution * second.restitution;
      }
    }
    manifold.friction = friction > 0 ? Math.min(friction, Number.MAX_SAFE_INTEGER) : 0;
    manifold.restitution = restitution > 0 ? restitution : 0;
  }

  areRigid(a: Proxy, b: Proxy): boolean {
    return this.isRigid(a) && this.isRigid(b);
  }

  private isRigid({ shape, body }: Proxy): boolean {
    const compliance = this.compliances.get(shape.material ?? body.material ?? this.world.defaultMaterial);
    return !compliance || compliance.stiffness === Infinity;
  }

  /** Two beds of springs in series. Each dissipates by its share of the depth. */
  private applyCompliance(pair: ContactPair, ofA: Material, ofB: Material): void {
    const { manifold } = pair;
    const first = this.compliances.get(ofA);
    const second = this.compliances.get(ofB);
    const giveA = first ? 1 / first.stiffness : 0;
    const giveB = second ? 1 / second.stiffness : 0;
    const stiffness = pair.isSensor ? Infinity : 1 / (giveA + giveB);
    if (stiffness !== manifold.stiffness) pair.leeway = -Infinity;
    manifold.stiffness = stiffness;
    if (stiffness === Infinity) return;
    manifold.dissipation = stiffness * (giveA * (first?.dissipation ?? 0) + giveB * (second?.dissipation ?? 0));
  }

  private entryOf(pair: ContactPair): ContactMaterial | undefined {
    const { a, b, materials: seen } = pair;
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
