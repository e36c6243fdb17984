import type { Vec3 } from '../../../math/vec3.js';
import { HalfLattice, mapAxes } from '../fourier/half-lattice.js';
import type { TriangleSoup } from '../fourier/triangle-soup.js';

/**
 * The spline is the cubic B-spline plus this share of its second derivative, with which the shape's ghosts on either
 * side nearly cancel.
 */
export const SPLINE_BEND = 1 / 42;

/**
 * The symmetric filter, from its middle outward, that turns samples into the spline's coefficients: a least-squares fit
 * to the reciprocal of the spline's transform, over the half of the period that the shape fills.
 */
export const SPLINE_FILTER = [1.9470242, -0.6111052, 0.169606, -0.0364635, 0.0044506] as const;

/** Nodes that the spline reaches beyond the band. */
const SPLINE_REACH = 2;
/** Keeps the rim of the samples, where the filter runs out of them, away from the long waves of a flat shape. */
const LEAST_RADIUS = 6;

/**
 * The plan of a shape's baked form factor: a spline through samples on a grid, from which F can be read in any
 * direction. The grid is finer than the shape's extent asks for, by `oversampling`; the error falls as its fourth power.
 */
export class Spectrum {
  readonly kind = 'spectrum';
  /** In metres. Along each axis, the grid's step is 2π over it. */
  readonly period: Vec3;
  /** The grid runs from `-reach` to `reach` on each axis, x fastest. */
  readonly reach: Vec3;
  readonly strideY: number;
  readonly strideZ: number;
  readonly cellCount: number;
  private readonly radii: Vec3;

  /** `makeSoup` gives a fresh copy of the shape, which lies within `halfSize` of `center`. `band` is in rad/m. */
  constructor(
    private readonly makeSoup: () => TriangleSoup,
    private readonly center: Vec3,
    halfSize: Vec3,
    band: number,
    oversampling = 2,
  ) {
    const wavelength = (2 * Math.PI) / band;
    this.period = mapAxes(halfSize, (half) => Math.max(2 * oversampling * half, LEAST_RADIUS * wavelength));
    this.radii = mapAxes(this.period, (period) => period / wavelength + SPLINE_REACH);
    this.reach = mapAxes(this.radii, (radius) => Math.floor(radius) + 1);
    this.strideY = 2 * this.reach.x + 1;
    this.strideZ = this.strideY * (2 * this.reach.y + 1);
    this.cellCount = this.strideZ * (2 * this.reach.z + 1);
  }

  get bytes(): number {
    return 8 * this.cellCount;
  }

  /** The cell of k = 0. The cells of k and -k lie equally far to either side. */
  get middle(): number {
    return (this.cellCount - 1) / 2;
  }

  /** The nodes to sample. Their weights turn Fourier coefficients into values of F. */
  lattice(): HalfLattice {
    const { x, y, z } = this.period;
    return new HalfLattice(this.radii, () => x * y * z);
  }

  soup(): TriangleSoup {
    return this.makeSoup().toAngles(this.center, this.period);
  }
}
