import { Aabb } from '../../../math/aabb.js';
import { withRoom } from '../../../math/buffers.js';
import { Vec3 } from '../../../math/vec3.js';
import { BoxClipper } from '../fourier/box-clipper.js';
import { TriangleSoup } from '../fourier/triangle-soup.js';
import type { BodyCollider } from '../proportions.js';
import { BoxTiling } from './box-tiling.js';
import { type Cube, enterOctant, rootCube } from './cube.js';
import { SignedDistance } from './signed-distance.js';
import type { TileKeys } from './tile-keys.js';
import { ALL_AXES, BLUR_ANGLE, type Tile, TILE_PERIOD, TILE_SIDE } from './tile.js';
import type { Tiling } from './tiling.js';

/** The octree reaches this many blurs beyond the mesh's bounds. No bead is read further out. */
const MARGIN = 3;
/** In blurs: half the diagonal of a cell of the mask. */
const MASK_ERROR = 0.87;

/**
 * The tiles of a mesh, and its mask: an octree that keeps the safety distance of each node's centre. Both grow only
 * where something comes near, so a large body costs what its contacts touch.
 */
export class MeshTiling implements Tiling {
  /** Its nodes so far. */
  growth = 1;
  readonly maskError: number = MASK_ERROR;
  private readonly root: Cube;
  private readonly surroundings: BoxTiling;
  /** A node's eight children follow each other; 0 until it has some. */
  private firstChildren = new Int32Array(512);
  /** 0 until it is asked for. */
  private safeties = new Float32Array(512);
  private readonly tiles = new Map<number, Tile>();
  private readonly distance = new SignedDistance();
  private readonly clipper = new BoxClipper();
  private readonly center = new Vec3();

  constructor(
    protected readonly collider: BodyCollider,
    private readonly keys: TileKeys,
    readonly blur: number,
  ) {
    this.root = rootCube(collider.bounds, MARGIN * blur, TILE_SIDE * blur);
    this.surroundings = new BoxTiling(collider.bounds, blur);
  }

  roughDistance(point: Vec3, enough: number): number {
    const toBounds = this.surroundings.roughDistance(point);
    if (toBounds > Math.min(enough, MARGIN * this.blur)) return toBounds;
    const center = this.center.copy(this.root.center);
    for (let node = 0, { side } = this.root; ; node = this.descend(node, side, point), side /= 2) {
      const safety = (this.safeties[node] ||= this.distance.to(this.collider.mesh, center));
      if (side < 1.5 * this.blur) return safety;
      const offCenter = Math.sqrt(point.distanceSquared(center));
      const left = Math.abs(safety) - offCenter;
      if (left > enough && left > offCenter) return Math.sign(safety) * left;
    }
  }

  tileAt(point: Vec3, angles: Vec3): Tile {
    const center = this.center.copy(this.root.center);
    let node = 0;
    for (let { side } = this.root; side > 1.5 * TILE_SIDE * this.blur; side /= 2)
      node = this.descend(node, side, point);
    angles.difference(point, center).scale(BLUR_ANGLE / this.blur);
    return this.tiles.get(node) ?? this.createTile(node, new Vec3().copy(center));
  }

  /** The child that holds the point. Moves `center` along. */
  private descend(node: number, side: number, point: Vec3): number {
    const { center } = this;
    if (this.firstChildren[node] === 0) {
      this.firstChildren[node] = this.growth;
      this.growth += 8;
      this.firstChildren = withRoom(this.firstChildren, this.growth);
      this.safeties = withRoom(this.safeties, this.growth);
    }
    const octant = (point.x > center.x ? 1 : 0) | (point.y > center.y ? 2 : 0) | (point.z > center.z ? 4 : 0);
    enterOctant(center, side, octant);
    return this.firstChildren[node] + octant;
  }

  private createTile(node: number, center: Vec3): Tile {
    const period = new Vec3(1, 1, 1).scale(TILE_PERIOD * this.blur);
    const box = new Aabb().include(center).grow(period.x / 2);
    const soup = (): TriangleSoup =>
      this.clipper.clip(this.collider.mesh, box, new TriangleSoup()).toAngles(center, period);
    const tile = { key: this.keys.keyOf(soup()), axes: ALL_AXES, soup };
    this.tiles.set(node, tile);
    return tile;
  }
}

/** A ball needs no mask. */
export class BallTiling extends MeshTiling {
  override readonly maskError = 0;

  override roughDistance(point: Vec3): number {
    return point.length() - this.collider.bounds.max.x;
  }
}
