import type { BoxSearch, RangedSearch } from '../../../broadphase/box-tree.js';
import { Aabb } from '../../../math/aabb.js';
import { Pose } from '../../../math/pose.js';
import { Vec3 } from '../../../math/vec3.js';
import { MeshView } from '../../exact/mesh-view.js';
import type { Orientation } from '../../exact/orientation.js';
import { WindingRay } from '../../exact/winding-ray.js';
import { FACES_AWAY, facingSlack, FeatureSide } from '../feature-side.js';
import { FLAT, type MeshFeatures } from '../mesh-features.js';
import { FaceSprings } from './face-springs.js';
import { LineEnds, NEARLY_ALONG } from './line-ends.js';
import type { RoundFrame } from './round-frame.js';
import { isInterior, type Sample } from './wire.js';
import type { WirePath } from './wire-path.js';

/** The springs between a round body and the faces, edges and corners of a mesh. */
export class MeshOnRound implements BoxSearch, RangedSearch {
  /** A long path is searched as a thick ray, for one step. */
  range = 1;
  private readonly side = new FeatureSide(new MeshView(true));
  private readonly faces: FaceSprings;
  private readonly lineEnds: LineEnds;
  private readonly winding: WindingRay;
  private readonly box = new Aabb();
  private readonly inMesh = new Pose();
  private readonly identity = new Pose();
  private readonly path = new Vec3();
  private readonly along = new Vec3();
  private readonly first = new Vec3();
  private readonly second = new Vec3();

  constructor(
    private readonly round: RoundFrame,
    private readonly wirePath: WirePath,
    orientation: Orientation,
  ) {
    this.faces = new FaceSprings(round, this.side);
    this.lineEnds = new LineEnds(round, wirePath);
    this.winding = new WindingRay(this.side.view, orientation);
  }

  /** `bounds` are those of the round body. */
  find(features: MeshFeatures, bounds: Aabb): void {
    const { round, side, inMesh, path } = this;
    const { outline, motion, partner, query } = round;
    side.features = features;
    side.view.mesh = features.mesh;
    side.view.pose.copy(partner);
    side.index = -1;
    side.slack = facingSlack(motion);
    inMesh.relative(this.identity, partner).rotation.apply(motion.shift, path).negate();
    const reach = query.margin + motion.angle * outline.outerRadius;
    const { bvh } = features.mesh;
    if (path.length() < outline.outerRadius)
      bvh.searchBox(this.box.placed(bounds, inMesh).grow(reach).sweep(path), this);
    else bvh.searchRay(inMesh.position, path, outline.outerRadius + reach, this);

    if (features.isSheet || query.springs.count > 0) return;
    if (this.winding.windingAt(bounds.center(this.first)) !== 0) round.needsMeshes = true;
  }

  visit(index: number): void {
    const { side, round } = this;
    if (round.needsMeshes) return;
    side.load(index);
    if (!this.faces.find()) return;
    const { features } = side;
    for (let corner = 0; corner < 3; corner++) {
      const halfEdge = 3 * index + corner;
      if (features.bendOf(halfEdge) !== FLAT && features.mesh.topology.edgeOf(halfEdge) === halfEdge)
        this.tryEdge(corner);
      if (features.ownsCorner(index, corner)) this.tryCorner(corner);
    }
  }

  private tryCorner(corner: number): void {
    const { side, wirePath } = this;
    const vertex = side.triangle.corner(corner);
    wirePath.wire.set(vertex, vertex, 0);
    if (!wirePath.begin() || !wirePath.follow()) return;
    const facing = side.vertexFacing(side.vertexAt(corner), wirePath.nearest.normal);
    if (facing & FACES_AWAY) wirePath.addSpring(wirePath.nearest);
  }

  /** A valley gets no spring, but it may be all that shows a deep overlap. */
  private tryEdge(corner: number): void {
    const { side, wirePath } = this;
    const { nearest, wire } = wirePath;
    if (!this.loadEdge(corner) || !wirePath.begin() || !side.features.ownsEdge(side.index, corner)) return;
    if (!wirePath.follow() || Math.abs(nearest.normal.dot(this.along)) > NEARLY_ALONG) return;
    if (!this.isFacing(corner, nearest)) return;
    if (Math.abs(nearest.slope) < 0.01 * wire.span.length()) wirePath.addSpring(nearest);
    if (!this.lineEnds.find()) return;
    for (const end of this.lineEnds.ends) {
      if (isInterior(end) && this.isFacing(corner, end)) wirePath.addSpring(end);
    }
  }

  /** Gives the wire the part of an edge that is level with the body; false if that is far from it. */
  private loadEdge(corner: number): boolean {
    const { along, first, second } = this;
    const { outline, motion, query } = this.round;
    const { triangle } = this.side;
    const tail = triangle.corner(corner);
    const length = along.difference(triangle.corner((corner + 1) % 3), tail).length();
    const middle = -tail.dot(along.scale(1 / length));
    const reach = outline.outerRadius * (1 + motion.angle) + query.margin + motion.shift.length();
    if (
      !(
        first
          .copy(tail)
          .addScaled(along, Math.max(0, Math.min(middle, length)))
          .length() < reach
      )
    )
      return false;
    first.copy(tail).addScaled(along, Math.max(middle - reach, 0));
    this.wirePath.wire.set(first, second.copy(tail).addScaled(along, Math.min(middle + reach, length)), 0);
    return true;
  }

  private isFacing(corner: number, { normal }: Sample): boolean {
    return (this.side.edgeFacing(corner, this.along, normal) & FACES_AWAY) !== 0;
  }
}
