import { Body } from 'cannon-es';
import { type BoxSearch, NO_NODE } from '../../broadphase/box-tree.js';
import { Aabb } from '../../math/aabb.js';
import { objectList, withRoom } from '../../math/buffers.js';
import type { SpringStore } from '../solver/spring-store.js';
import type { ContactEvents } from './contact-events.js';
import { ContactPair, slopOf } from './contact-pair.js';
import type { Proxy } from './proxy.js';
import type { ShapeIndex } from './shape-index.js';

const FEW = 32;

/** Keeps a pair for every two proxies whose leaves overlap. Only proxies that have moved cost anything. */
export class PairTable implements BoxSearch {
  count = 0;
  private proxy: Proxy | null = null;
  private readonly found = objectList<Proxy>();
  private foundCount = 0;
  private readonly spare = objectList<ContactPair>();
  private readonly freeIds: number[] = [];
  private readonly box = new Aabb();
  /** For each item, the last search in which it was a partner already. */
  private searches = new Float64Array(0);
  private search = 0;

  constructor(
    private readonly index: ShapeIndex,
    private readonly events: ContactEvents,
    private readonly store: SpringStore,
  ) {}

  /** `recycles` is false for pairs that a measure may have cached something under. */
  update(recycles: boolean): void {
    const { moved, itemLimit } = this.index.proxies;
    this.searches = withRoom(this.searches, itemLimit);
    for (let i = 0; i < moved.length; i++) this.dropParted(moved[i], recycles);
    for (let i = 0; i < moved.length; i++) if (moved[i].leaf !== NO_NODE) this.addPartners(moved[i]);
    while (moved.length > 0) (moved.pop() as Proxy).hasMoved = false;
  }

  visit(item: number): void {
    if (this.searches[item] === this.search) return;
    const { found } = this;
    const proxy = this.proxy as Proxy;
    const other = this.index.proxyAt(item);
    if (other.link === proxy.link) return;
    if (other.link.type === Body.STATIC && proxy.link.type === Body.STATIC) return;
    found[this.foundCount++] = other;
  }

  trim(): void {
    this.proxy = null;
    this.found.length = this.spare.length = 0;
  }

  private dropParted(proxy: Proxy, recycles: boolean): void {
    for (let i = proxy.pairs.length - 1; i >= 0; i--) {
      // A partner that has gone may have left its item to another, but it has a turn of its own here.
      const partner = Math.max(proxy.partners[i], ~proxy.partners[i]);
      if (proxy.leaf !== NO_NODE && this.index.proxies.areNeighbors(proxy.item, partner)) continue;
      const pair = proxy.pairs[i];
      const { a, b } = pair;
      this.events.setTouching(pair, false);
      unlist(a, pair.placeInA);
      unlist(b, pair.placeInB);
      this.count--;
      this.freeIds.push(pair.id);
      pair.manifold.release();
      if (recycles) this.spare.push(pair);
    }
  }

  private addPartners(proxy: Proxy): void {
    const { partners } = proxy;
    const { tree } = this.index;
    this.search++;
    for (let i = 0; i < partners.length; i++) this.searches[Math.max(partners[i], ~partners[i])] = this.search;
    this.proxy = proxy;
    this.foundCount = 0;
    tree.searchBox(this.box.load(tree.boxes, proxy.leaf), this);
    this.sortFound();
    for (let i = 0; i < this.foundCount; i++) this.add(proxy, this.found[i]);
    if (proxy.link.type === Body.STATIC) this.disturbSleepers(proxy);
  }

  /** The usual few are sorted by insertion, which allocates nothing. A floor may have thousands. */
  private sortFound(): void {
    const { found, foundCount } = this;
    if (foundCount > FEW) {
      found.length = foundCount;
      found.sort((a, b) => a.serial - b.serial);
    }
    for (let i = 1; i < foundCount; i++) {
      const next = found[i];
      let place = i;
      for (; place > 0 && found[place - 1].serial > next.serial; place--) found[place] = found[place - 1];
      found[place] = next;
    }
  }

  /** Nothing looks at the pairs of a static body and a sleeper, so one that is put down on a sleeper must wake it. */
  private disturbSleepers(proxy: Proxy): void {
    if (proxy.body.isTrigger || !proxy.body.collisionResponse) return;
    for (const pair of proxy.pairs) {
      const { link, bounds } = pair.other(proxy);
      if (link.wasAsleep && bounds.overlaps(proxy.bounds)) this.index.disturbed.add(link);
    }
  }

  private add(first: Proxy, second: Proxy): void {
    const pair = this.spare.pop() ?? new ContactPair(this.store);
    pair.id = this.freeIds.pop() ?? this.count;
    this.index.proxies.leeways.makeRoom(pair.id + 1);
    const a = (pair.a = first.serial < second.serial ? first : second);
    const b = (pair.b = a === first ? second : first);
    pair.placeInA = a.pairs.push(pair) - 1;
    pair.placeInB = b.pairs.push(pair) - 1;
    a.partners.push(b.item);
    b.partners.push(a.item);
    pair.slop = slopOf(a, b);
    pair.manifold.ridesOnB = a.isRound === b.isRound ? b.radius < a.radius : b.isRound;
    pair.isSensor = pair.isSpectral = false;
    pair.measuredStep = pair.disabledStep = pair.revisions = pair.tableRevision = -1;
    this.count++;
  }
}

function unlist(proxy: Proxy, place: number): void {
  const last = proxy.pairs.pop() as ContactPair;
  const lastPartner = proxy.partners.pop() as number;
  if (place === proxy.pairs.length) return;
  proxy.pairs[place] = last;
  proxy.partners[place] = lastPartner;
  if (last.a === proxy) last.placeInA = place;
  else last.placeInB = place;
}
