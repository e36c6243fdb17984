import { Vec3 } from '../../math/vec3.js';
import { nextHalfEdge, previousHalfEdge } from '../mesh/mesh-topology.js';
import { hasCrowdedEdge, Soup } from './soup.js';

/**
 * Two copies of a quad are often cut along different diagonals, so that their triangles differ. This cuts them alike.
 * `distinct` is `soup` without the triangles that repeat.
 */
export function alignDoubledQuads(soup: Soup, distinct: Soup): Soup {
  if (!hasCrowdedEdge(distinct)) return soup;
  const recuts = findRecuts(distinct);
  if (recuts.size === 0) return soup;
  const indices = soup.indices.slice();
  for (let corner = 0; corner < indices.length; corner++) {
    const opposite = edgeKey(soup.indices[nextHalfEdge(corner)], soup.indices[previousHalfEdge(corner)]);
    indices[corner] = recuts.get(`${indices[corner]} ${opposite}`) ?? indices[corner];
  }
  return new Soup(soup.positions, indices);
}

/** The vertex that replaces a corner, by that corner and the rest of its triangle. */
function findRecuts(soup: Soup): Map<string, number> {
  const { indices, rings } = soup;
  const isCrowded = (halfEdge: number): boolean => rings[rings[halfEdge]] !== halfEdge;
  const bordersCrowded = (halfEdge: number): boolean =>
    isCrowded(nextHalfEdge(halfEdge)) || isCrowded(previousHalfEdge(halfEdge));
  const seen = new Set<string>();
  const recuts = new Map<string, number>();
  for (let diagonal = 0; diagonal < rings.length; diagonal++) {
    const twin = rings[diagonal];
    if (twin <= diagonal || isCrowded(diagonal)) continue;
    if (!bordersCrowded(diagonal) && !bordersCrowded(twin)) continue;
    const [b, d] = [indices[diagonal], indices[nextHalfEdge(diagonal)]];
    const [a, c] = [indices[previousHalfEdge(diagonal)], indices[previousHalfEdge(twin)]];
    if (isFolded(soup, [a, b, c, d])) continue;
    if (seen.has(`${edgeKey(a, c)} ${edgeKey(b, d)}`))
      recuts.set(`${d} ${edgeKey(a, b)}`, c).set(`${b} ${edgeKey(c, d)}`, a);
    seen.add(`${edgeKey(b, d)} ${edgeKey(a, c)}`);
  }
  return recuts;
}

/** Whether a and c are on the same side of bd, as where the two copies meet along a rim. */
function isFolded({ positions }: Soup, vertices: number[]): boolean {
  const [a, b, c, d] = vertices.map((vertex) => new Vec3().load(positions, vertex));
  d.subtract(b);
  return a.cross(a.subtract(b), d).dot(c.cross(c.subtract(b), d)) > 0;
}

export function edgeKey(a: number, b: number): string {
  return a < b ? `${a}-${b}` : `${b}-${a}`;
}
