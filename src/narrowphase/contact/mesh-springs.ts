import { Aabb } from '../../math/aabb.js';
import { SAME_CONTACT_COSINE } from '../../math/tolerances.js';
import { Vec3 } from '../../math/vec3.js';
import type { ExactMeasure } from '../exact/exact-measure.js';
import type { OverlapRegion } from '../exact/overlap-region.js';
import type { ContactQuery } from './contact-query.js';
import { type FeaturePair, FeaturePairs } from './feature-pairs.js';
import { GrazeFilter } from './graze-filter.js';
import type { FeatureCache } from './mesh-features.js';
import { RegionSprings } from './region-springs.js';

/** The tip of a cone is three times as deep as the mean of its overlap, and nothing convex is sharper. */
const DEEPEST_OVER_MEAN = 4;

/**
 * The springs between two meshes. Features give those that lie ahead, and carry a rigid pair at rest. A soft pair's
 * overlap, and any that is too deep for its features to tell the way out, pushes by its volume.
 */
export class MeshSprings {
  readonly features: FeaturePairs;
  private readonly grazes: GrazeFilter;
  private readonly regionSprings: RegionSprings;
  private readonly bounds = new Aabb();
  private readonly center = new Vec3();

  constructor(
    private readonly query: ContactQuery,
    private readonly measure: ExactMeasure,
    private readonly cache: FeatureCache,
  ) {
    this.features = new FeaturePairs(query, measure.trianglePairs);
    this.grazes = new GrazeFilter(query, this.features);
    this.regionSprings = new RegionSprings(query, measure);
  }

  /** Measures the pair and finds its features. Those that lie in a region which needs its own springs are left out. */
  findFeatures(isSoft: boolean): void {
    const { frame, margin, motion } = this.query;
    const regions = this.measure.measure(frame, margin, motion);
    const found = this.features.find(this.cache.of(frame.a), this.cache.of(frame.b));
    for (let i = found.count - 1; i >= 0; i--) if (!this.isReal(found.at(i))) found.removeAt(i);
    for (let index = 0; index < regions.count; index++) {
      const region = regions.at(index);
      if (!(region.volume > 0) || (!isSoft && this.isCarried(region))) {
        region.volume = 0;
        continue;
      }
      for (let i = found.count - 1; i >= 0; i--) if (this.isWithin(found.at(i), region)) found.removeAt(i);
    }
    this.grazes.apply();
  }

  /** Adds the springs of the regions that `findFeatures` left to them. True if there are any. */
  addRegions(isSoft: boolean): boolean {
    const { regions } = this.measure;
    const before = this.query.springs.count;
    for (let index = 0; index < regions.count; index++)
      if (regions.at(index).volume > 0) this.regionSprings.add(index, isSoft);
    return this.query.springs.count > before;
  }

  /** Features can be past each other with no overlap, as the far sides of two thin plates are. */
  private isReal(pair: FeaturePair): boolean {
    const { regions, meshes } = this.measure;
    if (pair.gap > -this.query.slop) return true;
    for (let i = 0; i < regions.count; i++) {
      const region = regions.at(i);
      if (!this.isWithin(pair, region)) continue;
      const area = region.gradient.length();
      const isAlong = pair.normal.dot(region.gradient) > SAME_CONTACT_COSINE * area;
      if (-pair.gap <= DEEPEST_OVER_MEAN * (isAlong ? region.volume / area : region.thickness)) return true;
    }
    // At the rim of a sheet there is no region to ask.
    const isUnmeasured = regions.count === 0 && (meshes.haveCrossed || this.query.frame.a.kind === 'sheet');
    return isUnmeasured && pair.onB.heightOver(this.query.frame.centerOfA(this.center), pair.normal) > 0;
  }

  /** Whether the features in a region are about as deep as it is. */
  private isCarried(region: OverlapRegion): boolean {
    const { found } = this.features;
    const { thickness } = region;
    if (thickness > this.query.margin / 2) return false;
    for (let i = 0; i < found.count; i++) {
      if (-found.at(i).gap > thickness / 2 && this.isWithin(found.at(i), region)) return true;
    }
    return thickness < this.query.slop / 100;
  }

  private isWithin(pair: FeaturePair, region: OverlapRegion): boolean {
    if (pair.gap >= 0) return false;
    return this.bounds
      .copy(region.bounds)
      .grow(this.query.slop - pair.gap)
      .holds(pair.onA);
  }
}
