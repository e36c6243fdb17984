import type { ContactMaterial, Material } from 'cannon-es';
import type { ScaledPair } from '../../narrowphase/contact/exact-contacts.js';
import { Manifold } from '../solver/manifold.js';
import type { SpringStore } from '../solver/spring-store.js';
import type { Proxy } from './proxy.js';

/** Two proxies whose leaves overlap, and all that is kept about their contact. */
export class ContactPair implements ScaledPair {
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
  /** The share of the step after which the two will strike. */
  impact = Infinity;

  /** The last step that measured it, and the last in which a listener disabled it. */
  measuredStep = -1;
  disabledStep = -1;
  /** When it was measured: the sum of the bodies' revisions, where B was from A, and how far the two had swung. */
  revisions = -1;
  offsetX = 0;
  offsetY = 0;
  offsetZ = 0;
  swung = 0;
  /** How far they may move against each other from there, in metres, before it must be measured again. */
  leeway = -Infinity;
  /** How far any point of one may move against the other in this step. */
  stride = 0;

  /** The world's entry for a pair of materials, which is slow to look up. */
  contactMaterial: ContactMaterial | undefined;
  readonly materials: (Material | null)[] = [null, null, null, null];
  tableRevision = -1;

  constructor(store: SpringStore) {
    this.manifold = new Manifold(store);
  }

  get stiffness(): number {
    return this.manifold.stiffness;
  }

  /** Sits out the solver in this step. */
  unload(): void {
    this.manifold.unload();
    if (!this.isSensor) this.leeway = -Infinity;
  }

  /** Notes in both proxies whether their bounds overlap. */
  markNear(isNear: boolean): void {
    const { a, b } = this;
    a.partners[this.placeInA] = isNear ? ~b.item : b.item;
    b.partners[this.placeInB] = isNear ? ~a.item : a.item;
  }

  /** Notes how the two stand as they are measured. */
  markPoses(): void {
    const { link: a } = this.a;
    const { link: b } = this.b;
    this.revisions = a.revision + b.revision;
    this.offsetX = b.pose.position.x - a.pose.position.x;
    this.offsetY = b.pose.position.y - a.pose.position.y;
    this.offsetZ = b.pose.position.z - a.pose.position.z;
    this.swung = a.swung + b.swung;
  }

  /** Whether the two will have moved against each other by more than the leeway when this step ends. */
  outrunsLeeway(): boolean {
    const { link: a } = this.a;
    const { link: b } = this.b;
    const x = b.pose.position.x - a.pose.position.x - this.offsetX;
    const y = b.pose.position.y - a.pose.position.y - this.offsetY;
    const z = b.pose.position.z - a.pose.position.z - this.offsetZ;
    const swung = a.swung + b.swung;
    this.stride = Math.sqrt(a.shift.distanceSquared(b.shift)) + (a.swungAfter + b.swungAfter - swung);
    return Math.sqrt(x * x + y * y + z * z) + (swung - this.swung) + this.stride > this.leeway;
  }

  other(proxy: Proxy): Proxy {
    return proxy === this.a ? this.b : this.a;
  }
}
