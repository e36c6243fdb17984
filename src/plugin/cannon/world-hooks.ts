import { type AABB, ArrayCollisionMatrix, type Body, Broadphase, type World } from 'cannon-es';
import { Aabb } from '../../math/aabb.js';
import type { BodyLink } from './body-link.js';
import type { ShapeIndex } from './shape-index.js';
import type { Step } from './step.js';
import { WorldRays } from './world-rays.js';

/** Answers `aabbQuery` from the plugin's BVH. */
class TreeBroadphase extends Broadphase {
  constructor(private readonly index: ShapeIndex) {
    super();
  }

  override aabbQuery(_world: World, aabb: AABB, result: Body[] = []): Body[] {
    const { index } = this;
    const box = new Aabb();
    const found = new Set<BodyLink>();
    box.min.copy(aabb.lowerBound);
    box.max.copy(aabb.upperBound);
    index.refresh();
    index.tree.searchBox(box, { visit: (item) => void found.add(index.proxyAt(item).link) });
    for (const { body } of [...found].sort((a, b) => a.body.index - b.body.index)) {
      if (body.aabbNeedsUpdate) body.updateAABB();
      if (body.aabb.overlaps(aabb)) result.push(body);
    }
    return result;
  }
}

/** Says which bodies touch, without the table of n²/2 entries that cannon-es grows and clears. */
class TouchMatrix extends ArrayCollisionMatrix {
  constructor(private readonly index: ShapeIndex) {
    super();
  }

  override get(first: Body, second: Body): number {
    const proxies = this.index.linkOf(first)?.proxies ?? [];
    return +proxies.some((proxy) => proxy.pairs.some((pair) => pair.isTouching && pair.other(proxy).body === second));
  }

  override setNumObjects(): void {}
}

/** Replaces members of this one world, and nothing that it shares with others. Returns what puts them back. */
export function hookWorld(world: World, step: Step): () => void {
  const rays = new WorldRays(step.index);
  const broadphase = new TreeBroadphase(step.index);
  const matrix = new TouchMatrix(step.index);
  broadphase.world = world;
  const values: Partial<World> = {
    internalStep: (dt) => step.run(dt),
    raycastAll: (from, to, options, callback) => rays.all(from, to, options, callback),
    raycastAny: (from, to, options, result) => rays.any(from, to, options, result),
    raycastClosest: (from, to, options, result) => rays.closest(from, to, options, result),
    broadphase,
    collisionMatrix: matrix,
    collisionMatrixPrevious: matrix,
    frictionEquations: [],
  };
  const hooks: PropertyDescriptorMap = { contacts: { get: () => step.report.contactEquations, enumerable: true } };
  for (const [key, value] of Object.entries(values)) hooks[key] = { value, writable: true };

  const originals = Object.keys(hooks).map((key) => [key, Object.getOwnPropertyDescriptor(world, key)] as const);
  for (const [key, hook] of Object.entries(hooks)) Object.defineProperty(world, key, { ...hook, configurable: true });
  return () => {
    const chosenBroadphase = world.broadphase;
    for (const [key, original] of originals) {
      if (original) Object.defineProperty(world, key, original);
      else Reflect.deleteProperty(world, key);
    }
    if (chosenBroadphase !== broadphase) world.broadphase = chosenBroadphase;
    world.broadphase.dirty = true;
    for (const stock of [world.collisionMatrix, world.collisionMatrixPrevious]) {
      stock.setNumObjects(world.bodies.length);
      stock.reset();
    }
  };
}
