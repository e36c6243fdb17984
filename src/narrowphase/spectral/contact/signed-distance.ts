import { MeshLine } from '../../../csg/mesh/mesh-line.js';
import { NearestTriangle } from '../../../csg/mesh/nearest-triangle.js';
import type { TriangleMesh } from '../../../csg/mesh/triangle-mesh.js';
import type { Vec3 } from '../../../math/vec3.js';

/** The distance to a closed mesh, negative inside. It only masks readings, and gives no force. */
export class SignedDistance {
  private readonly nearest = new NearestTriangle();
  private readonly caster = new MeshLine();

  to(mesh: TriangleMesh, point: Vec3): number {
    const { range } = this.nearest.find(mesh, point);
    return this.caster.windingAt(mesh, point) > 0 ? -range : range;
  }
}
