import { flatten } from '../../../csg/shapes/revolved.js';
import { Vec3 } from '../../../math/vec3.js';
import { outwardOf } from './outline.js';
import type { RoundFrame } from './round-frame.js';
import { Sample } from './wire.js';
import type { WirePath } from './wire-path.js';

/** Sine of the angle within which a wire may come to lie along a flat end or a straight side. */
export const NEARLY_ALONG = 0.1;

/** The two ends of the stretch over which a straight wire lies along a round body. One nearest point would let it rock. */
export class LineEnds {
  readonly ends = [new Sample(), new Sample()];
  private readonly outward = new Vec3();
  private readonly vector = new Vec3();

  constructor(
    private readonly round: RoundFrame,
    private readonly wirePath: WirePath,
  ) {}

  /** For the wire as it was last followed. False if it lies along nothing. An end is cut short where the wire stops. */
  find(): boolean {
    return this.findOnCap() || this.findOnSide();
  }

  private findOnCap(): boolean {
    const { wire, nearest } = this.wirePath;
    const { crests } = this.round.outline;
    const { center } = crests[nearest.normal.y < 0 ? 0 : crests.length - 1];
    if (center.x === 0 || flatten(nearest.normal, this.vector).x > NEARLY_ALONG) return false;
    const { x, z } = this.vector.sum(wire.tail, wire.offset);
    const square = wire.span.x * wire.span.x + wire.span.z * wire.span.z;
    const middle = -(x * wire.span.x + z * wire.span.z) / square;
    const half = Math.sqrt(middle * middle + (center.x * center.x - x * x - z * z) / square);
    this.ends[0].share = middle - half;
    this.ends[1].share = middle + half;
    return this.measureEnds(this.vector.set(0, Math.sign(nearest.normal.y), 0));
  }

  private findOnSide(): boolean {
    const { vector: uphill, ends } = this;
    const { wire, nearest } = this.wirePath;
    const { crests } = this.round.outline;
    const outward = outwardOf(nearest.normal, this.outward);
    for (let i = 1; i < crests.length; i++) {
      const { from: normal } = crests[i];
      const rise = uphill.set(-normal.y * outward.x, normal.x, -normal.y * outward.z).dot(wire.span);
      const tilt = normal.x * outward.dot(wire.span) + normal.y * wire.span.y - wire.flare;
      if (Math.abs(tilt) > NEARLY_ALONG * Math.abs(rise) || 2 * rise * rise < wire.span.lengthSquared()) continue;
      for (let end = 0; end < 2; end++) {
        const rim = crests[i - 1 + end].pointAt(normal, outward, ends[end].point).subtract(wire.offset);
        ends[end].share = rim.heightOver(wire.tail, uphill) / rise;
      }
      if (this.measureEnds(normal)) return true;
    }
    return false;
  }

  /** Just at a rim the outline has no one normal, so the ends take that of the face, given in the half-plane. */
  private measureEnds(normal: Vec3): boolean {
    const { ends, outward } = this;
    const { wire } = this.wirePath;
    const { outline } = this.round;
    for (let i = 0; i < 2; i++) {
      const end = wire.sample(outline, Math.max(0, Math.min(ends[i].share, 1)), ends[i]);
      outwardOf(end.point, outward);
      end.normal.set(normal.x * outward.x, normal.y, normal.x * outward.z);
      end.gap = end.point.dot(end.normal) - outline.reach(end.normal) - wire.radius - end.share * wire.flare;
    }
    return Math.abs(ends[0].share - ends[1].share) * wire.span.length() > this.round.query.slop;
  }
}
