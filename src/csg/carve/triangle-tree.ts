import { BoxTree, NO_NODE } from '../../broadphase/box-tree.js';
import { StaticBvh } from '../../broadphase/static-bvh.js';
import { Aabb } from '../../math/aabb.js';
import { Vec3 } from '../../math/vec3.js';
import type { TriangleMesh } from '../mesh/triangle-mesh.js';
import { withSomeRoom } from './room.js';

type Triangles = Pick<TriangleMesh, 'positions' | 'indices'>;

/** Two boxes are paired at once if the one around both has under this share of their areas' sum. */
const SIBLING_AREA = 0.9;

/**
 * The BVH of a surface that is being carved. An edit opens the nodes above it, and a new top is built over
 * the subtrees that hung from them and the new triangles. That keeps the tree about as good as one built from scratch.
 */
export class TriangleTree extends BoxTree {
  private parents = new Int32Array(0);
  /** For each node, the triangles below it; 0 once it is to be opened. */
  private sizes = new Int32Array(0);
  /** For each triangle its leaf plus one, or 0 if it has none. */
  private leaves = new Int32Array(0);
  private nodeCount = 0;
  private readonly freeNodes: number[] = [];
  private readonly box = new Aabb();
  private readonly other = new Aabb();

  constructor({ bvh, triangleCount }: TriangleMesh) {
    super(0);
    this.reserve(2 * triangleCount, triangleCount);
    this.plant(bvh, (leaf) => this.addLeaf(bvh.item(leaf), this.box.load(bvh.boxes, leaf)));
  }

  /** The tree may not be searched until the next `refresh`. */
  drop(triangle: number): void {
    const { sizes, parents } = this;
    for (let node = this.leaves[triangle] - 1; node !== NO_NODE && sizes[node] > 0; node = parents[node])
      sizes[node] = 0;
    this.leaves[triangle] = 0;
  }

  /** Takes in new and changed triangles. */
  refresh({ positions, indices }: Triangles, triangles: ReadonlySet<number>): void {
    this.reserve(2 * triangles.size, indices.length / 3);
    for (const triangle of triangles) this.drop(triangle);
    const subtrees: number[] = [];
    if (this.root !== NO_NODE) this.open(this.root, subtrees);
    const { box } = this;
    const point = new Vec3();
    for (const triangle of triangles) {
      box.clear();
      for (let i = 0; i < 3; i++) box.include(point.load(positions, indices[3 * triangle + i]));
      const leaf = this.addLeaf(triangle, box);
      const last = subtrees.length - 1;
      if (last >= 0 && this.areAlike(subtrees[last], box)) subtrees[last] = this.addParent(subtrees[last], leaf);
      else subtrees.push(leaf);
    }
    const boxes = new Float64Array(6 * subtrees.length);
    const weights = new Int32Array(subtrees.length);
    subtrees.forEach((node, i) => {
      box.load(this.boxes, node).store(boxes, i);
      weights[i] = this.sizes[node];
    });
    const top = new StaticBvh(boxes, weights);
    this.plant(top, (leaf) => subtrees[top.item(leaf)]);
  }

  renumber(from: number, to: number): void {
    this.leaves[to] = this.leaves[from];
    this.leaves[from] = 0;
    this.link(this.leaves[to] - 1, NO_NODE, to);
  }

  private open(node: number, subtrees: number[]): void {
    if (this.sizes[node] > 0) {
      subtrees.push(node);
      return;
    }
    this.freeNodes.push(node);
    if (this.isLeaf(node)) return;
    this.open(this.left(node), subtrees);
    this.open(this.right(node), subtrees);
  }

  /** Makes the top of this tree a copy of another, with one of this tree's nodes for each of its leaves. */
  private plant(source: BoxTree, nodeFor: (leaf: number) => number): void {
    const copy = (original: number): number => {
      if (source.isLeaf(original)) return nodeFor(original);
      return this.addParent(copy(source.left(original)), copy(source.right(original)));
    };
    this.root = source.root === NO_NODE ? NO_NODE : copy(source.root);
    if (this.root !== NO_NODE) this.parents[this.root] = NO_NODE;
  }

  /** New triangles come face by face, so the one before is often the best sibling; pairing them halves the rest. */
  private areAlike(node: number, box: Aabb): boolean {
    const area = this.other.load(this.boxes, node).halfArea();
    return this.sizes[node] < 4 && this.other.merge(box).halfArea() < SIBLING_AREA * (area + box.halfArea());
  }

  private addParent(left: number, right: number): number {
    const node = this.allocate();
    this.link(node, left, right);
    this.refit(node);
    this.parents[left] = this.parents[right] = node;
    this.sizes[node] = this.sizes[left] + this.sizes[right];
    return node;
  }

  private addLeaf(triangle: number, box: Aabb): number {
    const leaf = this.allocate();
    this.link(leaf, NO_NODE, triangle);
    box.store(this.boxes, leaf);
    this.sizes[leaf] = 1;
    this.leaves[triangle] = leaf + 1;
    return leaf;
  }

  private allocate(): number {
    return this.freeNodes.pop() ?? this.nodeCount++;
  }

  private reserve(moreNodes: number, triangleCount: number): void {
    const count = this.nodeCount + moreNodes;
    this.boxes = withSomeRoom(this.boxes, 6 * count);
    this.links = withSomeRoom(this.links, 2 * count);
    this.parents = withSomeRoom(this.parents, count);
    this.sizes = withSomeRoom(this.sizes, count);
    this.leaves = withSomeRoom(this.leaves, triangleCount);
  }
}
