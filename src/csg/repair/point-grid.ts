import { Vec3 } from '../../math/vec3.js';

/** Cells are this many reaches wide, so that most searches look into one or two. */
const CELL_REACHES = 8;

/** Finds the vertices within a fixed reach of a point. It is built several times faster than a tree. */
export class PointGrid {
  private readonly width: number;
  private readonly firstInSlot: Int32Array;
  private readonly nextInSlot: Int32Array;
  private readonly point = new Vec3();

  constructor(
    positions: Float64Array,
    private readonly vertices: number[],
    private readonly reach: number,
  ) {
    this.width = CELL_REACHES * reach;
    this.firstInSlot = new Int32Array(2 ** Math.ceil(Math.log2(2 * vertices.length + 2))).fill(-1);
    this.nextInSlot = new Int32Array(vertices.length);
    vertices.forEach((vertex, item) => {
      const { x, y, z } = this.point.load(positions, vertex);
      const slot = this.slotOf(this.cellOf(x), this.cellOf(y), this.cellOf(z));
      this.nextInSlot[item] = this.firstInSlot[slot];
      this.firstInSlot[slot] = item;
    });
  }

  /** Visits all that are within reach, and some others. */
  near({ x, y, z }: Vec3, visit: (vertex: number) => void): void {
    const { reach, firstInSlot, nextInSlot, vertices } = this;
    const [i0, j0, k0] = [this.cellOf(x - reach), this.cellOf(y - reach), this.cellOf(z - reach)];
    const [di, dj, dk] = [this.cellOf(x + reach) - i0, this.cellOf(y + reach) - j0, this.cellOf(z + reach) - k0];
    for (let i = 0; i <= di; i++) {
      for (let j = 0; j <= dj; j++) {
        for (let k = 0; k <= dk; k++) {
          const slot = this.slotOf(i0 + i, j0 + j, k0 + k);
          for (let item = firstInSlot[slot]; item >= 0; item = nextInSlot[item]) visit(vertices[item]);
        }
      }
    }
  }

  /** The offset keeps round coordinates, which are common, off the cells' walls. */
  private cellOf(coordinate: number): number {
    return Math.floor(coordinate / this.width + Math.SQRT2);
  }

  private slotOf(i: number, j: number, k: number): number {
    const hash = Math.imul(i, 0x9e3779b1) ^ Math.imul(j, 0x85ebca6b) ^ Math.imul(k, 0xc2b2ae35);
    return (hash ^ (hash >>> 15)) & (this.firstInSlot.length - 1);
  }
}
