import type { BoxTree } from '../../broadphase/box-tree.js';
import { withRoom } from '../../math/buffers.js';
import { Mat3 } from '../../math/mat3.js';
import { ROUNDING } from '../../math/tolerances.js';
import { Triangle } from '../../math/triangle.js';
import { Vec3 } from '../../math/vec3.js';
import { MeshView } from './mesh-view.js';
import { RelativeMotion } from './relative-motion.js';

/** Two meshes, and the pairs of their triangles whose boxes come within a margin during a motion: BVH against BVH. */
export class TrianglePairs {
  readonly a = new MeshView(true);
  readonly b = new MeshView(false);
  count = 0;
  private pairs = new Int32Array(256);
  private treeA!: BoxTree;
  private treeB!: BoxTree;
  private motion = new RelativeMotion();
  private margin = 0;
  private readonly spread = new Mat3();
  private readonly extent = new Vec3();
  private readonly normal = new Vec3();
  private readonly first = new Triangle();
  private readonly second = new Triangle();

  triangleA(pair: number): number {
    return this.pairs[2 * pair];
  }

  triangleB(pair: number): number {
    return this.pairs[2 * pair + 1];
  }

  /** Set the meshes and A's pose first. */
  find(margin: number, motion: RelativeMotion): void {
    const { a, b } = this;
    this.treeA = a.mesh.bvh;
    this.treeB = b.mesh.bvh;
    this.motion = motion;
    this.margin = margin + ROUNDING * (a.pose.position.length() + this.reach(a) + this.reach(b));
    this.spread.absolute(a.pose.rotation);
    this.count = 0;
    this.descend(this.treeA.root, this.treeB.root);
  }

  private reach({ mesh }: MeshView): number {
    return mesh.bounds.center(this.extent).length() + mesh.bounds.diagonal();
  }

  private descend(nodeA: number, nodeB: number): void {
    const { treeA, treeB } = this;
    const larger = this.compare(nodeA, nodeB);
    if (larger === APART) return;
    const isLeafA = treeA.isLeaf(nodeA);
    const isLeafB = treeB.isLeaf(nodeB);
    if (isLeafA && isLeafB) {
      if (this.planeParts(treeA.item(nodeA), treeB.item(nodeB))) return;
      this.pairs = withRoom(this.pairs, 2 * this.count + 2);
      this.pairs[2 * this.count] = treeA.item(nodeA);
      this.pairs[2 * this.count++ + 1] = treeB.item(nodeB);
    } else if (isLeafB || (!isLeafA && larger === A_IS_LARGER)) {
      this.descend(treeA.left(nodeA), nodeB);
      this.descend(treeA.right(nodeA), nodeB);
    } else {
      this.descend(nodeA, treeB.left(nodeB));
      this.descend(nodeA, treeB.right(nodeB));
    }
  }

  /** Whether either triangle stays further than the margin from the plane of the other. */
  private planeParts(indexA: number, indexB: number): boolean {
    const { a, b, first, second, normal } = this;
    a.triangle(indexA, first);
    b.triangle(indexB, second);
    return (
      this.staysClear(first, second.a, b.normal(indexB, normal), 1) ||
      this.staysClear(second, first.a, a.normal(indexA, normal), -1)
    );
  }

  /** `sense` is 1 if the triangle is of A, and -1 if it is of B and so moves the other way. */
  private staysClear(triangle: Triangle, origin: Vec3, normal: Vec3, sense: number): boolean {
    let lowest = Infinity;
    let highest = -Infinity;
    for (let i = 0; i < 3; i++) {
      const corner = triangle.corner(i);
      const now = corner.heightOver(origin, normal);
      const later = now + sense * this.motion.shiftAt(corner, this.extent).dot(normal);
      lowest = Math.min(lowest, now, later);
      highest = Math.max(highest, now, later);
    }
    return lowest > this.margin || highest < -this.margin;
  }

  /**
   * Looks for a gap between two boxes along the axes of each, and across the path. This is the hottest loop of mesh
   * contact, so it is written in scalars. Sizes and centres are doubled, which saves halving them.
   */
  private compare(nodeA: number, nodeB: number): number {
    const { abs } = Math;
    const { rotation: r, position } = this.a.pose;
    const { spread: s, motion } = this;
    const boxesA = this.treeA.boxes;
    const boxesB = this.treeB.boxes;
    const i = 6 * nodeA;
    const j = 6 * nodeB;
    const sizeAx = boxesA[i + 3] - boxesA[i];
    const sizeAy = boxesA[i + 4] - boxesA[i + 1];
    const sizeAz = boxesA[i + 5] - boxesA[i + 2];
    const sizeBx = boxesB[j + 3] - boxesB[j];
    const sizeBy = boxesB[j + 4] - boxesB[j + 1];
    const sizeBz = boxesB[j + 5] - boxesB[j + 2];
    const localX = boxesA[i + 3] + boxesA[i];
    const localY = boxesA[i + 4] + boxesA[i + 1];
    const localZ = boxesA[i + 5] + boxesA[i + 2];
    const centerAx = r.xx * localX + r.xy * localY + r.xz * localZ + 2 * position.x;
    const centerAy = r.yx * localX + r.yy * localY + r.yz * localZ + 2 * position.y;
    const centerAz = r.zx * localX + r.zy * localY + r.zz * localZ + 2 * position.z;
    const centerBx = boxesB[j + 3] + boxesB[j];
    const centerBy = boxesB[j + 4] + boxesB[j + 1];
    const centerBz = boxesB[j + 5] + boxesB[j + 2];

    // The motion is taken at the centre of the smaller box; turning changes it by at most angle · radius across that box.
    const squareA = sizeAx * sizeAx + sizeAy * sizeAy + sizeAz * sizeAz;
    const squareB = sizeBx * sizeBx + sizeBy * sizeBy + sizeBz * sizeBz;
    const isLargerA = squareA > squareB;
    const atX = 0.5 * (isLargerA ? centerBx : centerAx);
    const atY = 0.5 * (isLargerA ? centerBy : centerAy);
    const atZ = 0.5 * (isLargerA ? centerBz : centerAz);
    const { shift, turn } = motion;
    const pathX = shift.x + turn.y * atZ - turn.z * atY;
    const pathY = shift.y + turn.z * atX - turn.x * atZ;
    const pathZ = shift.z + turn.x * atY - turn.y * atX;
    const pad = 2 * this.margin + motion.angle * Math.sqrt(isLargerA ? squareB : squareA);

    // From B's centre to A's, half way along the path.
    const x = centerAx + pathX - centerBx;
    const y = centerAy + pathY - centerBy;
    const z = centerAz + pathZ - centerBz;
    const spanX = sizeBx + s.xx * sizeAx + s.xy * sizeAy + s.xz * sizeAz + pad;
    const spanY = sizeBy + s.yx * sizeAx + s.yy * sizeAy + s.yz * sizeAz + pad;
    const spanZ = sizeBz + s.zx * sizeAx + s.zy * sizeAy + s.zz * sizeAz + pad;
    if (abs(x) > spanX + abs(pathX) || abs(y) > spanY + abs(pathY) || abs(z) > spanZ + abs(pathZ)) return APART;

    const spanU = sizeAx + s.xx * sizeBx + s.yx * sizeBy + s.zx * sizeBz + pad;
    if (abs(r.xx * x + r.yx * y + r.zx * z) > spanU + abs(r.xx * pathX + r.yx * pathY + r.zx * pathZ)) return APART;
    const spanV = sizeAy + s.xy * sizeBx + s.yy * sizeBy + s.zy * sizeBz + pad;
    if (abs(r.xy * x + r.yy * y + r.zy * z) > spanV + abs(r.xy * pathX + r.yy * pathY + r.zy * pathZ)) return APART;
    const spanW = sizeAz + s.xz * sizeBx + s.yz * sizeBy + s.zz * sizeBz + pad;
    if (abs(r.xz * x + r.yz * y + r.zz * z) > spanW + abs(r.xz * pathX + r.yz * pathY + r.zz * pathZ)) return APART;

    if (abs(y * pathZ - z * pathY) > spanY * abs(pathZ) + spanZ * abs(pathY)) return APART;
    if (abs(z * pathX - x * pathZ) > spanZ * abs(pathX) + spanX * abs(pathZ)) return APART;
    if (abs(x * pathY - y * pathX) > spanX * abs(pathY) + spanY * abs(pathX)) return APART;
    return isLargerA ? A_IS_LARGER : B_IS_LARGER;
  }
}

const APART = 0;
const A_IS_LARGER = 1;
const B_IS_LARGER = 2;
