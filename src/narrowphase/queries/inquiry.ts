import type { BoxTree } from '../../broadphase/box-tree.js';
import { type Candidate, type Scene, SceneSearch } from '../../csg/navigator/scene-search.js';
import type { PlacedShape } from '../../csg/shapes/shape.js';
import { invalidArgument } from '../../math/input.js';
import type { QueryOptions, Scenery } from './queries.js';
import { SolidSearch } from './solid-search.js';

/** The workspace of one query: the scene as its options let it be seen, and the searches over that. */
export class Inquiry<Body, Shape> implements Scene {
  readonly search = new SceneSearch(this);
  private mask: number | undefined;
  private filter: QueryOptions<Body, Shape>['filter'];
  private solidSearch: SolidSearch | undefined;

  constructor(private readonly scenery: Scenery<Body, Shape>) {}

  get solids(): SolidSearch {
    return (this.solidSearch ??= new SolidSearch(this, this.search));
  }

  narrowTo(options: QueryOptions<Body, Shape> | undefined): this {
    if (options !== undefined && typeof options !== 'object') throw invalidArgument('options', 'an object', options);
    const mask = (this.mask = options?.mask);
    const filter = (this.filter = options?.filter);
    if (mask !== undefined && !Number.isInteger(mask)) throw invalidArgument('mask', 'a whole number', mask);
    if (filter !== undefined && typeof filter !== 'function') throw invalidArgument('filter', 'a function', filter);
    return this;
  }

  currentTree(): BoxTree {
    return this.scenery.currentTree();
  }

  placedAt(item: number): PlacedShape | undefined {
    const { scenery, mask, filter } = this;
    const placed = scenery.placedAt(item);
    if (!placed || (mask !== undefined && (mask & scenery.groupAt(item)) === 0)) return undefined;
    return !filter || filter(scenery.bodyAt(item), scenery.shapeAt(item)) ? placed : undefined;
  }

  byBody(candidates: readonly Candidate[]): Map<Body, PlacedShape[]> {
    const groups = new Map<Body, PlacedShape[]>();
    for (const { item, placed } of candidates) {
      const body = this.scenery.bodyAt(item);
      if (!groups.get(body)?.push(placed)) groups.set(body, [placed]);
    }
    return groups;
  }
}
