import { Aabb } from '../../../math/aabb.js';
import { Triangle } from '../../../math/triangle.js';
import { Vec3 } from '../../../math/vec3.js';
import { type BodyCollider, Proportions } from '../proportions.js';
import { BeadTree } from './bead-tree.js';
import { BoxTiling } from './box-tiling.js';
import { BallTiling, MeshTiling } from './mesh-tiling.js';
import { SignedDistance } from './signed-distance.js';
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

/** A collider's tiles and beads at one blur, each made on first use. */
export interface Level {
  readonly tiling: Tiling;
  readonly beads: BeadTree | undefined;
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
  /** A point deep inside it. */
  readonly core: Vec3;
  private readonly distance = new SignedDistance();
  private readonly levels: Level[] = [];

  constructor(
    readonly collider: BodyCollider,
    private readonly resolution: number,
  ) {
    const { size, thickness, center } = (this.proportions = new Proportions(collider));
    this.radius = collider.bounds.diagonal() / 2;
    this.blur = Math.min(size / (BLURS_PER_SIZE * resolution), thickness / BLURS_PER_THICKNESS);
    this.core = collider.kind === 'mesh' ? this.findCore() : center;
  }

  /** Whether it is thick enough to be measured in a pair whose smaller body is `small`. */
  isResolvedBeside(small: ContactShape): boolean {
    return this.blur * MOST_REFINED > small.proportions.size / (BLURS_PER_SIZE * this.resolution);
  }

  /** The coarsest of its own blur, half of that, a quarter and so on, that is not much above `blur`. */
  levelFor(blur: number): Level {
    const halvings = Math.max(Math.round(Math.log2(this.blur / blur)), 0);
    const level = this.levels[halvings];
    const isSound = level && level.tiling.growth < MOST_MASK_NODES && level.beads!.openedCount < MOST_OPENED_BEAD_NODES;
    return isSound ? level : (this.levels[halvings] = this.createLevel(this.blur / 2 ** halvings));
  }

  private createLevel(blur: number): Level {
    const { collider, distance } = this;
    const tiling =
      collider.kind === 'box'
        ? new BoxTiling(collider.bounds, blur)
        : new (collider.kind === 'ball' ? BallTiling : MeshTiling)(collider, distance, blur);
    return { tiling, beads: new BeadTree(collider, blur) };
  }

  /** The deepest of the barycentre and some points under the surface. */
  private findCore(): Vec3 {
    const { collider, proportions } = this;
    const { mesh } = collider;
    const triangle = new Triangle();
    const trials = Array.from({ length: CORE_TRIALS }, (_, trial) => {
      const index = Math.floor((trial * mesh.triangleCount) / CORE_TRIALS);
      const { a, b, c } = mesh.triangle(index, triangle);
      const middle = new Vec3()
        .sum(a, b)
        .add(c)
        .scale(1 / 3);
      return middle.addScaled(new Vec3().load(mesh.normals, index), -proportions.thickness * (trial % 2 ? 0.5 : 1));
    }).concat(proportions.barycenter);
    const safeties = trials.map((trial) => this.distance.to(mesh, trial));
    return trials[safeties.indexOf(Math.min(...safeties))];
  }
}
