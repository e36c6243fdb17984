import { Triangle } from '../../math/triangle.js';
import { Vec3 } from '../../math/vec3.js';
import { NO_TWIN, triangleOf } from '../mesh/mesh-topology.js';
import type { RepairLog } from './repair-log.js';
import { type Faces, keepTriangles, loadTriangle, Soup } from './soup.js';

/** Faces for which it is settled which face continues each other one, even where more than two share an edge. */
export interface Surface extends Faces {
  readonly twins: Int32Array;
}

/** The connected pieces of a surface. */
export interface Patches {
  readonly ofTriangle: Int32Array;
  /** In m², for each patch. */
  readonly areas: number[];
}

/** Joins the faces across each edge that has exactly two. */
export function joinPlainEdges({ positions, indices, rings }: Soup): Surface {
  const twins = rings.map((other, halfEdge) => (other !== halfEdge && rings[other] === halfEdge ? other : NO_TWIN));
  return { positions, indices: indices.slice(), twins };
}

/** `isKept` must answer alike for all the triangles of a patch. */
export function keepPatches(surface: Surface, isKept: (triangle: number) => boolean): Surface {
  const { positions, indices } = keepTriangles(new Soup(surface.positions, surface.indices), isKept);
  if (indices === surface.indices) return surface;
  const numbers = new Int32Array(surface.twins.length);
  const twins = new Int32Array(indices.length);
  for (let halfEdge = 0, count = 0; halfEdge < numbers.length; halfEdge++) {
    if (!isKept(triangleOf(halfEdge))) continue;
    numbers[halfEdge] = count;
    twins[count++] = surface.twins[halfEdge];
  }
  for (let i = 0; i < twins.length; i++) if (twins[i] !== NO_TWIN) twins[i] = numbers[twins[i]];
  return { positions, indices, twins };
}

/**
 * Flips faces in place until each patch faces the way that most of its area did. A one-sided patch, like a Möbius
 * strip, is cut open where its faces cannot agree.
 */
export function orientPatches(surface: Surface, log: RepairLog): Patches {
  const { indices, twins } = surface;
  const triangleCount = indices.length / 3;
  const ofTriangle = new Int32Array(triangleCount).fill(-1);
  const opposesSeed = new Uint8Array(triangleCount);
  const queue = new Int32Array(triangleCount);
  const areas: number[] = [];
  const corners = new Triangle();
  const normal = new Vec3();
  for (let seed = 0; seed < triangleCount; seed++) {
    if (ofTriangle[seed] >= 0) continue;
    let size = 1;
    let total = 0;
    let opposed = 0;
    queue[0] = seed;
    ofTriangle[seed] = areas.length;
    for (let i = 0; i < size; i++) {
      const triangle = queue[i];
      const area = loadTriangle(surface, triangle, corners).areaNormal(normal).length() / 2;
      total += area;
      opposed += opposesSeed[triangle] * area;
      for (let halfEdge = 3 * triangle; halfEdge < 3 * triangle + 3; halfEdge++) {
        const twin = twins[halfEdge];
        if (twin === NO_TWIN) continue;
        const neighbor = triangleOf(twin);
        const opposes = opposesSeed[triangle] ^ Number(indices[twin] === indices[halfEdge]);
        if (ofTriangle[neighbor] < 0) {
          ofTriangle[neighbor] = areas.length;
          opposesSeed[neighbor] = opposes;
          queue[size++] = neighbor;
        } else if (opposesSeed[neighbor] !== opposes) {
          twins[halfEdge] = twins[twin] = NO_TWIN;
        }
      }
    }
    const minority = Number(2 * opposed <= total);
    let flipped = 0;
    for (let i = 0; i < size; i++) {
      if (opposesSeed[queue[i]] !== minority) continue;
      flip(surface, queue[i]);
      flipped++;
    }
    log.add('flipped', flipped);
    areas.push(total);
  }
  return { ofTriangle, areas };
}

/** Swaps the last two corners, which makes the first and the last half-edge trade places. */
export function flip({ indices, twins }: Surface, triangle: number): void {
  const first = 3 * triangle;
  const last = first + 2;
  [indices[first + 1], indices[last]] = [indices[last], indices[first + 1]];
  [twins[first], twins[last]] = [twins[last], twins[first]];
  if (twins[first] !== NO_TWIN) twins[twins[first]] = first;
  if (twins[last] !== NO_TWIN) twins[twins[last]] = last;
}
