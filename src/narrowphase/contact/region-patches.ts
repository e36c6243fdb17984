import { Pool } from '../../math/buffers.js';
import { Mat3 } from '../../math/mat3.js';
import { Vec3 } from '../../math/vec3.js';
import type { MeshView } from '../exact/mesh-view.js';
import type { OverlapRegion } from '../exact/overlap-region.js';
import type { Wire } from '../exact/wireframe.js';

/** A part of an overlap that pushes one way. */
export class Patch {
  /** From A to B. */
  readonly normal = new Vec3();
  readonly center = new Vec3();
  /** The covariance of its points. */
  readonly spread = new Mat3();
  area = 0;
  volume = 0;
  /** Its greatest depth. */
  peak = 0;
}

/** Faces within this cosine of a patch's first belong to it (37°). */
const ONE_WALL_COSINE = 0.8;
/** A wall with less than this share of the faces' area is left out. */
const LEAST_WALL_SHARE = 0.02;

/**
 * Splits a region that lies in a corner or a hole into one patch to a wall. Along its one gradient, the pushes of the
 * walls would be mixed in the wrong proportions, or cancel.
 */
export class RegionPatches {
  readonly patches = new Pool(() => new Patch());
  private readonly normal = new Vec3();
  private readonly from = new Vec3();
  private readonly to = new Vec3();
  private readonly foot = new Vec3();
  private readonly sum = new Vec3();

  constructor(private readonly wires: Pool<Wire>) {}

  /** The region as one patch along its gradient. */
  whole(region: OverlapRegion, index: number): void {
    this.patches.clear();
    const patch = this.patches.next();
    patch.area = region.gradient.length();
    patch.normal.copy(region.gradient).scale(1 / patch.area);
    patch.center.copy(region.centroid);
    patch.spread.copy(region.spread);
    patch.volume = region.volume;
    patch.peak = this.reach(index, patch, 1) + this.reach(index, patch, -1);
  }

  /** False if the faces that `view` gives the region do not close in on it. */
  split(region: OverlapRegion, index: number, view: MeshView): boolean {
    const { patches, wires } = this;
    patches.clear();
    for (let i = 0; i < wires.count; i++) {
      const wire = wires.at(i);
      if (wire.region !== index) continue;
      if (wire.leftFace >= 0 === view.isA) this.addFace(wire, wire.leftFace, 1, view, region);
      if (wire.rightFace >= 0 === view.isA) this.addFace(wire, wire.rightFace, -1, view, region);
    }
    for (let i = patches.count - 1; i >= 0; i--) {
      if (patches.at(i).area > (LEAST_WALL_SHARE * region.surface) / 2) this.finish(patches.at(i), region.centroid);
      else patches.removeAt(i);
    }
    if (!this.hasHollow()) return false;

    let total = 0;
    for (let i = 0; i < patches.count; i++) {
      const patch = patches.at(i);
      patch.peak = this.reach(index, patch, -1);
      total += patch.area * patch.peak;
      if (!view.isA) patch.normal.negate();
    }
    for (let i = 0; i < patches.count; i++) {
      const patch = patches.at(i);
      patch.volume = (region.volume * patch.area * patch.peak) / total;
    }
    return total > 0;
  }

  /** Adds the triangle between a wire and the foot of the region's centroid on a face beside it. */
  private addFace(wire: Wire, face: number, sense: number, view: MeshView, region: OverlapRegion): void {
    const { normal, from, to, foot, sum } = this;
    const origin = region.centroid;
    const triangle = face >= 0 ? face : ~face;
    view.normal(triangle, normal).scale(view.isA ? 1 : region.sense);
    from.difference(wire.from, origin);
    to.difference(wire.to, origin);
    const area = (sense * region.sense * wire.weight * sum.cross(from, to).dot(normal)) / 2;
    const height = view.corner(3 * triangle, foot).heightOver(origin, normal);
    sum.sum(from, to).add(foot.copy(normal).scale(height));
    const patch = this.patchAlong(normal);
    patch.area += area;
    patch.center.addScaled(sum, area / 3);
    const share = area / 12;
    patch.spread.addOuter(from, share).addOuter(to, share).addOuter(foot, share).addOuter(sum, share);
  }

  private patchAlong(normal: Vec3): Patch {
    const { patches } = this;
    for (let i = 0; i < patches.count; i++)
      if (patches.at(i).normal.dot(normal) > ONE_WALL_COSINE) return patches.at(i);
    const patch = patches.next();
    patch.normal.copy(normal);
    patch.center.set(0, 0, 0);
    patch.spread.diagonal(0, 0, 0);
    patch.area = 0;
    return patch;
  }

  private finish(patch: Patch, origin: Vec3): void {
    patch.center.scale(1 / patch.area);
    patch.spread.scale(1 / patch.area).addOuter(patch.center, -1);
    patch.center.add(origin);
  }

  /** Whether two of the walls face each other. */
  private hasHollow(): boolean {
    const { patches } = this;
    for (let i = 0; i < patches.count; i++) {
      for (let j = 0; j < i; j++) {
        const first = patches.at(i);
        const second = patches.at(j);
        if (first.center.heightOver(second.center, second.normal) <= 0) continue;
        if (second.center.heightOver(first.center, first.normal) > 0) return true;
      }
    }
    return false;
  }

  /** How far the region reaches from a patch's centre along its normal, or with `sense` -1 against it. */
  private reach(index: number, { center, normal }: Patch, sense: number): number {
    let furthest = 0;
    for (let i = 0; i < this.wires.count; i++) {
      const { region, from, to } = this.wires.at(i);
      if (region !== index) continue;
      furthest = Math.max(furthest, sense * from.heightOver(center, normal), sense * to.heightOver(center, normal));
    }
    return furthest;
  }
}
