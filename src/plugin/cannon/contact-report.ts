import type { Body, ContactEquation } from 'cannon-es';
import { SAME_CONTACT_COSINE } from '../../math/tolerances.js';
import { type Point, Vec3 } from '../../math/vec3.js';
import { ExactMeasure } from '../../narrowphase/exact/exact-measure.js';
import { PairFrame } from '../../narrowphase/exact/pair-frame.js';
import { APPROACH, AREA, DEPTH, FILL, FORCE, LAST_FORCE, NORMAL, POINT } from '../solver/manifold.js';
import type { ContactPair } from './contact-pair.js';
import type { Step } from './step.js';

/** A patch of contact between two bodies. */
export interface Contact {
  bodyA: Body;
  bodyB: Body;
  /** The centre of pressure. */
  point: Point;
  /** From A to B, of unit length. */
  normal: Point;
  /** The overlap in m³, and its area in m². Rigid bodies at rest overlap by about a tenth of a millimetre. */
  volume: number;
  area: number;
  /** Newtons along `normal`, as a mean over the step. Times the step, it is the impulse of a blow. */
  force: number;
  /** How fast the bodies were closing here when the step began, in m/s. */
  impactSpeed: number;
  measure: 'exact' | 'spectral';
}

/** A spring that carries no force still says where its patch is, if no other does. */
const LEAST_WEIGHT = 1e-12;

/** Describes the last step's contacts. The work is done when they are asked for, so a step pays nothing for it. */
export class ContactReport {
  private patches: Contact[] = [];
  private patchStamp = 0;
  private readonly equations: ContactEquation[] = [];
  private equationStamp = 0;
  private readonly frame = new PairFrame();
  private readonly measure = new ExactMeasure();

  constructor(private readonly step: Step) {}

  get contacts(): Contact[] {
    if (this.patchStamp !== this.step.contactStamp) {
      this.patchStamp = this.step.contactStamp;
      this.patches = this.touching().flatMap((pair) => (pair.isSensor ? [] : this.patchesOf(pair)));
    }
    return this.patches;
  }

  /** For `world.contacts`. */
  get contactEquations(): ContactEquation[] {
    const { step, equations } = this;
    if (this.equationStamp === step.contactStamp) return equations;
    this.equationStamp = step.contactStamp;
    equations.length = 0;
    for (const pair of this.touching()) {
      if (pair.a.link.isDynamic || pair.b.link.isDynamic) step.equations.collect(pair, step.isSolved, equations);
    }
    return equations;
  }

  /** Sleeping contacts count too: their springs are as loaded as they were. */
  get energy(): number {
    let energy = 0;
    for (const link of this.step.index.links) {
      for (const proxy of link.proxies) {
        for (const pair of proxy.pairs) if (pair.a === proxy && !pair.isSensor) energy += energyOf(pair);
      }
    }
    return energy;
  }

  trim(): void {
    this.patches = [];
    this.equations.length = 0;
    this.patchStamp = this.equationStamp = -1;
  }

  private touching(): ContactPair[] {
    const { pairs, count } = this.step.detection;
    return pairs.slice(0, count).filter(({ isTouching }) => isTouching);
  }

  private patchesOf(pair: ContactPair): Contact[] {
    const { manifold } = pair;
    const springs = Array.from({ length: manifold.count }, (_, i) => i);
    const carrying = springs.filter((i) => manifold.get(i, FORCE) > 0 || manifold.get(i, DEPTH) > -pair.slop);
    const groups: { normal: Vec3; springs: number[] }[] = [];
    for (const spring of carrying.sort((i, j) => manifold.get(j, FORCE) - manifold.get(i, FORCE))) {
      const normal = manifold.read(spring, NORMAL, new Vec3());
      const group = groups.find((known) => known.normal.dot(normal) > SAME_CONTACT_COSINE);
      if (group) group.springs.push(spring);
      else groups.push({ normal, springs: [spring] });
    }
    const patches = groups.map((group) => patchOf(pair, group.springs));
    if (!pair.isSpectral && pair.stiffness === Infinity) this.measureRigid(pair, patches);
    return patches;
  }

  /** A rigid pair is carried by its features, so its overlap is measured only now, and shared out by force. */
  private measureRigid({ a, b }: ContactPair, patches: Contact[]): void {
    this.step.index.catchUp();
    if (patches.length === 0 || !this.frame.set(a, b, 0)) return;
    const regions = this.measure.measure(this.frame);
    // A ball on a sheet has no region, but its springs know their caps.
    if (regions.count === 0) return;
    let volume = 0;
    let area = 0;
    for (let i = 0; i < regions.count; i++) {
      volume += regions.at(i).volume;
      area += patches.length === 1 ? regions.at(i).gradient.length() : regions.at(i).surface / 2;
    }
    const total = patches.reduce((sum, { force }) => sum + force, 0);
    for (const patch of patches) {
      const share = total > 0 ? patch.force / total : 1 / patches.length;
      patch.volume = share * Math.max(volume, 0);
      patch.area = share * area;
    }
  }
}

function patchOf({ a, b, manifold, isSpectral }: ContactPair, springs: number[]): Contact {
  const [point, normal, vector] = [new Vec3(), new Vec3(), new Vec3()];
  let [weight, volume, area, impactSpeed] = [0, 0, 0, 0];
  for (const spring of springs) {
    const force = manifold.get(spring, FORCE) + LEAST_WEIGHT;
    const depth = manifold.get(spring, DEPTH);
    weight += force;
    point.addScaled(manifold.read(spring, POINT, vector), force);
    normal.addScaled(manifold.read(spring, NORMAL, vector), force);
    impactSpeed = Math.max(impactSpeed, manifold.get(spring, APPROACH));
    if (depth <= 0) continue;
    area += manifold.get(spring, AREA);
    volume += manifold.get(spring, AREA) * depth;
  }
  const force = springs.some((spring) => manifold.get(spring, FORCE) > 0) ? normal.length() : 0;
  return {
    bodyA: a.body,
    bodyB: b.body,
    point: point.scale(1 / weight).toPoint(),
    normal: normal.normalize().toPoint(),
    volume,
    area,
    force,
    impactSpeed,
    measure: isSpectral ? 'spectral' : 'exact',
  };
}

function energyOf({ manifold }: ContactPair): number {
  let energy = 0;
  for (let i = 0; i < manifold.count; i++) {
    const depth = Math.max(manifold.get(i, DEPTH), 0);
    if (manifold.law.stiffness === Infinity) energy += (manifold.get(i, LAST_FORCE) * depth) / 2;
    else energy += (manifold.law.stiffness * manifold.get(i, AREA) * depth * depth) / (1 + manifold.get(i, FILL));
  }
  return energy;
}
