import type { RangedSearch } from '../../../broadphase/box-tree.js';
import type { RayHit } from '../../../csg/results.js';
import { SINGLE_ROUNDING } from '../../../math/tolerances.js';
import { Vec3 } from '../../../math/vec3.js';
import type { Proxy } from '../../cannon/proxy.js';
import type { ShapeIndex } from '../../cannon/shape-index.js';
import type { PartShape } from '../bodies/rigid-body.js';
import { MeshGeometry } from '../shapes/geometry.js';
import type { QueryFilter } from './query-filter.js';
import type { SurfaceHit } from './surface-hit.js';

/** Rays by Havok's rules: a mesh is hit from either side, with its normal facing the ray, and anything else only going in. */
export class RaySearch implements RangedSearch {
  range = 0;
  private index!: ShapeIndex;
  private origin!: Vec3;
  private most = 1;
  private hits: SurfaceHit[] = [];
  private readonly direction = new Vec3();
  private readonly start = new Vec3();
  private readonly heading = new Vec3();
  private readonly options = { maxDistance: 0 };
  private readonly met: RayHit = { distance: 0, point: new Vec3(), normal: new Vec3() };

  constructor(private readonly filter: QueryFilter) {}

  /** The `most` nearest hits, in order. */
  run(index: ShapeIndex, from: Vec3, to: Vec3, most: number): SurfaceHit[] {
    const hits: SurfaceHit[] = (this.hits = []);
    this.index = index;
    this.origin = from;
    this.most = most;
    this.range = this.direction.difference(to, from).length();
    if (this.range > 0) index.tree.searchRay(from, this.direction.normalize(), 0, this);
    return hits;
  }

  visit(item: number): void {
    const proxy = this.index.proxyAt(item);
    if (!this.filter.accepts(proxy.body, proxy.shape)) return;
    const { start, heading, options } = this;
    const isMesh = (proxy.shape as PartShape).part.leaf.geometry instanceof MeshGeometry;
    proxy.solidPose.rotation.applyTransposed(this.direction, heading);
    for (let passed = 0; passed < this.range;) {
      proxy.solidPose.applyInverse(this.origin, start).addScaled(heading, passed);
      options.maxDistance = this.range - passed;
      const met = proxy.solid.raycast(start, heading, options, this.met);
      if (!met) return;
      const isLeaving = heading.dot(met.normal as Vec3) > 0;
      if (isMesh || !isLeaving) this.keep(proxy, passed + met.distance, isLeaving);
      passed += met.distance + SINGLE_ROUNDING * (start.length() + met.distance + 1);
    }
  }

  private keep(proxy: Proxy, distance: number, isLeaving: boolean): void {
    const { hits } = this;
    const normal = proxy.solidPose.rotation.apply(this.met.normal as Vec3, new Vec3());
    const point = new Vec3().copy(this.origin).addScaled(this.direction, distance);
    let place = hits.length;
    while (place > 0 && hits[place - 1].distance > distance) place--;
    hits.splice(place, 0, { proxy, point, normal: isLeaving ? normal.negate() : normal, distance });
    if (hits.length > this.most) hits.pop();
    if (hits.length === this.most) this.range = hits[hits.length - 1].distance;
  }
}
