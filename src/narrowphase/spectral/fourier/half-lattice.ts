import { Vec3 } from '../../../math/vec3.js';

/** The nodes (x, y, z) of a lattice with x from `-reach` to `reach`. */
export interface LatticeRow {
  readonly y: number;
  readonly z: number;
  readonly reach: number;
  /** The number of its first node. */
  readonly first: number;
}

/**
 * Half of the whole-numbered wave vectors within an ellipsoid, in rows along x. The other half follows from
 * F(-k) = conj F(k). The row through the origin comes first, and is its own mirror image.
 */
export class HalfLattice {
  readonly rows: LatticeRow[] = [];
  readonly count: number;
  /** No node has a larger coordinate. */
  readonly reach: number;
  /** Four numbers to a node: its wave vector and its weight. */
  readonly nodes: Float64Array;

  /** `weigh` gets how many nodes of the whole lattice a node stands for, and its squared length. */
  constructor(
    readonly radii: Vec3,
    weigh: (copies: number, lengthSquared: number) => number,
  ) {
    let count = 0;
    for (let z = 0; z <= radii.z; z++) {
      for (let y = z === 0 ? 0 : -Math.floor(radii.y); y <= radii.y; y++) {
        const left = 1 - (y / radii.y) ** 2 - (z / radii.z) ** 2;
        if (left < 0) continue;
        const reach = Math.floor(radii.x * Math.sqrt(left));
        this.rows.push({ y, z, reach, first: count });
        count += 2 * reach + 1;
      }
    }
    this.count = count;
    this.reach = Math.floor(Math.max(radii.x, radii.y, radii.z));
    this.nodes = new Float64Array(4 * count);
    for (const { y, z, reach, first } of this.rows) {
      for (let x = -reach, at = 4 * first; x <= reach; x++, at += 4) {
        this.nodes[at] = x;
        this.nodes[at + 1] = y;
        this.nodes[at + 2] = z;
        this.nodes[at + 3] = weigh(first === 0 ? 1 : 2, x * x + y * y + z * z);
      }
    }
  }

  weight(node: number): number {
    return this.nodes[4 * node + 3];
  }
}

/** A new vector, with `map` applied along each axis. */
export function mapAxes({ x, y, z }: Vec3, map: (value: number) => number): Vec3 {
  return new Vec3(map(x), map(y), map(z));
}
