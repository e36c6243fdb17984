import { type BoxTree, NO_NODE, type RangedSearch } from '../../broadphase/box-tree.js';
import { withRoom } from '../../math/buffers.js';
import { ROUNDING } from '../../math/tolerances.js';
import type { Vec3 } from '../../math/vec3.js';

/** Stands in for a speed of 0, whose inverse would make 0 · ∞. */
const CRAWL = 1e-200;
/** At that crawl, this is enough to keep a ray that lies in the side of a box within it. */
const LEAST_PAD = 1e-100;

/**
 * `BoxTree.searchRay` for the hottest rays, with no division or recursion in its loop. For that it keeps the ray and
 * a stack, so a visitor must not use the same walk.
 */
export class RayWalk {
  private nodes = new Int32Array(16);
  private entries = new Float64Array(16);
  /** For each axis: where in a box the side is that the ray meets first, and the inverse of its speed. */
  private sideX = 0;
  private sideY = 0;
  private sideZ = 0;
  private slowX = 0;
  private slowY = 0;
  private slowZ = 0;
  /** The origin, and the time that the pad adds at either side. */
  private x = 0;
  private y = 0;
  private z = 0;
  private padX = 0;
  private padY = 0;
  private padZ = 0;

  run(tree: BoxTree, origin: Vec3, direction: Vec3, pad: number, search: RangedSearch): void {
    if (tree.root === NO_NODE) return;
    const { boxes } = tree;
    this.aim(origin, direction, Math.max(pad, LEAST_PAD));
    this.nodes[0] = tree.root;
    this.entries[0] = this.entry(boxes, tree.root);
    for (let count = 1; count > 0;) {
      let node = this.nodes[--count];
      let entry = this.entries[count];
      const range = Math.min(search.range, Number.MAX_VALUE);
      while (entry <= range && !tree.isLeaf(node)) {
        const left = tree.left(node);
        const right = tree.right(node);
        const toLeft = this.entry(boxes, left);
        const toRight = this.entry(boxes, right);
        const isLeftFirst = toLeft <= toRight;
        const later = isLeftFirst ? toRight : toLeft;
        node = isLeftFirst ? left : right;
        entry = isLeftFirst ? toLeft : toRight;
        if (later > range) continue;
        if (count === this.nodes.length) this.growStack();
        this.nodes[count] = isLeftFirst ? right : left;
        this.entries[count++] = later;
      }
      if (entry <= range) search.visit(tree.item(node));
    }
  }

  private aim({ x, y, z }: Vec3, direction: Vec3, pad: number): void {
    this.x = x;
    this.y = y;
    this.z = z;
    this.slowX = 1 / (Math.abs(direction.x) < CRAWL ? CRAWL : direction.x);
    this.slowY = 1 / (Math.abs(direction.y) < CRAWL ? CRAWL : direction.y);
    this.slowZ = 1 / (Math.abs(direction.z) < CRAWL ? CRAWL : direction.z);
    this.sideX = this.slowX > 0 ? 0 : 3;
    this.sideY = this.slowY > 0 ? 0 : 3;
    this.sideZ = this.slowZ > 0 ? 0 : 3;
    this.padX = pad * Math.abs(this.slowX);
    this.padY = pad * Math.abs(this.slowY);
    this.padZ = pad * Math.abs(this.slowZ);
  }

  /** Where the ray enters the node's padded box, or Infinity. */
  private entry(boxes: Float64Array, node: number): number {
    const at = 6 * node;
    const { sideX, sideY, sideZ, slowX, slowY, slowZ, x, y, z, padX, padY, padZ } = this;
    const enterX = (boxes[at + sideX] - x) * slowX - padX;
    const enterY = (boxes[at + 1 + sideY] - y) * slowY - padY;
    const enterZ = (boxes[at + 2 + sideZ] - z) * slowZ - padZ;
    const exitX = (boxes[at + 3 - sideX] - x) * slowX + padX;
    const exitY = (boxes[at + 4 - sideY] - y) * slowY + padY;
    const exitZ = (boxes[at + 5 - sideZ] - z) * slowZ + padZ;
    const enter = Math.max(enterX, enterY, enterZ, 0);
    const exit = Math.min(exitX, exitY, exitZ);
    return enter <= exit * (1 + ROUNDING) ? enter : Infinity;
  }

  private growStack(): void {
    this.nodes = withRoom(this.nodes, this.nodes.length + 1);
    this.entries = withRoom(this.entries, this.nodes.length);
  }
}
