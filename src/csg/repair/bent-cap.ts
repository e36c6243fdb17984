import { Vec3 } from '../../math/vec3.js';
import { flatCap } from './flat-cap.js';
import { areaNormalOf } from './rim.js';

/** The search for the least area is cubic in a rim's length, so longer rims are seen flat or cut in two. */
const LONGEST_SEARCHED_RIM = 160;
/** Places along a long rim between which a cut is sought. */
const CUT_CANDIDATES = 64;
/** Cosine between the normals of two faces below which one is folded back on the other. */
const FOLDED = -0.95;
/** Share of its squared sides that a triangle costs besides its area, which settles ties against slivers. */
const SLIVER_COST = 1e-3;

/** Says whether the triangle on three points of a rim is to be avoided. */
export type Obstacle = (a: Vec3, b: Vec3, c: Vec3) => boolean;

/** How often a cap is sought again without the triangles that met an obstacle. */
const ATTEMPTS = 12;

/**
 * Triangles that span a loop in space as a soap film would, as numbers of its points. `faceNormals[i]` is the unit
 * normal of the face beyond the edge from point i to the next, or zero.
 */
export function bentCap(points: Vec3[], faceNormals: Vec3[], isBlocked: Obstacle): number[] {
  if (points.length === 3) return [0, 1, 2];
  if (points.length <= LONGEST_SEARCHED_RIM) return new LeastArea(points, faceNormals).avoiding(isBlocked);
  const flat = flatCap([points], areaNormalOf(points, new Vec3()).normalize());
  if (flat !== null && blockedTriangles(points, flat, isBlocked).length === 0) return flat;
  const [from, to] = narrowestCut(points);
  const numbers = points.map((_, i) => i);
  return [numbers.slice(from, to + 1), [...numbers.slice(to), ...numbers.slice(0, from + 1)]].flatMap((half) => {
    const normals = half.map((i, step) => (step < half.length - 1 ? faceNormals[i] : new Vec3()));
    const corners = half.map((i) => points[i]);
    return bentCap(corners, normals, isBlocked).map((step) => half[step]);
  });
}

/** Where in `triangles` each one starts that meets an obstacle. */
function blockedTriangles(points: Vec3[], triangles: number[], isBlocked: Obstacle): number[] {
  const blocked: number[] = [];
  for (let i = 0; i < triangles.length; i += 3) {
    if (isBlocked(points[triangles[i]], points[triangles[i + 1]], points[triangles[i + 2]])) blocked.push(i);
  }
  return blocked;
}

/** The shortest chord that leaves at least a quarter of the loop on each side. */
function narrowestCut(points: Vec3[]): [number, number] {
  const stride = Math.ceil(points.length / CUT_CANDIDATES);
  const quarter = points.length >> 2;
  let best: [number, number] = [0, 2 * quarter];
  for (let from = 0; from < points.length; from += stride) {
    for (let to = from + quarter; to < Math.min(points.length, from + 3 * quarter); to += stride) {
      if (points[from].distanceSquared(points[to]) < points[best[0]].distanceSquared(points[best[1]]))
        best = [from, to];
    }
  }
  return best;
}

/** The best cap of the points from i to k is a triangle i, j, k with the best caps from i to j and from j to k. */
class LeastArea {
  private readonly count: number;
  /** These three have an entry for each chord, at i · count + k. */
  private readonly costs: Float64Array;
  private readonly apexes: Int32Array;
  private readonly normals: Float64Array;
  /** The apexes to avoid over each chord. */
  private readonly avoided = new Map<number, number[]>();
  /** More than the area of any cap. */
  private readonly penalty: number;
  private readonly normal = new Vec3();
  private readonly side = new Vec3();
  private readonly base = new Vec3();

  constructor(
    private readonly points: Vec3[],
    private readonly faceNormals: Vec3[],
  ) {
    const count = (this.count = points.length);
    this.costs = new Float64Array(count * count);
    this.apexes = new Int32Array(count * count);
    this.normals = new Float64Array(3 * count * count);
    this.penalty = 4 * points.reduce((sum, point) => sum + point.distanceSquared(points[0]), 0);
    for (let i = 0; i + 1 < count; i++) faceNormals[i].store(this.normals, i * count + i + 1);
  }

  avoiding(isBlocked: Obstacle): number[] {
    let best: number[] = [];
    let fewest = Infinity;
    for (let attempt = 0; attempt < ATTEMPTS && fewest > 0; attempt++) {
      const triangles = this.solve();
      const blocked = blockedTriangles(this.points, triangles, isBlocked);
      if (blocked.length < fewest) [best, fewest] = [triangles, blocked.length];
      for (const at of blocked) {
        const chord = triangles[at] * this.count + triangles[at + 2];
        this.avoided.set(chord, [...(this.avoided.get(chord) ?? []), triangles[at + 1]]);
      }
    }
    return best;
  }

  private solve(): number[] {
    const { count } = this;
    for (let span = 2; span < count; span++) for (let i = 0; i + span < count; i++) this.solveChord(i, i + span);
    const triangles: number[] = [];
    const collect = (i: number, k: number): void => {
      if (k - i < 2) return;
      const j = this.apexes[i * count + k];
      triangles.push(i, j, k);
      collect(i, j);
      collect(j, k);
    };
    collect(0, count - 1);
    return triangles;
  }

  private solveChord(i: number, k: number): void {
    const { count, costs, points, normal, side, base, penalty } = this;
    const chord = i * count + k;
    const avoided = this.avoided.get(chord);
    base.difference(points[k], points[i]);
    costs[chord] = Infinity;
    for (let j = i + 1; j < k; j++) {
      let cost = costs[i * count + j] + costs[j * count + k];
      if (cost >= costs[chord]) continue;
      const area = normal.cross(side.difference(points[j], points[i]), base).length() / 2;
      cost += area + SLIVER_COST * base.lengthSquared();
      if (cost >= costs[chord]) continue;
      normal.normalize();
      if (area <= SLIVER_COST ** 2 * base.lengthSquared()) cost += penalty;
      if (this.foldsOn(i * count + j) || this.foldsOn(j * count + k)) cost += penalty;
      if (k - i === count - 1 && normal.dot(this.faceNormals[k]) < FOLDED) cost += penalty;
      if (avoided?.includes(j)) cost += count * penalty;
      if (cost >= costs[chord]) continue;
      costs[chord] = cost;
      this.apexes[chord] = j;
      normal.store(this.normals, chord);
    }
  }

  private foldsOn(chord: number): boolean {
    return this.side.load(this.normals, chord).dot(this.normal) < FOLDED;
  }
}
