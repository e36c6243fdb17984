import { orient3d } from 'robust-predicates';
import { Aabb } from '../../math/aabb.js';
import { HULL_FLATNESS, ROUNDING } from '../../math/tolerances.js';
import { Vec3 } from '../../math/vec3.js';
import { TriangleMesh } from './triangle-mesh.js';

interface Face {
  corners: [Vec3, Vec3, Vec3];
  /** The face across the edge from each corner to the next. */
  neighbors: Face[];
  normal: Vec3;
  /** Points in front of it that are not yet in the hull. */
  outside: Vec3[];
  isGone: boolean;
}

/** The convex hull by quickhull, or nothing if the points are flat. Exact predicates keep it convex and closed. */
export function convexHull(points: readonly Vec3[]): TriangleMesh | undefined {
  const bounds = new Aabb();
  for (const point of points) bounds.include(point);
  if (points.length < 4) return undefined;
  const flatness = HULL_FLATNESS * bounds.diagonal() + ROUNDING * bounds.center(new Vec3()).length();
  const faces = firstFaces(points, flatness);
  if (!faces) return undefined;
  shareOut(points, faces, flatness);

  for (const face of faces) {
    if (face.isGone || face.outside.length === 0) continue;
    const apex = furthest(face.outside, (point) => heightOver(face, point));
    const { seen, cone } = replaceSeenFaces(face, apex);
    const orphans = seen.flatMap(({ outside }) => outside.splice(0)).filter((point) => point !== apex);
    shareOut(orphans, cone, flatness);
    for (const added of cone) faces.push(added);
  }
  const corners = faces.flatMap((face) => (face.isGone ? [] : face.corners));
  const numbers = new Map([...new Set(corners)].map((corner, number) => [corner, number]));
  const positions = [...numbers.keys()].flatMap(({ x, y, z }) => [x, y, z]);
  return TriangleMesh.from(
    positions,
    corners.map((corner) => numbers.get(corner)!),
  );
}

function firstFaces(points: readonly Vec3[], flatness: number): Face[] | undefined {
  const scratch = new Vec3();
  const a = furthest(points, (point) => point.distanceSquared(points[0]));
  const b = furthest(points, (point) => point.distanceSquared(a));
  const along = new Vec3().difference(b, a).normalize();
  const offLine = (point: Vec3): number => scratch.cross(along, scratch.difference(point, a)).length();
  const c = furthest(points, offLine);
  const [front, back] = [faceOf(a, b, c), faceOf(a, c, b)];
  const d = furthest(points, (point) => Math.abs(heightOver(front, point)));
  if (offLine(c) <= flatness || Math.abs(heightOver(front, d)) <= flatness) return undefined;
  front.neighbors = [back, back, back];
  back.neighbors = [front, front, front];
  const [seen, base] = sees(front, d) ? [front, back] : [back, front];
  return [base, ...replaceSeenFaces(seen, d).cone];
}

/** Removes the faces that `apex` sees, and joins it to their outline. */
function replaceSeenFaces(first: Face, apex: Vec3): { seen: Face[]; cone: Face[] } {
  const seen = [first];
  const coneByStart = new Map<Vec3, Face>();
  first.isGone = true;
  for (const face of seen) {
    face.neighbors.forEach((neighbor, edge) => {
      if (neighbor.isGone) return;
      if (sees(neighbor, apex)) {
        neighbor.isGone = true;
        seen.push(neighbor);
        return;
      }
      const [start, end] = [face.corners[edge], face.corners[(edge + 1) % 3]];
      const added = faceOf(start, end, apex);
      added.neighbors[0] = neighbor;
      neighbor.neighbors[neighbor.corners.indexOf(end)] = added;
      coneByStart.set(start, added);
    });
  }
  for (const face of coneByStart.values()) {
    face.neighbors[1] = coneByStart.get(face.corners[1])!;
    face.neighbors[1].neighbors[2] = face;
  }
  return { seen, cone: [...coneByStart.values()] };
}

function shareOut(points: readonly Vec3[], faces: readonly Face[], flatness: number): void {
  for (const point of points)
    faces.find((face) => heightOver(face, point) > flatness && sees(face, point))?.outside.push(point);
}

function faceOf(a: Vec3, b: Vec3, c: Vec3): Face {
  const normal = new Vec3().cross(new Vec3().difference(b, a), new Vec3().difference(c, a)).normalize();
  return { corners: [a, b, c], neighbors: [], normal, outside: [], isGone: false };
}

function heightOver({ corners, normal }: Face, point: Vec3): number {
  return point.heightOver(corners[0], normal);
}

function sees({ corners: [a, b, c] }: Face, { x, y, z }: Vec3): boolean {
  return orient3d(a.x, a.y, a.z, b.x, b.y, b.z, c.x, c.y, c.z, x, y, z) < 0;
}

function furthest(points: readonly Vec3[], measure: (point: Vec3) => number): Vec3 {
  return points.reduce((best, point) => (measure(point) > measure(best) ? point : best));
}
