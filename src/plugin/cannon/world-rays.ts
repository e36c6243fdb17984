import { Ray, RAY_MODES, type RaycastResult, type RayOptions, Vec3 as CannonVec3 } from 'cannon-es';
import { searchAlong } from '../../csg/navigator/ray-searches.js';
import { SolidQuery } from '../../csg/query/solid-query.js';
import type { Proxy } from './proxy.js';
import type { ShapeIndex } from './shape-index.js';

type Callback = (result: RaycastResult) => void;

/** `world.raycastAll`, `raycastAny` and `raycastClosest`, against every shape. */
export class WorldRays {
  private readonly query = new SolidQuery();

  constructor(private readonly index: ShapeIndex) {}

  all(from?: CannonVec3, to?: CannonVec3, options: RayOptions = {}, callback?: Callback): boolean {
    return this.cast({ ...options, mode: RAY_MODES.ALL, from, to, callback });
  }

  any(from?: CannonVec3, to?: CannonVec3, options: RayOptions = {}, result?: RaycastResult): boolean {
    return this.cast({ ...options, mode: RAY_MODES.ANY, from, to, result });
  }

  closest(from?: CannonVec3, to?: CannonVec3, options: RayOptions = {}, result?: RaycastResult): boolean {
    return this.cast({ ...options, mode: RAY_MODES.CLOSEST, from, to, result });
  }

  private cast(options: RayOptions): boolean {
    const { index, query } = this;
    const ray = new Ray(options.from, options.to);
    const result = options.result ?? ray.result;
    const length = query.direction.copy(ray.to).subtract(query.origin.copy(ray.from)).length();
    query.direction.normalize();
    result.reset();
    if (!(length > 0)) return false;
    index.refresh();
    const hits: { proxy: Proxy; distance: number; normal: CannonVec3; point: CannonVec3 }[] = [];
    const visit = (item: number): void => {
      const proxy = index.proxyAt(item);
      if ((options.checkCollisionResponse ?? true) && !(proxy.body.collisionResponse && proxy.shape.collisionResponse))
        return;
      const distance = query.firstHit(proxy.solid.shape, proxy.pose, length);
      if (distance === Infinity || (options.skipBackfaces && query.normal.dot(query.direction) > 0)) return;
      const [normal, point] = [query.normal, query.point].map(({ x, y, z }) => new CannonVec3(x, y, z));
      hits.push({ proxy, distance, normal, point });
    };
    searchAlong({ tree: index.tree, placedAt: () => undefined }, query, { range: length, visit });
    for (const { proxy, distance, normal, point } of hits.sort((a, b) => a.distance - b.distance)) {
      result.set(ray.from, ray.to, normal, point, proxy.shape, proxy.body, distance);
      result.hasHit = true;
      if (options.mode === RAY_MODES.ALL) options.callback?.(result);
      if (options.mode !== RAY_MODES.ALL || result.shouldStop) break;
    }
    return hits.length > 0;
  }
}
