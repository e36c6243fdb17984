import { Aabb } from '../math/aabb.js';
import { Vec3 } from '../math/vec3.js';
import { BoxTree, NO_NODE } from './box-tree.js';

const BIN_COUNT = 12;
/** Below this depth ranges are halved, so that no input makes the tree, and so a search's recursion, much deeper. */
const DEEPEST_SURFACE_SPLIT = 40;

/** A tree built once over fixed items, such as triangles or the parts of a solid, by binned surface area. */
export class StaticBvh extends BoxTree {
  private nodeCount = 0;

  /** `itemBoxes` has six finite numbers to an item: its minimum, then its maximum. An item counts as `weights` many, or as one. */
  constructor(itemBoxes: Float64Array, weights?: Int32Array) {
    const itemCount = itemBoxes.length / 6;
    super(Math.max(2 * itemCount - 1, 0));
    if (itemCount > 0) this.root = this.build(new Splitter(itemBoxes, weights), 0, itemCount, 0);
  }

  private build(splitter: Splitter, start: number, end: number, depth: number): number {
    const node = this.nodeCount++;
    if (end - start === 1) {
      const item = splitter.order[start];
      for (let i = 0; i < 6; i++) this.boxes[6 * node + i] = splitter.itemBoxes[6 * item + i];
      this.link(node, NO_NODE, item);
      return node;
    }
    const middle = end - start > 2 && depth < DEEPEST_SURFACE_SPLIT ? splitter.split(start, end) : (start + end) >> 1;
    this.link(node, this.build(splitter, start, middle, depth + 1), this.build(splitter, middle, end, depth + 1));
    this.refit(node);
    return node;
  }
}

/** Orders a range of items into the two groups whose boxes are cheapest to search. */
class Splitter {
  readonly order: Int32Array;
  private readonly binOfItem: Uint8Array;
  private readonly binBoxes = Array.from({ length: BIN_COUNT }, () => new Aabb());
  private readonly binSizes = new Int32Array(BIN_COUNT);
  private readonly costAbove = new Float64Array(BIN_COUNT);
  private readonly box = new Aabb();
  private readonly centers = new Aabb();
  private readonly point = new Vec3();
  private readonly itemCenters: Float64Array;

  constructor(
    readonly itemBoxes: Float64Array,
    private readonly weights?: Int32Array,
  ) {
    this.order = new Int32Array(itemBoxes.length / 6).map((_, item) => item);
    this.binOfItem = new Uint8Array(this.order.length);
    this.itemCenters = new Float64Array(3 * this.order.length);
    for (let item = 0; item < this.order.length; item++) {
      this.box.load(itemBoxes, item).center(this.point).store(this.itemCenters, item);
    }
  }

  /** Returns where the second group starts. */
  split(start: number, end: number): number {
    if (!this.fillBins(start, end)) return (start + end) >> 1;
    const firstBinAbove = this.cheapestSplit();
    const { order } = this;
    let middle = start;
    for (let i = start; i < end; i++) {
      const item = order[i];
      if (this.binOfItem[item] >= firstBinAbove) continue;
      order[i] = order[middle];
      order[middle++] = item;
    }
    return middle;
  }

  /** Bins the items along the axis on which their centres spread most; false if they do not spread. */
  private fillBins(start: number, end: number): boolean {
    const { box, centers, point, order, itemBoxes } = this;
    centers.clear();
    for (let i = start; i < end; i++) centers.include(point.load(this.itemCenters, order[i]));
    const { x, y, z } = point.difference(centers.max, centers.min);
    const axis = x >= y && x >= z ? 0 : y >= z ? 1 : 2;
    const spread = point.component(axis);
    if (!(spread > 0)) return false;

    const lowest = centers.min.component(axis);
    for (let bin = 0; bin < BIN_COUNT; bin++) this.binSizes[bin] = 0;
    for (let i = start; i < end; i++) {
      const center = this.itemCenters[3 * order[i] + axis];
      const bin = Math.min(Math.floor(((center - lowest) / spread) * BIN_COUNT), BIN_COUNT - 1);
      this.binOfItem[order[i]] = bin;
      if (this.binSizes[bin] === 0) this.binBoxes[bin].load(itemBoxes, order[i]);
      else this.binBoxes[bin].merge(box.load(itemBoxes, order[i]));
      this.binSizes[bin] += this.weights ? this.weights[order[i]] : 1;
    }
    return true;
  }

  /** The first and the last bin are never empty, so every split leaves items on both sides. */
  private cheapestSplit(): number {
    const { box, binBoxes, binSizes, costAbove } = this;
    box.clear();
    for (let bin = BIN_COUNT - 1, count = 0; bin > 0; bin--) {
      count += binSizes[bin];
      costAbove[bin] = binSizes[bin] > 0 ? count * box.merge(binBoxes[bin]).halfArea() : costAbove[bin + 1];
    }
    let best = BIN_COUNT / 2;
    let bestCost = Infinity;
    box.clear();
    for (let bin = 1, count = 0; bin < BIN_COUNT; bin++) {
      if (binSizes[bin - 1] === 0) continue;
      count += binSizes[bin - 1];
      const cost = count * box.merge(binBoxes[bin - 1]).halfArea() + costAbove[bin];
      if (cost < bestCost) {
        best = bin;
        bestCost = cost;
      }
    }
    return best;
  }
}
