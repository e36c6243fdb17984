import { Aabb } from '../../../math/aabb.js';
import { Vec3 } from '../../../math/vec3.js';
import { boxSoup } from '../fourier/box-clipper.js';
import { BLUR_ANGLE, type Tile, TILE_PERIOD, TILE_SIDE } from './tile.js';
import type { Tiling } from './tiling.js';

/** A face further away than this many blurs is not felt. */
const MARGIN = (TILE_PERIOD - TILE_SIDE) / 2;

/** A box of any size needs a tile only for each of its faces, edges and corners, and a half-space just one. */
export class BoxTiling implements Tiling {
  readonly growth = 0;
  readonly maskError = 0;
  /** By the face that is near along each axis: -1, 0 for none, or 1, as three digits of base 3. */
  private readonly tiles: Tile[] = [];

  /** The box may be infinite. */
  constructor(
    private readonly box: Aabb,
    readonly blur: number,
  ) {}

  roughDistance(point: Vec3): number {
    const { min, max } = this.box;
    const x = Math.max(min.x - point.x, point.x - max.x);
    const y = Math.max(min.y - point.y, point.y - max.y);
    const z = Math.max(min.z - point.z, point.z - max.z);
    const furthest = Math.max(x, y, z);
    return furthest <= 0 ? furthest : Math.sqrt(Math.max(x, 0) ** 2 + Math.max(y, 0) ** 2 + Math.max(z, 0) ** 2);
  }

  tileAt(point: Vec3, angles: Vec3): Tile {
    const x = this.nearFace(point, 0);
    const y = this.nearFace(point, 1);
    const z = this.nearFace(point, 2);
    angles.set(this.angle(point, 0, x), this.angle(point, 1, y), this.angle(point, 2, z));
    return (this.tiles[13 + x + 3 * y + 9 * z] ??= this.createTile([x, y, z]));
  }

  private nearFace(point: Vec3, axis: number): number {
    const underTop = this.box.max.component(axis) - point.component(axis);
    const overBottom = point.component(axis) - this.box.min.component(axis);
    if (Math.min(underTop, overBottom) > MARGIN * this.blur) return 0;
    return underTop < overBottom ? 1 : -1;
  }

  /** A tile is centred on its faces. */
  private angle(point: Vec3, axis: number, face: number): number {
    if (face === 0) return 0;
    return (
      ((point.component(axis) - (face > 0 ? this.box.max : this.box.min).component(axis)) / this.blur) * BLUR_ANGLE
    );
  }

  private createTile(faces: readonly number[]): Tile {
    const size = new Vec3().difference(this.box.max, this.box.min).scale(BLUR_ANGLE / this.blur);
    const ends = (sign: number): Vec3 =>
      new Vec3(
        ...faces.map((face, axis) => {
          if (face === 0) return sign * Math.PI;
          return face === sign ? 0 : sign * Math.min(size.component(axis), Math.PI);
        }),
      );
    const part = new Aabb().include(ends(-1)).include(ends(1));
    return {
      key: part,
      axes: faces.reduce((axes, face, axis) => axes | (Math.abs(face) << axis), 0),
      soup: () => boxSoup(part),
    };
  }
}
