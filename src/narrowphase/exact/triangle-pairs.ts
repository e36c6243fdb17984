import type { BoxTree } from '../../broadphase/box-tree.js';
import { withRoom } from '../../math/buffers.js';
import { ROUNDING } from '../../math/tolerances.js';
import { Vec3 } from '../../math/vec3.js';
import { MeshView } from './mesh-view.js';
import type { RelativeMotion } from './relative-motion.js';
import { HeldTriangle, TriangleGap } from './triangle-gap.js';

/** Two meshes, and the pairs of their triangles that may come within a margin during a motion: BVH against BVH. */
export class TrianglePairs {
  readonly a = new MeshView(true);
  readonly b = new MeshView(false);
  count = 0;
  private pairs = new Int32Array(256);
  /** Pairs of nodes that are yet to be compared. */
  private pending = new Int32Array(256);
  private margin = 0;
  private readonly gap = new TriangleGap();
  private readonly ofA = new HeldTriangle();
  private readonly ofB = new HeldTriangle();
  private readonly center = new Vec3();

  triangleA(pair: number): number {
    return this.pairs[2 * pair];
  }

  triangleB(pair: number): number {
    return this.pairs[2 * pair + 1];
  }

  /** Set the meshes and A's pose first. */
  find(margin: number, motion: RelativeMotion): void {
    const { a, b } = this;
    this.margin = margin + ROUNDING * a.pose.position.length();
    this.allowForRounding(a);
    this.allowForRounding(b);
    this.count = 0;
    this.ofA.index = this.ofB.index = -1;
    this.descend(a.mesh.bvh, b.mesh.bvh, motion);
  }

  private allowForRounding({ mesh: { bounds } }: MeshView): void {
    this.margin += ROUNDING * (bounds.center(this.center).length() + bounds.diagonal());
  }

  /**
   * Looks for a gap between two boxes along the axes of each, and across a long path. This is the hottest loop of mesh
   * contact, so it is one function in scalars. Sizes and centres are doubled, which saves halving them.
   */
  private descend(treeA: BoxTree, treeB: BoxTree, motion: RelativeMotion): void {
    const { abs } = Math;
    const { xx, xy, xz, yx, yy, yz, zx, zy, zz } = this.a.pose.rotation;
    const { x: originX, y: originY, z: originZ } = this.a.pose.position;
    const { x: shiftX, y: shiftY, z: shiftZ } = motion.shift;
    const { x: turnX, y: turnY, z: turnZ } = motion.turn;
    const { angle } = motion;
    const { margin } = this;
    const { boxes: boxesA } = treeA;
    const { boxes: boxesB } = treeB;
    let top = this.push(0, treeA.root, treeB.root);
    while (top > 0) {
      const nodeB = this.pending[--top];
      const nodeA = this.pending[--top];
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
      const centerAx = xx * localX + xy * localY + xz * localZ + 2 * originX;
      const centerAy = yx * localX + yy * localY + yz * localZ + 2 * originY;
      const centerAz = zx * localX + zy * localY + zz * localZ + 2 * originZ;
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
      const smaller = Math.sqrt(isLargerA ? squareB : squareA);
      const pathX = shiftX + turnY * atZ - turnZ * atY;
      const pathY = shiftY + turnZ * atX - turnX * atZ;
      const pathZ = shiftZ + turnX * atY - turnY * atX;
      const pad = 2 * margin + angle * smaller;

      // From B's centre to A's, half way along the path. Which axis parts them is a toss-up, so three share a branch.
      const x = centerAx + pathX - centerBx;
      const y = centerAy + pathY - centerBy;
      const z = centerAz + pathZ - centerBz;
      const spanX = sizeBx + abs(xx) * sizeAx + abs(xy) * sizeAy + abs(xz) * sizeAz + pad;
      const spanY = sizeBy + abs(yx) * sizeAx + abs(yy) * sizeAy + abs(yz) * sizeAz + pad;
      const spanZ = sizeBz + abs(zx) * sizeAx + abs(zy) * sizeAy + abs(zz) * sizeAz + pad;
      if (+(abs(x) > spanX + abs(pathX)) | +(abs(y) > spanY + abs(pathY)) | +(abs(z) > spanZ + abs(pathZ))) continue;

      const spanU = sizeAx + abs(xx) * sizeBx + abs(yx) * sizeBy + abs(zx) * sizeBz + pad;
      const spanV = sizeAy + abs(xy) * sizeBx + abs(yy) * sizeBy + abs(zy) * sizeBz + pad;
      const spanW = sizeAz + abs(xz) * sizeBx + abs(yz) * sizeBy + abs(zz) * sizeBz + pad;
      const partsU = abs(xx * x + yx * y + zx * z) > spanU + abs(xx * pathX + yx * pathY + zx * pathZ);
      const partsV = abs(xy * x + yy * y + zy * z) > spanV + abs(xy * pathX + yy * pathY + zy * pathZ);
      const partsW = abs(xz * x + yz * y + zz * z) > spanW + abs(xz * pathX + yz * pathY + zz * pathZ);
      if (+partsU | +partsV | +partsW) continue;

      if (abs(pathX) + abs(pathY) + abs(pathZ) > smaller) {
        if (abs(y * pathZ - z * pathY) > spanY * abs(pathZ) + spanZ * abs(pathY)) continue;
        if (abs(z * pathX - x * pathZ) > spanZ * abs(pathX) + spanX * abs(pathZ)) continue;
        if (abs(x * pathY - y * pathX) > spanX * abs(pathY) + spanY * abs(pathX)) continue;
      }

      const isLeafA = treeA.isLeaf(nodeA);
      const isLeafB = treeB.isLeaf(nodeB);
      if (isLeafA && isLeafB) {
        this.gap.path.set(pathX, pathY, pathZ);
        this.gap.width = pad / 2;
        this.tryTriangles(treeA.item(nodeA), treeB.item(nodeB));
      } else if (isLeafB || (!isLeafA && isLargerA)) {
        top = this.push(this.push(top, treeA.right(nodeA), nodeB), treeA.left(nodeA), nodeB);
      } else {
        top = this.push(this.push(top, nodeA, treeB.right(nodeB)), nodeA, treeB.left(nodeB));
      }
    }
  }

  private push(top: number, nodeA: number, nodeB: number): number {
    if (top === this.pending.length) this.pending = withRoom(this.pending, top + 2);
    this.pending[top] = nodeA;
    this.pending[top + 1] = nodeB;
    return top + 2;
  }

  private tryTriangles(indexA: number, indexB: number): void {
    if (this.gap.parts(this.ofA.hold(this.a, indexA), this.ofB.hold(this.b, indexB))) return;
    if (2 * this.count === this.pairs.length) this.pairs = withRoom(this.pairs, 2 * this.count + 2);
    this.pairs[2 * this.count] = indexA;
    this.pairs[2 * this.count++ + 1] = indexB;
  }
}
