import type { Pose } from '../../math/pose.js';
import { Vec3 } from '../../math/vec3.js';
import { Faceted, Sheet } from '../shapes/polyhedron.js';
import type { Shape } from '../shapes/shape.js';
import { Line } from './line.js';
import type { Containment } from './neighborhood.js';
import { type PointQuery, toleranceOf } from './point-query.js';
import { Spans } from './spans.js';

/** Where a stretch is sampled: not in the middle, where symmetry puts points of tangency. */
const SAMPLE_SHARES = [0.381966, 0.707107];
/** How many graze lengths a crack at a tangent may stay too thin to be found. */
const CRACK_GRAZES = 64;

/**
 * Follows a ray through a shape. Stretches are combined up the tree. Where that is in doubt, because the ray scratches a
 * face or grazes a curve, the points between all candidate crossings are classified instead.
 */
export class RayQuery {
  /** After `trace`, the stretches inside, in order. The first starts at or before 0 if the ray starts in it. */
  private readonly spans = new Spans();
  /** After `firstHit`, in the frame of the shape. */
  readonly normal = new Vec3();
  private readonly line = new Line();
  private readonly point = new Vec3();
  private shape!: Shape;

  constructor(private readonly points: PointQuery) {}

  /** Sets the ray, given in the frame in which the shape is at `pose`. */
  aim(shape: Shape, pose: Pose, origin: Vec3, direction: Vec3, range: number): this {
    const { line } = this;
    this.shape = shape;
    pose.applyInverse(origin, line.origin);
    pose.rotation.applyTransposed(direction, line.direction);
    line.tolerance = toleranceOf(shape, origin.length() + line.origin.length());
    line.range = range;
    return this;
  }

  distanceToIn(): number {
    const span = this.spanAhead();
    if (span < 0) return Infinity;
    return this.spans.enter(span) > this.line.tolerance ? this.spans.enter(span) : 0;
  }

  distanceToOut(): number {
    const span = this.spanAhead();
    return span < 0 || this.spans.enter(span) > this.line.tolerance ? 0 : this.spans.exit(span);
  }

  /** The distance to the first surface within range, from either side, or Infinity. */
  firstHit(): number {
    const { shape, line } = this;
    if (shape instanceof Faceted) {
      const crossing = shape.caster.findFirst(shape.mesh, line.origin, line.direction, line.tolerance, line.range);
      if (!crossing) return Infinity;
      if (shape instanceof Sheet || (shape.canBeOperand && !crossing.isOnEdge)) {
        this.normal.load(shape.mesh.normals, crossing.triangle);
        if (shape instanceof Sheet) this.normal.scale(-crossing.sense);
        return crossing.distance > line.tolerance ? crossing.distance : 0;
      }
    }
    const distance = this.firstEnd();
    if (distance > line.range || distance === Infinity) return Infinity;
    this.normal.copy(this.points.surfaceNormal(shape, line.pointAt(distance, this.point), line.tolerance));
    return distance;
  }

  /** Calls `found` for every surface within range, nearest first, with `normal` set. It must not ask this shape anything. */
  eachHit(found: (distance: number) => void): void {
    const { shape, line } = this;
    const { tolerance, range } = line;
    if (shape instanceof Sheet) {
      return shape.caster.eachDistinct(shape.mesh, line.origin, line.direction, tolerance, range, 0, (crossing) => {
        this.normal.load(shape.mesh.normals, crossing.triangle).scale(-crossing.sense);
        found(crossing.distance > tolerance ? crossing.distance : 0);
      });
    }
    const spans = this.trace();
    for (let i = 0; i < 2 * spans.count; i++) {
      const distance = spans.end(i) > tolerance ? spans.end(i) : 0;
      if (spans.end(i) < -tolerance || distance > range || distance === Infinity) continue;
      this.normal.copy(this.points.surfaceNormal(shape, line.pointAt(distance, this.point), tolerance));
      found(distance);
    }
  }

  /** Adds the stretches inside to a list, cut off at the origin and the range. */
  addStretches(list: Spans): void {
    const { tolerance, range } = this.line;
    const spans = this.trace();
    for (let span = 0; span < spans.count; span++) {
      const enter = spans.enter(span) > tolerance ? spans.enter(span) : 0;
      const exit = Math.min(spans.exit(span), range);
      if (exit - enter > tolerance) list.push(enter, exit);
    }
  }

  private trace(): Spans {
    const { line, spans, shape } = this;
    spans.clear();
    line.wantsAllEnds = false;
    shape.addSpans(line, spans);
    if (!(shape instanceof Sheet) && (spans.isDoubtful || this.hasGraze())) this.traceByPoints();
    return spans;
  }

  /** A ray that grazes a curve stays within its surface for up to this long. */
  private grazeLength(): number {
    return 4 * Math.sqrt(this.line.tolerance * this.shape.size);
  }

  private spanAhead(): number {
    const spans = this.trace();
    for (let span = 0; span < spans.count; span++) if (spans.exit(span) > this.line.tolerance) return span;
    return -1;
  }

  private firstEnd(): number {
    const spans = this.trace();
    const { tolerance } = this.line;
    for (let span = 0; span < spans.count; span++) {
      const end = spans.enter(span) >= -tolerance ? spans.enter(span) : spans.exit(span);
      if (end >= -tolerance) return end > tolerance ? end : 0;
    }
    return Infinity;
  }

  /** Whether two ends, or an end and the origin, are so close that they may be the same touch. */
  private hasGraze(): boolean {
    const { spans } = this;
    if (spans.count === 0) return false;
    const graze = this.grazeLength();
    let previous = -Infinity;
    for (let i = 0; i < 2 * spans.count; i++) {
      const end = spans.end(i);
      if (end - previous < graze || (Math.abs(end) < graze && Math.abs(end) > this.line.tolerance)) return true;
      previous = end;
    }
    return false;
  }

  private traceByPoints(): void {
    const { line, spans, shape } = this;
    spans.clear();
    line.wantsAllEnds = true;
    shape.addSpans(line, spans);
    const ends = [...spans.sortedEnds().filter((end) => end > 0 && end < Infinity), Infinity];
    spans.clear();

    const start = this.containmentAt(0);
    const graze = this.grazeLength();
    let enter = start === 'inside' ? -Infinity : undefined;
    // Short runs within the surface belong to whatever follows them.
    let undecidedFrom = 0;
    for (let i = 0, from = 0; i < ends.length && undecidedFrom <= line.range; from = ends[i++]) {
      const to = ends[i];
      const containment = to - from <= line.tolerance ? 'surface' : this.containmentBetween(from, to);
      if (containment === 'surface' && to - from < graze) continue;
      if (containment === 'inside') enter ??= this.ontoSurface(undecidedFrom, 0);
      else if (enter !== undefined) {
        spans.push(enter, this.ontoSurface(undecidedFrom, to));
        enter = undefined;
      } else if (undecidedFrom === 0 && start === 'surface') spans.push(-Infinity, 0);
      undecidedFrom = to;
    }
    if (enter !== undefined) spans.push(enter, Infinity);
  }

  /** Where a curve leaves a face at a tangent, the crack between them is too thin to count until a little further on. */
  private ontoSurface(end: number, toward: number): number {
    const graze = this.grazeLength();
    for (let step = 0; step < CRACK_GRAZES * graze; step = 2 * step || graze / 2) {
      const isLast = step > 0 && 1.5 * step >= Math.abs(toward - end);
      const distance = isLast ? toward : end + Math.sign(toward - end) * step;
      const containment = this.containmentAt(distance);
      if (containment === 'surface') return distance;
      if (containment === 'outside' || isLast) break;
    }
    return end;
  }

  private containmentBetween(from: number, to: number): Containment {
    const length = to < Infinity ? to - from : this.shape.size;
    const first = this.containmentAt(from + SAMPLE_SHARES[0] * length);
    return first === 'surface' ? this.containmentAt(from + SAMPLE_SHARES[1] * length) : first;
  }

  private containmentAt(distance: number): Containment {
    return this.points.classify(this.shape, this.line.pointAt(distance, this.point), this.line.tolerance);
  }
}
