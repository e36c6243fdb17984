import { Aabb } from '../math/aabb.js';
import { Vec3 } from '../math/vec3.js';
import { BoxTree, NO_NODE } from './box-tree.js';

const BIN_COUNT = 12;
/** From this depth on, ranges are halved, so that no input makes the tree, and so a search's recursion, much deeper. */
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

  /**
   * Returns where the second group starts. Each long loop has a method of its own: V8 compiles one while the first call is
   * still in it, and would then throw that code out at the unseen code behind it, in every later call.
   */
  split(start: number, end: number): number {
    const { x, y, z } = this.point.difference(this.boundCenters(start, end).max, this.centers.min);
    const axis = x >= y && x >= z ? 0 : y >= z ? 1 : 2;
    if (!(this.point.component(axis) > 0)) return (start + end) >> 1;
    for (let bin = 0; bin < BIN_COUNT; bin++) this.binSizes[bin] = 0;
    this.fillBins(start, end, axis);
    return this.partition(start, end, this.cheapestSplit());
  }

  private boundCenters(start: number, end: number): Aabb {
    const { centers, point, order, itemCenters } = this;
    centers.clear();
    for (let i = start; i < end; i++) centers.include(point.load(itemCenters, order[i]));
    return centers;
  }

  private fillBins(start: number, end: number, axis: number): void {
    const { box, order, itemBoxes, itemCenters, binBoxes, binSizes, weights } = this;
    const lowest = this.centers.min.component(axis);
    const spread = this.centers.max.component(axis) - lowest;
    for (let i = start; i < end; i++) {
      const item = order[i];
      const bin = Math.min(Math.floor(((itemCenters[3 * item + axis] - lowest) / spread) * BIN_COUNT), BIN_COUNT - 1);
      this.binOfItem[item] = bin;
      if (binSizes[bin] === 0) binBoxes[bin].load(itemBoxes, item);
      else binBoxes[bin].merge(box.load(itemBoxes, item));
      binSizes[bin] += weights ? weights[item] : 1;
    }
  }

  private partition(start: number, end: number, firstBinAbove: number): number {
    const { order, binOfItem } = this;
    let middle = start;
    for (let i = start; i < end; i++) {
      const item = order[i];
      if (binOfItem[item] >= firstBinAbove) continue;
      order[i] = order[middle];
      order[middle++] = item;
    }
    return middle;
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
