import { Aabb } from '../../math/aabb.js';
import { Mat3 } from '../../math/mat3.js';
import { Vec3 } from '../../math/vec3.js';

/** One connected piece of an overlap, in the frame of B. */
export class OverlapRegion {
  volume = 0;
  /** The area of its whole boundary: both sides of a thin overlap. */
  surface = 0;
  /** The part of that which is on A. */
  surfaceOfA = 0;
  /** -1 for what has passed through a sheet from behind, whose wires run the other way. */
  sense = 1;
  readonly centroid = new Vec3();
  /** ∂volume/∂(translation of A). It points from A to B, and its length is the area of the contact. */
  readonly gradient = new Vec3();
  /** The covariance of its points, in square metres. */
  readonly spread = new Mat3();
  readonly bounds = new Aabb();

  clear(): this {
    this.volume = 0;
    this.surface = this.surfaceOfA = 0;
    this.sense = 1;
    this.centroid.set(0, 0, 0);
    this.gradient.set(0, 0, 0);
    this.spread.diagonal(0, 0, 0);
    this.bounds.clear();
    return this;
  }

  invert(): void {
    this.volume = -this.volume;
    this.surfaceOfA = -this.surfaceOfA;
    this.surface += 2 * this.surfaceOfA;
    this.sense = -1;
    this.gradient.negate();
  }

  /** Its mean thickness, which is the depth of a flat contact and a third of that of a corner. */
  get thickness(): number {
    return (2 * this.volume) / this.surface;
  }
}
