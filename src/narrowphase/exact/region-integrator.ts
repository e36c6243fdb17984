import { type Pool, withRoom } from '../../math/buffers.js';
import { Vec3 } from '../../math/vec3.js';
import type { MeshView } from './mesh-view.js';
import type { OverlapRegion } from './overlap-region.js';
import type { Wire, Wireframe } from './wireframe.js';

const NO_REGION = -1;

/**
 * Turns a wireframe into volumes and moments. Each wire adds, for the face on either side of it, the tetrahedron between
 * itself, an origin, and that origin's foot on the face's plane. The origin is the middle of the region, so a contact
 * a micrometre deep keeps its digits on a ground a kilometre wide.
 */
export class RegionIntegrator {
  private regionOfJoint = new Int32Array(0);
  private readonly origin = new Vec3();
  private readonly from = new Vec3();
  private readonly to = new Vec3();
  private readonly sweptArea = new Vec3();
  private readonly normal = new Vec3();
  private readonly foot = new Vec3();
  private readonly cornerSum = new Vec3();

  constructor(
    private readonly a: MeshView,
    private readonly b: MeshView,
  ) {}

  /** The boundary of a hollow in an overlap comes out as a region of negative volume. */
  integrate({ wires, joints }: Wireframe, regions: Pool<OverlapRegion>): void {
    const regionOfJoint = (this.regionOfJoint = withRoom(this.regionOfJoint, joints.count));
    regionOfJoint.fill(NO_REGION, 0, joints.count);
    for (let i = 0; i < wires.count; i++) {
      const wire = wires.at(i);
      const joint = joints.find(wire.joint);
      if (regionOfJoint[joint] === NO_REGION) {
        regionOfJoint[joint] = regions.count;
        regions.next().clear();
      }
      wire.region = regionOfJoint[joint];
      regions.at(wire.region).bounds.include(wire.from).include(wire.to);
    }
    for (let i = 0; i < wires.count; i++) this.addWire(wires.at(i), regions.at(wires.at(i).region));
    for (let i = 0; i < regions.count; i++) this.finish(regions.at(i));
  }

  private addWire(wire: Wire, region: OverlapRegion): void {
    region.bounds.center(this.origin);
    this.from.difference(wire.from, this.origin);
    this.to.difference(wire.to, this.origin);
    this.sweptArea.cross(this.from, this.to).scale(wire.weight / 2);
    this.addTetrahedron(wire.leftFace, region);
    this.sweptArea.negate();
    this.addTetrahedron(wire.rightFace, region);
  }

  private addTetrahedron(face: number, region: OverlapRegion): void {
    const { from, to, normal, foot, cornerSum } = this;
    const view = face >= 0 ? this.a : this.b;
    const triangle = face >= 0 ? face : ~face;
    const area = this.sweptArea.dot(view.normal(triangle, normal));
    const height = view.corner(3 * triangle, foot).heightOver(this.origin, normal);
    const volume = (area * height) / 3;
    foot.copy(normal).scale(height);
    cornerSum.sum(from, to).add(foot);

    region.volume += volume;
    region.surface += area;
    region.centroid.addScaled(cornerSum, volume / 4);
    if (view.isA) {
      region.surfaceOfA += area;
      region.gradient.addScaled(normal, area);
    }
    // ∫ x xᵀ over a tetrahedron is V/20 times the sum of v vᵀ over its corners and over the sum of its corners.
    const share = volume / 20;
    region.spread.addOuter(from, share).addOuter(to, share).addOuter(foot, share).addOuter(cornerSum, share);
  }

  private finish(region: OverlapRegion): void {
    const perVolume = region.volume === 0 ? 0 : 1 / region.volume;
    region.centroid.scale(perVolume);
    region.spread.scale(perVolume).addOuter(region.centroid, -1);
    region.centroid.add(region.bounds.center(this.origin));
  }
}
