import type { Complex } from '../../../math/complex.js';
import type { Vec3 } from '../../../math/vec3.js';
import { type Spectrum, SPLINE_BEND, SPLINE_FILTER } from '../table/spectrum.js';
import { LatticeBaker } from './lattice-baker.js';

/** A baked spectrum, which gives F at any k within its band. */
export class Spline {
  /** A complex pair to a cell. */
  private readonly cells: Float32Array;
  private readonly weightsY = new Float64Array(4);
  private readonly weightsZ = new Float64Array(4);
  /** Not the spectrum itself, which would keep its mesh alive. */
  private readonly period: Vec3;
  private readonly strideY: number;
  private readonly strideZ: number;
  private readonly middle: number;

  constructor(spectrum: Spectrum) {
    ({ period: this.period, strideY: this.strideY, strideZ: this.strideZ, middle: this.middle } = spectrum);
    const { reach, strideY, strideZ } = spectrum;
    this.cells = filter(filter(filter(sample(spectrum), 1, reach.x), strideY, reach.y), strideZ, reach.z);
  }

  at(k: Vec3, out: Complex): Complex {
    const { cells, period, strideY, strideZ, weightsY, weightsZ } = this;
    const x = (k.x * period.x) / (2 * Math.PI);
    const y = (k.y * period.y) / (2 * Math.PI);
    const z = (k.z * period.z) / (2 * Math.PI);
    const cellX = Math.floor(x);
    const cellY = Math.floor(y);
    const cellZ = Math.floor(z);
    const w0 = outerWeight(1 - x + cellX);
    const w1 = innerWeight(x - cellX);
    const w2 = innerWeight(1 - x + cellX);
    const w3 = outerWeight(x - cellX);
    weigh(y - cellY, weightsY);
    weigh(z - cellZ, weightsZ);

    const corner = (this.middle + cellX - 1 + (cellY - 1) * strideY + (cellZ - 1) * strideZ) | 0;
    let re = 0;
    let im = 0;
    for (let layer = 0; layer < 4; layer++) {
      for (let row = 0; row < 4; row++) {
        const at = 2 * (corner + row * strideY + layer * strideZ);
        const weight = weightsY[row] * weightsZ[layer];
        re += weight * (w0 * cells[at] + w1 * cells[at + 2] + w2 * cells[at + 4] + w3 * cells[at + 6]);
        im += weight * (w0 * cells[at + 1] + w1 * cells[at + 3] + w2 * cells[at + 5] + w3 * cells[at + 7]);
      }
    }
    return out.set(re, im);
  }
}

/** The weight of a cell that is `t` away, for t up to 1. */
function innerWeight(t: number): number {
  return 2 / 3 + t * t * (t / 2 - 1) + SPLINE_BEND * (3 * t - 2);
}

/** The weight of a cell that is 2 - `t` away. */
function outerWeight(t: number): number {
  return t * ((t * t) / 6 + SPLINE_BEND);
}

function weigh(t: number, weights: Float64Array): void {
  weights[0] = outerWeight(1 - t);
  weights[1] = innerWeight(t);
  weights[2] = innerWeight(1 - t);
  weights[3] = outerWeight(t);
}

/** F in each cell of the band, and zero beyond. */
function sample(spectrum: Spectrum): Float32Array {
  const { middle, strideY, strideZ } = spectrum;
  const lattice = spectrum.lattice();
  const values = new LatticeBaker(lattice).bake(spectrum.soup());
  const cells = new Float32Array(2 * spectrum.cellCount);
  for (const { y, z, reach, first } of lattice.rows) {
    for (let x = -reach, node = first; x <= reach; x++, node++) {
      const offset = x + y * strideY + z * strideZ;
      cells[2 * (middle - offset)] = cells[2 * (middle + offset)] = values[2 * node];
      cells[2 * (middle - offset) + 1] = -values[2 * node + 1];
      cells[2 * (middle + offset) + 1] = values[2 * node + 1];
    }
  }
  return cells;
}

/** Runs the spline's filter along the axis whose cells are `stride` apart. */
function filter(cells: Float32Array, stride: number, reach: number): Float32Array {
  const filtered = new Float32Array(cells.length);
  const length = 2 * reach + 1;
  for (let at = 0; at < cells.length; at++) {
    const along = Math.floor((at >> 1) / stride) % length;
    let sum = SPLINE_FILTER[0] * cells[at];
    for (let tap = 1; tap < SPLINE_FILTER.length; tap++) {
      if (along - tap >= 0) sum += SPLINE_FILTER[tap] * cells[at - 2 * tap * stride];
      if (along + tap < length) sum += SPLINE_FILTER[tap] * cells[at + 2 * tap * stride];
    }
    filtered[at] = sum;
  }
  return filtered;
}
