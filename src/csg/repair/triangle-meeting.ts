import { Triangle } from '../../math/triangle.js';
import { Vec3 } from '../../math/vec3.js';
import type { TriangleMesh } from '../mesh/triangle-mesh.js';

export const APART = 0;
/** They share a point or a line, and neither passes through the other. */
export const TOUCHING = 1;
/** They share an area. */
export const FLUSH = 2;
export const CROSSING = 3;

/** Tells how two triangles meet. What is within `tolerance`, in metres, of a plane lies in it. */
export class TriangleMeeting {
  /** A point on both triangles, after `CROSSING`. */
  readonly place = new Vec3();
  readonly first = new Face();
  readonly second = new Face();
  private readonly axis = new Vec3();

  constructor(private readonly tolerance: number) {}

  /** Set the corners and normals of the two faces first. Neighbours, which share a vertex, count as apart unless they cross. */
  classify(areNeighbors: boolean): number {
    const { first, second, tolerance, axis } = this;
    if (first.normal.lengthSquared() === 0 || second.normal.lengthSquared() === 0) return APART;
    first.measureOver(second, tolerance);
    if (areNeighbors ? !first.straddles : first.isClear) return APART;
    second.measureOver(first, tolerance);
    if (areNeighbors ? !second.straddles : second.isClear) return APART;
    if (first.isInPlane) return this.classifyInPlane(second.normal);
    if (second.isInPlane) return this.classifyInPlane(first.normal);

    // Each triangle meets the other's plane in a stretch of the line that the two planes share.
    axis.cross(first.normal, second.normal).normalize();
    first.cut(first.corners.a, axis);
    second.cut(first.corners.a, axis);
    const low = Math.max(first.low, second.low);
    const high = Math.min(first.high, second.high);
    if (high - low > tolerance && first.straddles && second.straddles) {
      this.place.copy(first.lowPoint).addScaled(axis, (low + high) / 2 - first.low);
      return CROSSING;
    }
    return areNeighbors || high - low < -tolerance ? APART : TOUCHING;
  }

  private classifyInPlane(normal: Vec3): number {
    const depth = Math.min(this.leastOverlap(this.first, normal), this.leastOverlap(this.second, normal));
    return depth > this.tolerance ? FLUSH : depth < -this.tolerance ? APART : TOUCHING;
  }

  /** Separating axes, across the edges of `face`. */
  private leastOverlap({ corners }: Face, normal: Vec3): number {
    const { first, second, axis } = this;
    let least = Infinity;
    for (let i = 0; i < 3 && least >= -this.tolerance; i++) {
      const from = corners.corner(i);
      axis.cross(axis.difference(corners.corner((i + 1) % 3), from), normal).normalize();
      first.project(from, axis);
      second.project(from, axis);
      least = Math.min(least, first.high - second.low, second.high - first.low);
    }
    return least;
  }
}

/** A triangle, with its heights over the plane of another and its extent along an axis. */
class Face {
  readonly corners = new Triangle();
  readonly normal = new Vec3();
  readonly lowPoint = new Vec3();
  low = 0;
  high = 0;
  private above = 0;
  private below = 0;
  private readonly heights = new Float64Array(3);
  private readonly point = new Vec3();

  get straddles(): boolean {
    return this.above > 0 && this.below > 0;
  }

  get isClear(): boolean {
    return this.above === 3 || this.below === 3;
  }

  get isInPlane(): boolean {
    return this.above === 0 && this.below === 0;
  }

  load(mesh: TriangleMesh, index: number): void {
    mesh.triangle(index, this.corners);
    this.normal.load(mesh.normals, index);
  }

  measureOver(other: Face, tolerance: number): void {
    this.above = this.below = 0;
    for (let i = 0; i < 3; i++) {
      const height = this.corners.corner(i).heightOver(other.corners.a, other.normal);
      this.heights[i] = Math.abs(height) > tolerance ? height : 0;
      if (height > tolerance) this.above++;
      else if (height < -tolerance) this.below++;
    }
  }

  project(origin: Vec3, axis: Vec3): void {
    const a = this.corners.a.heightOver(origin, axis);
    const b = this.corners.b.heightOver(origin, axis);
    const c = this.corners.c.heightOver(origin, axis);
    this.low = Math.min(a, b, c);
    this.high = Math.max(a, b, c);
  }

  /** Projects only the points at height zero. */
  cut(origin: Vec3, axis: Vec3): void {
    const { corners, heights, point } = this;
    this.low = Infinity;
    this.high = -Infinity;
    for (let i = 0; i < 3; i++) {
      const next = (i + 1) % 3;
      if (heights[i] !== 0 && heights[i] * heights[next] >= 0) continue;
      const share = heights[i] === 0 ? 0 : heights[i] / (heights[i] - heights[next]);
      const along = point.lerp(corners.corner(i), corners.corner(next), share).heightOver(origin, axis);
      if (along < this.low) this.lowPoint.copy(point);
      this.low = Math.min(this.low, along);
      this.high = Math.max(this.high, along);
    }
  }
}
