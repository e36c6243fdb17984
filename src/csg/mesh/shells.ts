import { DisjointSets } from '../../math/disjoint-sets.js';
import { Vec3 } from '../../math/vec3.js';
import { integrateMesh } from './mesh-integrals.js';
import { MeshLine } from './mesh-line.js';
import { TriangleMesh } from './triangle-mesh.js';

/** The connected surfaces of a mesh. */
export function splitShells(mesh: TriangleMesh): TriangleMesh[] {
  const { positions, indices, vertexCount } = mesh;
  const sets = new DisjointSets();
  for (let vertex = 0; vertex < vertexCount; vertex++) sets.add();
  indices.forEach((vertex, corner) => sets.join(vertex, indices[corner - (corner % 3)]));

  const shells = new Map<number, { positions: number[]; indices: number[] }>();
  const renumbered = new Uint32Array(vertexCount);
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    const root = sets.find(vertex);
    if (root === vertex) shells.set(root, { positions: [], indices: [] });
    const own = shells.get(root)!.positions;
    renumbered[vertex] = own.push(positions[3 * vertex], positions[3 * vertex + 1], positions[3 * vertex + 2]) / 3 - 1;
  }
  if (shells.size === 1) return [mesh];
  for (const vertex of indices) shells.get(sets.find(vertex))!.indices.push(renumbered[vertex]);
  return Array.from(shells.values(), (shell) => TriangleMesh.from(shell.positions, shell.indices));
}

/** The connected pieces of a closed mesh: each outer surface, with its cavities. */
export function splitPieces(
  mesh: TriangleMesh,
  volumeOf = (shell: TriangleMesh): number => integrateMesh(shell).volume,
): TriangleMesh[] {
  const shells = splitShells(mesh).map((shell) => ({ shell, volume: volumeOf(shell) }));
  const pieces = shells.filter(({ volume }) => volume > 0).map((outer) => ({ ...outer, shells: [outer.shell] }));
  if (pieces.length === 1) return [mesh];

  const smallestFirst = [...pieces].sort((a, b) => a.volume - b.volume);
  const line = new MeshLine();
  const point = new Vec3();
  for (const cavity of shells.filter(({ volume }) => volume < 0)) {
    point.load(cavity.shell.positions, 0);
    const around = smallestFirst.filter(({ shell }) => shell.bounds.encloses(cavity.shell.bounds));
    (around.find(({ shell }) => line.windingAt(shell, point) > 0) ?? around[0])?.shells.push(cavity.shell);
  }
  return pieces.map((piece) => joinMeshes(piece.shells));
}

/** One mesh that holds all the triangles. Nothing is welded. */
export function joinMeshes(meshes: readonly TriangleMesh[]): TriangleMesh {
  if (meshes.length === 1) return meshes[0];
  const positions = new Float64Array(meshes.reduce((sum, mesh) => sum + mesh.positions.length, 0));
  const indices = new Uint32Array(meshes.reduce((sum, mesh) => sum + mesh.indices.length, 0));
  let vertexCount = 0;
  let cornerCount = 0;
  for (const mesh of meshes) {
    positions.set(mesh.positions, 3 * vertexCount);
    for (const vertex of mesh.indices) indices[cornerCount++] = vertexCount + vertex;
    vertexCount += mesh.vertexCount;
  }
  return new TriangleMesh(positions, indices);
}
