import type { Complex } from '../../../math/complex.js';
import { Vec3 } from '../../../math/vec3.js';
import { type Spectrum, SPLINE_BEND, SPLINE_FILTER } from '../table/spectrum.js';
import { LatticeBaker } from './lattice-baker.js';

/** A baked spectrum, which gives F at any k within its band. */
export class Spline {
  /** A complex pair to a cell. */
  private readonly cells: Float32Array;
  /** Cells to a rad/m along each axis. */
  private readonly scale: Vec3;
  private readonly strideY: number;
  private readonly strideZ: number;
  private readonly middle: number;

  /** It does not keep the spectrum, which would keep its mesh alive. */
  constructor(spectrum: Spectrum) {
    const { period, reach, strideY, strideZ, middle } = spectrum;
    this.scale = new Vec3().copy(period).scale(1 / (2 * Math.PI));
    this.strideY = strideY;
    this.strideZ = strideZ;
    this.middle = middle;
    this.cells = filter(filter(filter(sample(spectrum), 1, reach.x), strideY, reach.y), strideZ, reach.z);
  }

  at(k: Vec3, out: Complex): Complex {
    const { cells, scale } = this;
    // As whole numbers, or each of the 128 reads would convert its index.
    const strideY = (2 * this.strideY) | 0;
    const strideZ = (2 * this.strideZ) | 0;
    const cellX = Math.floor(k.x * scale.x);
    const cellY = Math.floor(k.y * scale.y);
    const cellZ = Math.floor(k.z * scale.z);
    const x = k.x * scale.x - cellX;
    const y = k.y * scale.y - cellY;
    const z = k.z * scale.z - cellZ;
    // prettier-ignore
    const x0 = outerWeight(1 - x), x1 = innerWeight(x), x2 = innerWeight(1 - x), x3 = outerWeight(x);
    // prettier-ignore
    const y0 = outerWeight(1 - y), y1 = innerWeight(y), y2 = innerWeight(1 - y), y3 = outerWeight(y);
    // prettier-ignore
    const z0 = outerWeight(1 - z), z1 = innerWeight(z), z2 = innerWeight(1 - z), z3 = outerWeight(z);

    const corner = (2 * (this.middle + cellX - 1) + (cellY - 1) * strideY + (cellZ - 1) * strideZ) | 0;
    let re = 0;
    let im = 0;
    for (let layer = 0, first = corner; layer < 4; layer++, first += strideZ) {
      const weightZ = layer === 0 ? z0 : layer === 1 ? z1 : layer === 2 ? z2 : z3;
      for (let row = 0, at = first; row < 4; row++, at += strideY) {
        const weight = weightZ * (row === 0 ? y0 : row === 1 ? y1 : row === 2 ? y2 : y3);
        re += weight * (x0 * cells[at] + x1 * cells[at + 2] + x2 * cells[at + 4] + x3 * cells[at + 6]);
        im += weight * (x0 * cells[at + 1] + x1 * cells[at + 3] + x2 * cells[at + 5] + x3 * cells[at + 7]);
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
