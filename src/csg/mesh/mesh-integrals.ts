import { Mat3 } from '../../math/mat3.js';
import { Triangle } from '../../math/triangle.js';
import { Vec3 } from '../../math/vec3.js';
import type { Moments } from '../moments.js';
import type { TriangleMesh } from './triangle-mesh.js';

export interface MeshIntegrals extends Moments {
  readonly area: number;
}

/** Sums signed tetrahedra about the middle of the mesh, which keeps the digits of one far from the origin. */
export function integrateMesh(mesh: TriangleMesh): MeshIntegrals {
  const middle = mesh.triangleCount > 0 ? mesh.bounds.center(new Vec3()) : new Vec3();
  const triangle = new Triangle();
  const normal = new Vec3();
  const corners = new Vec3();
  const centroid = new Vec3();
  const secondMoments = new Mat3().scale(0);
  let sixVolumes = 0;
  let twoAreas = 0;
  for (let index = 0; index < mesh.triangleCount; index++) {
    const { a, b, c } = mesh.triangle(index, triangle);
    twoAreas += triangle.areaNormal(normal).length();
    corners.sum(a.subtract(middle), b.subtract(middle)).add(c.subtract(middle));
    const determinant = a.dot(normal);
    const weight = determinant / 120;
    sixVolumes += determinant;
    centroid.addScaled(corners, determinant / 4);
    secondMoments.addOuter(a, weight).addOuter(b, weight).addOuter(c, weight).addOuter(corners, weight);
  }
  const volume = sixVolumes / 6;
  centroid.scale(volume === 0 ? 0 : 1 / sixVolumes);
  secondMoments.addOuter(centroid, -volume);
  return { volume, area: twoAreas / 2, centroid: centroid.add(middle), secondMoments };
}
