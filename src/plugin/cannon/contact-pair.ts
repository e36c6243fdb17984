import type { ContactMaterial, Material } from 'cannon-es';
import type { ScaledPair } from '../../narrowphase/contact/exact-contacts.js';
import { Manifold } from '../solver/manifold.js';
import type { Proxy } from './proxy.js';

/** Two proxies whose leaves overlap, and all that is kept about their contact. */
export class ContactPair implements ScaledPair {
  a!: Proxy;
  b!: Proxy;
  /** Where the pair is in each proxy's list. */
  placeInA = 0;
  placeInB = 0;
  readonly manifold = new Manifold();
  margin = 0;
  slop = 0;
  /** It reports contact but makes no force. */
  isSensor = false;
  isTouching = false;
  isSpectral = false;
  /** The share of the step after which the two will strike. */
  impact = Infinity;

  /** The last pass over the pairs that came by, and the last step that measured it, or in which a listener disabled it. */
  pass = -1;
  measuredStep = -1;
  disabledStep = -1;
  /** The sum of the bodies' revisions when it was measured, and the sum of their odometers up to which that holds. */
  revisions = -1;
  expiry = -Infinity;

  /** The world's entry for a pair of materials, which is slow to look up. */
  contactMaterial: ContactMaterial | undefined;
  readonly materials: (Material | null)[] = [null, null, null, null];
  tableRevision = -1;

  get stiffness(): number {
    return this.manifold.stiffness;
  }

  /** Sits out the solver in this step. */
  unload(): void {
    this.manifold.unload();
    if (!this.isSensor) this.expiry = -Infinity;
  }

  other(proxy: Proxy): Proxy {
    return proxy === this.a ? this.b : this.a;
  }
}
