import { Vec3 } from '../../../math/vec3.js';
import { Approach } from '../approach.js';
import type { RoundFrame } from './round-frame.js';
import { Sample, Wire } from './wire.js';

/** Follows a wire of the partner towards the round body. */
export class WirePath extends Approach {
  readonly wire = new Wire();
  /** Where the wire is nearest at the time in hand. */
  readonly nearest = new Sample();
  private readonly point = new Vec3();

  constructor(private readonly round: RoundFrame) {
    super(round.query);
  }

  /** Measures the wire as it is now. False if it is too deep for a spring. */
  begin(): boolean {
    const { round } = this;
    this.start();
    if (this.gap < -round.deepest) round.needsMeshes = true;
    return !round.needsMeshes;
  }

  start(): void {
    const { round, nearest } = this;
    this.time = 0;
    // A rim looks like a wall until it is the slop past a seam, however slowly it slides.
    this.shortest = round.query.slop / 100;
    this.lookAhead = 2 * round.query.slop;
    this.wire.offset.set(0, 0, 0);
    this.wire.findNearest(round.outline, nearest);
    round.motion.shiftAt(nearest.point, this.path);
    this.read();
  }

  /** Adds the spring of the plane at `sample`, which was taken at the time in hand. */
  addSpring({ point, normal, gap, share }: Sample): void {
    const { wire } = this;
    this.point.copy(point).addScaled(normal, -gap - wire.radius - share * wire.flare);
    this.round.addSpring(this.point, normal, gap - wire.offset.dot(normal));
  }

  protected look(): void {
    this.wire.offset.copy(this.path).scale(this.time);
    this.wire.findNearest(this.round.outline, this.nearest);
    this.read();
  }

  private read(): void {
    this.gap = this.nearest.gap;
    this.closing = -this.path.dot(this.nearest.normal);
  }
}
