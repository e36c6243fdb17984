import type { BoxTree, RangedSearch } from '../../broadphase/box-tree.js';
import type { Pose } from '../../math/pose.js';
import { ROUNDING, SURFACE_THICKNESS } from '../../math/tolerances.js';
import type { SolidQuery } from '../query/solid-query.js';
import type { Shape } from '../shapes/shape.js';

/** A shape where it stands in a scene. */
export interface Placed {
  readonly shape: Shape;
  readonly pose: Pose;
}

/** What a navigator searches: a BVH whose items stand for placed shapes. */
export interface Scenery {
  readonly tree: BoxTree;
  /** Nothing for an item that the query's filters leave out. */
  placedAt(item: number): Placed | undefined;
}

/** Finds the first surface on the query's ray, and leaves its point and normal in the query. */
export class FirstHitSearch implements RangedSearch {
  range = Infinity;
  /** The item hit, or -1. */
  item = -1;

  constructor(
    private readonly scenery: Scenery,
    private readonly query: SolidQuery,
  ) {}

  run(maxDistance: number): this {
    this.range = maxDistance;
    this.item = -1;
    searchAlong(this.scenery, this.query, this);
    return this;
  }

  visit(item: number): void {
    const placed = this.scenery.placedAt(item);
    const distance = placed ? this.query.firstHit(placed.shape, placed.pose, this.range) : Infinity;
    if (distance === Infinity) return;
    this.range = distance;
    this.item = item;
  }
}

export function searchAlong({ tree }: Scenery, { origin, direction }: SolidQuery, search: RangedSearch): void {
  tree.searchRay(origin, direction, SURFACE_THICKNESS + ROUNDING * origin.length(), search);
}
