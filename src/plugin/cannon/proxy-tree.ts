import { NO_NODE } from '../../broadphase/box-tree.js';
import { DynamicBvh } from '../../broadphase/dynamic-bvh.js';
import { Body } from 'cannon-es';
import type { Proxy } from './proxy.js';

/** A leaf has room for this share of its radius, and for this many steps of its motion, before it must move. */
const ROOM_SHARE = 0.1;
const ROOM_STEPS = 3;

/** The BVH over all proxies, with a list of those whose pairs are out of date. */
export class ProxyTree {
  readonly bvh = new DynamicBvh();
  /** Proxies that have come, gone or left their leaf since the pairs were last brought up to date. */
  readonly moved: Proxy[] = [];
  private readonly proxies: (Proxy | undefined)[] = [];
  private readonly freeItems: number[] = [];

  at(item: number): Proxy {
    return this.proxies[item] as Proxy;
  }

  /** Follows the proxy's body, and adds the proxy if it is new. */
  place(proxy: Proxy): void {
    const { bounds, roomyBounds } = proxy;
    proxy.follow();
    if (proxy.leaf !== NO_NODE && roomyBounds.encloses(bounds)) return;
    roomyBounds.copy(bounds);
    if (proxy.link.type !== Body.STATIC && proxy.radius < Infinity) {
      roomyBounds.grow(ROOM_SHARE * proxy.radius);
      // A bullet's next steps would cover half the world.
      const steps = proxy.shift.length() < 2 * proxy.radius ? ROOM_STEPS : 0;
      for (let step = 0; step < steps; step++) roomyBounds.sweep(proxy.shift);
    }
    if (proxy.leaf === NO_NODE) {
      proxy.item = this.freeItems.pop() ?? this.proxies.length;
      this.proxies[proxy.item] = proxy;
      proxy.leaf = this.bvh.insert(proxy.item, roomyBounds);
    } else {
      this.bvh.move(proxy.leaf, roomyBounds);
    }
    this.markMoved(proxy);
  }

  remove(proxy: Proxy): void {
    if (proxy.leaf === NO_NODE) return;
    this.bvh.remove(proxy.leaf);
    this.proxies[proxy.item] = undefined;
    this.freeItems.push(proxy.item);
    proxy.leaf = NO_NODE;
    this.markMoved(proxy);
  }

  markMoved(proxy: Proxy): void {
    if (!proxy.hasMoved) this.moved.push(proxy);
    proxy.hasMoved = true;
  }
}
