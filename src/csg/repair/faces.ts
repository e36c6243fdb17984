import { DisjointSets } from '../../math/disjoint-sets.js';
import { DETERMINANT_ROUNDING, ROUNDING } from '../../math/tolerances.js';
import { Triangle } from '../../math/triangle.js';
import { Vec3 } from '../../math/vec3.js';
import { triangleOf } from '../mesh/mesh-topology.js';
import { alignDoubledQuads } from './doubled-quads.js';
import type { RepairLog } from './repair-log.js';
import { firstEqualRows, forEachEdge, keepTriangles, loadTriangle, type Soup } from './soup.js';

const FORWARD = 1;
const BACKWARD = 2;
const TWO_SIDED = FORWARD | BACKWARD;

/** Drops the faces whose corners lie on a line. Where one bridged a T-junction, stitching closes the gap again. */
export function dropDegenerateFaces(soup: Soup, log: RepairLog): Soup {
  const triangle = new Triangle();
  const normal = new Vec3();
  const kept = keepTriangles(soup, (index) => {
    const base = longestSide(loadTriangle(soup, index, triangle));
    const leastHeight = ROUNDING * base + DETERMINANT_ROUNDING * triangle.a.length();
    return triangle.areaNormal(normal).length() > leastHeight * base;
  });
  log.add('degenerate', (soup.indices.length - kept.indices.length) / 3);
  return kept;
}

export function longestSide({ a, b, c }: Triangle): number {
  return Math.sqrt(Math.max(a.distanceSquared(b), b.distanceSquared(c), c.distanceSquared(a)));
}

/** Keeps the first of the faces on the same vertices, and none of a wall between two parts if `dropsWalls`. */
export function dropDoubledFaces(input: Soup, dropsWalls: boolean, log: RepairLog): Soup {
  let { kept, firsts } = distinctFaces(input);
  const soup = alignDoubledQuads(input, kept);
  if (soup !== input) ({ kept, firsts } = distinctFaces(soup));
  if (kept !== soup && dropsWalls) {
    const sides = new Uint8Array(firsts.length);
    firsts.forEach((first, triangle) => (sides[first] |= senseOf(soup.indices, triangle)));
    const sidesOfKept = sides.filter((side) => side !== 0);
    if (sidesOfKept.includes(TWO_SIDED)) kept = dropWalls(kept, sidesOfKept);
  }
  log.add('doubled', (soup.indices.length - kept.indices.length) / 3);
  return kept;
}

/** `firsts` has, for each triangle, the first one on the same vertices. */
function distinctFaces(soup: Soup): { kept: Soup; firsts: Int32Array } {
  const { indices } = soup;
  const sorted = new Uint32Array(indices.length);
  for (let i = 0; i < indices.length; i += 3) {
    sorted[i] = Math.min(indices[i], indices[i + 1], indices[i + 2]);
    sorted[i + 2] = Math.max(indices[i], indices[i + 1], indices[i + 2]);
    sorted[i + 1] = indices[i] + indices[i + 1] + indices[i + 2] - sorted[i] - sorted[i + 2];
  }
  const firsts = firstEqualRows(sorted, 3);
  return { kept: keepTriangles(soup, (triangle) => firsts[triangle] === triangle), firsts };
}

function senseOf(indices: Uint32Array, triangle: number): number {
  const a = indices[3 * triangle];
  const b = indices[3 * triangle + 1];
  const c = indices[3 * triangle + 2];
  return Number(a < b) + Number(b < c) + Number(c < a) === 2 ? FORWARD : BACKWARD;
}

/**
 * Faces that came in both directions are either a surface drawn from both sides, or the wall between two solids that
 * stand flush. A wall ends on other faces, and these are closed without it.
 */
function dropWalls(soup: Soup, sides: Uint8Array): Soup {
  const regions = new DisjointSets();
  sides.forEach(() => regions.add());
  const endsOnClosed: number[] = [];
  const plugsHole: number[] = [];
  forEachEdge(soup.rings, (halfEdges) => {
    const twoSided = halfEdges.map(triangleOf).filter((triangle) => sides[triangle] === TWO_SIDED);
    if (twoSided.length === 0) return;
    for (const triangle of twoSided) regions.join(triangle, twoSided[0]);
    const others = halfEdges.length - twoSided.length;
    if (others % 2 === 1) plugsHole.push(twoSided[0]);
    else if (others > 0 && twoSided.length % 2 === 1) endsOnClosed.push(twoSided[0]);
  });
  const walls = new Set(endsOnClosed.map((triangle) => regions.find(triangle)));
  for (const triangle of plugsHole) walls.delete(regions.find(triangle));
  return keepTriangles(soup, (triangle) => !walls.has(regions.find(triangle)));
}
