import { DisjointSets } from '../../math/disjoint-sets.js';
import { FLUSH_ANGLE } from '../../math/tolerances.js';
import { Triangle } from '../../math/triangle.js';
import { Vec3 } from '../../math/vec3.js';
import { NO_TWIN, triangleOf } from '../mesh/mesh-topology.js';
import type { TriangleMesh } from '../mesh/triangle-mesh.js';
import type { TaggedMesh } from './patch.js';

/** For each triangle, one that stands for its face: all that it adjoins in one plane, with one tag. */
export function facesOf({ mesh, tags }: TaggedMesh, tolerance: number): Int32Array {
  const { normals, topology, triangleCount } = mesh;
  const sets = new DisjointSets();
  const [normal, other, triangle] = [new Vec3(), new Vec3(), new Triangle()];
  for (let index = 0; index < triangleCount; index++) sets.add();
  topology.twins.forEach((twin, edge) => {
    const [first, second] = [triangleOf(edge), triangleOf(twin)];
    if (twin === NO_TWIN || twin < edge || tags[first] !== tags[second]) return;
    if (normal.load(normals, first).distanceSquared(other.load(normals, second)) > FLUSH_ANGLE * FLUSH_ANGLE) return;
    const [face, otherFace] = [sets.find(first), sets.find(second)].sort((a, b) => a - b);
    other.load(mesh.positions, mesh.indices[3 * face]);
    if (furthestFrom(other, normal.load(normals, face), mesh.triangle(otherFace, triangle)) <= tolerance)
      sets.join(first, second);
  });
  return new Int32Array(triangleCount).map((_, index) => sets.find(index));
}

/** How far a triangle has strayed from a face of `source`, as a volume: off its plane, or turned over within it. */
export class Straying {
  private readonly origin = new Vec3();
  private readonly normal = new Vec3();
  private readonly own = new Vec3();

  of(triangle: Triangle, source: TriangleMesh, face: number, sense: number): number {
    const { origin, normal, own } = this;
    origin.load(source.positions, source.indices[3 * face]);
    const area = triangle.areaNormal(own).length() / 2;
    const isTurnedOver = sense * own.dot(normal.load(source.normals, face)) < 0;
    return area * (isTurnedOver ? Math.sqrt(area) : furthestFrom(origin, normal, triangle));
  }
}

export function furthestFrom(origin: Vec3, normal: Vec3, { a, b, c }: Triangle): number {
  const { abs } = Math;
  return Math.max(
    abs(a.heightOver(origin, normal)),
    abs(b.heightOver(origin, normal)),
    abs(c.heightOver(origin, normal)),
  );
}
