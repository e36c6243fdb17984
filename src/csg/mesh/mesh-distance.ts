import type { RangedSearch } from '../../broadphase/box-tree.js';
import { SINGLE_ROUNDING } from '../../math/tolerances.js';
import { Triangle } from '../../math/triangle.js';
import { Vec3 } from '../../math/vec3.js';
import type { TriangleMesh } from './triangle-mesh.js';

/** Cosine from a triangle's normal beyond which a point is plainly in front of it, or behind. */
const PLAIN_COSINE = 0.01;

/**
 * The distance from a point to any mesh. For a closed one that does not pass through itself, mostly also the side: if
 * the point is in front of all the nearest triangles it is outside, and if behind them all, inside.
 */
export class MeshDistance implements RangedSearch {
  distance = Infinity;
  /** 1 outside, -1 inside, and 0 where the nearest triangles disagree. */
  side = 0;
  range = Infinity;
  /** Triangles that are no more than this much further count as nearest too. */
  private tie = 0;
  private mesh!: TriangleMesh;
  private from!: Vec3;
  private readonly triangle = new Triangle();
  private readonly offset = new Vec3();
  private readonly normal = new Vec3();

  find(mesh: TriangleMesh, from: Vec3): this {
    this.mesh = mesh;
    this.from = from;
    this.distance = this.range = Infinity;
    this.side = 0;
    this.tie = SINGLE_ROUNDING * mesh.bounds.diagonal();
    mesh.wideBvh.searchNearest(from, this);
    return this;
  }

  visit(index: number): void {
    const { triangle, offset, normal } = this;
    this.mesh.triangle(index, triangle).closestPoint(this.from, offset);
    const distance = offset.difference(this.from, offset).length();
    if (distance > this.range) return;
    const height = offset.dot(triangle.areaNormal(normal));
    const side = Math.abs(height) > PLAIN_COSINE * distance * normal.length() ? Math.sign(height) : 0;
    this.side = distance < this.distance - this.tie || side === this.side ? side : 0;
    this.distance = Math.min(this.distance, distance);
    this.range = this.distance + this.tie;
  }
}
