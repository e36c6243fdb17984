import type { ContactMaterial, Material } from 'cannon-es';
import { CONTACT_SLOP, CONTACT_SLOP_SHARE } from '../../math/tolerances.js';
import type { ScaledPair } from '../../narrowphase/contact/exact-contacts.js';
import { type ContactLaw, Manifold } from '../solver/manifold.js';
import type { SpringStore } from '../solver/spring-store.js';
import type { Proxy } from './proxy.js';

/** Two proxies whose leaves overlap, and all that is kept about their contact. */
export class ContactPair implements ScaledPair {
  /** Pairs that exist at the same time have different, small numbers. */
  id = 0;
  a!: Proxy;
  b!: Proxy;
  /** Where the pair is in each proxy's list. */
  placeInA = 0;
  placeInB = 0;
  readonly manifold: Manifold;
  margin = 0;
  slop = 0;
  /** It reports contact but makes no force. */
  isSensor = false;
  isTouching = false;
  isSpectral = false;
  /** The share of the step after which the two will strike. Not kept up while they stay in touch. */
  impact = Infinity;

  /** The last step that measured it, and the last in which a listener disabled it. */
  measuredStep = -1;
  disabledStep = -1;
  /** The sum of the bodies' revisions when it was measured; -1 if it must be measured again. */
  revisions = -1;

  /** For a pair with materials. The others share one. */
  ownLaw: ContactLaw | null = null;
  /** The world's entry for a pair of materials, which is slow to look up. */
  contactMaterial: ContactMaterial | undefined;
  materials: (Material | null)[] | null = null;
  tableRevision = -1;

  constructor(store: SpringStore) {
    this.manifold = new Manifold(store);
  }

  get stiffness(): number {
    return this.manifold.law.stiffness;
  }

  /** Sits out the solver in this step. */
  unload(): void {
    this.manifold.unload();
    if (!this.isSensor) this.revisions = -1;
  }

  /** Notes in both proxies whether their bounds overlap. */
  markNear(isNear: boolean): void {
    const { a, b } = this;
    a.partners[this.placeInA] = isNear ? ~b.item : b.item;
    b.partners[this.placeInB] = isNear ? ~a.item : a.item;
  }

  other(proxy: Proxy): Proxy {
    return proxy === this.a ? this.b : this.a;
  }
}

/** The metres of overlap that count as a graze between two proxies. */
export function slopOf(a: Proxy, b: Proxy): number {
  return Math.min(CONTACT_SLOP, CONTACT_SLOP_SHARE * Math.min(a.thickness, b.thickness));
}
