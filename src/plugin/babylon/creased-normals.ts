import { MeshTopology, nextHalfEdge, previousHalfEdge, triangleOf } from '../../csg/mesh/mesh-topology.js';
import { Vec3 } from '../../math/vec3.js';

export interface CreasedNormals {
  /** A unit normal for each triangle, or zero where it has no area. */
  faceNormals: Float64Array;
  /** A unit normal for each corner, in the order of the indices. */
  cornerNormals: Float64Array;
}

/**
 * Shades each corner with the faces around its vertex that lie within `creaseAngle` of its own. They are weighted by
 * their angle at the vertex, which does not depend on how a boolean happened to cut a face into triangles.
 */
export function creasedNormals(positions: Float64Array, indices: Uint32Array, creaseAngle: number): CreasedNormals {
  const faceNormals = new Float64Array(indices.length);
  const angles = new Float64Array(indices.length);
  const [apex, ahead, behind, normal, neighbor, sum] = Array.from({ length: 6 }, () => new Vec3());
  for (let corner = 0; corner < indices.length; corner++) {
    apex.load(positions, indices[corner]);
    ahead.load(positions, indices[nextHalfEdge(corner)]).subtract(apex);
    behind.load(positions, indices[previousHalfEdge(corner)]).subtract(apex);
    angles[corner] = Math.atan2(normal.cross(ahead, behind).length(), ahead.dot(behind));
    if (corner % 3 === 0) normal.normalize().store(faceNormals, triangleOf(corner));
  }

  const cornerNormals = new Float64Array(3 * indices.length);
  const { spokeStart, spokeEnd, spokes } = new MeshTopology(indices, positions.length / 3);
  const leastCosine = Math.cos(creaseAngle);
  indices.forEach((vertex, corner) => {
    normal.load(faceNormals, triangleOf(corner));
    sum.set(0, 0, 0);
    for (let spoke = spokeStart[vertex]; spoke < spokeEnd[vertex]; spoke++) {
      neighbor.load(faceNormals, triangleOf(spokes[spoke]));
      if (neighbor.dot(normal) > leastCosine) sum.addScaled(neighbor, angles[spokes[spoke]]);
    }
    (sum.lengthSquared() > 0 ? sum.normalize() : normal).store(cornerNormals, corner);
  });
  return { faceNormals, cornerNormals };
}
