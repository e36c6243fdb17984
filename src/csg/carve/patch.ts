import { Triangle } from '../../math/triangle.js';
import { Vec3 } from '../../math/vec3.js';
import { nextHalfEdge, NO_TWIN, previousHalfEdge, triangleOf } from '../mesh/mesh-topology.js';
import { TriangleMesh } from '../mesh/triangle-mesh.js';
import type { ToolBox } from './tool-box.js';

/** A mesh with a number on each triangle, which every part of that triangle keeps through all cuts. */
export interface TaggedMesh {
  readonly mesh: TriangleMesh;
  readonly tags: Int32Array;
}

/** A stretch of surface, with the half-edges along its border. */
export interface Patch extends TaggedMesh {
  readonly rim: readonly number[];
}

/** A patch that was copied from a closed mesh. */
export interface Excerpt extends Patch {
  /** The numbers of its triangles in that mesh. */
  readonly triangles: readonly number[];
  /** For each half-edge of the rim, its twin in that mesh. */
  readonly outerRim: readonly number[];
}

/** The triangles of a mesh that a tool may touch. */
export function trianglesNear(mesh: TriangleMesh, box: ToolBox): number[] {
  const found: number[] = [];
  const triangle = new Triangle();
  mesh.bvh.searchBox(box.bounds, {
    visit(index: number): void {
      const { a, b, c } = mesh.triangle(index, triangle);
      if (box.meets(a, b, c)) found.push(index);
    },
  });
  // In order, so that a cut never depends on the shape of the tree.
  return found.sort((first, second) => first - second);
}

export function allTriangles({ triangleCount }: TriangleMesh): number[] {
  return Array.from({ length: triangleCount }, (_, index) => index);
}

/** Copies triangles out. Each fan of them about a vertex gets a vertex of its own, so the rim never meets itself. */
export function excerpt({ mesh, tags }: TaggedMesh, triangles: readonly number[]): Excerpt {
  const { twins } = mesh.topology;
  const places = new Map<number, number>();
  triangles.forEach((triangle, place) => places.set(triangle, place));
  const outerOf = (edge: number): number => 3 * triangles[triangleOf(edge)] + (edge % 3);

  const ownTwins = new Int32Array(3 * triangles.length);
  const rim: number[] = [];
  for (let edge = 0; edge < ownTwins.length; edge++) {
    const twin = twins[outerOf(edge)];
    const place = places.get(triangleOf(twin));
    ownTwins[edge] = place === undefined ? NO_TWIN : 3 * place + (twin % 3);
    if (place === undefined) rim.push(edge);
  }

  const positions: number[] = [];
  const indices = new Int32Array(ownTwins.length).fill(-1);
  const addFan = (first: number): void => {
    const from = 3 * mesh.indices[outerOf(first)];
    const vertex = positions.push(mesh.positions[from], mesh.positions[from + 1], mesh.positions[from + 2]) / 3 - 1;
    for (let edge = first; edge !== NO_TWIN && indices[edge] < 0; edge = ownTwins[previousHalfEdge(edge)]) {
      indices[edge] = vertex;
    }
  };
  // An open fan can be walked in one go only from the rim.
  rim.forEach(addFan);
  for (let edge = 0; edge < indices.length; edge++) if (indices[edge] < 0) addFan(edge);

  const ownTags = new Int32Array(triangles.length).map((_, place) => tags[triangles[place]]);
  const copy = new TriangleMesh(new Float64Array(positions), new Uint32Array(indices.buffer));
  return { mesh: copy, tags: ownTags, rim, triangles, outerRim: rim.map((edge) => twins[outerOf(edge)]) };
}

/** The rim of an excerpt as closed loops of places in it. Vertex i is where place i starts. */
export function rimLoops({ mesh, rim }: Excerpt): number[][] {
  const loops: number[][] = [];
  const isTaken = new Uint8Array(rim.length);
  for (let start = 0; start < rim.length; start++) {
    const loop: number[] = [];
    for (let place = start; !isTaken[place]; place = mesh.indices[nextHalfEdge(rim[place])]) {
      isTaken[place] = 1;
      loop.push(place);
    }
    if (loop.length > 0) loops.push(loop);
  }
  return loops;
}

/** In m², of the triangles that count. */
export function areaOf(mesh: TriangleMesh, counts?: (index: number) => boolean): number {
  const [triangle, normal] = [new Triangle(), new Vec3()];
  let area = 0;
  for (let index = 0; index < mesh.triangleCount; index++) {
    if (!counts || counts(index)) area += mesh.triangle(index, triangle).areaNormal(normal).length() / 2;
  }
  return area;
}
