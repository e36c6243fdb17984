import { Vec3 } from '../../src/math/vec3.js';

function trianglesOf(solid) {
  const { positions, indices } = solid.toMesh();
  const points = Float64Array.from(positions);
  return Array.from({ length: indices.length / 3 }, (_, index) => {
    const corners = [0, 1, 2].map((corner) => new Vec3().load(points, indices[3 * index + corner]));
    const [a, b, c] = corners;
    const normal = new Vec3().cross(new Vec3().difference(b, a), new Vec3().difference(c, a));
    return { corners, area: normal.length() / 2, normal: normal.normalize() };
  });
}

/** ∫ dS / |point - y| over a triangle, in closed form: a logarithm for each edge, less the height times a solid angle. */
function potential({ corners, normal }, point) {
  const [a, b, c] = corners.map((corner) => new Vec3().difference(corner, point));
  const [toA, toB, toC] = [a, b, c].map((arm) => arm.length());
  const solidAngle =
    2 * Math.atan2(new Vec3().cross(a, b).dot(c), toA * toB * toC + a.dot(b) * toC + b.dot(c) * toA + c.dot(a) * toB);
  let sum = -a.dot(normal) * solidAngle;
  for (const [tail, head] of [
    [a, b],
    [b, c],
    [c, a],
  ]) {
    const edge = new Vec3().difference(head, tail);
    const length = edge.length();
    const reach = tail.length() + head.length();
    if (reach > length)
      sum += (edge.cross(edge, normal).dot(tail) / length) * Math.log((reach + length) / (reach - length));
  }
  return sum;
}

/**
 * The overlap volume as (1/4π)·∬ n₁·n₂ / |x - y| over both boundaries. The inner integral is exact, and the outer one
 * takes the centroids of cuts² equal parts of each triangle.
 */
export function surfaceIntegral(first, second, cuts) {
  const inner = trianglesOf(second);
  let sum = 0;
  for (const {
    corners: [a, b, c],
    normal,
    area,
  } of trianglesOf(first)) {
    for (let u = 0; u < cuts; u++) {
      for (let v = 0; u + v < cuts; v++) {
        for (const offset of u + v < cuts - 1 ? [1 / 3, 2 / 3] : [1 / 3]) {
          const [toB, toC] = [(u + offset) / cuts, (v + offset) / cuts];
          const point = new Vec3()
            .addScaled(a, 1 - toB - toC)
            .addScaled(b, toB)
            .addScaled(c, toC);
          for (const other of inner) sum += (area / cuts ** 2) * normal.dot(other.normal) * potential(other, point);
        }
      }
    }
  }
  return sum / (4 * Math.PI);
}
