import type { Pool } from '../../../math/buffers.js';
import { Vec3 } from '../../../math/vec3.js';
import { BakeCache } from '../bake-cache.js';
import type { Reading } from '../contact/reading.js';
import {
  beadTransform,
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
  readonly baked = new BakeCache<Tile, Float32Array>(TILE_BUDGET);
  private readonly lattice: HalfLattice;
  private readonly baker: LatticeBaker;
  /** For the row at y and z, its first node and its number of nodes. */
  private readonly rowFirst = new Int32Array(ROWS_ACROSS ** 2);
  private readonly rowLength = new Int32Array(ROWS_ACROSS ** 2);
  private readonly wavesX = new Powers(TILE_REACH);
  private readonly wavesY = new Powers(TILE_REACH);
  private readonly wavesZ = new Powers(TILE_REACH);
  private readonly entry = new Float64Array(4);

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
      this.multiply(this.baked.get(tile) ?? this.baked.add(tile, this.bake(tile), TILE_BYTES), reading);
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

  /** Sums the series and its three derivatives, one axis at a time. In a name, c and s are the cos and sin of y, then z. */
  private multiply(folded: Float32Array, { angles, tile: { axes } }: Reading): void {
    const { wavesX, wavesY, wavesZ, rowFirst, rowLength, entry } = this;
    const { re: cosX, im: sinX } = wavesX.raise(angles.x);
    const { re: cosY, im: sinY } = wavesY.raise(angles.y);
    const { re: cosZ, im: sinZ } = wavesZ.raise(angles.z);
    const lastY = axes & 2 ? TILE_REACH : 0;
    const lastZ = axes & 4 ? TILE_REACH : 0;
    entry[0] = entry[1] = entry[2] = entry[3] = 0;
    for (let z = 0; z <= lastZ; z++) {
      for (let y = 0, row = ROWS_ACROSS * z; y <= lastY && rowLength[row] > 0; y++, row++) {
        const length = axes & 1 ? rowLength[row] : 1;
        // prettier-ignore
        let cc = 0, cs = 0, sc = 0, ss = 0, ccByX = 0, csByX = 0, scByX = 0, ssByX = 0;
        for (let x = 0, at = 8 * rowFirst[row]; x < length; x++, at += 8) {
          const cos = cosX[TILE_REACH + x];
          const sin = sinX[TILE_REACH + x];
          const cosSlope = -x * sin;
          const sinSlope = x * cos;
          cc += folded[at] * cos + folded[at + 4] * sin;
          cs += folded[at + 1] * cos + folded[at + 5] * sin;
          sc += folded[at + 2] * cos + folded[at + 6] * sin;
          ss += folded[at + 3] * cos + folded[at + 7] * sin;
          ccByX += folded[at] * cosSlope + folded[at + 4] * sinSlope;
          csByX += folded[at + 1] * cosSlope + folded[at + 5] * sinSlope;
          scByX += folded[at + 2] * cosSlope + folded[at + 6] * sinSlope;
          ssByX += folded[at + 3] * cosSlope + folded[at + 7] * sinSlope;
        }
        const cy = cosY[TILE_REACH + y];
        const sy = sinY[TILE_REACH + y];
        const cz = cosZ[TILE_REACH + z];
        const sz = sinZ[TILE_REACH + z];
        entry[0] += (cc * cy + sc * sy) * cz + (cs * cy + ss * sy) * sz;
        entry[1] += (ccByX * cy + scByX * sy) * cz + (csByX * cy + ssByX * sy) * sz;
        entry[2] += y * ((sc * cy - cc * sy) * cz + (ss * cy - cs * sy) * sz);
        entry[3] += z * ((cs * cy + ss * sy) * cz - (cc * cy + sc * sy) * sz);
      }
    }
  }
}
