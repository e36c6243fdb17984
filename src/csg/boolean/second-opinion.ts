import { Aabb } from '../../math/aabb.js';
import { ImpingeError } from '../../math/errors.js';
import { Mat3 } from '../../math/mat3.js';
import { PROBE_DISTANCE } from '../../math/tolerances.js';
import { Triangle } from '../../math/triangle.js';
import { Vec3 } from '../../math/vec3.js';
import type { TriangleMesh } from '../mesh/triangle-mesh.js';
import { toleranceOf } from '../query/point-query.js';
import { repairSolid } from '../repair/repair.js';
import type { Shape } from '../shapes/shape.js';

// Where a solid touches itself along an edge, manifold-3d may leave a wall inside it or tidy away a real face. That
// depends on the order of the axes and of the operands, so a mesh that the tree disagrees with is made again in another.

/** Such faults are made in large flat faces. A mesh of more triangles than this is not checked. */
const MOST_CHECKED = 5000;
const MOST_TRIES = 12;

/** The mesh of a shape without curves, from the first attempt that agrees with its tree, or else the best. */
export function soundestMesh(shape: Shape, build: (attempt: number) => TriangleMesh): TriangleMesh {
  let mesh = build(0);
  if (shape.isCurved || !shape.bounds.isFinite || mesh.triangleCount > MOST_CHECKED) return mesh;
  for (let attempt = 1, least = falseArea(shape, mesh); least > 0 && attempt < MOST_TRIES; attempt++) {
    const other = build(attempt);
    const area = falseArea(shape, other);
    if (area < least) [mesh, least] = [other, area];
  }
  return mesh;
}

/**
 * The same boolean, with its axes swapped and mirrored and all but its first operand in another order. Most attempts are
 * made in the `frame` of an operand, where that one's faces may be square to the axes.
 */
export function rearranged(
  meshes: readonly TriangleMesh[],
  attempt: number,
  frame: Mat3,
  combine: (meshes: readonly TriangleMesh[]) => TriangleMesh,
): TriangleMesh {
  if (attempt === 0) return combine(meshes);
  const map = new Mat3().diagonal(attempt & 1 ? -1 : 1, attempt & 2 ? -1 : 1, attempt & 4 ? -1 : 1);
  for (let turn = 0; turn < attempt % 3; turn++) map.product(map, new Mat3().set(0, 1, 0, 0, 0, 1, 1, 0, 0));
  if (attempt % 4 !== 0) map.product(map, new Mat3().transpose(frame));
  const [first, ...others] = meshes.map((mesh) => (attempt < MOST_TRIES / 2 ? mesh : tidied(mesh)).mapped(map));
  const cut = attempt % (others.length || 1);
  return combine([first, ...others.slice(cut), ...others.slice(0, cut)]).mapped(map.transpose(map));
}

/** Without the triangles of no area that an earlier boolean left, whose normals mislead manifold-3d. */
function tidied(mesh: TriangleMesh): TriangleMesh {
  try {
    return mesh.triangleCount > MOST_CHECKED ? mesh : repairSolid(mesh).mesh;
  } catch (error) {
    if (error instanceof ImpingeError) return mesh;
    throw error;
  }
}

/** Twice the area of the triangles that do not have the shape just behind them, and nothing just in front. */
function falseArea(shape: Shape, mesh: TriangleMesh): number {
  const [triangle, normal, point, box] = [new Triangle(), new Vec3(), new Vec3(), new Aabb()];
  const step = PROBE_DISTANCE * toleranceOf(shape, 0);
  let sum = 0;
  for (let index = 0; index < mesh.triangleCount; index++) {
    const { a, b, c } = mesh.triangle(index, triangle);
    const area = triangle.areaNormal(normal).length();
    // A sliver has no normal to speak of.
    if (area <= 10 * step * box.clear().include(a).include(b).include(c).diagonal()) continue;
    // Off the centroid, which may lie in the plane of a buried face.
    point.lerp(point.lerp(a, b, 0.4817), c, 0.3091).addScaled(normal, step / area);
    if (shape.signedDistance(point) < 0 || shape.signedDistance(point.addScaled(normal, (-2 * step) / area)) > 0)
      sum += area;
  }
  return sum;
}
