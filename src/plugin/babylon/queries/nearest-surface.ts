import { Vec3 } from '../../../math/vec3.js';
import type { ShapeIndex } from '../../cannon/shape-index.js';
import type { QueryFilter } from './query-filter.js';
import type { SurfaceHit } from './surface-hit.js';

/** The surface nearest a point within `maxDistance` metres; of the shapes that hold the point, the one it is deepest in. */
export function nearestSurface(
  index: ShapeIndex,
  point: Vec3,
  maxDistance: number,
  filter: QueryFilter,
): SurfaceHit | undefined {
  let nearest: SurfaceHit | undefined;
  const search = {
    range: maxDistance,
    visit(item: number): void {
      const proxy = index.proxyAt(item);
      if (!filter.accepts(proxy.body, proxy.shape)) return;
      const pose = proxy.solidPose;
      const found = proxy.solid.closestPoint(pose.applyInverse(point, new Vec3()));
      if (found.distance > (nearest?.distance ?? maxDistance)) return;
      const normal = pose.rotation.apply(new Vec3().copy(found.normal), new Vec3());
      nearest = {
        proxy,
        point: pose.apply(new Vec3().copy(found.point), new Vec3()),
        normal,
        distance: found.distance,
      };
      search.range = Math.max(found.distance, 0);
    },
  };
  index.tree.searchNearest(point, search);
  return nearest;
}
