import type { Body, Shape } from 'cannon-es';
import { FirstHitSearch, type Scenery } from '../../csg/navigator/ray-searches.js';
import { readMaxDistance, SolidQuery } from '../../csg/query/solid-query.js';
import { type RayHit, writeHit } from '../../csg/results.js';
import type { VectorLike } from '../../math/input.js';
import type { ShapeIndex } from './shape-index.js';

/** Where a ray meets a body. */
export interface BodyHit extends RayHit {
  body: Body;
  shape: Shape;
}

/** Queries on a world as it is now. */
export class WorldNavigator {
  private readonly query = new SolidQuery();
  private readonly scenery: Scenery;
  private readonly firstHit: FirstHitSearch;

  /** @internal */
  constructor(private readonly index: ShapeIndex) {
    this.scenery = {
      tree: index.tree,
      placedAt: (item) => ({ shape: index.proxyAt(item).solid.shape, pose: index.proxyAt(item).pose }),
    };
    this.firstHit = new FirstHitSearch(this.scenery, this.query);
  }

  /** The first surface that a ray meets, from either side. */
  raycast(point: VectorLike, direction: VectorLike, options?: { maxDistance?: number }, out?: BodyHit): BodyHit | null {
    const query = this.query.along(point, direction);
    this.index.refresh();
    const { item, range } = this.firstHit.run(readMaxDistance(options));
    if (item < 0) return null;
    const hit = writeHit(range, query.point, query.normal, out);
    ({ body: hit.body, shape: hit.shape } = this.index.proxyAt(item));
    return hit;
  }
}
