import type { BoxTree, RangedSearch } from '../../broadphase/box-tree.js';
import type { Aabb } from '../../math/aabb.js';
import { ROUNDING, SURFACE_THICKNESS } from '../../math/tolerances.js';
import { SolidQuery } from '../query/solid-query.js';
import type { PlacedShape } from '../shapes/shape.js';

/** What is searched: a BVH whose items stand for placed shapes. */
export interface Scene {
  /** Up to date with every change so far. */
  currentTree(): BoxTree;
  /** Nothing for an item that is left out. Several items may give the same object, which then counts once. */
  placedAt(item: number): PlacedShape | undefined;
}

/** An item of a scene that a search has met. */
export interface Candidate {
  readonly item: number;
  readonly placed: PlacedShape;
}

type Question = 'hit' | 'safety' | 'closest';

/** Asks a scene about the point or the ray of `query`, through its BVH. */
export class SceneSearch implements RangedSearch {
  readonly query = new SolidQuery();
  range = Infinity;
  /** The item that gave the last answer, or -1. */
  item = -1;
  private question: Question = 'hit';
  private least = Infinity;

  constructor(private readonly scene: Scene) {}

  /** The distance to the first surface on the ray, whose point and normal are left in the query; or Infinity. */
  firstHit(maxDistance: number): number {
    const { origin, direction } = this.begin('hit', maxDistance);
    this.scene.currentTree().searchRay(origin, direction, this.thickness, this);
    return this.least;
  }

  /** A radius about the point that is free of everything, up to `maxDistance`. */
  safety(maxDistance: number): number {
    this.scene.currentTree().searchNearest(this.begin('safety', maxDistance).origin, this);
    return Math.max(Math.min(this.least, maxDistance), 0);
  }

  /** The least signed distance to any shape, whose point and normal are left in the query; or Infinity. */
  closestPoint(maxDistance: number): number {
    this.scene.currentTree().searchNearest(this.begin('closest', maxDistance).origin, this);
    const placed = this.item < 0 ? undefined : this.scene.placedAt(this.item);
    return placed ? this.query.closestPoint(placed.shape, placed.pose) : Infinity;
  }

  /** What the ray may meet. */
  alongRay(maxDistance: number): Candidate[] {
    const { origin, direction } = this.query;
    return this.gather((tree, visit) =>
      tree.searchRay(origin, direction, this.thickness, { range: maxDistance, visit }),
    );
  }

  /** What may hold the point. */
  atPoint(): Candidate[] {
    return this.gather((tree, visit) => tree.searchNearest(this.query.origin, { range: this.thickness, visit }));
  }

  inBox(box: Aabb): Candidate[] {
    return this.gather((tree, visit) => tree.searchBox(box, { visit }));
  }

  visit(item: number): void {
    const placed = this.scene.placedAt(item);
    const distance = placed ? this.measure(placed) : Infinity;
    if (distance > this.range || distance >= this.least) return;
    this.least = distance;
    this.range = Math.max(distance, 0);
    this.item = item;
  }

  private get thickness(): number {
    return SURFACE_THICKNESS + ROUNDING * this.query.origin.length();
  }

  private begin(question: Question, maxDistance: number): SolidQuery {
    this.question = question;
    this.range = maxDistance;
    this.least = Infinity;
    this.item = -1;
    return this.query;
  }

  private measure({ shape, pose }: PlacedShape): number {
    const { query } = this;
    if (this.question === 'safety') return query.safety(shape, pose);
    if (this.question === 'closest') return query.closestPoint(shape, pose);
    // A later hit at the same distance must not replace the point and the normal of the one that is kept.
    return query.firstHit(shape, pose, this.item < 0 ? this.range : this.range - this.thickness);
  }

  /** In the order of their items, so that no answer depends on the shape of the tree. */
  private gather(search: (tree: BoxTree, visit: (item: number) => void) => void): Candidate[] {
    const found = new Map<PlacedShape, Candidate>();
    search(this.scene.currentTree(), (item) => {
      const placed = this.scene.placedAt(item);
      if (placed) found.set(placed, { item, placed });
    });
    return [...found.values()].sort((a, b) => a.item - b.item);
  }
}
