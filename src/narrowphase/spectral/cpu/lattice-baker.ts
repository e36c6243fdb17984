import { Complex } from '../../../math/complex.js';
import { DISTINCT_PHASES } from '../../../math/tolerances.js';
import { Triangle } from '../../../math/triangle.js';
import { Vec3 } from '../../../math/vec3.js';
import type { HalfLattice, LatticeRow } from '../fourier/half-lattice.js';
import { triangleMean } from '../fourier/transforms.js';
import type { TriangleSoup } from '../fourier/triangle-soup.js';
import { GridFlux } from './grid-flux.js';
import { Waves } from './waves.js';

/** Above this many triangles, a grid is faster than their closed forms. */
const MOST_SUMMED = 400;

/** Transforms soups at all the nodes of one lattice, with no sine or cosine in the inner loop. */
export class LatticeBaker {
  /** For each node, the flux of k·exp(i k·x) through the triangles so far. */
  private readonly flux: Float64Array;
  private readonly wavesA: Waves;
  private readonly wavesB: Waves;
  private readonly wavesC: Waves;
  private readonly triangle = new Triangle();
  private readonly normal = new Vec3();
  private readonly wave = new Complex();

  constructor(private readonly lattice: HalfLattice) {
    this.flux = new Float64Array(2 * lattice.count);
    this.wavesA = new Waves(lattice.reach);
    this.wavesB = new Waves(lattice.reach);
    this.wavesC = new Waves(lattice.reach);
  }

  /** The Fourier coefficients of a soup that is given in angles, as complex pairs, each times its node's weight. */
  bake(soup: TriangleSoup): Float32Array {
    const { lattice, flux, triangle, normal } = this;
    flux.fill(0);
    const isSummed = soup.count <= MOST_SUMMED;
    if (!isSummed) new GridFlux(lattice, soup).transform(flux);
    let volume = 0;
    for (let index = 0; index < soup.count; index++) {
      if (soup.triangle(index, triangle).areaNormal(normal).lengthSquared() === 0) continue;
      volume += triangle.a.dot(normal) / 6;
      if (!isSummed) continue;
      this.wavesA.moveTo(triangle.a);
      this.wavesB.moveTo(triangle.b);
      this.wavesC.moveTo(triangle.c);
      for (const row of lattice.rows) this.addRow(row);
    }

    const coefficients = new Float32Array(2 * lattice.count);
    for (const { y, z, reach, first } of lattice.rows) {
      for (let x = -reach, node = first; x <= reach; x++, node++) {
        const weight = lattice.weight(node) / (2 * Math.PI) ** 3;
        const lengthSquared = x * x + y * y + z * z;
        coefficients[2 * node] = weight * (lengthSquared === 0 ? volume : flux[2 * node + 1] / lengthSquared);
        coefficients[2 * node + 1] = lengthSquared === 0 ? 0 : (-weight * flux[2 * node]) / lengthSquared;
      }
    }
    return coefficients;
  }

  /**
   * Where the corners have distinct phases a, b and c, the triangle's mean wave is
   * 2·((b - c)·exp(ia) + (c - a)·exp(ib) + (a - b)·exp(ic)) / ((a - b)(b - c)(c - a)).
   */
  private addRow(row: LatticeRow): void {
    const { flux, normal, wave, wavesA, wavesB, wavesC } = this;
    const { y, z, reach } = row;
    const { re: rowReA, im: rowImA } = wavesA.ofRow(row, wave);
    const { re: rowReB, im: rowImB } = wavesB.ofRow(row, wave);
    const { re: rowReC, im: rowImC } = wavesC.ofRow(row, wave);
    const { re: reA, im: imA } = wavesA.x;
    const { re: reB, im: imB } = wavesB.x;
    const { re: reC, im: imC } = wavesC.x;
    const { a: cornerA, b: cornerB, c: cornerC } = this.triangle;
    const slopeA = cornerA.x;
    const slopeB = cornerB.x;
    const slopeC = cornerC.x;
    const slopeFacing = normal.x;
    const rowA = y * cornerA.y + z * cornerA.z;
    const rowB = y * cornerB.y + z * cornerB.z;
    const rowC = y * cornerC.y + z * cornerC.z;
    const rowFacing = y * normal.y + z * normal.z;

    for (let x = -reach, i = wavesA.reach - reach, at = 2 * row.first; x <= reach; x++, i++, at += 2) {
      const facing = rowFacing + x * slopeFacing;
      if (facing === 0) continue;
      const a = rowA + x * slopeA;
      const b = rowB + x * slopeB;
      const c = rowC + x * slopeC;
      const gaps = (a - b) * (b - c) * (c - a);
      if (Math.abs(gaps) < DISTINCT_PHASES) {
        triangleMean(a, b, c, wave);
        flux[at] += (wave.re * facing) / 2;
        flux[at + 1] += (wave.im * facing) / 2;
        continue;
      }
      const scale = facing / gaps;
      const re =
        (b - c) * (rowReA * reA[i] - rowImA * imA[i]) +
        (c - a) * (rowReB * reB[i] - rowImB * imB[i]) +
        (a - b) * (rowReC * reC[i] - rowImC * imC[i]);
      const im =
        (b - c) * (rowReA * imA[i] + rowImA * reA[i]) +
        (c - a) * (rowReB * imB[i] + rowImB * reB[i]) +
        (a - b) * (rowReC * imC[i] + rowImC * reC[i]);
      flux[at] += scale * re;
      flux[at + 1] += scale * im;
    }
  }
}
