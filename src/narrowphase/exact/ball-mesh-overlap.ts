import type { RangedSearch } from '../../broadphase/box-tree.js';
import type { TriangleMesh } from '../../csg/mesh/triangle-mesh.js';
import { CENTER_ON_SURFACE } from '../../math/tolerances.js';
import { Triangle } from '../../math/triangle.js';
import { Vec3 } from '../../math/vec3.js';
import { finishRoundRegion } from './ball-ball-overlap.js';
import type { OverlapRegion } from './overlap-region.js';
import type { WindingRay } from './winding-ray.js';

/**
 * The overlap of a true ball with a closed mesh, in closed form. Each triangle spans a cone with the ball's centre. Over
 * the part of the triangle that is inside the ball, the cone ends on the triangle; over the rest, on the sphere. The
 * solid angles of all cones add up to 4π or 0, so only the triangles that cut the ball need a visit.
 */
export class BallMeshOverlap implements RangedSearch {
  /** The ball's radius. */
  range = 0;
  private mesh!: TriangleMesh;
  private center!: Vec3;
  private region!: OverlapRegion;
  private isCenterOnSurface = false;
  /** Of the triangle in hand: the distance from the centre to its plane, and the squared radius of the cut there. */
  private height = 0;
  private discSquared = 0;
  /** Its sums: the area within the disc, ∫ (|x|² − r²)/2 over that area, and the solid angle of the rest. */
  private area = 0;
  private moment = 0;
  private outerAngle = 0;
  private readonly triangle = new Triangle();
  private readonly normal = new Vec3();
  private readonly nearest = new Vec3();
  private readonly along = new Vec3();
  private readonly entry = new Vec3();
  private readonly exit = new Vec3();
  private readonly swept = new Vec3();

  constructor(private readonly winding: WindingRay) {}

  measure(radius: number, center: Vec3, mesh: TriangleMesh, region: OverlapRegion): void {
    this.range = radius;
    this.center = center;
    this.mesh = mesh;
    this.region = region;
    this.isCenterOnSurface = false;
    mesh.bvh.searchNearest(center, this);

    region.volume += (this.totalAngle() * radius * radius * radius) / 3;
    region.centroid.scale(region.volume > 0 ? 1 / region.volume : 0).add(center);
    if (region.surface === 0) region.surface = 4 * Math.PI * radius * radius;
    finishRoundRegion(region, radius);
  }

  visit(index: number): void {
    const { range: radius, region, normal } = this;
    this.mesh.triangle(index, this.triangle).closestPoint(this.center, this.nearest);
    const distance = Math.sqrt(this.nearest.distanceSquared(this.center));
    if (distance >= radius) return;
    if (distance < CENTER_ON_SURFACE * radius) this.isCenterOnSurface = true;

    const fullAngle = this.load(index);
    const { a, b, c } = this.triangle;
    this.discSquared = radius * radius - this.height * this.height;
    if (this.discSquared <= 0) return;
    this.area = this.moment = this.outerAngle = 0;
    this.addEdge(a, b);
    this.addEdge(b, c);
    this.addEdge(c, a);
    region.volume += (this.height * this.area + radius * radius * radius * (this.outerAngle - fullAngle)) / 3;
    region.surface += 2 * this.area;
    region.gradient.addScaled(normal, -this.area);
    region.centroid.addScaled(normal, this.moment);
  }

  /** With the centre on the surface the angles are ill-defined, but the same sum taken away and added is still zero. */
  private totalAngle(): number {
    if (!this.isCenterOnSurface) return 4 * Math.PI * this.winding.windingAt(this.center);
    let total = 0;
    for (let index = 0; index < this.mesh.triangleCount; index++) total += this.load(index);
    return total;
  }

  /** Loads a triangle relative to the centre's foot on its plane, and returns its solid angle. */
  private load(index: number): number {
    const { a, b, c } = this.mesh.triangle(index, this.triangle);
    this.height = a.heightOver(this.center, this.normal.load(this.mesh.normals, index));
    const foot = this.nearest.copy(this.center).addScaled(this.normal, this.height);
    a.subtract(foot);
    b.subtract(foot);
    c.subtract(foot);
    return this.solidAngle(a, b) + this.solidAngle(b, c) + this.solidAngle(c, a);
  }

  /** Splits an edge where it enters and leaves the disc. */
  private addEdge(from: Vec3, to: Vec3): void {
    const { along, entry, exit } = this;
    const lengthSquared = along.difference(to, from).lengthSquared();
    const middle = -from.dot(along) / lengthSquared;
    const halfSquared = (this.discSquared - entry.lerp(from, to, middle).lengthSquared()) / lengthSquared;
    const half = Math.sqrt(halfSquared);
    if (!(halfSquared > 0 && middle - half < 1 && middle + half > 0)) return this.addSector(from, to);

    entry.lerp(from, to, Math.max(middle - half, 0));
    exit.lerp(from, to, Math.min(middle + half, 1));
    if (middle - half > 0) this.addSector(from, entry);
    if (middle + half < 1) this.addSector(exit, to);
    const area = this.twiceArea(entry, exit) / 2;
    const meanSquare = (entry.lengthSquared() + exit.lengthSquared() + entry.dot(exit)) / 6;
    this.area += area;
    this.moment += (area * (meanSquare - this.discSquared)) / 2;
  }

  /** A stretch outside the disc spans a sector of the disc, and a rest that lies outside the ball. */
  private addSector(from: Vec3, to: Vec3): void {
    const angle = Math.atan2(this.twiceArea(from, to), from.dot(to));
    const area = (angle * this.discSquared) / 2;
    this.area += area;
    this.moment -= (area * this.discSquared) / 4;
    this.outerAngle += this.solidAngle(from, to) - angle * (Math.sign(this.height) - this.height / this.range);
  }

  /** Of the triangle between the foot and two points, seen from the centre (Van Oosterom and Strackee). */
  private solidAngle(from: Vec3, to: Vec3): number {
    const { height } = this;
    const toFrom = Math.sqrt(from.lengthSquared() + height * height);
    const toTo = Math.sqrt(to.lengthSquared() + height * height);
    const cosine = toFrom * toTo + Math.abs(height) * (toFrom + toTo) + from.dot(to) + height * height;
    return 2 * Math.sign(height) * Math.atan2(this.twiceArea(from, to), cosine);
  }

  private twiceArea(from: Vec3, to: Vec3): number {
    return this.swept.cross(from, to).dot(this.normal);
  }
}
