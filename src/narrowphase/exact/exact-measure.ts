import { Pool } from '../../math/buffers.js';
import { Vec3 } from '../../math/vec3.js';
import { measureBalls } from './ball-ball-overlap.js';
import { BallMeshOverlap } from './ball-mesh-overlap.js';
import { MeshOverlap } from './mesh-overlap.js';
import { Orientation } from './orientation.js';
import { OverlapRegion } from './overlap-region.js';
import type { PairFrame } from './pair-frame.js';
import { RelativeMotion } from './relative-motion.js';
import { TrianglePairs } from './triangle-pairs.js';

/** The workspace of the exact measure: it takes a pair to the regions of its overlap, in the frame of B. */
export class ExactMeasure {
  readonly regions = new Pool(() => new OverlapRegion());
  readonly orientation = new Orientation();
  /** After a measure of two meshes, the pairs of their triangles that are within its margin. */
  readonly trianglePairs = new TrianglePairs();
  readonly meshes = new MeshOverlap(this.trianglePairs, this.orientation);
  private readonly ballAndMesh = new BallMeshOverlap(this.meshes.windingOfB);
  private readonly atRest = new RelativeMotion();
  private readonly bulk = new Vec3();

  /** `margin` and `motion` change no result: they widen the search for triangle pairs, so that contact can share it. */
  measure(frame: PairFrame, margin = 0, motion = this.atRest): Pool<OverlapRegion> {
    const { a, b, aInB } = frame;
    const { regions, trianglePairs } = this;
    regions.clear();
    if (a.kind === 'ball' && b.kind === 'ball') {
      if (aInB.position.length() >= a.radius + b.radius) return regions;
      measureBalls(a.radius, aInB.position, b.radius, regions.next().clear());
      return regions;
    }
    const haveInsides = a.kind !== 'sheet' && b.kind !== 'sheet';
    trianglePairs.b.mesh = b.mesh;
    if (a.kind === 'ball') {
      if (haveInsides) this.ballAndMesh.measure(a.radius, aInB.position, b.mesh, regions.next().clear());
      return regions;
    }
    trianglePairs.a.mesh = a.mesh;
    trianglePairs.a.pose.copy(aInB);
    trianglePairs.find(margin, motion);
    this.meshes.haveCrossed = false;
    if (haveInsides) this.meshes.measure(regions);
    else if (a.kind !== 'sheet' && b.kind === 'sheet')
      this.meshes.measureThroughSheet(frame.centerOfA(this.bulk), regions);
    return regions;
  }
}
