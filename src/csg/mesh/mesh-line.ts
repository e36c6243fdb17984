import type { RangedSearch } from '../../broadphase/box-tree.js';
import { Pool } from '../../math/buffers.js';
import { ROUNDING } from '../../math/tolerances.js';
import { Triangle } from '../../math/triangle.js';
import { Vec3 } from '../../math/vec3.js';
import type { TriangleMesh } from './triangle-mesh.js';

/** Where a ray crosses a triangle. */
class Crossing {
  distance = 0;
  triangle = 0;
  /** 1 from the back to the front, and -1 from the front to the back. */
  sense = 1;
  /** Whether it is within the tolerance of an edge, so that a neighbour may report it too. */
  isOnEdge = false;
}

/** How a line passes a triangle. */
const [MISSES, NEAR_EDGE, THROUGH] = [0, 1, 2];

/** Directions that no mesh is likely to line up with. */
const SLANTS = [
  [0.5377, 0.8339, 0.1245],
  [-0.7142, 0.2861, -0.6388],
  [0.3188, -0.4336, 0.8428],
  [-0.2259, -0.9107, -0.3458],
] as const;

/** Casts rays at meshes. Edges count for both of their triangles, so no ray slips between two. */
export class MeshLine implements RangedSearch {
  range = Infinity;
  /** Nearest first. */
  readonly crossings = new Pool(() => new Crossing());
  private mesh!: TriangleMesh;
  private tolerance = 0;
  /** The most area that the tolerance and rounding can give the wrong sign in `passageOf`, doubled. */
  private slack = 0;
  private stopsAtFirst = false;
  private readonly origin = new Vec3();
  private readonly direction = new Vec3();
  private readonly triangle = new Triangle();
  private readonly normal = new Vec3();
  private readonly slant = new Vec3();

  /** Finds every crossing of a ray with a unit direction, and returns whether any is on an edge. */
  findAll(mesh: TriangleMesh, origin: Vec3, direction: Vec3, tolerance: number): boolean {
    this.search(mesh, origin, direction, tolerance, Infinity, false);
    for (let i = 0; i < this.crossings.count; i++) if (this.crossings.at(i).isOnEdge) return true;
    return false;
  }

  findFirst(mesh: TriangleMesh, origin: Vec3, direction: Vec3, tolerance: number, range: number): Crossing | null {
    this.search(mesh, origin, direction, tolerance, range, true);
    return this.crossings.count > 0 ? this.crossings.at(0) : null;
  }

  /**
   * Gives each crossing within range that has this `sense`, or with 0 either, nearest first. Triangles that are met in
   * one place, as on an edge, count once.
   */
  eachDistinct(
    mesh: TriangleMesh,
    origin: Vec3,
    direction: Vec3,
    tolerance: number,
    range: number,
    sense: number,
    found: (crossing: Crossing) => void,
  ): void {
    this.search(mesh, origin, direction, tolerance, range, false);
    for (let i = 0, last = -Infinity; i < this.crossings.count; i++) {
      const crossing = this.crossings.at(i);
      if (crossing.sense === -sense) continue;
      if (crossing.distance > last + 4 * tolerance) found(crossing);
      last = crossing.distance;
    }
  }

  /** How often a closed mesh wraps a point that is not on it. */
  windingAt(mesh: TriangleMesh, point: Vec3): number {
    if (!mesh.bounds.holds(point)) return 0;
    const tolerance = ROUNDING * (mesh.bounds.diagonal() + point.length());
    for (const slant of SLANTS) {
      if (!this.findAll(mesh, point, this.slant.set(slant[0], slant[1], slant[2]).normalize(), tolerance)) break;
    }
    let winding = 0;
    for (let i = 0; i < this.crossings.count; i++) {
      const { distance, sense } = this.crossings.at(i);
      if (distance > 0) winding += sense;
    }
    return winding;
  }

  visit(index: number): void {
    const passage = this.passageOf(index);
    if (passage !== MISSES) this.cross(index, passage === THROUGH);
  }

  /**
   * Most triangles that a ray comes near, it plainly misses: the areas that it spans with their edges, seen along it,
   * differ in sign. This is the hottest test of a ray, so it is in scalars, and a miss takes one branch.
   */
  private passageOf(index: number): number {
    const { positions, indices } = this.mesh;
    const { origin } = this;
    const { x, y, z } = this.direction;
    const a = 3 * indices[3 * index];
    const b = 3 * indices[3 * index + 1];
    const c = 3 * indices[3 * index + 2];
    const ax = positions[a] - origin.x;
    const ay = positions[a + 1] - origin.y;
    const az = positions[a + 2] - origin.z;
    const bx = positions[b] - origin.x;
    const by = positions[b + 1] - origin.y;
    const bz = positions[b + 2] - origin.z;
    const cx = positions[c] - origin.x;
    const cy = positions[c + 1] - origin.y;
    const cz = positions[c + 2] - origin.z;
    const ofAB = x * (ay * bz - az * by) + y * (az * bx - ax * bz) + z * (ax * by - ay * bx);
    const ofBC = x * (by * cz - bz * cy) + y * (bz * cx - bx * cz) + z * (bx * cy - by * cx);
    const ofCA = x * (cy * az - cz * ay) + y * (cz * ax - cx * az) + z * (cx * ay - cy * ax);
    const { abs } = Math;
    const { slack } = this;
    if (abs(ofAB) + abs(ofBC) + abs(ofCA) > abs(ofAB + ofBC + ofCA) + slack) return MISSES;
    return abs(ofAB) > slack && abs(ofBC) > slack && abs(ofCA) > slack ? THROUGH : NEAR_EDGE;
  }

  private cross(index: number, isWellInside: boolean): void {
    const { origin, direction, normal, tolerance } = this;
    const { a, b, c } = this.mesh.triangle(index, this.triangle);
    const facing = this.triangle.areaNormal(normal).dot(direction);
    if (facing * facing <= ROUNDING * ROUNDING * normal.lengthSquared()) return;
    const ahead = a.heightOver(origin, normal);
    const distance = ahead / facing;
    if (distance > this.range) return;
    // A triangle behind the origin counts if the origin is on it.
    if (distance < 0 && ahead * ahead > tolerance * tolerance * normal.lengthSquared()) return;
    const sense = facing > 0 ? 1 : -1;
    if (isWellInside) return this.insert(distance, index, sense, false);
    const point = this.slant.copy(origin).addScaled(direction, distance);
    a.subtract(point);
    b.subtract(point);
    c.subtract(point);
    let within = this.clearance(a, b, sense);
    if (within >= -tolerance) within = Math.min(within, this.clearance(b, c, sense));
    if (within >= -tolerance) within = Math.min(within, this.clearance(c, a, sense));
    if (within < -tolerance) return;
    // Seen almost edge on, a triangle's edges let pass points that are far along the ray from it.
    if (within <= tolerance && !this.isNear(point.set(0, 0, 0))) return;
    this.insert(distance, index, sense, within <= tolerance);
  }

  /** How far inside an edge the ray passes, seen along it. The corners are taken from a point of the ray. */
  private clearance(from: Vec3, to: Vec3, sense: number): number {
    const across = this.normal.cross(this.direction, this.normal.difference(to, from));
    const length = across.length();
    return length > 0 ? (-sense * across.dot(from)) / length : 0;
  }

  private isNear(point: Vec3): boolean {
    this.triangle.closestPoint(point, this.normal);
    return this.normal.distanceSquared(point) <= 4 * this.tolerance * this.tolerance;
  }

  private insert(distance: number, triangle: number, sense: number, isOnEdge: boolean): void {
    const { crossings } = this;
    if (this.stopsAtFirst) {
      crossings.clear();
      this.range = Math.max(distance, 0);
    }
    const crossing = crossings.next();
    crossing.distance = distance;
    crossing.triangle = triangle;
    crossing.sense = sense;
    crossing.isOnEdge = isOnEdge;
    for (let i = crossings.count - 1; i > 0 && crossings.at(i - 1).distance > distance; i--) crossings.swap(i - 1, i);
  }

  private search(mesh: TriangleMesh, from: Vec3, along: Vec3, tolerance: number, range: number, first: boolean): void {
    this.mesh = mesh;
    this.origin.copy(from);
    this.direction.copy(along);
    this.tolerance = tolerance;
    const size = mesh.bounds.diagonal();
    this.slack = 6 * tolerance * size + ROUNDING * (size * size + from.distanceSquared(mesh.bounds.min));
    this.range = range;
    this.stopsAtFirst = first;
    this.crossings.clear();
    mesh.wideBvh.searchRay(this.origin, this.direction, tolerance, this);
  }
}
