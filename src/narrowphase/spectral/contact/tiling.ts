import type { Vec3 } from '../../../math/vec3.js';
import type { Tile } from './tile.js';

/** A body cut into tiles at one blur, with a mask that tells which beads are worth reading. All is in its own frame. */
export interface Tiling {
  /** In metres. */
  readonly blur: number;
  /** How much it has made so far, in nodes of its mask. */
  readonly growth: number;
  /** In blurs. */
  readonly maskError: number;
  /**
   * The distance to the surface, negative inside. Up to `enough` it may be wrong by `maskError`; beyond that it may
   * also fall short.
   */
  roughDistance(point: Vec3, enough: number): number;
  /** The tile in which to read a point near the surface. Writes the point's coordinates there. */
  tileAt(point: Vec3, angles: Vec3): Tile;
}
