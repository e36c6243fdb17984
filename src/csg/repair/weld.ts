import type { Aabb } from '../../math/aabb.js';
import { GAP_SHARE_OF_EDGE, GAP_WIDTHS, SAME_POINT, SEAM_WIDTHS, SINGLE_ROUNDING } from '../../math/tolerances.js';
import { Triangle } from '../../math/triangle.js';
import { Vec3 } from '../../math/vec3.js';
import { nextHalfEdge, triangleOf } from '../mesh/mesh-topology.js';
import { dropDegenerateFaces, longestSide } from './faces.js';
import { PointGrid } from './point-grid.js';
import type { RepairLog } from './repair-log.js';
import { boundsOf, type Faces, firstEqualRows, loadTriangle, renumber, Soup } from './soup.js';

/** Gives one vertex to points that are equal but for rounding: those in the same cell of a very fine grid. */
export function weldEqualVertices(soup: Soup, log: RepairLog): Soup {
  const { positions } = soup;
  const bounds = boundsOf(soup);
  const cell = SAME_POINT * bounds.diagonal();
  const cells = new Uint32Array(positions.length);
  // An irrational offset keeps round coordinates, which are common, off the cells' walls.
  for (let i = 0; i < cells.length; i++) cells[i] = (positions[i] - bounds.min.component(i % 3)) / cell + Math.SQRT2;
  return weld(soup, firstEqualRows(cells, 3), log);
}

/** Metres by which the coordinates may be off, if they have all been through single precision; otherwise zero. */
export function singleRounding({ positions }: Faces, { min, max }: Aabb): number {
  for (let i = 0; i < positions.length; i++) if (Math.fround(positions[i]) !== positions[i]) return 0;
  return SINGLE_ROUNDING * Math.max(-min.x, -min.y, -min.z, max.x, max.y, max.z);
}

/**
 * Welds vertices on rims that nearly meet. The reach grows by steps, and a seam that has closed is no longer a rim, so
 * fine detail is safe from the wide steps. Only the narrow ones look into tangles.
 */
export function weldSeams(soup: Soup, log: RepairLog, looksInTangles = false): Soup {
  let rims = new RimVertices(soup, looksInTangles);
  if (rims.vertices.length === 0) return soup;
  const bounds = boundsOf(soup);
  const size = bounds.diagonal();
  const seams = SEAM_WIDTHS.map((share) => share * size);
  const gaps = GAP_WIDTHS.map((share) => Math.max(share * size, singleRounding(soup, bounds)));
  for (const [step, reach] of [...seams, ...gaps].entries()) {
    const isGap = step >= seams.length;
    if (looksInTangles && step === seams.length) rims = new RimVertices(soup);
    const targets = rims.cluster(reach, isGap);
    if (targets === null) continue;
    soup = dropDegenerateFaces(weld(soup, targets, log), log);
    rims = new RimVertices(soup, looksInTangles && !isGap);
  }
  return soup;
}

function weld(soup: Soup, targets: Int32Array, log: RepairLog): Soup {
  const indices = renumber(soup.indices, targets);
  const welded = countUsed(soup.indices, targets.length) - countUsed(indices, targets.length);
  log.add('welded', welded);
  return welded > 0 ? new Soup(soup.positions, indices) : soup;
}

function countUsed(indices: Uint32Array, vertexCount: number): number {
  const isUsed = new Uint8Array(vertexCount);
  let count = 0;
  for (let i = 0; i < indices.length; i++) {
    count += 1 - isUsed[indices[i]];
    isUsed[indices[i]] = 1;
  }
  return count;
}

/** Edges from a tangle within which a seam may be hidden. */
const TANGLE_REACH = 3;

/** Marks the vertices on or near the edges that have not exactly two faces. */
function tangledVertices({ positions, indices, rings }: Soup): Uint8Array {
  const stepsLeft = new Uint8Array(positions.length / 3);
  rings.forEach((other, halfEdge) => {
    if (other === halfEdge || rings[other] !== halfEdge) stepsLeft[indices[halfEdge]] = TANGLE_REACH;
  });
  for (let steps = TANGLE_REACH; steps > 1; steps--) {
    for (let halfEdge = 0; halfEdge < indices.length; halfEdge++) {
      if (stepsLeft[indices[halfEdge]] === steps) stepsLeft[indices[nextHalfEdge(halfEdge)]] ||= steps - 1;
    }
  }
  return stepsLeft;
}

/** The vertices at the ends of edges that have only one face, or with `looksInTangles` that are near a tangle. */
export class RimVertices {
  readonly halfEdges: number[] = [];
  readonly vertices: number[] = [];
  /** For each vertex, the least width of the faces whose rim edges end on it. */
  readonly leastWidth: Float64Array;

  constructor(
    private readonly soup: Soup,
    looksInTangles = false,
  ) {
    const { positions, indices, rings } = soup;
    const [face, normal] = [new Triangle(), new Vec3()];
    this.leastWidth = new Float64Array(positions.length / 3).fill(Infinity);
    const isTangled = looksInTangles ? tangledVertices(soup) : null;
    for (let halfEdge = 0; halfEdge < rings.length; halfEdge++) {
      const from = indices[halfEdge];
      const to = indices[nextHalfEdge(halfEdge)];
      if (rings[halfEdge] !== halfEdge && !isTangled?.[from] && !isTangled?.[to]) continue;
      this.halfEdges.push(halfEdge);
      const width = loadTriangle(soup, triangleOf(halfEdge), face).areaNormal(normal).length() / longestSide(face);
      this.addEnd(from, width);
      this.addEnd(to, width);
    }
  }

  /** The vertex that each joins, or null if none moves. One that has been joined stays, so clusters do not creep. */
  cluster(reach: number, sparesDetail: boolean): Int32Array | null {
    const { vertices, leastWidth } = this;
    const { positions } = this.soup;
    const reachOf = (vertex: number): number =>
      sparesDetail ? Math.min(reach, GAP_SHARE_OF_EDGE * leastWidth[vertex]) : reach;
    const targets = new Int32Array(leastWidth.length).map((_, vertex) => vertex);
    const isSettled = new Uint8Array(leastWidth.length);
    const [center, point] = [new Vec3(), new Vec3()];
    let anchor = 0;
    let hasMoved = false;
    const join = (vertex: number): void => {
      if (isSettled[vertex]) return;
      const range = Math.min(reachOf(anchor), reachOf(vertex));
      if (point.load(positions, vertex).distanceSquared(center) > range * range) return;
      isSettled[vertex] = 1;
      targets[vertex] = anchor;
      hasMoved = true;
    };
    const widest = vertices.reduce((most, vertex) => Math.max(most, reachOf(vertex)), 0);
    if (widest === 0) return null;
    const grid = new PointGrid(positions, vertices, widest);
    for (anchor of vertices) {
      if (isSettled[anchor]) continue;
      isSettled[anchor] = 1;
      grid.near(center.load(positions, anchor), join);
    }
    return hasMoved ? targets : null;
  }

  private addEnd(vertex: number, width: number): void {
    if (this.leastWidth[vertex] === Infinity) this.vertices.push(vertex);
    this.leastWidth[vertex] = Math.min(this.leastWidth[vertex], width);
  }
}
