import { Vec3 } from '../../math/vec3.js';
import type { ExactMeasure } from '../exact/exact-measure.js';
import type { OverlapRegion } from '../exact/overlap-region.js';
import type { ContactQuery } from './contact-query.js';
import { NearestTriangle } from '../../csg/mesh/nearest-triangle.js';
import { type Patch, RegionPatches } from './region-patches.js';

/** Share of a region's surface below which its gradient has cancelled; that of a flat contact is a half. */
const CANCELLED_SHARE = 0.03;

/** Turns a region of the overlap of two meshes into springs whose force is κ·V at its centroid. */
export class RegionSprings {
  private readonly splitter: RegionPatches;
  private readonly nearest = new NearestTriangle();
  private readonly east = new Vec3();
  private readonly north = new Vec3();
  private readonly arm = new Vec3();
  private readonly point = new Vec3();

  constructor(
    private readonly query: ContactQuery,
    private readonly measure: ExactMeasure,
  ) {
    this.splitter = new RegionPatches(measure.meshes.wireframe.wires);
  }

  add(index: number, isSoft: boolean): void {
    const { splitter } = this;
    const { springs } = this.query;
    const { a, b } = this.measure.trianglePairs;
    const region = this.measure.regions.at(index);
    const first = springs.count;
    const isSplit = splitter.split(region, index, b) || splitter.split(region, index, a);
    const hasCancelled = !isSplit && region.gradient.length() < CANCELLED_SHARE * region.surface;
    if (hasCancelled) this.addWayOut(region);
    else if (!isSplit) splitter.whole(region, index);
    for (let i = 0; i < splitter.patches.count && !hasCancelled; i++) this.addPatch(splitter.patches.at(i));
    for (let i = first; i < springs.count; i++) springs.at(i).grips = isSoft || !(isSplit || hasCancelled);
  }

  /** Four springs on the patch's principal axes, √2 deviations out, which gives it its true stiffness against tilt. */
  private addPatch({ normal, center, spread, area, volume, peak }: Patch): void {
    const { east, north, arm, point } = this;
    north.cross(normal, east.perpendicularTo(normal));
    const eastward = spread.apply(east, arm).dot(east);
    const mixed = arm.dot(north);
    const northward = spread.apply(north, arm).dot(north);
    const half = (eastward - northward) / 2;
    const difference = Math.sqrt(half * half + mixed * mixed);
    const mean = (eastward + northward) / 2;
    // A round patch has no axes of its own, and must not take them from rounding.
    if (difference > mean / 100) {
      east.scale(half > 0 ? half + difference : mixed).addScaled(north, half > 0 ? mixed : difference - half);
      north.cross(normal, east.normalize());
    }
    for (let i = 0; i < 4; i++) {
      const deviation = Math.sqrt(2 * Math.max(i < 2 ? mean + difference : mean - difference, 0));
      point.copy(center).addScaled(i < 2 ? east : north, i & 1 ? deviation : -deviation);
      const spring = this.query.springs.next().set(point, normal, volume / area);
      spring.area = area / 4;
      spring.fill = Math.min(spring.depth / peak, 1);
    }
  }

  /** A swallowed body, or a rod through a plate, has no gradient. It leaves by the surface that is nearest to it. */
  private addWayOut(region: OverlapRegion): void {
    const { frame, springs } = this.query;
    const center = frame.centerOfA(this.point);
    const isInside = frame.b.kind !== 'sheet' && this.measure.meshes.windingOfB.windingAt(center) !== 0;
    const normal = this.nearest.find(frame.b.mesh, center).wayOut(isInside, this.arm).negate();
    const depth = region.bounds.diagonal() / 2 + (isInside ? this.nearest.range : 0);
    springs.next().set(center, normal, depth).area = region.volume / depth;
  }
}
