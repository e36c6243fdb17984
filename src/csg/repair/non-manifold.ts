import { FLAT_EDGE } from '../../math/tolerances.js';
import { Vec3 } from '../../math/vec3.js';
import { nextHalfEdge, NO_TWIN, previousHalfEdge, triangleOf } from '../mesh/mesh-topology.js';
import type { RepairLog } from './repair-log.js';
import { append, edgeRings, type Faces, forEachCrowdedEdge } from './soup.js';
import type { Patches, Surface } from './surface.js';

/**
 * Settles, in place, which faces continue each other where more than two share an edge. The surest come first: a patch
 * with itself, then patches without a rim, as a fin has one, then any. Returns how many such edges there are.
 */
export function joinCrowdedEdges(surface: Surface, patches: Patches): number {
  const rings = edgeRings(surface);
  const patchOf = (halfEdge: number): number => patches.ofTriangle[triangleOf(halfEdge)];
  const hasRim = new Uint8Array(patches.areas.length);
  rings.forEach((other, halfEdge) => (hasRim[patchOf(halfEdge)] |= Number(other === halfEdge)));
  let count = 0;
  forEachCrowdedEdge(rings, (halfEdges) => {
    count++;
    const sorted = sortRoundEdge(surface, halfEdges, (halfEdge) => patchOf(halfEdge) / hasRim.length);
    const byPatch = new Map(sorted.map((halfEdge) => [patchOf(halfEdge), [] as number[]]));
    for (const halfEdge of sorted) byPatch.get(patchOf(halfEdge))?.push(halfEdge);
    const rimless = sorted.filter((halfEdge) => !hasRim[patchOf(halfEdge)]);
    for (const group of [...byPatch.values(), rimless, sorted]) joinWedges(surface, group);
    const left = sorted.filter((halfEdge) => surface.twins[halfEdge] === NO_TWIN);
    if (left.length === 2) join(surface, left[0], left[1]);
  });
  return count;
}

/** Whether a face has its inside towards greater angles about its edge, which points to the higher vertex. */
export function opensWedge({ indices }: Faces, halfEdge: number): boolean {
  return indices[halfEdge] > indices[nextHalfEdge(halfEdge)];
}

/**
 * Each face is turned a little into its own solid, by more the higher its `rank` in [0, 1). So faces that coincide have
 * air between them if they are opposed, and nest the same way at every edge if they are not.
 */
export function sortRoundEdge(faces: Faces, halfEdges: number[], rank: (halfEdge: number) => number): number[] {
  const { positions, indices } = faces;
  const ends = [indices[halfEdges[0]], indices[nextHalfEdge(halfEdges[0])]];
  const origin = new Vec3().load(positions, Math.min(...ends));
  const axis = new Vec3()
    .load(positions, Math.max(...ends))
    .subtract(origin)
    .normalize();
  const across = new Vec3().perpendicularTo(axis);
  const up = new Vec3().cross(axis, across);
  const wing = new Vec3();
  const angled = halfEdges.map((halfEdge) => {
    wing.load(positions, indices[previousHalfEdge(halfEdge)]).subtract(origin);
    const turn = (opensWedge(faces, halfEdge) ? 1 : -1) * FLAT_EDGE * (1 + rank(halfEdge));
    return { halfEdge, angle: (Math.atan2(wing.dot(up), wing.dot(across)) + turn + 2 * Math.PI) % (2 * Math.PI) };
  });
  return angled.sort((a, b) => a.angle - b.angle).map(({ halfEdge }) => halfEdge);
}

/** Matches the faces that open a wedge of solid with those that close one, like brackets on a circle. */
function joinWedges(surface: Surface, sorted: number[]): void {
  const open: number[] = [];
  for (const isFirstLap of [true, false]) {
    for (const halfEdge of sorted) {
      if (surface.twins[halfEdge] !== NO_TWIN) continue;
      if (!opensWedge(surface, halfEdge)) join(surface, open.pop(), halfEdge);
      else if (isFirstLap) open.push(halfEdge);
    }
  }
}

function join({ twins }: Surface, a: number | undefined, b: number): void {
  if (a === undefined) return;
  twins[a] = b;
  twins[b] = a;
}

/** Makes the indices of a closed surface say what its twins do: each fan of faces gets a vertex of its own. */
export function separateFans({ positions, indices, twins }: Surface, log: RepairLog): Faces {
  const vertexCount = positions.length / 3;
  const separated = new Uint32Array(indices.length);
  const isDone = new Uint8Array(indices.length);
  const isTaken = new Uint8Array(vertexCount);
  const copies: number[] = [];
  for (let start = 0; start < indices.length; start++) {
    if (isDone[start]) continue;
    const original = indices[start];
    const vertex = isTaken[original] ? vertexCount + copies.length / 3 : original;
    if (vertex !== original) copies.push(...positions.subarray(3 * original, 3 * original + 3));
    isTaken[original] = 1;
    for (let spoke = start; !isDone[spoke]; spoke = twins[previousHalfEdge(spoke)]) {
      isDone[spoke] = 1;
      separated[spoke] = vertex;
    }
  }
  if (!log.has('non-manifold')) log.add('non-manifold', copies.length / 3);
  return splitRepeatedEdges({ positions: append(positions, copies), indices: separated, twins });
}

/** A surface that touches itself along one edge still has four faces between two vertices. A midpoint parts them. */
function splitRepeatedEdges(surface: Surface): Faces {
  const { positions, indices, twins } = surface;
  const rings = edgeRings(surface);
  if (rings.every((other, halfEdge) => other === twins[halfEdge])) return surface;
  const points: number[] = [];
  const midpoints = new Map<number, number>();
  const addMean = (vertices: number[]): number => {
    for (let axis = 0; axis < 3; axis++) {
      points.push(vertices.reduce((sum, vertex) => sum + positions[3 * vertex + axis], 0) / vertices.length);
    }
    return (positions.length + points.length) / 3 - 1;
  };
  forEachCrowdedEdge(rings, (halfEdges) => {
    for (const halfEdge of halfEdges.filter((each) => each < twins[each]).slice(1)) {
      const midpoint = addMean([indices[halfEdge], indices[twins[halfEdge]]]);
      midpoints.set(halfEdge, midpoint).set(twins[halfEdge], midpoint);
    }
  });
  const split: number[] = [];
  for (let first = 0; first < indices.length; first += 3) {
    const corners = [indices[first], indices[first + 1], indices[first + 2]];
    if (!midpoints.has(first) && !midpoints.has(first + 1) && !midpoints.has(first + 2)) {
      split.push(corners[0], corners[1], corners[2]);
      continue;
    }
    const outline = corners.flatMap((corner, side) => [corner, midpoints.get(first + side) ?? []].flat());
    const center = addMean(corners);
    outline.forEach((vertex, i) => split.push(vertex, outline[(i + 1) % outline.length], center));
  }
  return { positions: append(positions, points), indices: Uint32Array.from(split) };
}
