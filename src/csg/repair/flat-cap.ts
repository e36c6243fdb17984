import earcut, { deviation, refine } from 'earcut';
import { FLAT_SHARE, POLYGON_JITTER } from '../../math/tolerances.js';
import type { Vec3 } from '../../math/vec3.js';
import { flatten } from './rim.js';

/**
 * Triangulates an outline and the islands in it as they are seen against `normal`. The triangles number the points of
 * all the loops in a row. Returns null if the loops cross in that view.
 */
export function flatCap(loops: Vec3[][], normal: Vec3): number[] | null {
  const points = loops.flat();
  const exact = flatten(points, normal);
  const size = exact.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
  // earcut leaves out points that lie on a line, and the surface needs an edge to each of them.
  const flat = exact.map((value, i) => value + POLYGON_JITTER * size * ((i * i * Math.SQRT2) % 1));
  let start = 0;
  const islandStarts = loops.slice(0, -1).map((loop) => (start += loop.length));
  const triangles = earcut(flat, islandStarts);
  const isComplete = triangles.length === 3 * (points.length + 2 * islandStarts.length - 2);
  if (!isComplete || !(deviation(flat, islandStarts, 2, triangles) < FLAT_SHARE)) return null;
  refine(triangles, flat);
  return triangles;
}
