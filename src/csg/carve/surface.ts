import { DOUBLE_ROUNDING } from '../../math/tolerances.js';
import { Triangle } from '../../math/triangle.js';
import { Vec3 } from '../../math/vec3.js';
import { MeshTopology, NO_TWIN, triangleOf } from '../mesh/mesh-topology.js';
import { TriangleMesh } from '../mesh/triangle-mesh.js';
import { EdgeFlips } from './flips.js';
import { HalfEdges } from './half-edges.js';
import type { Journal } from './journal.js';
import { allTriangles, excerpt, type TaggedMesh } from './patch.js';
import { type Edit, roundingSize } from './plan.js';
import { withSomeRoom } from './room.js';
import { type Shell, ShellSet } from './shell-set.js';
import { SpokeTable } from './spoke-table.js';
import { TriangleTree } from './triangle-tree.js';

/**
 * The closed mesh of a solid that is being carved, with all that contacts and queries derive from it. An edit costs in
 * proportion to the triangles that it replaces, and leaves the arrays without gaps, as those of any other mesh.
 */
export class Surface implements TaggedMesh {
  /** Views of the arrays, which hold until the next edit. */
  mesh!: TriangleMesh;
  tags!: Int32Array;
  readonly shells: ShellSet;
  /** The shells that the last edit made or changed. */
  touched: Shell[] = [];
  /** Each of these lists gathers the triangles that change in shape or number, for its owner to empty. */
  readonly watchers = new Set<Set<number>>();
  private readonly edges = new HalfEdges();
  private readonly spokes = new SpokeTable(this.edges);
  private readonly tree: TriangleTree;
  private normals = new Float64Array(0);

  /** Copies a closed mesh. Its half-edges keep their numbers, so an edit that was planned on it holds here too. */
  constructor(source: TaggedMesh) {
    this.shells = new ShellSet(this.edges, source.mesh.bounds.center(new Vec3()));
    this.tree = new TriangleTree(source.mesh);
    const edit = { removed: excerpt(source, []), graft: excerpt(source, allTriangles(source.mesh)) };
    this.shells.update(edit, [], this.sewIn(edit, [], []));
    this.publish();
  }

  /** Returns what was overwritten. */
  apply(edit: Edit): Journal {
    const { edges, shells } = this;
    edges.begin();
    const under = shells.shellsUnder(edit);
    const freeTriangles = [...edit.removed.triangles].sort(descending);
    const freeVertices = this.innerVertices(edit).sort(descending);
    for (const triangle of freeTriangles) this.tree.drop(triangle);
    this.touched = shells.update(edit, under, this.sewIn(edit, freeTriangles, freeVertices));
    new EdgeFlips(edges).run(DOUBLE_ROUNDING * roundingSize(this.mesh));
    this.tree.refresh(edges, edges.changedTriangles);
    for (const gap of freeTriangles) this.closeTriangleGap(gap);
    for (const gap of freeVertices) this.closeVertexGap(gap);
    this.publish();
    return edges.journal;
  }

  /** The vertices that only removed triangles use. */
  private innerVertices({ removed }: Edit): number[] {
    const { indices } = this.edges;
    const vertices = new Set<number>();
    for (const triangle of removed.triangles) for (let i = 0; i < 3; i++) vertices.add(indices[3 * triangle + i]);
    for (const edge of removed.outerRim) vertices.delete(indices[edge]);
    return [...vertices];
  }

  /** Uses up free places, from the end of each list. Returns the number that each vertex of the graft has got. */
  private sewIn({ removed, graft }: Omit<Edit, 'gain'>, freeTriangles: number[], freeVertices: number[]): Int32Array {
    const { edges } = this;
    const { positions, indices, topology, vertexCount, triangleCount } = graft.mesh;
    const vertices = new Int32Array(vertexCount).fill(-1);
    graft.rim.forEach((edge, place) => (vertices[indices[edge]] = edges.head(removed.outerRim[place])));
    const point = new Vec3();
    for (let vertex = 0; vertex < vertexCount; vertex++) {
      if (vertices[vertex] >= 0) continue;
      vertices[vertex] = freeVertices.pop() ?? edges.addVertex();
      edges.setVertex(vertices[vertex], point.load(positions, vertex));
    }

    const triangles = new Int32Array(triangleCount).map(() => freeTriangles.pop() ?? edges.addTriangle());
    triangles.forEach((triangle, i) => {
      const at = 3 * i;
      edges.setTriangle(
        triangle,
        vertices[indices[at]],
        vertices[indices[at + 1]],
        vertices[indices[at + 2]],
        graft.tags[i],
      );
    });
    const placeOf = (edge: number): number => 3 * triangles[triangleOf(edge)] + (edge % 3);
    topology.twins.forEach((twin, edge) => twin !== NO_TWIN && edges.pair(placeOf(edge), placeOf(twin)));
    graft.rim.forEach((edge, place) => edges.pair(placeOf(edge), removed.outerRim[place]));
    return vertices;
  }

  /** Gaps must be closed from the highest down, so that the last triangle is never one. */
  private closeTriangleGap(gap: number): void {
    const { edges } = this;
    const last = edges.triangleCount - 1;
    if (gap < last) {
      const [a, b, c] = edges.indices.subarray(3 * last);
      edges.setTriangle(gap, a, b, c, edges.tags[last]);
      for (let i = 0; i < 3; i++) edges.pair(3 * gap + i, edges.twins[3 * last + i]);
      this.tree.renumber(last, gap);
    }
    edges.dropLastTriangle();
  }

  private closeVertexGap(gap: number): void {
    const { edges } = this;
    const last = edges.vertexCount - 1;
    if (gap < last) {
      edges.setVertex(gap, new Vec3().load(edges.positions, last));
      for (const triangle of edges.spokesOf(last).map(triangleOf)) {
        const [a, b, c] = edges.indices.slice(3 * triangle, 3 * triangle + 3).map((v) => (v === last ? gap : v));
        edges.setTriangle(triangle, a, b, c, edges.tags[triangle]);
      }
      this.shells.moveVertex(last, gap);
    }
    edges.dropLastVertex();
  }

  private publish(): void {
    const { edges, shells } = this;
    const { vertexCount, triangleCount } = edges;
    const indices = edges.indices.subarray(0, 3 * triangleCount);
    const vertices = new Set<number>();
    for (const triangle of edges.changedTriangles) for (let i = 0; i < 3; i++) vertices.add(indices[3 * triangle + i]);
    const topology = new MeshTopology(indices, vertexCount, {
      ...this.spokes.refresh(vertices),
      twins: edges.twins.subarray(0, indices.length),
      shellOfVertex: shells.labelOfVertex.subarray(0, vertexCount),
      shellVertices: Array.from(shells.byLabel.values(), ({ vertex }) => vertex),
    });
    this.normals = withSomeRoom(this.normals, indices.length);
    const normals = this.normals.subarray(0, indices.length);
    const positions = edges.positions.subarray(0, 3 * vertexCount);
    this.mesh = new TriangleMesh(positions, indices, { bvh: this.tree, normals, topology });
    this.tags = edges.tags.subarray(0, triangleCount);
    const [triangle, normal] = [new Triangle(), new Vec3()];
    for (const index of edges.changedTriangles) {
      this.mesh.triangle(index, triangle).unitNormal(normal).store(normals, index);
    }
    for (const watcher of this.watchers) for (const index of edges.changedTriangles) watcher.add(index);
  }
}

function descending(a: number, b: number): number {
  return b - a;
}
