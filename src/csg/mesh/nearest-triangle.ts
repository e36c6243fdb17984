import type { RangedSearch } from '../../broadphase/box-tree.js';
import type { TriangleMesh } from './triangle-mesh.js';
import { Triangle } from '../../math/triangle.js';
import { Vec3 } from '../../math/vec3.js';

/** Finds the point of a mesh's surface that is closest to a given one. */
export class NearestTriangle implements RangedSearch {
  /** The distance to the point found. */
  range = Infinity;
  index = -1;
  readonly point = new Vec3();
  private mesh!: TriangleMesh;
  private from!: Vec3;
  private readonly triangle = new Triangle();
  private readonly candidate = new Vec3();

  find(mesh: TriangleMesh, from: Vec3): this {
    this.mesh = mesh;
    this.from = from;
    this.range = Infinity;
    this.index = -1;
    mesh.bvh.searchNearest(from, this);
    return this;
  }

  visit(index: number): void {
    this.mesh.triangle(index, this.triangle).closestPoint(this.from, this.candidate);
    const distance = Math.sqrt(this.candidate.distanceSquared(this.from));
    if (distance >= this.range) return;
    this.range = distance;
    this.index = index;
    this.point.copy(this.candidate);
  }

  /** The shortest way out of the mesh for the point asked, or further away from it if that point `isInside` no more. */
  wayOut(isInside: boolean, out: Vec3): Vec3 {
    if (this.range === 0) return out.load(this.mesh.normals, this.index);
    return out.difference(this.point, this.from).scale((isInside ? 1 : -1) / this.range);
  }
}
