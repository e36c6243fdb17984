import { Complex } from '../../../math/complex.js';
import { SAME_TILE } from '../../../math/tolerances.js';
import { Vec3 } from '../../../math/vec3.js';
import { soupTransform } from '../fourier/transforms.js';
import type { TriangleSoup } from '../fourier/triangle-soup.js';

/** Three times as many as a backend can keep baked. */
const MOST_KEYS = 2 ** 13;

/**
 * Tells tiles by their form factor at a few odd wave vectors, which does not depend on how they are triangulated. So all
 * the tiles that a cut has not reached keep their bake, and so do those of a flat floor, however many.
 */
export class TileKeys {
  /** Least recently asked for first. */
  private readonly keys = new Map<string, object>();
  private readonly probes = [new Vec3(0.31, -0.43, 0.17), new Vec3(1.37, 0.71, -1.13)];

  /** The same object for soups that enclose the same solid. */
  keyOf(soup: TriangleSoup): object {
    const { keys } = this;
    const step = SAME_TILE * (2 * Math.PI) ** 3;
    const print = this.probes
      .map((k) => soupTransform(soup, new Vec3(), k, new Complex()))
      .map(({ re, im }) => `${Math.round(re / step)} ${Math.round(im / step)}`)
      .join();
    const key = keys.get(print) ?? {};
    keys.delete(print);
    keys.set(print, key);
    if (keys.size > MOST_KEYS) keys.delete(keys.keys().next().value!);
    return key;
  }
}
