import { Aabb } from '../../math/aabb.js';
import { FLAT_SHARE } from '../../math/tolerances.js';
import { Vec3 } from '../../math/vec3.js';
import { nextHalfEdge, NO_TWIN, previousHalfEdge } from '../mesh/mesh-topology.js';
import type { Surface } from './surface.js';

/** The outline of a hole, which runs as the edges of its cap do. No vertex comes twice. */
export class Rim {
  readonly vertices: number[];
  readonly points: Vec3[];
  readonly bounds = new Aabb();
  readonly normal = new Vec3();
  /** In m², seen along `normal`. */
  readonly area: number;
  readonly isFlat: boolean;

  /** `halfEdges[i]` is the surface's side of the edge from point i to the next. `rounding` is in metres. */
  constructor(
    { positions, indices }: Surface,
    readonly halfEdges: number[],
    private readonly rounding: number,
  ) {
    this.vertices = halfEdges.map((halfEdge) => indices[nextHalfEdge(halfEdge)]);
    this.points = this.vertices.map((vertex) => new Vec3().load(positions, vertex));
    for (const point of this.points) this.bounds.include(point);
    this.area = areaNormalOf(this.points, this.normal).length() / 2;
    this.normal.normalize();
    this.isFlat = this.area > 0 && this.isInPlaneWith(this);
  }

  /** Metres within which a point is in this rim's plane. */
  get thickness(): number {
    return FLAT_SHARE * this.bounds.diagonal() + this.rounding;
  }

  /** Whether another rim lies in this one's plane and starts inside it. */
  surrounds(other: Rim): boolean {
    if (!this.isInPlaneWith(other)) return false;
    const flat = flatten([other.points[0], ...this.points], this.normal);
    let isInside = false;
    for (let i = 2, j = flat.length - 2; i < flat.length; j = i, i += 2) {
      const straddles = flat[i + 1] > 0 !== flat[j + 1] > 0;
      if (straddles && flat[i] * flat[j + 1] > flat[j] * flat[i + 1] === flat[j + 1] > 0) isInside = !isInside;
    }
    return isInside;
  }

  private isInPlaneWith({ points }: Rim): boolean {
    const { thickness, normal } = this;
    return points.every((point) => Math.abs(point.heightOver(this.points[0], normal)) <= thickness);
  }
}

/** A polygon's normal, at a length of twice its area. */
export function areaNormalOf(points: Vec3[], out: Vec3): Vec3 {
  const [from, to] = [new Vec3(), new Vec3()];
  out.set(0, 0, 0);
  for (let i = 2; i < points.length; i++) {
    out.add(from.cross(from.difference(points[i - 1], points[0]), to.difference(points[i], points[0])));
  }
  return out;
}

/** Two coordinates for each point as seen against `normal`, with the first point at the origin. */
export function flatten(points: Vec3[], normal: Vec3): number[] {
  const across = new Vec3().perpendicularTo(normal);
  const up = new Vec3().cross(normal, across);
  return points.flatMap((point) => [point.heightOver(points[0], across), point.heightOver(points[0], up)]);
}

/** Walks round every hole. A walk that comes to a vertex twice has gone round two holes that touch there. */
export function findRims(surface: Surface, rounding: number): Rim[] {
  const { indices, twins } = surface;
  const isWalked = new Uint8Array(twins.length);
  const stepAtVertex = new Int32Array(surface.positions.length / 3).fill(-1);
  const rims: Rim[] = [];
  const walk: number[] = [];
  for (let start = 0; start < twins.length; start++) {
    if (twins[start] !== NO_TWIN) continue;
    for (let halfEdge = start; !isWalked[halfEdge]; halfEdge = rimBefore(twins, halfEdge)) {
      isWalked[halfEdge] = 1;
      stepAtVertex[indices[nextHalfEdge(halfEdge)]] = walk.push(halfEdge) - 1;
      const firstStep = stepAtVertex[indices[halfEdge]];
      if (firstStep < 0) continue;
      const loop = walk.splice(firstStep);
      for (const step of loop) stepAtVertex[indices[nextHalfEdge(step)]] = -1;
      rims.push(new Rim(surface, loop, rounding));
    }
  }
  return rims;
}

/** The rim half-edge that ends where `halfEdge` starts, in the same fan of faces. */
function rimBefore(twins: Int32Array, halfEdge: number): number {
  let arriving = previousHalfEdge(halfEdge);
  while (twins[arriving] !== NO_TWIN) arriving = previousHalfEdge(twins[arriving]);
  return arriving;
}
