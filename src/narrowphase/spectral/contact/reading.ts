import { normalDensity, normalQuantile } from '../../../math/gaussian.js';
import { Vec3 } from '../../../math/vec3.js';
import type { Bead } from './beads.js';
import { BLUR_ANGLE, type Tile } from './tile.js';

/** Shares nearer than this to 0 or 1, 2.65 blurs from a surface, drown in the ripple of the band. */
const FAINTEST_SHARE = 0.004;
/** Share of a flat face's gradient below which a bead lies between opposite faces, and has no direction. */
const FAINTEST_GRADIENT = 0.25;

/** Where on its way through the step a bead is read. */
export type Moment = 'now' | 'leaving' | 'arriving';

/** One entry of JᵀDJ, between a bead of one body and a tile of the other. All vectors are in the tile's body's frame. */
export class Reading {
  bead!: Bead;
  /** Whether the bead is of the pair's smaller body. */
  isOfSmall = true;
  moment: Moment = 'now';
  tile!: Tile;
  /** In metres. */
  blur = 0;
  /** Where the bead is put. */
  readonly point = new Vec3();
  readonly beadNormal = new Vec3();
  /** The same point in the tile's own coordinates. */
  readonly angles = new Vec3();

  /** Whether the entry showed a surface. If so, a bead at p is `offset - normal·p` deep in it. */
  hasSurface = false;
  readonly normal = new Vec3();
  offset = 0;

  /**
   * Takes the share of the bead's volume that overlaps the tile, and its gradient by the angles. A bead that is d deep
   * in a flat face has the share Φ(d / σ), and the share falls fastest along the face's normal.
   */
  settle(entries: Float32Array | Float64Array, at: number): void {
    const share = entries[at];
    this.hasSurface = share > FAINTEST_SHARE && share < 1 - FAINTEST_SHARE;
    if (!this.hasSurface) return;
    const depth = normalQuantile(share);
    const slope = this.normal.set(entries[at + 1], entries[at + 2], entries[at + 3]).length();
    this.hasSurface = slope * BLUR_ANGLE > FAINTEST_GRADIENT * normalDensity(depth);
    if (this.hasSurface) this.offset = depth * this.blur + this.normal.scale(-1 / slope).dot(this.point);
  }
}
