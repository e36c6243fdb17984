import { Aabb } from '../../math/aabb.js';
import type { Triangle } from '../../math/triangle.js';
import { Vec3 } from '../../math/vec3.js';
import { nextHalfEdge } from '../mesh/mesh-topology.js';
import { TriangleMesh } from '../mesh/triangle-mesh.js';

/** Triangles that may leave vertices unused. */
export interface Faces {
  readonly positions: Float64Array;
  readonly indices: Uint32Array;
}

/** Faces under repair, never changed in place. A step that finds nothing to do returns the same soup. */
export class Soup implements Faces {
  private builtRings: Int32Array | undefined;

  constructor(
    readonly positions: Float64Array,
    readonly indices: Uint32Array,
  ) {}

  /** Links the half-edges on each edge, whichever way they run, into a ring. One on a rim is linked to itself. */
  get rings(): Int32Array {
    return (this.builtRings ??= edgeRings(this));
  }
}

export function loadTriangle({ positions, indices }: Faces, index: number, out: Triangle): Triangle {
  out.a.load(positions, indices[3 * index]);
  out.b.load(positions, indices[3 * index + 1]);
  out.c.load(positions, indices[3 * index + 2]);
  return out;
}

/** The bounds of the vertices in use. */
export function boundsOf({ positions, indices }: Faces): Aabb {
  const bounds = new Aabb();
  const point = new Vec3();
  for (let i = 0; i < indices.length; i++) bounds.include(point.load(positions, indices[i]));
  return bounds;
}

export function keepTriangles(soup: Soup, isKept: (triangle: number) => boolean): Soup {
  const { positions, indices } = soup;
  const kept = new Uint32Array(indices.length);
  let length = 0;
  for (let i = 0; i < indices.length; i += 3) {
    if (isKept(i / 3)) for (let corner = 0; corner < 3; corner++) kept[length++] = indices[i + corner];
  }
  return length === indices.length ? soup : new Soup(positions, kept.slice(0, length));
}

/** Leaves out the unused vertices, and keeps the order of the others. */
export function toTriangleMesh({ positions, indices }: Faces): TriangleMesh {
  const numbers = new Int32Array(positions.length / 3).fill(-1);
  for (let i = 0; i < indices.length; i++) numbers[indices[i]] = 0;
  let count = 0;
  for (let vertex = 0; vertex < numbers.length; vertex++) if (numbers[vertex] === 0) numbers[vertex] = count++;
  const used = new Float64Array(3 * count);
  const point = new Vec3();
  for (let vertex = 0; vertex < numbers.length; vertex++) {
    if (numbers[vertex] >= 0) point.load(positions, vertex).store(used, numbers[vertex]);
  }
  return new TriangleMesh(used, renumber(indices, numbers));
}

export function renumber(indices: Uint32Array, numbers: Int32Array): Uint32Array {
  const renumbered = new Uint32Array(indices.length);
  for (let i = 0; i < indices.length; i++) renumbered[i] = numbers[indices[i]];
  return renumbered;
}

export function append<List extends Float64Array | Uint32Array | Int32Array>(list: List, more: number[]): List {
  if (more.length === 0) return list;
  const longer = new (list.constructor as new (length: number) => List)(list.length + more.length);
  longer.set(list);
  longer.set(more, list.length);
  return longer;
}

/** See `Soup.rings`. */
export function edgeRings({ positions, indices }: Faces): Int32Array {
  const vertexCount = positions.length / 3;
  const rings = new Int32Array(indices.length);
  // First each half-edge is listed under its lower vertex, with `rings` as the links of those lists.
  const firstAtLow = new Int32Array(vertexCount).fill(-1);
  for (let halfEdge = 0; halfEdge < indices.length; halfEdge++) {
    const low = Math.min(indices[halfEdge], indices[nextHalfEdge(halfEdge)]);
    rings[halfEdge] = firstAtLow[low];
    firstAtLow[low] = halfEdge;
  }
  const lowSeenAtHigh = new Int32Array(vertexCount).fill(-1);
  const ringAtHigh = new Int32Array(vertexCount);
  for (let low = 0; low < vertexCount; low++) {
    for (let halfEdge = firstAtLow[low], following; halfEdge >= 0; halfEdge = following) {
      following = rings[halfEdge];
      const high = Math.max(indices[halfEdge], indices[nextHalfEdge(halfEdge)]);
      if (lowSeenAtHigh[high] !== low) ringAtHigh[high] = rings[halfEdge] = halfEdge;
      lowSeenAtHigh[high] = low;
      rings[halfEdge] = rings[ringAtHigh[high]];
      rings[ringAtHigh[high]] = halfEdge;
    }
  }
  return rings;
}

/** Whether more than two faces share some edge. */
export function hasCrowdedEdge({ rings }: Soup): boolean {
  for (let halfEdge = 0; halfEdge < rings.length; halfEdge++) if (rings[rings[halfEdge]] !== halfEdge) return true;
  return false;
}

/** Calls `visit` once for each edge, with its half-edges in a list that is then reused. */
export function forEachEdge(rings: Int32Array, visit: (halfEdges: number[]) => void): void {
  walkRings(rings, new Uint8Array(rings.length), visit);
}

/** The same for the edges that more than two faces share. */
export function forEachCrowdedEdge(rings: Int32Array, visit: (halfEdges: number[]) => void): void {
  const isSkipped = new Uint8Array(rings.length);
  for (let i = 0; i < rings.length; i++) isSkipped[i] = Number(rings[rings[i]] === i);
  walkRings(rings, isSkipped, visit);
}

function walkRings(rings: Int32Array, isSeen: Uint8Array, visit: (halfEdges: number[]) => void): void {
  const halfEdges: number[] = [];
  for (let start = 0; start < rings.length; start++) {
    if (isSeen[start]) continue;
    halfEdges.length = 0;
    for (let halfEdge = start; !isSeen[halfEdge]; halfEdge = rings[halfEdge]) {
      isSeen[halfEdge] = 1;
      halfEdges.push(halfEdge);
    }
    visit(halfEdges);
  }
}

/** For each row of `width` words, the first row that equals it. */
export function firstEqualRows(words: Uint32Array, width: number): Int32Array {
  const firsts = new Int32Array(words.length / width);
  const table = new Int32Array(2 ** Math.ceil(Math.log2(2 * firsts.length + 2))).fill(-1);
  const mask = table.length - 1;
  for (let row = 0; row < firsts.length; row++) {
    let slot = hashRow(words, row * width, width) & mask;
    while (table[slot] >= 0 && !areEqual(words, table[slot] * width, row * width, width)) slot = (slot + 1) & mask;
    if (table[slot] < 0) table[slot] = row;
    firsts[row] = table[slot];
  }
  return firsts;
}

function hashRow(words: Uint32Array, start: number, width: number): number {
  let hash = 0;
  for (let i = start; i < start + width; i++) {
    hash = Math.imul(hash ^ words[i] ^ (words[i] >>> 16), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash;
}

function areEqual(words: Uint32Array, a: number, b: number, width: number): boolean {
  for (let i = 0; i < width; i++) if (words[a + i] !== words[b + i]) return false;
  return true;
}
