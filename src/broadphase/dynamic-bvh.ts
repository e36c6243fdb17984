import type { Aabb } from '../math/aabb.js';
import { withRoom } from '../math/buffers.js';
import { BoxTree, NO_NODE } from './box-tree.js';

/** Unbounded items are cut off here, in metres, so that the areas that steer insertion stay finite. */
const FARTHEST = 1e12;

/** A tree over items that come, move and go. Insertion follows surface area, and rotations keep it in shape. */
export class DynamicBvh extends BoxTree {
  private parents = new Int32Array(0);
  private heights = new Int32Array(0);
  private nodeCount = 0;
  private readonly freeNodes: number[] = [];

  constructor() {
    super(0);
  }

  /** The longest path from the root to a leaf. */
  get height(): number {
    return this.root === NO_NODE ? 0 : this.heights[this.root];
  }

  /** `box` may be unbounded but not empty. Returns the leaf, which stays the item's handle until it is removed. */
  insert(item: number, box: Aabb): number {
    const leaf = this.allocate();
    this.link(leaf, NO_NODE, item);
    this.heights[leaf] = 0;
    this.attach(leaf, box);
    return leaf;
  }

  move(leaf: number, box: Aabb): void {
    this.detach(leaf);
    this.attach(leaf, box);
  }

  remove(leaf: number): void {
    this.detach(leaf);
    this.freeNodes.push(leaf);
  }

  private allocate(): number {
    const node = this.freeNodes.pop() ?? this.nodeCount++;
    this.boxes = withRoom(this.boxes, 6 * this.nodeCount);
    this.links = withRoom(this.links, 2 * this.nodeCount);
    this.parents = withRoom(this.parents, this.nodeCount);
    this.heights = withRoom(this.heights, this.nodeCount);
    return node;
  }

  private attach(leaf: number, box: Aabb): void {
    box.store(this.boxes, leaf);
    for (let i = 6 * leaf; i < 6 * leaf + 6; i++)
      this.boxes[i] = Math.max(-FARTHEST, Math.min(this.boxes[i], FARTHEST));
    if (this.root === NO_NODE) return this.replaceChild(NO_NODE, NO_NODE, leaf);

    const sibling = this.bestSibling(leaf);
    const parent = this.allocate();
    this.replaceChild(this.parents[sibling], sibling, parent);
    this.link(parent, sibling, leaf);
    this.parents[sibling] = this.parents[leaf] = parent;
    this.repairFrom(parent);
  }

  private detach(leaf: number): void {
    const parent = this.parents[leaf];
    if (parent === NO_NODE) {
      this.root = NO_NODE;
      return;
    }
    const grandparent = this.parents[parent];
    this.replaceChild(grandparent, parent, this.siblingOf(leaf));
    this.freeNodes.push(parent);
    this.repairFrom(grandparent);
  }

  /** Descends to a leaf, each time into the child that grows least; on a tie, into the shallower one. */
  private bestSibling(leaf: number): number {
    let node = this.root;
    while (!this.isLeaf(node)) {
      const left = this.left(node);
      const right = this.right(node);
      const leftCost = this.jointArea(left, leaf) - (this.isLeaf(left) ? 0 : this.area(left));
      const rightCost = this.jointArea(right, leaf) - (this.isLeaf(right) ? 0 : this.area(right));
      const goesLeft = leftCost === rightCost ? this.heights[left] <= this.heights[right] : leftCost < rightCost;
      node = goesLeft ? left : right;
    }
    return node;
  }

  private repairFrom(start: number): void {
    for (let node = start; node !== NO_NODE; node = this.parents[node]) {
      if (!this.rotate(this.left(node), this.right(node))) this.rotate(this.right(node), this.left(node));
      this.update(node);
    }
  }

  /** Swaps `uncle` with a child of its sibling `parent` if that shrinks `parent`, or if the two are far out of level. */
  private rotate(uncle: number, parent: number): boolean {
    if (this.isLeaf(parent)) return false;
    const { heights } = this;
    const left = this.left(parent);
    const right = this.right(parent);
    let raised: number;
    if (heights[parent] > 2 * heights[uncle] + 8) {
      raised = heights[left] > heights[right] ? left : right;
    } else {
      const withLeft = this.jointArea(uncle, left);
      const withRight = this.jointArea(uncle, right);
      if (Math.min(withLeft, withRight) >= this.area(parent)) return false;
      raised = withLeft < withRight ? right : left;
    }
    this.replaceChild(this.parents[uncle], uncle, raised);
    this.replaceChild(parent, raised, uncle);
    this.update(parent);
    return true;
  }

  private update(node: number): void {
    this.refit(node);
    this.heights[node] = 1 + Math.max(this.heights[this.left(node)], this.heights[this.right(node)]);
  }

  private replaceChild(parent: number, child: number, replacement: number): void {
    this.parents[replacement] = parent;
    if (parent === NO_NODE) this.root = replacement;
    else this.links[2 * parent + (this.left(parent) === child ? 0 : 1)] = replacement;
  }

  private siblingOf(node: number): number {
    const parent = this.parents[node];
    return this.left(parent) === node ? this.right(parent) : this.left(parent);
  }

  private area(node: number): number {
    const { boxes } = this;
    const x = boxes[6 * node + 3] - boxes[6 * node];
    const y = boxes[6 * node + 4] - boxes[6 * node + 1];
    const z = boxes[6 * node + 5] - boxes[6 * node + 2];
    return x * y + y * z + z * x;
  }

  private jointArea(a: number, b: number): number {
    const x = this.jointSpan(6 * a, 6 * b);
    const y = this.jointSpan(6 * a + 1, 6 * b + 1);
    const z = this.jointSpan(6 * a + 2, 6 * b + 2);
    return x * y + y * z + z * x;
  }

  /** By max(a, b) = (a + b + |a − b|) / 2, because `Math.max` branches, and here at random. Rounding only steers. */
  private jointSpan(i: number, j: number): number {
    const { boxes } = this;
    const apart = Math.abs(boxes[i + 3] - boxes[j + 3]) + Math.abs(boxes[i] - boxes[j]);
    return (boxes[i + 3] - boxes[i] + (boxes[j + 3] - boxes[j]) + apart) / 2;
  }
}
