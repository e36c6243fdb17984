import { Body } from 'cannon-es';
import { NO_NODE } from '../../broadphase/box-tree.js';
import { DynamicBvh } from '../../broadphase/dynamic-bvh.js';
import { Aabb } from '../../math/aabb.js';
import { objectList, withRoom } from '../../math/buffers.js';
import { Leeways } from './leeways.js';
import type { Proxy } from './proxy.js';

/** A leaf has room for this share of its radius, and for this many steps of its motion, before it must move. */
const ROOM_SHARE = 0.1;
const ROOM_STEPS = 3;

/** The BVH over all proxies, with a list of those whose pairs are out of date. */
export class ProxyTree {
  readonly bvh = new DynamicBvh();
  readonly leeways = new Leeways();
  /** Proxies that have come, gone or left their leaf since the pairs were last brought up to date. */
  readonly moved = objectList<Proxy>();
  private readonly proxies = objectList<Proxy | undefined>();
  private readonly leaves: number[] = [];
  private readonly freeItems: number[] = [];
  /** The bounds of each item. */
  private boxes = new Float64Array(0);
  private readonly room = new Aabb();

  /** No item is this high. */
  get itemLimit(): number {
    return this.proxies.length;
  }

  at(item: number): Proxy {
    return this.proxies[item] as Proxy;
  }

  /** Whether the bounds of two items overlap. */
  areNear(first: number, second: number): boolean {
    return boxesOverlap(this.boxes, first, second);
  }

  /** Whether their leaves do. */
  areNeighbors(first: number, second: number): boolean {
    return boxesOverlap(this.bvh.boxes, this.leaves[first], this.leaves[second]);
  }

  /** Follows the proxy's body, and adds the proxy if it is new. */
  place(proxy: Proxy): void {
    proxy.follow();
    if (proxy.leaf === NO_NODE || !this.fitsLeaf(proxy)) this.moveLeaf(proxy);
    proxy.bounds.store(this.boxes, proxy.item);
    this.leeways.follow(proxy);
  }

  private fitsLeaf({ bounds, leaf, radius }: Proxy): boolean {
    const { min, max } = bounds;
    const { boxes } = this.bvh;
    const at = 6 * leaf;
    const fitsMin = min.x >= boxes[at] && min.y >= boxes[at + 1] && min.z >= boxes[at + 2];
    return (
      (fitsMin && max.x <= boxes[at + 3] && max.y <= boxes[at + 4] && max.z <= boxes[at + 5]) || radius === Infinity
    );
  }

  private moveLeaf(proxy: Proxy): void {
    const room = this.room.copy(proxy.bounds);
    if (proxy.link.type !== Body.STATIC && proxy.radius < Infinity) {
      room.grow(ROOM_SHARE * proxy.radius);
      // A bullet's next steps would cover half the world.
      const steps = proxy.shift.length() < 2 * proxy.radius ? ROOM_STEPS : 0;
      for (let step = 0; step < steps; step++) room.sweep(proxy.shift);
    }
    if (proxy.leaf === NO_NODE) {
      proxy.item = this.freeItems.pop() ?? this.proxies.length;
      this.proxies[proxy.item] = proxy;
      this.boxes = withRoom(this.boxes, 6 * this.proxies.length);
      proxy.leaf = this.leaves[proxy.item] = this.bvh.insert(proxy.item, room);
    } else {
      this.bvh.move(proxy.leaf, room);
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

function boxesOverlap(boxes: Float64Array, first: number, second: number): boolean {
  const i = 6 * first;
  const j = 6 * second;
  // Most pairs of neighbours fail on some axis, but which is a toss-up, so this does not branch.
  const x = +(boxes[i] <= boxes[j + 3]) & +(boxes[j] <= boxes[i + 3]);
  const y = +(boxes[i + 1] <= boxes[j + 4]) & +(boxes[j + 1] <= boxes[i + 4]);
  const z = +(boxes[i + 2] <= boxes[j + 5]) & +(boxes[j + 2] <= boxes[i + 5]);
  return (x & y & z) !== 0;
}
