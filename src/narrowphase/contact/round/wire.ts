import { Vec3 } from '../../../math/vec3.js';
import type { Outline } from './outline.js';

/** A point of a wire as an outline sees it. */
export class Sample {
  /** How far along the wire it is, from 0 to 1. */
  share = 0;
  /** From the outline to the wire's surface, in metres; and how fast that grows with the share. */
  gap = 0;
  slope = 0;
  readonly point = new Vec3();
  readonly normal = new Vec3();

  copy({ share, gap, slope, point, normal }: Sample): void {
    this.share = share;
    this.gap = gap;
    this.slope = slope;
    this.point.copy(point);
    this.normal.copy(normal);
  }
}

export function isInterior({ share }: Sample): boolean {
  return share > 0 && share < 1;
}

const MOST_ITERATIONS = 24;
/** Radians by which the normal may miss being square to a wire, and share of its length to which a kink is pinned down. */
const SQUARE_ENOUGH = 1e-5;
const NEAR_ENOUGH = 1e-8;

/** The balls along a point, a line or a short arc: a corner, an edge, a rim, or the side of a cylinder or cone. */
export class Wire {
  readonly tail = new Vec3();
  readonly span = new Vec3();
  /** The balls' radius at the tail, and how much larger it is at the head. */
  radius = 0;
  flare = 0;
  /** Unless `bend` is 0, the line is projected from `hub` on to a circle of that radius. */
  readonly hub = new Vec3();
  bend = 0;
  /** The whole wire is moved by this. */
  readonly offset = new Vec3();
  private readonly low = new Sample();
  private readonly high = new Sample();
  private readonly tangent = new Vec3();

  set(tail: Vec3, head: Vec3, radius: number): this {
    this.tail.copy(tail);
    this.span.difference(head, tail);
    this.radius = radius;
    this.flare = this.bend = 0;
    this.offset.set(0, 0, 0);
    return this;
  }

  sample(outline: Outline, share: number, out: Sample): Sample {
    const { point, normal } = out;
    const tangent = this.tangent.copy(this.span);
    point.copy(this.tail).addScaled(tangent, share);
    if (this.bend > 0) {
      const inverse = 1 / point.subtract(this.hub).length();
      tangent.addScaled(point.scale(inverse), -tangent.dot(point)).scale(this.bend * inverse);
      point.scale(this.bend).add(this.hub);
    }
    out.share = share;
    out.gap = outline.measure(point.add(this.offset), normal) - this.radius - share * this.flare;
    out.slope = normal.dot(tangent) - this.flare;
    return out;
  }

  /**
   * Where it comes nearest. The gap is convex along it: smooth past a round side, where false position converges fast, and
   * kinked past a rim, where the crossing of the two tangents does. The two take turns.
   */
  findNearest(outline: Outline, out: Sample): Sample {
    const { low, high } = this;
    const length = this.span.length();
    if (this.sample(outline, 0, out).slope >= 0) return out;
    low.copy(out);
    if (this.sample(outline, 1, out).slope <= 0) return out;
    high.copy(out);
    for (let i = 0; i < MOST_ITERATIONS; i++) {
      const width = high.share - low.share;
      const steepening = high.slope - low.slope;
      const advance =
        i & 1 ? (-low.slope * width) / steepening : (low.gap - high.gap + high.slope * width) / steepening;
      this.sample(outline, low.share + Math.max(0, Math.min(advance, width)), out);
      if (Math.abs(out.slope) < SQUARE_ENOUGH * length) return out;
      if (!(i & 1) && out.gap - low.gap - low.slope * advance < NEAR_ENOUGH * length) break;
      (out.slope < 0 ? low : high).copy(out);
    }
    // At a kink, the normal is the blend of its two sides' that is square to the wire.
    const size = out.normal.lerp(low.normal, high.normal, low.slope / (low.slope - high.slope)).length();
    if (size > 0) out.normal.scale(1 / size);
    if (size > 0 && out.gap < 0) out.gap /= size;
    out.slope = 0;
    return out;
  }
}
