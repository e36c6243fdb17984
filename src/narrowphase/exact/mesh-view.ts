import type { TriangleMesh } from '../../csg/mesh/triangle-mesh.js';
import { Pose } from '../../math/pose.js';
import type { Triangle } from '../../math/triangle.js';
import type { Vec3 } from '../../math/vec3.js';

/**
 * One mesh of a pair, seen in the pair's frame, which is that of mesh B. A vertex always comes out of the same
 * arithmetic, so the predicates never see it in two places.
 */
export class MeshView {
  mesh!: TriangleMesh;
  /** From the mesh's own frame to the pair's. Ignored for B. */
  readonly pose = new Pose();

  constructor(readonly isA: boolean) {}

  vertex(index: number, out: Vec3): Vec3 {
    out.load(this.mesh.positions, index);
    return this.isA ? this.pose.apply(out, out) : out;
  }

  /** The vertex at which a half-edge starts. */
  corner(halfEdge: number, out: Vec3): Vec3 {
    return this.vertex(this.mesh.indices[halfEdge], out);
  }

  triangle(index: number, out: Triangle): Triangle {
    this.corner(3 * index, out.a);
    this.corner(3 * index + 1, out.b);
    this.corner(3 * index + 2, out.c);
    return out;
  }

  normal(triangle: number, out: Vec3): Vec3 {
    out.load(this.mesh.normals, triangle);
    return this.isA ? this.pose.rotation.apply(out, out) : out;
  }

  localPoint(point: Vec3, out: Vec3): Vec3 {
    return this.isA ? this.pose.applyInverse(point, out) : out.copy(point);
  }

  localDirection(direction: Vec3, out: Vec3): Vec3 {
    return this.isA ? this.pose.rotation.applyTransposed(direction, out) : out.copy(direction);
  }
}
