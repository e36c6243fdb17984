import { Aabb } from '../../math/aabb.js';
import { Pose } from '../../math/pose.js';
import { Triangle } from '../../math/triangle.js';
import { Vec3 } from '../../math/vec3.js';
import type { TriangleMesh } from '../mesh/triangle-mesh.js';

/** A convex region that holds a tool with room to spare: its own box, with the corners rounded off by a ball. */
export class ToolBox {
  readonly bounds = new Aabb();
  readonly center: Vec3;
  readonly radius: number;
  private readonly pose = new Pose();
  private readonly half = new Vec3();
  private readonly local = new Triangle();
  private readonly edge = new Vec3();
  private readonly axis = new Vec3();

  /** `pose` places the tool's `mesh` in the frame of the solid. */
  constructor(mesh: TriangleMesh, pose: Pose, margin: number) {
    const middle = mesh.bounds.center(new Vec3());
    const box = new Aabb().copy(mesh.bounds).grow(margin);
    let reach = 0;
    for (let vertex = 0; vertex < mesh.vertexCount; vertex++) {
      reach = Math.max(reach, this.axis.load(mesh.positions, vertex).distanceSquared(middle));
    }
    this.radius = Math.sqrt(reach) + margin;
    this.center = pose.apply(middle, this.pose.copy(pose).position);
    box.halfSize(this.half);
    this.bounds.placed(box, pose).intersect(box.clear().include(this.center).grow(this.radius));
  }

  /** Never false for a triangle that reaches into the region. */
  meets(a: Vec3, b: Vec3, c: Vec3): boolean {
    const { pose, local, edge, axis } = this;
    pose.applyInverse(a, local.a);
    pose.applyInverse(b, local.b);
    pose.applyInverse(c, local.c);
    if (this.holds(local.a) || this.holds(local.b) || this.holds(local.c)) return true;
    if (this.isApartAlong(local.areaNormal(axis))) return false;
    for (let i = 0; i < 3; i++) {
      const { x, y, z } = edge.difference(local.corner((i + 1) % 3), local.corner(i));
      if (this.isApartAlong(axis.set(+(i === 0), +(i === 1), +(i === 2)))) return false;
      if (this.isApartAlong(axis.set(0, z, -y)) || this.isApartAlong(axis.set(-z, 0, x))) return false;
      if (this.isApartAlong(axis.set(y, -x, 0))) return false;
    }
    local.closestPoint(edge.set(0, 0, 0), axis);
    return !this.isApartAlong(axis);
  }

  private holds(point: Vec3): boolean {
    const { half } = this;
    const isInBox = Math.abs(point.x) <= half.x && Math.abs(point.y) <= half.y && Math.abs(point.z) <= half.z;
    return isInBox && point.lengthSquared() <= this.radius * this.radius;
  }

  private isApartAlong(axis: Vec3): boolean {
    const { half, local } = this;
    const ofBox = half.x * Math.abs(axis.x) + half.y * Math.abs(axis.y) + half.z * Math.abs(axis.z);
    const reach = Math.min(ofBox, this.radius * axis.length());
    const a = local.a.dot(axis);
    const b = local.b.dot(axis);
    const c = local.c.dot(axis);
    return Math.min(a, b, c) > reach || Math.max(a, b, c) < -reach;
  }
}
