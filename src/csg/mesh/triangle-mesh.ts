import type { BoxTree } from '../../broadphase/box-tree.js';
import { StaticBvh } from '../../broadphase/static-bvh.js';
import { WideBvh } from '../../broadphase/wide-bvh.js';
import { Aabb } from '../../math/aabb.js';
import type { Mat3 } from '../../math/mat3.js';
import { Triangle } from '../../math/triangle.js';
import { Vec3 } from '../../math/vec3.js';
import { MeshTopology } from './mesh-topology.js';

/** What a carved mesh comes with, so that nothing is built anew after a cut. */
export interface KeptStructures {
  bvh: BoxTree;
  normals: Float64Array;
  topology: MeshTopology;
}

/**
 * Welded triangles that never change, with their search structures built on first use. The mesh of a solid is closed:
 * counter-clockwise from outside, and every directed edge has exactly one opposite.
 */
export class TriangleMesh {
  readonly vertexCount: number;
  readonly triangleCount: number;
  readonly bounds = new Aabb();
  /** A carved mesh lasts only until the next cut: ask its shape or collider for it each time. */
  readonly isLent: boolean;
  private builtBvh: BoxTree | undefined;
  private builtWideBvh: WideBvh | undefined;
  private builtNormals: Float64Array | undefined;
  private builtTopology: MeshTopology | undefined;

  /** Takes the arrays over. Every vertex must belong to a triangle. */
  constructor(
    readonly positions: Float64Array,
    readonly indices: Uint32Array,
    kept?: KeptStructures,
  ) {
    this.vertexCount = positions.length / 3;
    this.triangleCount = indices.length / 3;
    this.isLent = kept !== undefined;
    this.builtBvh = kept?.bvh;
    this.builtNormals = kept?.normals;
    this.builtTopology = kept?.topology;
    const point = new Vec3();
    if (kept && this.triangleCount > 0) this.bounds.load(kept.bvh.boxes, kept.bvh.root);
    else for (let vertex = 0; vertex < this.vertexCount; vertex++) this.bounds.include(point.load(positions, vertex));
  }

  static from(positions: ArrayLike<number>, indices: ArrayLike<number>): TriangleMesh {
    return new TriangleMesh(Float64Array.from(positions), Uint32Array.from(indices));
  }

  /** Its items are the triangles. */
  get bvh(): BoxTree {
    return (this.builtBvh ??= buildBvh(this));
  }

  /** The same tree, for rays and nearest points. */
  get wideBvh(): WideBvh {
    return (this.builtWideBvh ??= new WideBvh(this.bvh));
  }

  /** Three numbers to a triangle: its unit normal, or zero for one without area. */
  get normals(): Float64Array {
    return (this.builtNormals ??= buildNormals(this));
  }

  get topology(): MeshTopology {
    return (this.builtTopology ??= new MeshTopology(this.indices, this.vertexCount));
  }

  triangle(index: number, out: Triangle): Triangle {
    out.a.load(this.positions, this.indices[3 * index]);
    out.b.load(this.positions, this.indices[3 * index + 1]);
    out.c.load(this.positions, this.indices[3 * index + 2]);
    return out;
  }

  /** Its image under x → linear · x + shift, still facing outward if that mirrors it. */
  mapped(linear: Mat3, shift = new Vec3()): TriangleMesh {
    const positions = new Float64Array(this.positions.length);
    const point = new Vec3();
    for (let vertex = 0; vertex < this.vertexCount; vertex++) {
      linear.apply(point.load(this.positions, vertex), point).add(shift).store(positions, vertex);
    }
    const { indices } = this;
    const swapLastTwo = (_: number, corner: number): number => indices[corner + [0, 1, -1][corner % 3]];
    return new TriangleMesh(
      positions,
      linear.determinant() < 0 ? indices.map(swapLastTwo) : this.isLent ? indices.slice() : indices,
    );
  }
}

function buildBvh(mesh: TriangleMesh): StaticBvh {
  const boxes = new Float64Array(6 * mesh.triangleCount);
  const triangle = new Triangle();
  const box = new Aabb();
  for (let index = 0; index < mesh.triangleCount; index++) {
    const { a, b, c } = mesh.triangle(index, triangle);
    box.clear().include(a).include(b).include(c).store(boxes, index);
  }
  return new StaticBvh(boxes);
}

function buildNormals(mesh: TriangleMesh): Float64Array {
  const normals = new Float64Array(3 * mesh.triangleCount);
  const triangle = new Triangle();
  const normal = new Vec3();
  for (let index = 0; index < mesh.triangleCount; index++) {
    mesh.triangle(index, triangle).unitNormal(normal).store(normals, index);
  }
  return normals;
}
