import type { Pose } from './pose.js';
import { Vec3 } from './vec3.js';

/** An axis-aligned box. Starts empty. Methods write to `this`, as in `Vec3`. */
export class Aabb {
  readonly min = new Vec3(Infinity, Infinity, Infinity);
  readonly max = new Vec3(-Infinity, -Infinity, -Infinity);

  get isEmpty(): boolean {
    return this.min.x > this.max.x || this.min.y > this.max.y || this.min.z > this.max.z;
  }

  /** An empty box counts as finite. */
  get isFinite(): boolean {
    return this.isEmpty || this.max.distanceSquared(this.min) < Infinity;
  }

  /** Covers all of space. */
  fill(): this {
    this.min.set(-Infinity, -Infinity, -Infinity);
    this.max.set(Infinity, Infinity, Infinity);
    return this;
  }

  /** Centres the box on the origin. */
  around(halfSize: Vec3): this {
    this.max.copy(halfSize);
    this.min.copy(halfSize).negate();
    return this;
  }

  clear(): this {
    this.min.set(Infinity, Infinity, Infinity);
    this.max.set(-Infinity, -Infinity, -Infinity);
    return this;
  }

  copy(box: Aabb): this {
    this.min.copy(box.min);
    this.max.copy(box.max);
    return this;
  }

  /** Reads the `index`-th box of a flat array of minima and maxima. */
  load(boxes: Float64Array, index: number): this {
    this.min.load(boxes, 2 * index);
    this.max.load(boxes, 2 * index + 1);
    return this;
  }

  store(boxes: Float64Array, index: number): void {
    this.min.store(boxes, 2 * index);
    this.max.store(boxes, 2 * index + 1);
  }

  include(point: Vec3): this {
    return this.cover(point, point);
  }

  merge(box: Aabb): this {
    return this.cover(box.min, box.max);
  }

  /** Keeps what the two boxes share, which may be nothing. */
  intersect(box: Aabb): this {
    const { min, max } = this;
    min.set(Math.max(min.x, box.min.x), Math.max(min.y, box.min.y), Math.max(min.z, box.min.z));
    max.set(Math.min(max.x, box.max.x), Math.min(max.y, box.max.y), Math.min(max.z, box.max.z));
    return this;
  }

  grow(margin: number): this {
    const { min, max } = this;
    min.set(min.x - margin, min.y - margin, min.z - margin);
    max.set(max.x + margin, max.y + margin, max.z + margin);
    return this;
  }

  /** Stretches the box over all that it passes through when moved by `shift`. */
  sweep({ x, y, z }: Vec3): this {
    const { min, max } = this;
    min.set(min.x + Math.min(x, 0), min.y + Math.min(y, 0), min.z + Math.min(z, 0));
    max.set(max.x + Math.max(x, 0), max.y + Math.max(y, 0), max.z + Math.max(z, 0));
    return this;
  }

  /** The bounds of a finite `box` after it is placed at `pose`. */
  placed(box: Aabb, pose: Pose): this {
    const { abs } = Math;
    const { xx, xy, xz, yx, yy, yz, zx, zy, zz } = pose.rotation;
    const halfX = (box.max.x - box.min.x) / 2;
    const halfY = (box.max.y - box.min.y) / 2;
    const halfZ = (box.max.z - box.min.z) / 2;
    const reachX = abs(xx) * halfX + abs(xy) * halfY + abs(xz) * halfZ;
    const reachY = abs(yx) * halfX + abs(yy) * halfY + abs(yz) * halfZ;
    const reachZ = abs(zx) * halfX + abs(zy) * halfY + abs(zz) * halfZ;
    const { x, y, z } = pose.apply(box.center(this.min), this.min);
    this.min.set(x - reachX, y - reachY, z - reachZ);
    this.max.set(x + reachX, y + reachY, z + reachZ);
    return this;
  }

  center(out: Vec3): Vec3 {
    return out.sum(this.min, this.max).scale(0.5);
  }

  halfSize(out: Vec3): Vec3 {
    return out.difference(this.max, this.min).scale(0.5);
  }

  diagonal(): number {
    return Math.sqrt(this.max.distanceSquared(this.min));
  }

  /** Half the surface area: the cost of a node in a tree. */
  halfArea(): number {
    const x = this.max.x - this.min.x;
    const y = this.max.y - this.min.y;
    const z = this.max.z - this.min.z;
    return x * y + y * z + z * x;
  }

  overlaps({ min, max }: Aabb): boolean {
    return isBelow(min, this.max) && isBelow(this.min, max);
  }

  encloses({ min, max }: Aabb): boolean {
    return isBelow(this.min, min) && isBelow(max, this.max);
  }

  holds(point: Vec3): boolean {
    return isBelow(this.min, point) && isBelow(point, this.max);
  }

  private cover(low: Vec3, high: Vec3): this {
    const { min, max } = this;
    if (low.x < min.x) min.x = low.x;
    if (low.y < min.y) min.y = low.y;
    if (low.z < min.z) min.z = low.z;
    if (high.x > max.x) max.x = high.x;
    if (high.y > max.y) max.y = high.y;
    if (high.z > max.z) max.z = high.z;
    return this;
  }
}

function isBelow(a: Vec3, b: Vec3): boolean {
  return a.x <= b.x && a.y <= b.y && a.z <= b.z;
}
