import { NO_NODE } from '../../broadphase/box-tree.js';
import { DynamicBvh } from '../../broadphase/dynamic-bvh.js';
import { Aabb } from '../../math/aabb.js';
import { withRoom } from '../../math/buffers.js';
import { Vec3 } from '../../math/vec3.js';
import type { TriangleMesh } from '../mesh/triangle-mesh.js';

type Triangles = Pick<TriangleMesh, 'positions' | 'indices'>;

/** The BVH of a surface that is being carved. */
export class TriangleTree extends DynamicBvh {
  /** For each triangle its leaf plus one, or 0 if it has none. */
  private leaves = new Int32Array(0);

  constructor(mesh: TriangleMesh) {
    super();
    this.refresh(mesh, new Int32Array(mesh.triangleCount).keys());
  }

  drop(triangle: number): void {
    if (this.leaves[triangle] > 0) this.remove(this.leaves[triangle] - 1);
    this.leaves[triangle] = 0;
  }

  refresh({ positions, indices }: Triangles, triangles: Iterable<number>): void {
    const [box, point] = [new Aabb(), new Vec3()];
    for (const triangle of triangles) {
      this.leaves = withRoom(this.leaves, triangle + 1);
      this.drop(triangle);
      box.clear();
      for (let i = 0; i < 3; i++) box.include(point.load(positions, indices[3 * triangle + i]));
      this.leaves[triangle] = this.insert(triangle, box) + 1;
    }
  }

  renumber(from: number, to: number): void {
    this.leaves[to] = this.leaves[from];
    this.leaves[from] = 0;
    this.link(this.leaves[to] - 1, NO_NODE, to);
  }
}
