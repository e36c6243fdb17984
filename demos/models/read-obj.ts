import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import earcut from 'earcut';
import type { Triangles } from '../../scenes/scene.js';
import { type Line, lineError, linesOf, pointOf } from './text-lines.js';

/** The faces of a Wavefront OBJ file. */
export function readObj(bytes: Uint8Array): Triangles {
  const points: number[][] = [];
  const faces: { line: Line; pointsBefore: number }[] = [];
  for (const line of linesOf(bytes)) {
    if (line.keyword === 'v') points.push(pointOf(line));
    if (line.keyword === 'f') faces.push({ line, pointsBefore: points.length });
  }
  if (faces.length === 0) throw new Error('it has no faces (lines that start with "f").');
  const indices = faces.flatMap(({ line, pointsBefore }) => {
    if (line.words.length < 3) throw lineError(line, 'needs three vertices or more');
    const corners = line.words.map((word) => {
      // Vertices count from 1, or backwards from the face's own line.
      const number = Number(word.split('/', 1)[0]);
      const corner = number < 0 ? pointsBefore + number : number - 1;
      if (!points[corner]) throw lineError(line, `names vertex ${word}, but the file has ${points.length}`);
      return corner;
    });
    if (corners.length === 3) return corners;
    return triangulate(corners.map((corner) => Vector3.FromArray(points[corner]))).map((at) => corners[at]);
  });
  return { positions: points.flat(), indices };
}

/** Keeps the polygon's winding. */
function triangulate(polygon: Vector3[]): number[] {
  const spokes = polygon.map((point) => point.subtract(polygon[0]));
  const fanAreas = spokes.slice(2).map((spoke, at) => spokes[at + 1].cross(spoke));
  const normal = fanAreas.reduce((sum, area) => sum.add(area));
  if (fanAreas.every((area) => area.dot(normal) >= 0)) return fanAreas.flatMap((_, at) => [0, at + 1, at + 2]);
  // Seen from the normal's side, the polygon runs counter-clockwise, as earcut's triangles do.
  const across = normal.normalize().getNormalToRef(new Vector3());
  const up = normal.cross(across);
  return earcut(spokes.flatMap((spoke) => [spoke.dot(across), spoke.dot(up)]));
}
