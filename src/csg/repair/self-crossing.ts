import { Triangle } from '../../math/triangle.js';
import { Vec3 } from '../../math/vec3.js';
import type { TriangleMesh } from '../mesh/triangle-mesh.js';
import { AxisRay } from './axis-ray.js';
import { searchMeetings, touchingDistance } from './meetings.js';
import { CROSSING } from './triangle-meeting.js';

/** A place where the surface of a closed mesh passes through itself, or null. Touching itself does not count. */
export function findSelfCrossing(mesh: TriangleMesh): Vec3 | null {
  let found: Vec3 | null = null;
  const touching = new Set<number>();
  searchMeetings(mesh, (a, b, how, place) => {
    if (how === CROSSING) found = place;
    else touching.add(a).add(b);
    return found !== null;
  });
  return found ?? findMiswound(mesh, touching);
}

/**
 * On a grid, a surface can pass through itself along its own edges, so that its triangles only touch. Then the space
 * beside one of them is wrapped twice, or backwards.
 */
function findMiswound(mesh: TriangleMesh, triangles: Iterable<number>): Vec3 | null {
  const ray = new AxisRay(mesh);
  const step = 4 * touchingDistance(mesh.bounds);
  for (const triangle of triangles) {
    for (const offset of [step, -step]) {
      const point = besideTriangle(mesh, triangle, offset);
      const winding = ray.windingAt(point);
      if (winding < 0 || winding > 1) return point;
    }
  }
  return null;
}

/** The point `offset` metres in front of a triangle's centroid. */
export function besideTriangle(mesh: TriangleMesh, triangle: number, offset: number): Vec3 {
  const { a, b, c } = mesh.triangle(triangle, new Triangle());
  const centroid = a.lerp(a, b.lerp(b, c, 1 / 2), 2 / 3);
  return centroid.addScaled(new Vec3().load(mesh.normals, triangle), offset);
}
