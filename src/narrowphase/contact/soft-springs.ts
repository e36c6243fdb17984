import { Mat3 } from '../../math/mat3.js';
import { Vec3 } from '../../math/vec3.js';
import { capVolume } from '../exact/ball-ball-overlap.js';
import type { ExactMeasure } from '../exact/exact-measure.js';
import type { ContactQuery } from './contact-query.js';
import type { Spring } from './spring.js';

/** Gives the springs of a soft pair, which were found as if it were rigid, their areas and mean depths. */
export class SoftSprings {
  private readonly spread = new Mat3();
  private readonly mean = new Vec3();
  private readonly offset = new Vec3();

  constructor(
    private readonly query: ContactQuery,
    private readonly measure: ExactMeasure,
  ) {}

  /**
   * Springs across a gap get the area that they are about to cover. Without them a body would sink for a whole step
   * unresisted, and come back with more energy than it had.
   */
  coverFootprint(): void {
    const { springs } = this.query;
    const { spread, mean, offset } = this;
    mean.set(0, 0, 0);
    spread.diagonal(0, 0, 0);
    for (let i = 0; i < springs.count; i++) mean.addScaled(springs.at(i).point, 1 / springs.count);
    for (let i = 0; i < springs.count; i++)
      spread.addOuter(offset.difference(springs.at(i).point, mean), 1 / springs.count);
    // The corners of a rectangle deviate by half its sides, and these minors add up to the product of the two variances.
    const { xx, xy, xz, yy, yz, zz } = spread;
    const area = 4 * Math.sqrt(Math.max(xx * yy - xy * xy + xx * zz - xz * xz + yy * zz - yz * yz, 0));
    for (let i = 0; i < springs.count; i++) {
      const sinking = this.sinking(springs.at(i));
      springs.at(i).area = Math.max(area / springs.count, Math.PI * sinking * sinking);
    }
  }

  /** Each spring of a ball stands for a cap of it. Together they get the volume that is really shared. */
  fitCaps(radius: number): void {
    const { springs, frame } = this.query;
    let capsVolume = 0;
    let capCount = 0;
    let cap: Spring | undefined;
    for (let i = 0; i < springs.count; i++) {
      const spring = springs.at(i);
      spring.fill = 1 / 2;
      if (spring.depth <= 0) {
        spring.area = Math.PI * radius * Math.min(this.sinking(spring), radius);
        continue;
      }
      const height = Math.min(spring.depth, 2 * radius);
      const volume = capVolume(radius, height);
      spring.depth = volume / spring.area;
      capsVolume += volume;
      capCount++;
      cap = spring;
    }
    if (!cap || frame.b.kind === 'sheet') return;
    const regions = this.measure.measure(frame);
    if (regions.count === 0 || !(regions.at(0).volume > 0)) return;
    const { volume, gradient } = regions.at(0);
    for (let i = 0; i < springs.count; i++) if (springs.at(i).depth > 0) springs.at(i).area *= volume / capsVolume;
    if (capCount === 1 && gradient.dot(cap.normal) > cap.area / 4) cap.normal.copy(gradient).normalize();
  }

  /** How deep the spring will be at the end of the step if nothing resists. */
  private sinking({ point, normal, depth }: Spring): number {
    return Math.max(depth + this.query.motion.shiftAt(point, this.offset).dot(normal), this.query.slop);
  }
}
