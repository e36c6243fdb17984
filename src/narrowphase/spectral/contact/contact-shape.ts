import { integrateMesh } from '../../../csg/mesh/mesh-integrals.js';
import { Aabb } from '../../../math/aabb.js';
import { Triangle } from '../../../math/triangle.js';
import { Vec3 } from '../../../math/vec3.js';
import { type BodyCollider, Proportions } from '../proportions.js';
import { BeadTree } from './bead-tree.js';
import { BoxTiling } from './box-tiling.js';
import { BallTiling, MeshTiling } from './mesh-tiling.js';
import { SignedDistance } from './signed-distance.js';
import type { TileKeys } from './tile-keys.js';
import type { Tiling } from './tiling.js';

/** Blurs to a body's size, at a resolution of 1. */
const BLURS_PER_SIZE = 40;
/** A body gets a finer blur if it is thinner than this many. A plate of 1.35 blurs would vanish. */
const BLURS_PER_THICKNESS = 2.5;
/** The band cannot resolve a body that would need a blur this many times finer than its pair's size asks for. */
const MOST_REFINED = 4;
/** A large body's trees start afresh at about 20 MB, so that a long journey over it does not fill the memory. */
const MOST_MASK_NODES = 2 ** 21;
const MOST_OPENED_BEAD_NODES = 2 ** 14;
const CORE_TRIALS = 32;
/** A body's own blur has this many steps to a doubling, so that a cut seldom changes it. */
const BLUR_STEPS = 8;

/** A collider's tiles and beads at one blur, each made on first use. */
export interface Level {
  readonly tiling: Tiling;
  readonly beads: BeadTree | undefined;
}

/** The nearest of a fixed ladder of blurs, with so many steps to a doubling. */
export function roundBlur(blur: number, steps: number): number {
  return 2 ** (Math.round(steps * Math.log2(blur * BLURS_PER_SIZE)) / steps) / BLURS_PER_SIZE;
}

/** A half-space, at any blur. */
export function groundLevel(blur: number): Level {
  const box = new Aabb();
  box.min.set(-Infinity, -Infinity, -Infinity);
  box.max.set(Infinity, 0, Infinity);
  return { tiling: new BoxTiling(box, blur), beads: undefined };
}

/** A collider with all that contacts have prepared for it. Its bodies share it. */
export class ContactShape {
  readonly proportions: Proportions;
  /** Of a ball about the centre of its bounds that holds it. */
  readonly radius: number;
  /** Its coarsest blur, in metres. */
  readonly blur: number;
  private foundCore: Vec3 | undefined;
  /** By their blur. */
  private readonly levels = new Map<number, Level>();

  constructor(
    readonly collider: BodyCollider,
    private readonly resolution: number,
    private readonly keys: TileKeys,
  ) {
    const { size, thickness } = (this.proportions = new Proportions(collider));
    this.radius = collider.bounds.diagonal() / 2;
    this.blur = roundBlur(Math.min(size / (BLURS_PER_SIZE * resolution), thickness / BLURS_PER_THICKNESS), BLUR_STEPS);
  }

  /** A point deep inside it. */
  get core(): Vec3 {
    return (this.foundCore ??= this.collider.kind === 'mesh' ? this.findCore() : this.proportions.center);
  }

  /** Whether it is thick enough to be measured in a pair whose smaller body is `small`. */
  isResolvedBeside(small: ContactShape): boolean {
    return this.blur * MOST_REFINED > small.proportions.size / (BLURS_PER_SIZE * this.resolution);
  }

  /** The blur of its tiles beside a smaller body. Few are used, so that bodies of all sizes share them. */
  blurBeside(small: ContactShape): number {
    return small.blur * Math.SQRT2 > this.blur ? this.blur : roundBlur(small.blur, 1);
  }

  levelAt(blur: number): Level {
    let level = this.levels.get(blur);
    if (!level || level.tiling.growth > MOST_MASK_NODES || level.beads!.openedCount > MOST_OPENED_BEAD_NODES) {
      this.levels.set(blur, (level = this.createLevel(blur)));
    }
    return level;
  }

  private createLevel(blur: number): Level {
    const { collider, keys } = this;
    const tiling =
      collider.kind === 'box'
        ? new BoxTiling(collider.bounds, blur)
        : new (collider.kind === 'ball' ? BallTiling : MeshTiling)(collider, keys, blur);
    return { tiling, beads: new BeadTree(collider, blur) };
  }

  /** The deepest of the barycentre and some points under the surface. */
  private findCore(): Vec3 {
    const { collider, proportions } = this;
    const { mesh } = collider;
    const triangle = new Triangle();
    const distance = new SignedDistance();
    const trials = Array.from({ length: CORE_TRIALS }, (_, trial) => {
      const index = Math.floor((trial * mesh.triangleCount) / CORE_TRIALS);
      const { a, b, c } = mesh.triangle(index, triangle);
      const middle = new Vec3()
        .sum(a, b)
        .add(c)
        .scale(1 / 3);
      return middle.addScaled(new Vec3().load(mesh.normals, index), -proportions.thickness * (trial % 2 ? 0.5 : 1));
    }).concat(integrateMesh(mesh).centroid);
    const safeties = trials.map((trial) => distance.to(mesh, trial));
    return trials[safeties.indexOf(Math.min(...safeties))];
  }
}
