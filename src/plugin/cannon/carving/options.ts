import { Solid } from '../../../csg/solid.js';
import {
  invalidArgument,
  readInteger,
  readNonNegative,
  readPositive,
  readVector,
  type VectorLike,
} from '../../../math/input.js';
import type { Vec3 } from '../../../math/vec3.js';

/** What becomes of the pieces of a body. */
export interface CarveOptions {
  /**
   * What stays of a body that is not dynamic: its `'largest'` piece, which is the default; `'none'`; or each piece that
   * touches a solid, given in world space. The rest falls. If nothing stays, the body itself becomes dynamic.
   */
  anchor?: 'largest' | 'none' | Solid;
  /** In kg/m³, for what falls from a body that is not dynamic. The default is 1000; in Babylon.js, the shape's own. */
  density?: number;
  /** In m³. A smaller piece is dropped, and counts as removed. The default is 1 cm³, or a thousandth of the body if that is less. */
  minVolume?: number;
}

/** Where and how finely a body shatters. */
export interface FractureOptions extends CarveOptions {
  /** The impact, in world space. */
  point: VectorLike;
  /** From 1 to 1000. A concave body may give more, and dropped crumbs make them fewer. */
  pieces: number;
  /** An integer; 0 unless given. The same seed breaks the same body in the same way. */
  seed?: number;
}

/** What a cut has done. */
export interface CarveResult<Body> {
  /** The body, then the pieces that came loose, largest first and already in the world. Empty if nothing is left. */
  bodies: Body[];
  /** In m³, with the dropped crumbs. */
  removedVolume: number;
}

/** What a filling has done. */
export interface FillResult {
  /** In m³: the part of the solid that was not in the body already. */
  addedVolume: number;
}

const MOST_PIECES = 1000;

/** @internal */
export function readCarveOptions(options: CarveOptions = {}): CarveOptions {
  if (typeof options !== 'object' || options === null) throw invalidArgument('options', 'an object', options);
  const { anchor = 'largest', density, minVolume } = options;
  if (anchor !== 'largest' && anchor !== 'none' && !(anchor instanceof Solid)) {
    throw invalidArgument('anchor', "'largest', 'none' or a Solid", anchor);
  }
  if (density !== undefined) readPositive(density, 'density');
  if (minVolume !== undefined) readNonNegative(minVolume, 'minVolume');
  return { anchor, density, minVolume };
}

/** @internal */
export function readImpact(options: FractureOptions): { point: Vec3; pieces: number; seed: number } {
  if (typeof options !== 'object' || options === null) throw invalidArgument('options', '{ point, pieces }', options);
  const { point, pieces, seed = 0 } = options;
  return {
    point: readVector(point, 'point'),
    pieces: readInteger(pieces, 'pieces', 1, MOST_PIECES),
    seed: readInteger(seed, 'seed', Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER),
  };
}
