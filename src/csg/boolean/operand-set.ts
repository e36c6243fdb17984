import type { RangedSearch } from '../../broadphase/box-tree.js';
import { StaticBvh } from '../../broadphase/static-bvh.js';
import { WideBvh } from '../../broadphase/wide-bvh.js';
import { Aabb } from '../../math/aabb.js';
import type { Pool } from '../../math/buffers.js';
import { Vec3 } from '../../math/vec3.js';
import { Line } from '../query/line.js';
import type { Spans } from '../query/spans.js';
import type { PlacedShape } from '../shapes/shape.js';

/** Up to this many operands are quicker to try in turn than to search. */
const FEW_OPERANDS = 3;
/** An operand deeper than this stays out of the BVH, whose recursion would multiply its own. */
const DEEPEST_IN_TREE = 8;
/** Surface thicknesses about a ray within which operands are noted: more than a normal looks for faces in. */
const CORRIDOR_THICKNESSES = 4;
/** With more operands on a ray than this, searching again is quicker than trying them all. */
const MOST_IN_CORRIDOR = 8;

/** The operands near the last ray. The normal at its hit is asked for next, and need not search for them again. */
class Corridor {
  readonly items: number[] = [];
  count = 0;
  radius = -1;
  private range = 0;
  private readonly origin = new Vec3();
  private readonly direction = new Vec3();
  private readonly nearest = new Vec3();

  begin(origin: Vec3, direction: Vec3, range: number, radius: number): void {
    this.origin.copy(origin);
    this.direction.copy(direction);
    this.range = range;
    this.radius = radius;
    this.count = 0;
  }

  add(item: number): void {
    if (this.count++ < MOST_IN_CORRIDOR) this.items[this.count - 1] = item;
  }

  /** Whether it has every operand within `reach` of a point. */
  holds(point: Vec3, reach: number): boolean {
    const { origin, direction } = this;
    const nearest = this.nearest.copy(origin);
    nearest.addScaled(direction, Math.max(Math.min(point.heightOver(origin, direction), this.range), 0));
    return this.count <= MOST_IN_CORRIDOR && Math.sqrt(nearest.distanceSquared(point)) + reach <= this.radius;
  }
}

/** Asks placed shapes about a point or a line of the outer frame. */
export class OperandProbe {
  private readonly point = new Vec3();
  private readonly line = new Line();

  signedDistance({ shape, pose }: PlacedShape, point: Vec3): number {
    return shape.signedDistance(pose.applyInverse(point, this.point));
  }

  addSpans({ shape, pose }: PlacedShape, line: Line, spans: Spans): void {
    shape.addSpans(this.line.within(line, pose), spans);
  }

  addFaces({ shape, pose }: PlacedShape, point: Vec3, reach: number, normals: Pool<Vec3>): void {
    const start = normals.count;
    shape.addFaces(pose.applyInverse(point, this.point), reach, normals);
    for (let i = start; i < normals.count; i++) pose.rotation.apply(normals.at(i), normals.at(i));
  }
}

/** The union of any number of operands, with a BVH over them. */
export class OperandSet implements RangedSearch {
  range = Infinity;
  private readonly loose: PlacedShape[] = [];
  private readonly indexed: PlacedShape[] = [];
  private readonly tree: WideBvh;
  private readonly probe = new OperandProbe();
  private readonly corridor = new Corridor();
  // The question in progress. A shape is never inside itself, so none starts before the last has ended.
  private question: 'distance' | 'spans' | 'faces' = 'distance';
  private point!: Vec3;
  private line!: Line;
  private spans!: Spans;
  private normals!: Pool<Vec3>;
  private least = 0;

  constructor(operands: readonly PlacedShape[]) {
    const box = new Aabb();
    const boxes = new Float64Array(6 * operands.length);
    for (const operand of operands) {
      if (operand.shape.roughBoundsAt(operand.pose, box).isEmpty) continue;
      const isLoose = operands.length <= FEW_OPERANDS || !box.isFinite || operand.shape.depth > DEEPEST_IN_TREE;
      if (isLoose) this.loose.push(operand);
      else box.store(boxes, this.indexed.push(operand) - 1);
    }
    this.tree = new WideBvh(new StaticBvh(boxes.subarray(0, 6 * this.indexed.length)));
  }

  /** The least of `limit` and the operands' signed distances. */
  signedDistance(point: Vec3, limit: number): number {
    let least = limit;
    for (const operand of this.loose) least = Math.min(least, this.probe.signedDistance(operand, point));
    this.question = 'distance';
    this.point = point;
    this.least = least;
    this.range = Math.max(least, 0);
    this.tree.searchNearest(point, this);
    return this.least;
  }

  /** Needs to be right only as far as `range`. */
  addSpans(line: Line, range: number, spans: Spans): void {
    const start = spans.count;
    for (const operand of this.loose) this.probe.addSpans(operand, line, spans);
    this.question = 'spans';
    this.line = line;
    this.spans = spans;
    this.range = range;
    this.corridor.begin(line.origin, line.direction, range, CORRIDOR_THICKNESSES * line.tolerance);
    this.tree.searchRay(line.origin, line.direction, this.corridor.radius, this);
    if (!line.wantsAllEnds) spans.unite(start, line.tolerance);
  }

  addFaces(point: Vec3, reach: number, normals: Pool<Vec3>): void {
    for (const operand of this.loose) this.probe.addFaces(operand, point, reach, normals);
    this.question = 'faces';
    this.point = point;
    this.normals = normals;
    this.range = reach;
    const { corridor } = this;
    if (!corridor.holds(point, reach)) return this.tree.searchNearest(point, this);
    for (let i = 0; i < corridor.count; i++) this.visit(corridor.items[i]);
  }

  visit(item: number): void {
    const operand = this.indexed[item];
    if (this.question === 'spans') {
      this.corridor.add(item);
      return this.probe.addSpans(operand, this.line, this.spans);
    }
    if (this.question === 'faces') return this.probe.addFaces(operand, this.point, this.range, this.normals);
    this.least = Math.min(this.least, this.probe.signedDistance(operand, this.point));
    this.range = Math.max(this.least, 0);
  }
}
