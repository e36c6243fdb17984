import type { TriangleMesh } from '../../../csg/mesh/triangle-mesh.js';
import { Aabb } from '../../../math/aabb.js';
import { Pool } from '../../../math/buffers.js';
import { Triangle } from '../../../math/triangle.js';
import { Vec3 } from '../../../math/vec3.js';
import { TriangleSoup } from './triangle-soup.js';

const SIDES = 6;

/** A flat face as directed edges in any order: each even point is a tail, and the next is its head. */
class Face extends Pool<Vec3> {
  constructor() {
    super(() => new Vec3());
  }

  addEdge(tail: Vec3, head: Vec3): void {
    this.next().copy(tail);
    this.next().copy(head);
  }
}

/**
 * Cuts a closed mesh down to a box. A transform only adds up signed triangles, so no loop is ever traced: the loose ends
 * that a plane leaves in a face lie on one line and may be joined in any order, and any fan over a face's edges fills it.
 */
export class BoxClipper {
  private readonly column = new Aabb();
  private readonly caps = Array.from({ length: SIDES }, () => new Face());
  private readonly exits = new Face();
  private readonly entries = new Face();
  private readonly triangle = new Triangle();
  private face = new Face();
  private kept = new Face();

  /** Replaces the contents of `out` by the boundary of the part of `mesh` within `box`. */
  clip(mesh: TriangleMesh, box: Aabb, out: TriangleSoup): TriangleSoup {
    out.count = 0;
    for (const cap of this.caps) cap.clear();
    // The sides along z cut last, so what lies beyond them still shapes the caps. Nothing else outside does.
    this.column.copy(box);
    this.column.min.z = -Infinity;
    this.column.max.z = Infinity;
    mesh.bvh.searchBox(this.column, {
      visit: (index) => {
        const { a, b, c } = mesh.triangle(index, this.triangle);
        this.face.clear();
        this.face.addEdge(a, b);
        this.face.addEdge(b, c);
        this.face.addEdge(c, a);
        this.cutAndFill(box, 0, out);
      },
    });
    this.caps.forEach((cap, side) => {
      this.face.clear();
      for (let point = 0; point < cap.count; point++) this.face.next().copy(cap.at(point));
      this.cutAndFill(box, side + 1, out);
    });
    return out;
  }

  private cutAndFill(box: Aabb, firstSide: number, out: TriangleSoup): void {
    for (let side = firstSide; side < SIDES && this.face.count > 0; side++) this.cut(box, side);
    const { face } = this;
    for (let edge = 2; edge < face.count; edge += 2) {
      const apex = face.at(0);
      const tail = face.at(edge);
      const head = face.at(edge + 1);
      if (tail.distanceSquared(apex) > 0 && head.distanceSquared(apex) > 0) out.add(apex, tail, head);
    }
  }

  /** Keeps the part of the face within one side of the box, and gives that side's cap the edges that this makes. */
  private cut(box: Aabb, side: number): void {
    const { face, kept, exits, entries } = this;
    const axis = side >> 1;
    const outward = side & 1 ? 1 : -1;
    const plane = (side & 1 ? box.max : box.min).component(axis);
    kept.clear();
    exits.clear();
    entries.clear();
    for (let edge = 0; edge < face.count; edge += 2) {
      const tail = face.at(edge);
      const head = face.at(edge + 1);
      const tailOut = outward * (tail.component(axis) - plane);
      const headOut = outward * (head.component(axis) - plane);
      // A crossing is always found from the inner end, so that both faces at an edge get the very same point.
      if (tailOut <= 0 && headOut <= 0) kept.addEdge(tail, head);
      else if (tailOut <= 0) kept.addEdge(tail, exits.next().lerp(tail, head, tailOut / (tailOut - headOut)));
      else if (headOut <= 0) kept.addEdge(entries.next().lerp(head, tail, headOut / (headOut - tailOut)), head);
    }
    for (let end = 0; end < exits.count; end++) {
      kept.addEdge(exits.at(end), entries.at(end));
      this.caps[side].addEdge(entries.at(end), exits.at(end));
    }
    this.face = kept;
    this.kept = face;
  }
}

/** The boundary of `box`. */
export function boxSoup(box: Aabb): TriangleSoup {
  const out = new TriangleSoup();
  if (box.isEmpty) return out;
  const { min, max } = box;
  const corner = (bits: number): Vec3 =>
    new Vec3(bits & 1 ? max.x : min.x, bits & 2 ? max.y : min.y, bits & 4 ? max.z : min.z);
  for (let axis = 0; axis < 3; axis++) {
    const u = 1 << ((axis + 1) % 3);
    const v = 1 << ((axis + 2) % 3);
    for (const [first, across, up] of [
      [0, v, u],
      [1 << axis, u, v],
    ]) {
      out.add(corner(first), corner(first + across), corner(first + across + up));
      out.add(corner(first), corner(first + across + up), corner(first + up));
    }
  }
  return out;
}
