import type { Body, Shape } from 'cannon-es';
import type { BoxTree } from '../../broadphase/box-tree.js';
import type { PlacedShape } from '../../csg/shapes/shape.js';
import { Queries, type Scenery } from '../../narrowphase/queries/queries.js';
import type { Proxy } from './proxy.js';
import type { ShapeIndex } from './shape-index.js';

/** Queries on a cannon-es world as it is now. A `mask` is tested against each body's `collisionFilterGroup`. */
export type WorldNavigator = Queries<Body, Shape>;

/** @internal */
export function worldNavigator(index: ShapeIndex): WorldNavigator {
  return new Queries(new WorldScenery(index));
}

/** @internal A world's proxies as the navigator sees them. */
export class WorldScenery implements Scenery<Body, Shape> {
  private readonly placed = new WeakMap<Proxy, PlacedShape>();

  constructor(private readonly index: ShapeIndex) {}

  currentTree(): BoxTree {
    this.index.refresh();
    return this.index.tree;
  }

  placedAt(item: number): PlacedShape {
    const proxy = this.index.proxyAt(item);
    let placed = this.placed.get(proxy);
    const { shape } = proxy.solid;
    if (placed?.shape !== shape) this.placed.set(proxy, (placed = { shape, pose: proxy.pose }));
    return placed;
  }

  bodyAt(item: number): Body {
    return this.index.proxyAt(item).body;
  }

  shapeAt(item: number): Shape {
    return this.index.proxyAt(item).shape;
  }

  groupAt(item: number): number {
    return this.bodyAt(item).collisionFilterGroup;
  }
}
