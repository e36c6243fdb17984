import { DynamicBvh } from '../../broadphase/dynamic-bvh.js';
import { NO_NODE } from '../../broadphase/box-tree.js';
import { readSolid, type Solid } from '../../csg/solid.js';
import { Aabb } from '../../math/aabb.js';
import { invalidArgument } from '../../math/input.js';
import { Queries, type Scenery } from './queries.js';

interface Entry {
  solid: Solid;
  group: number;
  item: number;
  leaf: number;
}

class SolidSet implements Scenery<Solid, Solid> {
  private readonly tree = new DynamicBvh();
  private readonly entries = new Map<Solid, Entry>();
  private readonly items: (Entry | undefined)[] = [];
  private readonly freeItems: number[] = [];

  add(solid: Solid, group: number): void {
    const box = solid.shape.roughBoundsAt(solid.pose, new Aabb());
    this.remove(solid);
    const item = this.freeItems.pop() ?? this.items.length;
    const entry = { solid, group, item, leaf: box.isEmpty ? NO_NODE : this.tree.insert(item, box) };
    this.entries.set(solid, (this.items[item] = entry));
  }

  remove(solid: Solid): boolean {
    const entry = this.entries.get(solid);
    if (!entry) return false;
    if (entry.leaf !== NO_NODE) this.tree.remove(entry.leaf);
    this.items[entry.item] = undefined;
    this.freeItems.push(entry.item);
    return this.entries.delete(solid);
  }

  currentTree(): DynamicBvh {
    return this.tree;
  }

  placedAt(item: number): Solid | undefined {
    return this.items[item]?.solid;
  }

  bodyAt(item: number): Solid {
    return this.items[item]!.solid;
  }

  shapeAt(item: number): Solid {
    return this.bodyAt(item);
  }

  groupAt(item: number): number {
    return this.items[item]!.group;
  }
}

/** Queries on a set of solids, with no engine. In its answers a solid is both the `body` and the `shape`. */
export class Navigator extends Queries<Solid, Solid> {
  readonly #solids: SolidSet;

  /** Starts empty. */
  constructor() {
    const solids = new SolidSet();
    super(solids);
    this.#solids = solids;
  }

  /** Adds a solid where it is, once however often it is given, and returns it. `group` is the bits that a `mask` is tested against: 1 by default. */
  add(solid: Solid, options?: { group?: number }): Solid {
    const group = options?.group ?? 1;
    if (!Number.isInteger(group)) throw invalidArgument('group', 'a whole number', group);
    this.#solids.add(readSolid(solid, 'solid'), group);
    return solid;
  }

  /** Takes a solid out, and returns whether it was there. */
  remove(solid: Solid): boolean {
    return this.#solids.remove(readSolid(solid, 'solid'));
  }
}
