import { Aabb } from '../math/aabb.js';
import { withRoom } from '../math/buffers.js';
import { SINGLE_ROUNDING } from '../math/tolerances.js';
import { Vec3 } from '../math/vec3.js';
import { type BoxTree, NO_NODE, type RangedSearch } from './box-tree.js';

const WIDTH = 4;
/** A record is a box's centre and half size, then its first child's record, then its node in the binary tree. */
const RECORD = 8;
const HALF = 3;
const CHILDREN = 6;
const NODE = 7;
/** In place of the children of a node that no search has reached yet. A leaf has the complement of its item there. */
const UNOPENED = 0;
/** A ray's speed along an axis counts as at least this, which keeps the digits of the sums that compare times. */
const CRAWL = 1e-7;

/**
 * A view of a `BoxTree` that is about twice as fast to search with a ray or for what is nearest. Those searches wait on
 * memory and on branches that cannot be predicted, so a node has four boxes side by side in single precision, and they are
 * tested without a branch. A node is made when a search first gets to it. A visitor must not search the same view.
 */
export class WideBvh {
  private floats = new Float32Array(4 * WIDTH * RECORD);
  private ints = new Int32Array(this.floats.buffer);
  private end = 0;
  /** Records that wait for their turn, the nearest on top, and how far away each is. */
  private stack = new Int32Array(4 * WIDTH);
  private distances = new Float64Array(4 * WIDTH);
  private count = 0;
  /** Boxes are kept relative to this. */
  private readonly center = new Vec3();
  private readonly radius: number;
  private readonly box = new Aabb();

  constructor(private readonly tree: BoxTree) {
    if (tree.root !== NO_NODE) this.box.load(tree.boxes, tree.root).center(this.center);
    this.radius = this.box.diagonal() / 2;
    this.open(tree.root);
  }

  /** As `BoxTree.searchRay`, for a direction of unit length. */
  searchRay(origin: Vec3, direction: Vec3, pad: number, search: RangedSearch): void {
    const { abs } = Math;
    const x = origin.x - this.center.x;
    const y = origin.y - this.center.y;
    const z = origin.z - this.center.z;
    const slowX = 1 / (abs(direction.x) < CRAWL ? CRAWL : direction.x);
    const slowY = 1 / (abs(direction.y) < CRAWL ? CRAWL : direction.y);
    const slowZ = 1 / (abs(direction.z) < CRAWL ? CRAWL : direction.z);
    const paceX = abs(slowX);
    const paceY = abs(slowY);
    const paceZ = abs(slowZ);
    const room = pad + 4 * CRAWL * (abs(x) + abs(y) + abs(z) + this.radius);
    for (let first = 0, count = 0; first >= 0; first = this.next(count, search), count = this.count) {
      const { floats, stack, distances } = this;
      const { range } = search;
      const start = count;
      for (let at = first; at < first + WIDTH * RECORD; at += RECORD) {
        const midX = (floats[at] - x) * slowX;
        const midY = (floats[at + 1] - y) * slowY;
        const midZ = (floats[at + 2] - z) * slowZ;
        const halfX = (floats[at + HALF] + room) * paceX;
        const halfY = (floats[at + HALF + 1] + room) * paceY;
        const halfZ = (floats[at + HALF + 2] + room) * paceZ;
        const enter = larger(larger(midX - halfX, midY - halfY), larger(midZ - halfZ, 0));
        stack[count] = at;
        distances[count] = enter;
        count += +(enter <= midX + halfX) & +(enter <= midY + halfY) & +(enter <= midZ + halfZ) & +(enter <= range);
      }
      this.sort(start, count);
    }
  }

  /** As `BoxTree.searchNearest`. */
  searchNearest(point: Vec3, search: RangedSearch): void {
    const { abs } = Math;
    const x = point.x - this.center.x;
    const y = point.y - this.center.y;
    const z = point.z - this.center.z;
    for (let first = 0, count = 0; first >= 0; first = this.next(count, search), count = this.count) {
      const { floats, stack, distances } = this;
      const { range } = search;
      const start = count;
      for (let at = first; at < first + WIDTH * RECORD; at += RECORD) {
        const gapX = larger(abs(floats[at] - x) - floats[at + HALF], 0);
        const gapY = larger(abs(floats[at + 1] - y) - floats[at + HALF + 1], 0);
        const gapZ = larger(abs(floats[at + 2] - z) - floats[at + HALF + 2], 0);
        const distance = Math.sqrt(gapX * gapX + gapY * gapY + gapZ * gapZ);
        stack[count] = at;
        distances[count] = distance;
        count += +(distance <= range);
      }
      this.sort(start, count);
    }
  }

  /** Visits the leaves on top of the stack. Returns the children of the first other record in range, or -1. */
  private next(count: number, search: RangedSearch): number {
    while (count > 0) {
      const at = this.stack[--count];
      if (this.distances[count] > search.range) continue;
      const children = this.ints[at + CHILDREN];
      if (children < 0) {
        search.visit(~children);
        continue;
      }
      this.count = count;
      if (count + WIDTH > this.stack.length) this.growStack();
      if (children !== UNOPENED) return children;
      const first = this.open(this.ints[at + NODE]);
      return (this.ints[at + CHILDREN] = first);
    }
    return -1;
  }

  private sort(start: number, end: number): void {
    const { stack, distances } = this;
    for (let i = start + 1; i < end; i++) {
      const record = stack[i];
      const distance = distances[i];
      let place = i;
      for (; place > start && distances[place - 1] < distance; place--) {
        stack[place] = stack[place - 1];
        distances[place] = distances[place - 1];
      }
      stack[place] = record;
      distances[place] = distance;
    }
  }

  /** Writes the records below a binary node: its children, of which the largest make way for theirs. Returns the first. */
  private open(top: number): number {
    const { tree } = this;
    const areaOf = (node: number): number => (tree.isLeaf(node) ? -1 : this.box.load(tree.boxes, node).halfArea());
    const nodes = [top];
    while (nodes.length < WIDTH && top !== NO_NODE) {
      const largest = nodes.reduce((best, node) => (areaOf(node) > areaOf(best) ? node : best));
      if (tree.isLeaf(largest)) break;
      nodes[nodes.indexOf(largest)] = tree.left(largest);
      nodes.push(tree.right(largest));
    }
    const first = this.end;
    this.end += WIDTH * RECORD;
    if (this.end > this.ints.length) {
      this.ints = withRoom(this.ints, this.end);
      this.floats = new Float32Array(this.ints.buffer);
    }
    for (let slot = 0; slot < WIDTH; slot++) this.write(first + RECORD * slot, nodes[slot] ?? NO_NODE);
    return first;
  }

  /** A spare slot gets a centre that is no number, and so fails every test. */
  private write(at: number, node: number): void {
    const { tree, floats, ints } = this;
    if (node === NO_NODE) return void floats.fill(NaN, at, at + HALF);
    for (let axis = 0; axis < 3; axis++) {
      const low = tree.boxes[6 * node + axis] - this.center.component(axis);
      const high = tree.boxes[6 * node + 3 + axis] - this.center.component(axis);
      floats[at + axis] = (low + high) / 2;
      floats[at + HALF + axis] = (high - low) / 2 + SINGLE_ROUNDING * this.radius;
    }
    ints[at + CHILDREN] = tree.isLeaf(node) ? ~tree.item(node) : UNOPENED;
    ints[at + NODE] = node;
  }

  private growStack(): void {
    this.stack = withRoom(this.stack, this.stack.length + WIDTH);
    this.distances = withRoom(this.distances, this.stack.length);
  }
}

/** `Math.max` without its branches, exact but for rounding. */
function larger(a: number, b: number): number {
  return 0.5 * (a + b + Math.abs(a - b));
}
