import type { PlacedShape, Shape } from '../../../csg/shapes/shape.js';
import { Solid } from '../../../csg/solid.js';
import { Aabb } from '../../../math/aabb.js';
import { DisjointSets } from '../../../math/disjoint-sets.js';
import { Pose } from '../../../math/pose.js';
import { HOLDING_GAP } from '../../../math/tolerances.js';
import { Proximity } from '../../../narrowphase/queries/proximity.js';

/** One shape of a body, placed in the world. `Owner` is what the host knows it as. */
export class Part<Owner> implements PlacedShape {
  readonly shape: Shape;
  readonly pose: Pose;
  readonly bounds = new Aabb();

  /** `frame` places the frame of `solid` in the world. */
  constructor(
    readonly owner: Owner,
    readonly solid: Solid,
    private readonly frame: Pose,
  ) {
    this.shape = solid.shape;
    this.pose = new Pose().compose(frame, solid.pose);
    this.shape.roughBoundsAt(this.pose, this.bounds);
  }

  /** In m³; 0 for what has no finite inside. */
  get volume(): number {
    return this.shape.isBounded ? this.solid.volume() : 0;
  }

  with(shape: Shape): Part<Owner> {
    return shape === this.shape ? this : new Part(this.owner, new Solid(shape, this.solid.pose), this.frame);
  }
}

export function volumeOf(parts: readonly Part<unknown>[]): number {
  return parts.reduce((sum, { volume }) => sum + volume, 0);
}

/** Tells which shapes hold on to each other. */
export class Touching {
  private readonly proximity = new Proximity();
  private readonly first = new Aabb();
  private readonly second = new Aabb();

  test(a: PlacedShape, b: PlacedShape): boolean {
    if (a.shape.isEmpty || b.shape.isEmpty) return false;
    const [smaller, larger] = a.shape.bounds.diagonal() <= b.shape.bounds.diagonal() ? [a, b] : [b, a];
    if (!smaller.shape.isBounded) return true;
    const gap = HOLDING_GAP * Math.min(smaller.shape.bounds.diagonal(), 10);
    const near = smaller.shape.roughBoundsAt(smaller.pose, this.first).grow(gap);
    if (!near.overlaps(larger.shape.roughBoundsAt(larger.pose, this.second))) return false;
    return this.proximity.nearest(smaller, larger, gap) !== undefined;
  }

  /** The sets of shapes that are connected by touch, of the pairs that `mayHold`. */
  connect(shapes: readonly PlacedShape[], mayHold: (i: number, j: number) => boolean = () => true): DisjointSets {
    const sets = new DisjointSets();
    shapes.forEach((shape, i) => {
      sets.add();
      for (let j = 0; j < i; j++) {
        if (sets.find(i) !== sets.find(j) && mayHold(i, j) && this.test(shape, shapes[j])) sets.join(i, j);
      }
    });
    return sets;
  }
}

/** The items with each key, in order of their first. */
export function groupBy<Item>(items: readonly Item[], keyOf: (item: Item, index: number) => unknown): Item[][] {
  const groups = new Map<unknown, Item[]>();
  items.forEach((item, index) => {
    const key = keyOf(item, index);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  });
  return [...groups.values()];
}
