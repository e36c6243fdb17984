import type { TriangleSoup } from '../fourier/triangle-soup.js';

// Lengths in contacts are counted in blurs: the σ of a bead's Gaussian.

/** The side of the cube in which a tile is read, in blurs. */
export const TILE_SIDE = 8;
/** The side of the cube that is transformed. The margin keeps the cut, and the lattice's ghosts, 3.5 blurs away. */
export const TILE_PERIOD = 15;
/** One blur in the tile's own coordinates, which are angles: a period is 2π. */
export const BLUR_ANGLE = (2 * Math.PI) / TILE_PERIOD;
/** The squared radius of a tile's lattice. It ends at k = 3.44 / σ, where a bead's form factor is down to 0.003. */
export const TILE_RADIUS_SQUARED = 67.5;
export const TILE_REACH = Math.floor(Math.sqrt(TILE_RADIUS_SQUARED));

/** The last x of the row of nodes at y and z, or -1 if there is no such row. */
function rowEnd(y: number, z: number): number {
  const left = TILE_RADIUS_SQUARED - y * y - z * z;
  return left < 0 ? -1 : Math.floor(Math.sqrt(left));
}

/**
 * The nodes with no negative coordinate, x fastest. A baked tile folds the eight mirror images of each into the real
 * coefficients of (cos or sin x)·(cos or sin y)·(cos or sin z), in that binary order, which halves the work of reading.
 */
export function octantNodes(): [x: number, y: number, z: number][] {
  const nodes: [number, number, number][] = [];
  for (let z = 0; z <= TILE_REACH; z++) {
    for (let y = 0; y <= TILE_REACH; y++) {
      for (let x = 0; x <= rowEnd(y, z); x++) nodes.push([x, y, z]);
    }
  }
  return nodes;
}

export const TILE_NODES = /* @__PURE__ */ octantNodes().length;
export const TILE_BYTES = 32 * TILE_NODES;

/** The most that a backend keeps of baked tiles. */
export const TILE_BUDGET = 32 * 2 ** 20;

/** The form factor of a bead of unit volume, at a node of this squared length. */
export function beadTransform(lengthSquared: number): number {
  return Math.exp((-lengthSquared * BLUR_ANGLE ** 2) / 2);
}

/** The numbers of an entry: the share of a bead that overlaps a tile, its gradient and its Laplacian, by the angles. */
export const ENTRY_SIZE = 5;

export const ALL_AXES = 0b111;

/** The plan of a column of J: what lies of a solid within one cube. */
export interface Tile {
  /** A backend keeps its bake under this object. */
  readonly key: object;
  /** Bits 1, 2 and 4 for x, y and z. Along an axis with no bit the tile does not change, and its only k is 0. */
  readonly axes: number;
  /** Its boundary, in angles about its centre. */
  soup(): TriangleSoup;
}
