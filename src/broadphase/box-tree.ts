import type { Aabb } from '../math/aabb.js';
import { ROUNDING } from '../math/tolerances.js';
import type { Vec3 } from '../math/vec3.js';

export const NO_NODE = -1;

/** A search that gets each item in range, nearer boxes first, and may shorten its own range as it finds things. */
export interface RangedSearch {
  range: number;
  visit(item: number): void;
}

/** A search that gets each item whose box meets a given one. */
export interface BoxSearch {
  visit(item: number): void;
}

/**
 * A binary tree of boxes in typed arrays, with one item to a leaf: the storage and the searches that the static and the
 * dynamic BVH share. Searches recurse and keep no scratch, so a visitor may search again.
 */
export abstract class BoxTree {
  root = NO_NODE;
  /** Six numbers to a node: its minimum, then its maximum. */
  boxes: Float64Array;
  /** Two numbers to a node: its children, or `NO_NODE` and its item. */
  protected links: Int32Array;

  protected constructor(nodeCount: number) {
    this.boxes = new Float64Array(6 * nodeCount);
    this.links = new Int32Array(2 * nodeCount);
  }

  isLeaf(node: number): boolean {
    return this.links[2 * node] === NO_NODE;
  }

  left(node: number): number {
    return this.links[2 * node];
  }

  right(node: number): number {
    return this.links[2 * node + 1];
  }

  item(leaf: number): number {
    return this.links[2 * leaf + 1];
  }

  searchBox(box: Aabb, search: BoxSearch): void {
    if (this.root !== NO_NODE) this.descendBox(this.root, box, search);
  }

  /** Visits the items whose boxes, grown by `pad`, the ray meets within `search.range` lengths of `direction`. */
  searchRay(origin: Vec3, direction: Vec3, pad: number, search: RangedSearch): void {
    if (this.root !== NO_NODE && isInRange(this.rayEntry(this.root, origin, direction, pad), search)) {
      this.descendRay(this.root, origin, direction, pad, search);
    }
  }

  /** Visits the items whose boxes lie within `search.range` of `point`. */
  searchNearest(point: Vec3, search: RangedSearch): void {
    if (this.root !== NO_NODE && this.distanceSquared(this.root, point) <= search.range * search.range) {
      this.descendNearest(this.root, point, search);
    }
  }

  protected link(node: number, left: number, rightOrItem: number): void {
    this.links[2 * node] = left;
    this.links[2 * node + 1] = rightOrItem;
  }

  /** Sets a node's box from those of its children. */
  protected refit(node: number): void {
    const { boxes } = this;
    const left = 6 * this.left(node);
    const right = 6 * this.right(node);
    for (let axis = 0; axis < 3; axis++) {
      boxes[6 * node + axis] = Math.min(boxes[left + axis], boxes[right + axis]);
      boxes[6 * node + 3 + axis] = Math.max(boxes[left + 3 + axis], boxes[right + 3 + axis]);
    }
  }

  private descendBox(node: number, box: Aabb, search: BoxSearch): void {
    const { boxes } = this;
    const { min, max } = box;
    const at = 6 * node;
    if (boxes[at] > max.x || boxes[at + 1] > max.y || boxes[at + 2] > max.z) return;
    if (boxes[at + 3] < min.x || boxes[at + 4] < min.y || boxes[at + 5] < min.z) return;
    if (this.isLeaf(node)) return search.visit(this.item(node));
    this.descendBox(this.left(node), box, search);
    this.descendBox(this.right(node), box, search);
  }

  private descendRay(node: number, origin: Vec3, direction: Vec3, pad: number, search: RangedSearch): void {
    if (this.isLeaf(node)) return search.visit(this.item(node));
    const left = this.left(node);
    const right = this.right(node);
    const toLeft = this.rayEntry(left, origin, direction, pad);
    const toRight = this.rayEntry(right, origin, direction, pad);
    const leftFirst = toLeft <= toRight;
    if (!isInRange(leftFirst ? toLeft : toRight, search)) return;
    this.descendRay(leftFirst ? left : right, origin, direction, pad, search);
    if (!isInRange(leftFirst ? toRight : toLeft, search)) return;
    this.descendRay(leftFirst ? right : left, origin, direction, pad, search);
  }

  private descendNearest(node: number, point: Vec3, search: RangedSearch): void {
    if (this.isLeaf(node)) return search.visit(this.item(node));
    const left = this.left(node);
    const right = this.right(node);
    const toLeft = this.distanceSquared(left, point);
    const toRight = this.distanceSquared(right, point);
    const leftFirst = toLeft <= toRight;
    if ((leftFirst ? toLeft : toRight) > search.range * search.range) return;
    this.descendNearest(leftFirst ? left : right, point, search);
    if ((leftFirst ? toRight : toLeft) > search.range * search.range) return;
    this.descendNearest(leftFirst ? right : left, point, search);
  }

  /** Where the ray enters the node's padded box, or Infinity. */
  private rayEntry(node: number, origin: Vec3, direction: Vec3, pad: number): number {
    let enter = 0;
    let exit = Infinity;
    for (let axis = 0; axis < 3; axis++) {
      const low = this.boxes[6 * node + axis] - pad - origin.component(axis);
      const high = this.boxes[6 * node + 3 + axis] + pad - origin.component(axis);
      const speed = direction.component(axis);
      if (speed === 0) {
        if (low > 0 || high < 0) return Infinity;
        continue;
      }
      const near = (speed > 0 ? low : high) / speed;
      const far = (speed > 0 ? high : low) / speed;
      if (near > enter) enter = near;
      if (far < exit) exit = far;
    }
    return enter <= exit * (1 + ROUNDING) ? enter : Infinity;
  }

  private distanceSquared(node: number, point: Vec3): number {
    const { boxes } = this;
    const at = 6 * node;
    const x = outside(point.x, boxes[at], boxes[at + 3]);
    const y = outside(point.y, boxes[at + 1], boxes[at + 4]);
    const z = outside(point.z, boxes[at + 2], boxes[at + 5]);
    return x * x + y * y + z * z;
  }
}

function isInRange(entry: number, search: RangedSearch): boolean {
  return entry <= search.range && entry < Infinity;
}

function outside(value: number, low: number, high: number): number {
  return value < low ? low - value : value > high ? value - high : 0;
}
