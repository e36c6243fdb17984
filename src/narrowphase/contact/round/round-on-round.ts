import { flatten } from '../../../csg/shapes/revolved.js';
import { cosineOfTurns, sineOfTurns } from '../../../math/circle.js';
import { Vec3 } from '../../../math/vec3.js';
import { facingSlack } from '../feature-side.js';
import { LineEnds, NEARLY_ALONG } from './line-ends.js';
import type { Crest, Outline } from './outline.js';
import type { RoundFrame } from './round-frame.js';
import { isInterior, Sample, type Wire } from './wire.js';
import type { WirePath } from './wire-path.js';

const ARCS = 12;
/** Unit vectors around the y axis; the last is the first again. */
const COMPASS = Array.from({ length: ARCS + 1 }, (_, i) => new Vec3(cosineOfTurns(i / ARCS), 0, sineOfTurns(i / ARCS)));
/** Radians below which the gap along a rim counts as level. */
const LEVEL = 1e-4;

/** The springs between a round body and the crests and sides of a round partner. */
export class RoundOnRound {
  private readonly samples = COMPASS.map(() => new Sample());
  private readonly lineEnds: LineEnds;
  private readonly hub = new Vec3();
  private readonly axis = new Vec3();
  private readonly first = new Vec3();
  private readonly second = new Vec3();

  constructor(
    private readonly round: RoundFrame,
    private readonly wirePath: WirePath,
  ) {
    this.lineEnds = new LineEnds(round, wirePath);
  }

  findCrests(partner: Outline): void {
    const { round, wirePath, hub, first } = this;
    const { outline, motion, query } = round;
    round.partner.rotation.column(1, this.axis);
    for (let i = 0; i < partner.crests.length && !round.needsMeshes; i++) {
      const crest = partner.crests[i];
      round.partner.apply(hub.set(0, crest.center.y, 0), hub);
      const reach = crest.center.x * (1 + motion.angle) + crest.radius + motion.shiftAt(hub, first).length();
      if (outline.measure(hub, first) > reach + query.margin) continue;
      wirePath.wire.set(hub, hub, crest.radius);
      if (crest.center.x > 0) this.findRing(crest);
      else this.tryWire(crest);
    }
  }

  /** A straight side is what the balls that fit it, all along the axis, have in common. */
  findSides({ crests }: Outline): void {
    const { wirePath, first, second } = this;
    const { wire } = wirePath;
    const { partner } = this.round;
    for (let i = 1; i < crests.length; i++) {
      const { from: normal } = crests[i];
      const lowRadius = inscribe(crests[i - 1], normal, first);
      const highRadius = inscribe(crests[i], normal, second);
      if (first.y === second.y) continue;
      wire.set(partner.apply(first, first), partner.apply(second, second), lowRadius).flare = highRadius - lowRadius;
      this.trySide();
    }
  }

  /** The balls at the ends stick out of the solid, so they count only where the side lies along the round body. */
  private trySide(): void {
    const { wirePath, lineEnds, round } = this;
    const { wire, nearest } = wirePath;
    wirePath.start();
    if (isInterior(nearest) && nearest.gap < -round.deepest) round.needsMeshes = true;
    if (!wirePath.follow()) return;
    if (isInterior(nearest)) wirePath.addSpring(nearest);
    if (!lineEnds.find()) return;
    for (const end of lineEnds.ends) {
      const tilt = end.normal.dot(wire.span) - wire.flare;
      if (end.gap < -round.deepest) round.needsMeshes = true;
      else if (Math.abs(tilt) < NEARLY_ALONG * wire.span.length()) wirePath.addSpring(end);
    }
  }

  /** Wherever the gap stops falling. */
  private findRing(crest: Crest): void {
    const { samples, round } = this;
    for (let i = 0; i < ARCS; i++) this.loadArc(crest, i).sample(round.outline, 0, samples[i]);
    const level = LEVEL * crest.center.x;
    for (let i = 0; i < ARCS; i++) {
      if (samples[i].gap < -round.deepest) round.needsMeshes = true;
      if (samples[i].slope >= -level || samples[(i + 1) % ARCS].slope < -level) continue;
      this.loadArc(crest, i);
      this.tryWire(crest);
    }
    if (this.axis.y * this.axis.y < 1 - NEARLY_ALONG * NEARLY_ALONG) return;
    if (crest.from.y === -1) this.standOnCap(crest, Math.sign(this.axis.y));
    if (crest.to.y === 1) this.standOnCap(crest, -Math.sign(this.axis.y));
  }

  /** A ring that lies flat on the top end, or with `sense` -1 on the bottom one, is carried all round. */
  private standOnCap({ radius }: Crest, sense: number): void {
    const { round, first: point, second: normal } = this;
    const cap = round.outline.crests[sense < 0 ? 0 : round.outline.crests.length - 1];
    const rim = cap.center.x + round.query.slop / 4;
    normal.set(0, sense, 0);
    for (let i = 0; i < ARCS; i++) {
      const gap = sense * (point.copy(this.samples[i].point).y - cap.center.y) - cap.radius - radius;
      point.y = cap.center.y + sense * cap.radius;
      if (gap > -round.deepest && point.x * point.x + point.z * point.z < rim * rim)
        round.addSpring(point, normal, gap);
    }
  }

  private tryWire(crest: Crest): void {
    const { wirePath } = this;
    if (!wirePath.begin() || !wirePath.follow()) return;
    if (this.isFacing(crest, wirePath.nearest)) wirePath.addSpring(wirePath.nearest);
  }

  private loadArc({ center, radius }: Crest, index: number): Wire {
    const { hub, first, second } = this;
    const { rotation } = this.round.partner;
    rotation.apply(COMPASS[index], first).scale(center.x).add(hub);
    rotation
      .apply(COMPASS[index + 1], second)
      .scale(center.x)
      .add(hub);
    const wire = this.wirePath.wire.set(first, second, radius);
    wire.hub.copy(hub);
    wire.bend = center.x;
    return wire;
  }

  /** Whether the partner's own normal there can be the opposite of the sample's. */
  private isFacing(crest: Crest, { point, normal }: Sample): boolean {
    const { first: flat, second: arm } = this;
    const slack = facingSlack(this.round.motion);
    arm.difference(point, this.hub).subtract(this.wirePath.wire.offset);
    if (crest.center.x > 0 && arm.dot(normal) > slack * crest.center.x) return false;
    flatten(this.round.partner.rotation.applyTransposed(normal, flat).negate(), flat);
    return crest.nearestTo(flat).dot(flat) > 1 - (slack * slack) / 2;
  }
}

/** The ball on the axis that touches a side where it meets a crest: writes its centre and returns its radius. */
function inscribe({ center, radius }: Crest, normal: Vec3, out: Vec3): number {
  const depth = center.x / normal.x;
  out.set(0, center.y - depth * normal.y, 0);
  return depth + radius;
}
