import { normalDensity, normalQuantile } from '../../../math/gaussian.js';
import type { Mat3 } from '../../../math/mat3.js';
import { Vec3 } from '../../../math/vec3.js';
import type { Bead } from './beads.js';
import { deblur } from './deblur.js';
import { BLUR_ANGLE, type Tile } from './tile.js';

/** Shares nearer than this to 0 or 1, 2.65 blurs from a surface, drown in the ripple of the band. */
const FAINTEST_SHARE = 0.004;
/** Share of a flat face's gradient below which a bead lies between opposite faces, and has no direction. */
const FAINTEST_GRADIENT = 0.25;
/** Likewise, below which it is within about 1.5 blurs of an edge. */
const EDGE_GRADIENT = 0.95;
/** A bead whose own surface faces away from what it meets, by a cosine beyond this, has come in from behind. */
const LEAST_FACING = -0.15;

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
  /** Of the bead's body. */
  axes!: Mat3;
  /** Where the bead is put. */
  readonly point = new Vec3();
  /** The same point in the tile's own coordinates. */
  readonly angles = new Vec3();

  /** Whether the entry showed a surface. If so, a bead at p is `offset - normal·p` deep in it. */
  hasSurface = false;
  readonly normal = new Vec3();
  offset = 0;
  /** The cosine by which the bead's own surface faces it, and the bead's area as seen from it. */
  facing = 0;
  area = 0;
  /** Whether the surface is a convex edge that the blur has rounded off. */
  isOnEdge = false;

  /** Takes its entry. A bead that is d deep in a flat face has the share Φ(d / σ), which grows along the inward normal. */
  settle(entries: Float32Array | Float64Array, at: number): void {
    const { normal, axes, bead } = this;
    const share = entries[at];
    this.hasSurface = false;
    if (!(share > FAINTEST_SHARE && share < 1 - FAINTEST_SHARE)) return;
    const flatDepth = normalQuantile(share);
    const slope = normal.set(entries[at + 1], entries[at + 2], entries[at + 3]).length();
    const flatness = (slope * BLUR_ANGLE) / normalDensity(flatDepth);
    if (flatness < FAINTEST_GRADIENT) return;

    const inward = axes.applyTransposed(normal.scale(1 / slope), normal);
    const depth = deblur(flatDepth, flatness, entries[at + 4] * BLUR_ANGLE ** 2, inward, bead.faces);
    this.isOnEdge = flatness < EDGE_GRADIENT && depth > flatDepth;
    this.facing = inward.dot(bead.normal);
    this.area = Math.max(inward.dot(bead.area), 0);
    this.hasSurface = this.facing >= LEAST_FACING;
    this.offset = depth * this.blur + axes.apply(inward, normal).negate().dot(this.point);
  }
}
