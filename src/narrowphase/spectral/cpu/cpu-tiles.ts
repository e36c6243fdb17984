import type { Pool } from '../../../math/buffers.js';
import { Vec3 } from '../../../math/vec3.js';
import { BakeCache } from '../bake-cache.js';
import type { Reading } from '../contact/reading.js';
import {
  beadTransform,
  ENTRY_SIZE,
  octantNodes,
  type Tile,
  TILE_BUDGET,
  TILE_BYTES,
  TILE_NODES,
  TILE_RADIUS_SQUARED,
  TILE_REACH,
} from '../contact/tile.js';
import { HalfLattice } from '../fourier/half-lattice.js';
import { LatticeBaker } from './lattice-baker.js';
import { Powers } from './waves.js';

const ROWS_ACROSS = TILE_REACH + 1;

/** Takes the entries between beads and tiles on the CPU. */
export class CpuTiles {
  readonly baked = new BakeCache<object, Float32Array>(TILE_BUDGET);
  private readonly lattice: HalfLattice;
  private readonly baker: LatticeBaker;
  /** For the row at y and z, its first node and its number of nodes. */
  private readonly rowFirst = new Int32Array(ROWS_ACROSS ** 2);
  private readonly rowLength = new Int32Array(ROWS_ACROSS ** 2);
  private readonly wavesX = new Powers(TILE_REACH);
  private readonly wavesY = new Powers(TILE_REACH);
  private readonly wavesZ = new Powers(TILE_REACH);
  private readonly entry = new Float64Array(ENTRY_SIZE);

  constructor() {
    const radii = new Vec3(1, 1, 1).scale(Math.sqrt(TILE_RADIUS_SQUARED));
    this.lattice = new HalfLattice(radii, (copies, lengthSquared) => copies * beadTransform(lengthSquared));
    this.baker = new LatticeBaker(this.lattice);
    octantNodes().forEach(([x, y, z], node) => {
      if (x === 0) this.rowFirst[y + ROWS_ACROSS * z] = node;
      this.rowLength[y + ROWS_ACROSS * z]++;
    });
  }

  read(readings: Pool<Reading>): void {
    this.baked.nextRound();
    for (let index = 0; index < readings.count; index++) {
      const reading = readings.at(index);
      const { tile } = reading;
      this.multiply(this.baked.get(tile.key) ?? this.baked.add(tile.key, this.bake(tile), TILE_BYTES), reading);
      reading.settle(this.entry, 0);
    }
  }

  /** Expands re·cos(k·x) + im·sin(k·x) into products along the axes. */
  private bake(tile: Tile): Float32Array {
    const values = this.baker.bake(tile.soup());
    const folded = new Float32Array(8 * TILE_NODES);
    for (const { y, z, reach, first } of this.lattice.rows) {
      const signY = Math.sign(y);
      for (let x = -reach, node = first; x <= reach; x++, node++) {
        const signX = Math.sign(x);
        const re = values[2 * node];
        const im = values[2 * node + 1];
        const at = 8 * (this.rowFirst[Math.abs(y) + ROWS_ACROSS * z] + Math.abs(x));
        folded[at] += re;
        folded[at + 0b001] += im;
        folded[at + 0b010] += signY * im;
        folded[at + 0b011] -= signY * re;
        folded[at + 0b100] += signX * im;
        folded[at + 0b101] -= signX * re;
        folded[at + 0b110] -= signX * signY * re;
        folded[at + 0b111] -= signX * signY * im;
      }
    }
    return folded;
  }

  /** Sums the series and its derivatives, one axis at a time. Names spell cos and sin of (x,) y and z. */
  private multiply(folded: Float32Array, { angles, tile: { axes } }: Reading): void {
    const { wavesX, wavesY, wavesZ, rowFirst, rowLength, entry } = this;
    const { re: cosX, im: sinX } = wavesX.raise(angles.x);
    const { re: cosY, im: sinY } = wavesY.raise(angles.y);
    const { re: cosZ, im: sinZ } = wavesZ.raise(angles.z);
    const lastY = axes & 2 ? TILE_REACH : 0;
    const lastZ = axes & 4 ? TILE_REACH : 0;
    entry[0] = entry[1] = entry[2] = entry[3] = entry[4] = 0;
    for (let z = 0; z <= lastZ; z++) {
      for (let y = 0, row = ROWS_ACROSS * z; y <= lastY && rowLength[row] > 0; y++, row++) {
        const length = axes & 1 ? rowLength[row] : 1;
        const cy = cosY[TILE_REACH + y];
        const sy = sinY[TILE_REACH + y];
        const cz = cosZ[TILE_REACH + z];
        const sz = sinZ[TILE_REACH + z];
        // prettier-ignore
        const waveCc = cy * cz, waveCs = cy * sz, waveSc = sy * cz, waveSs = sy * sz;
        // prettier-ignore
        let cc = 0, cs = 0, sc = 0, ss = 0, byX = 0, twiceByX = 0;
        for (let x = 0, at = 8 * rowFirst[row]; x < length; x++, at += 8) {
          const cos = cosX[TILE_REACH + x];
          const sin = sinX[TILE_REACH + x];
          // prettier-ignore
          const ccc = folded[at], ccs = folded[at + 1], csc = folded[at + 2], css = folded[at + 3];
          // prettier-ignore
          const scc = folded[at + 4], scs = folded[at + 5], ssc = folded[at + 6], sss = folded[at + 7];
          cc += ccc * cos + scc * sin;
          cs += ccs * cos + scs * sin;
          sc += csc * cos + ssc * sin;
          ss += css * cos + sss * sin;
          const withCos = ccc * waveCc + ccs * waveCs + csc * waveSc + css * waveSs;
          const withSin = scc * waveCc + scs * waveCs + ssc * waveSc + sss * waveSs;
          byX += x * (withSin * cos - withCos * sin);
          twiceByX -= x * x * (withCos * cos + withSin * sin);
        }
        const sum = cc * waveCc + cs * waveCs + sc * waveSc + ss * waveSs;
        entry[0] += sum;
        entry[1] += byX;
        entry[2] += y * (sc * waveCc + ss * waveCs - cc * waveSc - cs * waveSs);
        entry[3] += z * (cs * waveCc - cc * waveCs + ss * waveSc - sc * waveSs);
        entry[4] += twiceByX - (y * y + z * z) * sum;
      }
    }
  }
}
