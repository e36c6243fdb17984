import { Aabb } from '../../../math/aabb.js';
import { Triangle } from '../../../math/triangle.js';
import { Vec3 } from '../../../math/vec3.js';
import { gaussLegendre, type LineRule } from '../../../math/gauss-legendre.js';
import type { HalfLattice } from '../fourier/half-lattice.js';
import { sinc } from '../fourier/transforms.js';
import type { TriangleSoup } from '../fourier/triangle-soup.js';

/** Cells to the shortest wave. The cubic spline's first alias is then 1% at the band's edge, and falls as k⁴. */
const CELLS_PER_WAVE = 4;
/** Radians of the shortest wave's phase to each Gauss point along a triangle. */
const PHASE_PER_POINT = 2.5;

/** One axis of the grid. */
class Axis {
  readonly length: number;
  /** The cubic B-spline's weights for the four cells from the one that `weigh` returned. */
  readonly weights = new Float64Array(4);
  /** exp(i·k·x) at each cell over the spline's transform, for k from `-reach` to `reach`. */
  readonly cos: Float64Array;
  readonly sin: Float64Array;
  private readonly step: number;
  private readonly start: number;

  constructor(
    readonly reach: number,
    low: number,
    high: number,
  ) {
    const step = (this.step = (2 * Math.PI) / (CELLS_PER_WAVE * (reach + 1)));
    const start = (this.start = low - 1.5 * step);
    const length = (this.length = Math.ceil((high - low) / step) + 5);
    const waves = (wave: (angle: number) => number): Float64Array =>
      new Float64Array((2 * reach + 1) * length).map((_, at) => {
        const k = Math.floor(at / length) - reach;
        return wave(k * (start + (at % length) * step)) / sinc((k * step) / 2) ** 4;
      });
    this.cos = waves(Math.cos);
    this.sin = waves(Math.sin);
  }

  /** Where the waves of `k` start. */
  wavesOf(k: number): number {
    return (k + this.reach) * this.length;
  }

  weigh(x: number): number {
    const place = (x - this.start) / this.step;
    const cell = Math.floor(place);
    const t = place - cell;
    const s = 1 - t;
    this.weights[0] = (s * s * s) / 6;
    this.weights[1] = 2 / 3 + t * t * (t / 2 - 1);
    this.weights[2] = 2 / 3 + s * s * (s / 2 - 1);
    this.weights[3] = (t * t * t) / 6;
    return cell - 1;
  }
}

/**
 * The flux of k·exp(i k·x) through a soup of many triangles, at a cost that adds their number to the nodes' instead of
 * multiplying the two: their area vectors are spread on a grid, which is transformed one axis at a time.
 */
export class GridFlux {
  private readonly x: Axis;
  private readonly y: Axis;
  private readonly z: Axis;
  /** An area vector to a cell, x fastest. */
  private readonly grid: Float64Array;
  private readonly rules: LineRule[] = [];
  private readonly normal = new Vec3();
  private readonly point = new Vec3();

  constructor(
    private readonly lattice: HalfLattice,
    soup: TriangleSoup,
  ) {
    const bounds = new Aabb();
    for (let corner = 0; corner < 3 * soup.count; corner++) bounds.include(this.point.load(soup.corners, corner));
    [this.x, this.y, this.z] = [0, 1, 2].map(
      (axis) =>
        new Axis(Math.floor(lattice.radii.component(axis)), bounds.min.component(axis), bounds.max.component(axis)),
    );
    this.grid = new Float64Array(3 * this.x.length * this.y.length * this.z.length);
    const triangle = new Triangle();
    for (let index = 0; index < soup.count; index++) this.spreadTriangle(soup.triangle(index, triangle));
  }

  /** Writes a complex pair to a node. */
  transform(flux: Float64Array): void {
    const { x: axisX, y: axisY, z: axisZ, grid } = this;
    const [planeRe, planeIm] = [0, 1].map(() => new Float64Array(3 * axisX.length * axisY.length));
    const [lineRe, lineIm] = [0, 1].map(() => new Float64Array(3 * axisX.length));
    let planeZ = -1;
    for (const { y, z, reach, first } of this.lattice.rows) {
      if (z !== planeZ) {
        planeZ = z;
        addSlices(grid, axisZ, z, planeRe.fill(0), planeIm.fill(0), 1);
      }
      addSlices(planeRe, axisY, y, lineRe.fill(0), lineIm.fill(0), 1);
      addSlices(planeIm, axisY, y, lineIm, lineRe, -1);
      for (let x = -reach, at = 2 * first; x <= reach; x++, at += 2) {
        let re = 0;
        let im = 0;
        for (let cell = 0, wave = axisX.wavesOf(x); cell < lineRe.length; cell += 3, wave++) {
          const facingRe = x * lineRe[cell] + y * lineRe[cell + 1] + z * lineRe[cell + 2];
          const facingIm = x * lineIm[cell] + y * lineIm[cell + 1] + z * lineIm[cell + 2];
          re += facingRe * axisX.cos[wave] - facingIm * axisX.sin[wave];
          im += facingRe * axisX.sin[wave] + facingIm * axisX.cos[wave];
        }
        flux[at] = re;
        flux[at + 1] = im;
      }
    }
  }

  /** By Gauss points on lines parallel to its shortest edge, so that a sliver needs few. */
  private spreadTriangle(triangle: Triangle): void {
    const { normal, point } = this;
    if (triangle.areaNormal(normal).lengthSquared() === 0) return;
    const phases = [0, 1, 2].map((corner) =>
      this.phaseAlong(triangle.corner((corner + 1) % 3), triangle.corner((corner + 2) % 3)),
    );
    const shortest = Math.min(...phases);
    const apex = phases.indexOf(shortest);
    for (const [along, weightAlong] of this.ruleFor(Math.max(...phases))) {
      for (const [across, weightAcross] of this.ruleFor(along * shortest)) {
        point.lerp(triangle.corner((apex + 1) % 3), triangle.corner((apex + 2) % 3), across);
        this.spread(point.lerp(triangle.corner(apex), point, along), along * weightAlong * weightAcross);
      }
    }
  }

  /** The most by which any node's phase differs between two points. */
  private phaseAlong(from: Vec3, to: Vec3): number {
    const { x, y, z } = this.lattice.radii;
    return this.point.set(x * (to.x - from.x), y * (to.y - from.y), z * (to.z - from.z)).length();
  }

  private ruleFor(phase: number): LineRule {
    const count = Math.ceil(phase / PHASE_PER_POINT) + 1;
    return (this.rules[count] ??= gaussLegendre(count));
  }

  private spread(point: Vec3, share: number): void {
    const { x, y, z, grid, normal } = this;
    const firstX = x.weigh(point.x);
    const firstY = y.weigh(point.y);
    const firstZ = z.weigh(point.z);
    for (let layer = 0; layer < 4; layer++) {
      for (let row = 0; row < 4; row++) {
        const rowShare = share * z.weights[layer] * y.weights[row];
        let at = 3 * (firstX + x.length * (firstY + row + y.length * (firstZ + layer)));
        for (let cell = 0; cell < 4; cell++, at += 3) {
          const weight = rowShare * x.weights[cell];
          grid[at] += weight * normal.x;
          grid[at + 1] += weight * normal.y;
          grid[at + 2] += weight * normal.z;
        }
      }
    }
  }
}

/** Adds up the slices of `values` across an axis, each times the cosine of its wave and times `sign` times its sine. */
function addSlices(
  values: Float64Array,
  axis: Axis,
  k: number,
  withCos: Float64Array,
  withSin: Float64Array,
  sign: number,
): void {
  const { length } = withCos;
  for (let slice = 0, at = 0; slice < axis.length; slice++) {
    const cos = axis.cos[axis.wavesOf(k) + slice];
    const sin = sign * axis.sin[axis.wavesOf(k) + slice];
    for (let index = 0; index < length; index++, at++) {
      withCos[index] += cos * values[at];
      withSin[index] += sin * values[at];
    }
  }
}
