import { orient2d } from 'robust-predicates';
import type { BoxSearch } from '../../broadphase/box-tree.js';
import { Aabb } from '../../math/aabb.js';
import { Triangle } from '../../math/triangle.js';
import type { Vec3 } from '../../math/vec3.js';
import type { TriangleMesh } from '../mesh/triangle-mesh.js';

/** Gets a triangle that the ray passes, the z at which it does, and 1 if it leaves there or -1 if it enters. */
export type PassVisitor = (triangle: number, z: number, sense: number) => void;

/** A ray along +z through a closed mesh. It passes exactly one of the triangles at an edge or a vertex that it meets. */
export class AxisRay implements BoxSearch {
  private readonly box = new Aabb();
  private readonly corners = new Triangle();
  private onPass: PassVisitor = () => {};

  constructor(private readonly mesh: TriangleMesh) {}

  cast(origin: Vec3, onPass: PassVisitor): void {
    this.box.clear().include(origin).max.z = Infinity;
    this.onPass = onPass;
    this.mesh.bvh.searchBox(this.box, this);
  }

  /** How many times the surface wraps `point`: 1 inside a sound solid and 0 outside it. */
  windingAt(point: Vec3): number {
    let winding = 0;
    this.cast(point, (_triangle, _z, sense) => (winding += sense));
    return winding;
  }

  visit(triangle: number): void {
    const { a, b, c } = this.mesh.triangle(triangle, this.corners);
    const origin = this.box.min;
    const weightA = turn(b, c, origin);
    const weightB = turn(c, a, origin);
    const sense = side(weightA, b, c);
    if (sense === 0 || sense !== side(weightB, c, a)) return;
    const weightC = turn(a, b, origin);
    if (sense !== side(weightC, a, b)) return;
    const z = a.z + (weightB * (b.z - a.z) + weightC * (c.z - a.z)) / (weightA + weightB + weightC);
    if (z > origin.z) this.onPass(triangle, z, sense);
  }
}

/** Twice the area that the three points enclose counter-clockwise, seen from +z. */
function turn(from: Vec3, to: Vec3, point: Vec3): number {
  return -orient2d(from.x, from.y, to.x, to.y, point.x, point.y);
}

/** The sign of a turn, with ties settled as if the point were moved by (ε, ε²). */
function side(area: number, from: Vec3, to: Vec3): number {
  return Math.sign(area || from.y - to.y || to.x - from.x);
}
