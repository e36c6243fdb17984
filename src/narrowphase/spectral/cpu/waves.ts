import type { Complex } from '../../../math/complex.js';
import type { Vec3 } from '../../../math/vec3.js';
import type { LatticeRow } from '../fourier/half-lattice.js';

/** exp(i·n·angle) for each whole n from `-reach` to `reach`, at index `reach + n`. */
export class Powers {
  readonly re: Float64Array;
  readonly im: Float64Array;

  constructor(private readonly reach: number) {
    this.re = new Float64Array(2 * reach + 1).fill(1);
    this.im = new Float64Array(2 * reach + 1);
  }

  raise(angle: number): this {
    const { re, im, reach } = this;
    const cos = Math.cos(angle);
    const sin = Math.sin(angle);
    for (let up = reach + 1, down = reach - 1; down >= 0; up++, down--) {
      re[down] = re[up] = re[up - 1] * cos - im[up - 1] * sin;
      im[up] = re[up - 1] * sin + im[up - 1] * cos;
      im[down] = -im[up];
    }
    return this;
  }
}

/** exp(i k·point) for all the nodes k of a lattice, from three sines and cosines: it is a product over the axes. */
export class Waves {
  readonly x: Powers;
  private readonly y: Powers;
  private readonly z: Powers;

  constructor(readonly reach: number) {
    this.x = new Powers(reach);
    this.y = new Powers(reach);
    this.z = new Powers(reach);
  }

  moveTo(point: Vec3): void {
    this.x.raise(point.x);
    this.y.raise(point.y);
    this.z.raise(point.z);
  }

  /** The wave at the middle of a row, where x is 0. */
  ofRow(row: LatticeRow, out: Complex): Complex {
    const y = this.reach + row.y;
    const z = this.reach + row.z;
    return out.set(this.y.re[y], this.y.im[y]).multiply(this.z.re[z], this.z.im[z]);
  }
}
