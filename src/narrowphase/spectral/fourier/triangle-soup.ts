import type { TriangleMesh } from '../../../csg/mesh/triangle-mesh.js';
import { withRoom } from '../../../math/buffers.js';
import type { Triangle } from '../../../math/triangle.js';
import type { Vec3 } from '../../../math/vec3.js';

/** Loose triangles that enclose a volume once they are added up with their signs: some may cancel others. */
export class TriangleSoup {
  count = 0;
  /** Nine numbers to a triangle. */
  corners = new Float64Array(9 * 16);

  static of(mesh: TriangleMesh): TriangleSoup {
    const soup = new TriangleSoup();
    soup.count = mesh.triangleCount;
    soup.corners = new Float64Array(9 * mesh.triangleCount);
    mesh.indices.forEach((vertex, corner) => {
      for (let axis = 0; axis < 3; axis++) soup.corners[3 * corner + axis] = mesh.positions[3 * vertex + axis];
    });
    return soup;
  }

  add(a: Vec3, b: Vec3, c: Vec3): void {
    const first = 3 * this.count++;
    this.corners = withRoom(this.corners, 9 * this.count);
    a.store(this.corners, first);
    b.store(this.corners, first + 1);
    c.store(this.corners, first + 2);
  }

  triangle(index: number, out: Triangle): Triangle {
    out.a.load(this.corners, 3 * index);
    out.b.load(this.corners, 3 * index + 1);
    out.c.load(this.corners, 3 * index + 2);
    return out;
  }

  /** Rescales in place, so that a box of sides `period` about `center` becomes the cube from -π to π. */
  toAngles(center: Vec3, period: Vec3): this {
    for (let axis = 0; axis < 3; axis++) {
      const middle = center.component(axis);
      const scale = (2 * Math.PI) / period.component(axis);
      for (let at = axis; at < 9 * this.count; at += 3) this.corners[at] = (this.corners[at] - middle) * scale;
    }
    return this;
  }
}
