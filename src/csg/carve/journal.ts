import { withRoom } from '../../math/buffers.js';
import { TriangleMesh } from '../mesh/triangle-mesh.js';
import type { TaggedMesh } from './patch.js';

interface Tables {
  readonly vertexCount: number;
  readonly triangleCount: number;
  readonly positions: Float64Array;
  readonly indices: Uint32Array;
  readonly tags: Int32Array;
}

/** What one edit has overwritten, from which the mesh before it can be had back. */
export class Journal {
  /** Before the edit. */
  readonly vertexCount: number;
  readonly triangleCount: number;
  /** Four numbers to an entry: the vertex and its position. */
  private readonly vertices: number[] = [];
  /** Five numbers to an entry: the triangle, its corners and its tag. */
  private readonly triangles: number[] = [];

  constructor({ vertexCount, triangleCount }: Tables) {
    this.vertexCount = vertexCount;
    this.triangleCount = triangleCount;
  }

  /** The mesh before a run of edits, which are given latest first. */
  static undo(latest: TaggedMesh, journals: readonly Journal[]): TaggedMesh {
    let positions = latest.mesh.positions.slice();
    let indices = latest.mesh.indices.slice();
    let tags = latest.tags.slice();
    for (const { vertices, triangles, vertexCount, triangleCount } of journals) {
      positions = withRoom(positions, 3 * vertexCount);
      indices = withRoom(indices, 3 * triangleCount);
      tags = withRoom(tags, triangleCount);
      for (let at = vertices.length - 4; at >= 0; at -= 4)
        positions.set(vertices.slice(at + 1, at + 4), 3 * vertices[at]);
      for (let at = triangles.length - 5; at >= 0; at -= 5) {
        indices.set(triangles.slice(at + 1, at + 4), 3 * triangles[at]);
        tags[triangles[at]] = triangles[at + 4];
      }
    }
    const { vertexCount, triangleCount } = journals.at(-1) ?? latest.mesh;
    const mesh = new TriangleMesh(positions.subarray(0, 3 * vertexCount), indices.subarray(0, 3 * triangleCount));
    return { mesh, tags: tags.subarray(0, triangleCount) };
  }

  get entryCount(): number {
    return this.vertices.length / 4 + this.triangles.length / 5;
  }

  noteVertex({ positions }: Tables, vertex: number): void {
    if (vertex >= this.vertexCount) return;
    this.vertices.push(vertex, positions[3 * vertex], positions[3 * vertex + 1], positions[3 * vertex + 2]);
  }

  noteTriangle({ indices, tags }: Tables, triangle: number): void {
    if (triangle >= this.triangleCount) return;
    const at = 3 * triangle;
    this.triangles.push(triangle, indices[at], indices[at + 1], indices[at + 2], tags[triangle]);
  }
}
