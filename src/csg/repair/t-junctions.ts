import type { RangedSearch } from '../../broadphase/box-tree.js';
import { StaticBvh } from '../../broadphase/static-bvh.js';
import { Aabb } from '../../math/aabb.js';
import { GAP_SHARE_OF_EDGE, SEAM_WIDTHS } from '../../math/tolerances.js';
import { Vec3 } from '../../math/vec3.js';
import { nextHalfEdge, previousHalfEdge, triangleOf } from '../mesh/mesh-topology.js';
import type { RepairLog } from './repair-log.js';
import { append, boundsOf, keepTriangles, Soup } from './soup.js';
import { RimVertices, singleRounding } from './weld.js';

/**
 * Splits each rim edge at the vertices of other rims that run along it, so that the two sides share their edges. In a
 * tangle a rim may be hidden by other faces, which `looksInTangles` allows for.
 */
export function stitchTJunctions(soup: Soup, log: RepairLog, looksInTangles = false): Soup {
  const rims = new RimVertices(soup, looksInTangles);
  if (rims.vertices.length === 0) return soup;
  const search = new JunctionSearch(soup, rims);
  const junctions = new Map<number, number[]>();
  for (const halfEdge of rims.halfEdges) {
    const vertices = search.along(halfEdge);
    if (vertices.length > 0) junctions.set(halfEdge, vertices);
    log.add('t-junction', vertices.length);
  }
  if (junctions.size === 0) return soup;

  const split = new Set(Array.from(junctions.keys(), triangleOf));
  const added: number[] = [];
  for (const triangle of split) {
    const sides = [0, 1, 2].map((side) => junctions.get(3 * triangle + side) ?? []);
    splitTriangle(Array.from(soup.indices.subarray(3 * triangle, 3 * triangle + 3)), sides, added);
  }
  const whole = keepTriangles(soup, (triangle) => !split.has(triangle)).indices;
  return new Soup(soup.positions, append(whole, added));
}

/** `sides[i]` lists the vertices on the way from corner i to the next. */
function splitTriangle(corners: number[], sides: number[][], out: number[]): void {
  const side = sides.findIndex((vertices) => vertices.length > 0);
  if (side < 0) {
    if (new Set(corners).size === 3) out.push(...corners);
    return;
  }
  const [a, b, c] = [0, 1, 2].map((i) => corners[(side + i) % 3]);
  const [ab, bc, ca] = [0, 1, 2].map((i) => sides[(side + i) % 3]);
  const middle = ab.length >> 1;
  splitTriangle([a, ab[middle], c], [ab.slice(0, middle), [], ca], out);
  splitTriangle([ab[middle], b, c], [ab.slice(middle + 1), bc, []], out);
}

class JunctionSearch implements RangedSearch {
  /** The whole edge, as `direction` is not of unit length. */
  range = 1;
  private readonly width: number;
  /** Its items are places in the rims' `vertices`. */
  private readonly tree: StaticBvh;
  private readonly rimNeighbors = new Map<number, number[]>();
  private readonly start = new Vec3();
  private readonly direction = new Vec3();
  private readonly point = new Vec3();
  private halfEdge = 0;
  private reach = 0;
  private found: number[] = [];

  constructor(
    private readonly soup: Soup,
    private readonly rims: RimVertices,
  ) {
    const bounds = boundsOf(soup);
    this.width = Math.max(Math.max(...SEAM_WIDTHS) * bounds.diagonal(), singleRounding(soup, bounds));
    const boxes = new Float64Array(6 * rims.vertices.length);
    const box = new Aabb();
    rims.vertices.forEach((vertex, item) =>
      box.clear().include(this.point.load(soup.positions, vertex)).store(boxes, item),
    );
    this.tree = new StaticBvh(boxes);
    for (const vertex of rims.vertices) this.rimNeighbors.set(vertex, []);
    for (const halfEdge of rims.halfEdges) {
      const tail = soup.indices[halfEdge];
      const head = soup.indices[nextHalfEdge(halfEdge)];
      this.rimNeighbors.get(tail)?.push(head);
      this.rimNeighbors.get(head)?.push(tail);
    }
  }

  /** The vertices inside a half-edge, in order. */
  along(halfEdge: number): number[] {
    const { positions, indices } = this.soup;
    this.halfEdge = halfEdge;
    this.start.load(positions, indices[halfEdge]);
    this.direction.load(positions, indices[nextHalfEdge(halfEdge)]).subtract(this.start);
    // No further than a share of the face's own height, or its pieces could turn over.
    this.reach = Math.min(this.width, GAP_SHARE_OF_EDGE * this.offLine(indices[previousHalfEdge(halfEdge)]));
    this.found = [];
    this.tree.searchRay(this.start, this.direction, this.reach, this);
    return this.found.sort((a, b) => this.shareAt(a) - this.shareAt(b));
  }

  visit(item: number): void {
    const vertex = this.rims.vertices[item];
    const { indices } = this.soup;
    if (vertex === indices[this.halfEdge] || vertex === indices[nextHalfEdge(this.halfEdge)]) return;
    const share = this.shareAt(vertex);
    if (share <= 0 || share >= 1 || !this.isOnLine(vertex)) return;
    // A rim that merely crosses this edge belongs to another part.
    if (this.rimNeighbors.get(vertex)?.some((neighbor) => this.isOnLine(neighbor))) this.found.push(vertex);
  }

  private isOnLine(vertex: number): boolean {
    return this.offLine(vertex) <= this.reach;
  }

  private shareAt(vertex: number): number {
    const { start, direction } = this;
    return this.point.load(this.soup.positions, vertex).heightOver(start, direction) / direction.lengthSquared();
  }

  private offLine(vertex: number): number {
    const { point, direction } = this;
    point.load(this.soup.positions, vertex).subtract(this.start);
    return point.cross(point, direction).length() / direction.length();
  }
}
