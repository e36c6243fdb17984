import { Triangle } from '../../math/triangle.js';
import { Vec3 } from '../../math/vec3.js';
import type { MeshView } from './mesh-view.js';

/** A triangle in the pair's frame, kept while it is compared with one after another. */
export class HeldTriangle extends Triangle {
  index = -1;
  readonly normal = new Vec3();

  hold(view: MeshView, index: number): this {
    if (index === this.index) return this;
    view.triangle((this.index = index), this);
    view.normal(index, this.normal);
    return this;
  }
}

/** Looks for a plane between two triangles, among those through one of them and those that stand on its edges. */
export class TriangleGap {
  /** How A moves against B there, and how wide the gap must be, in metres. */
  readonly path = new Vec3();
  width = 0;
  private readonly outward = new Vec3();

  parts(a: HeldTriangle, b: HeldTriangle): boolean {
    return this.isOffPlane(a, b, 1) || this.isOffPlane(b, a, -1) || this.isBeside(a, b, 1) || this.isBeside(b, a, -1);
  }

  /** `sense` is 1 if the first is of A, and -1 if it is of B and so moves the other way. */
  private isOffPlane({ a, b, c }: Triangle, { a: origin, normal }: HeldTriangle, sense: number): boolean {
    const level = origin.dot(normal);
    const rise = sense * this.path.dot(normal);
    const first = a.dot(normal);
    const second = b.dot(normal);
    const third = c.dot(normal);
    const above = level + this.width - (rise < 0 ? rise : 0);
    const below = level - this.width - (rise > 0 ? rise : 0);
    return (first > above && second > above && third > above) || (first < below && second < below && third < below);
  }

  private isBeside(triangle: Triangle, { a, b, c, normal }: HeldTriangle, sense: number): boolean {
    return (
      this.isPast(triangle, a, b, normal, sense) ||
      this.isPast(triangle, b, c, normal, sense) ||
      this.isPast(triangle, c, a, normal, sense)
    );
  }

  private isPast({ a, b, c }: Triangle, tail: Vec3, head: Vec3, normal: Vec3, sense: number): boolean {
    const outward = this.outward.cross(this.outward.difference(head, tail), normal);
    const least = Math.min(a.dot(outward), b.dot(outward), c.dot(outward)) - tail.dot(outward);
    const gap = least + Math.min(sense * this.path.dot(outward), 0);
    return gap > 0 && gap * gap > this.width * this.width * outward.lengthSquared();
  }
}
