import { StaticBvh } from '../../broadphase/static-bvh.js';
import { Aabb } from '../../math/aabb.js';
import { Triangle } from '../../math/triangle.js';
import { Vec3 } from '../../math/vec3.js';
import { nextHalfEdge, NO_TWIN, triangleOf } from '../mesh/mesh-topology.js';
import { bentCap } from './bent-cap.js';
import { centerCap } from './cap-center.js';
import { flatCap } from './flat-cap.js';
import { Obstacles } from './obstacles.js';
import type { RepairLog } from './repair-log.js';
import { findRims, type Rim } from './rim.js';
import { append, boundsOf, loadTriangle } from './soup.js';
import type { Surface } from './surface.js';
import { singleRounding } from './weld.js';

/** Closes a consistently oriented surface. */
export function capHoles(surface: Surface, log: RepairLog): Surface {
  if (!surface.twins.includes(NO_TWIN)) return surface;
  const rims = findRims(surface, singleRounding(surface, boundsOf(surface)));
  const caps = new Caps(surface);
  for (const [outline, islands] of nestRims(rims)) {
    if (islands.length > 0 && caps.addRing(outline, islands)) log.add('hole', 1);
    else {
      for (const rim of [outline, ...islands]) caps.addDisc(rim);
      log.add('hole', 1 + islands.length);
    }
  }
  return caps.closedSurface();
}

/** The rims that run the other way inside each flat rim, as the bore does at the open end of a pipe. */
function nestRims(rims: Rim[]): Map<Rim, Rim[]> {
  const flat = rims.filter((rim) => rim.isFlat).sort((a, b) => b.area - a.area);
  const boxes = new Float64Array(6 * flat.length);
  flat.forEach((rim, item) => new Aabb().copy(rim.bounds).grow(rim.thickness).store(boxes, item));
  const tree = new StaticBvh(boxes);
  const nests = new Map<Rim, Rim[]>(rims.map((rim) => [rim, []]));
  flat.forEach((rim, item) => {
    let nearest = -1;
    tree.searchBox(new Aabb().include(rim.points[0]), {
      visit(other) {
        if (other < item && other > nearest && flat[other].surrounds(rim)) nearest = other;
      },
    });
    const islands = nests.get(flat[nearest]);
    if (!islands || flat[nearest].normal.dot(rim.normal) > 0) return;
    islands.push(rim);
    nests.delete(rim);
  });
  return nests;
}

class Caps {
  private readonly indices: number[] = [];
  /** Half-edges that are twins, two by two. */
  private readonly pairs: number[] = [];
  private readonly centers: number[] = [];
  private readonly obstacles: Obstacles;

  constructor(private readonly surface: Surface) {
    this.obstacles = new Obstacles(surface);
  }

  addRing(outline: Rim, islands: Rim[]): boolean {
    const rims = [outline, ...islands];
    const loops = rims.map((rim) => rim.points);
    const vertices = rims.flatMap((rim) => rim.vertices);
    return new Set(vertices).size === vertices.length && this.add(rims, flatCap(loops, outline.normal));
  }

  addDisc(rim: Rim): void {
    const { points, halfEdges } = rim;
    if (points.length === 2) {
      this.pairs.push(...halfEdges);
      return;
    }
    if (rim.isFlat && points.length > 3 && this.add([rim], flatCap([points], rim.normal))) return;
    const triangle = new Triangle();
    const normals = halfEdges.map((halfEdge) =>
      loadTriangle(this.surface, triangleOf(halfEdge), triangle).areaNormal(new Vec3()).normalize(),
    );
    const isBlocked = this.obstacles.round(rim);
    const cap = bentCap(points, normals, isBlocked);
    const centered = centerCap(rim, cap, isBlocked);
    if (centered) this.centers.push(centered.center.x, centered.center.y, centered.center.z);
    this.add([rim], centered?.triangles ?? cap);
  }

  closedSurface(): Surface {
    const { surface, pairs } = this;
    const twins = append(surface.twins, this.indices);
    pairs.forEach((halfEdge, i) => (twins[halfEdge] = pairs[i ^ 1]));
    return {
      positions: append(surface.positions, this.centers),
      indices: append(surface.indices, this.indices),
      twins,
    };
  }

  /** Takes triangles that number the points of the rims in a row, then the newest centre, if they close those rims. */
  private add(rims: Rim[], triangles: number[] | null): boolean {
    if (triangles === null) return false;
    const vertices = rims.flatMap((rim) => rim.vertices);
    const keyOf = (from: number, to: number): number => from * (vertices.length + 1) + to;
    const waiting = new Map<number, number>();
    let start = 0;
    for (const { halfEdges } of rims) {
      halfEdges.forEach((halfEdge, i) => waiting.set(keyOf(start + i, start + ((i + 1) % halfEdges.length)), halfEdge));
      start += halfEdges.length;
    }
    const first = this.surface.indices.length + this.indices.length;
    const pairs: number[] = [];
    triangles.forEach((from, corner) => {
      const to = triangles[nextHalfEdge(corner)];
      const twin = waiting.get(keyOf(from, to));
      if (twin === undefined) waiting.set(keyOf(to, from), first + corner);
      else pairs.push(twin, first + corner);
      waiting.delete(keyOf(from, to));
    });
    if (pairs.length !== triangles.length + vertices.length) return false;
    for (const halfEdge of pairs) this.pairs.push(halfEdge);
    vertices.push((this.surface.positions.length + this.centers.length) / 3 - 1);
    for (const point of triangles) this.indices.push(vertices[point]);
    return true;
  }
}
