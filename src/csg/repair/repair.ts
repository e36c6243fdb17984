import { ImpingeError } from '../../math/errors.js';
import { TriangleMesh } from '../mesh/triangle-mesh.js';
import { readTriangles, type Triangles } from './read-triangles.js';

export type { Triangles };

/** One kind of fault that was mended in a mesh. */
export interface Repair {
  kind: 'welded' | 'degenerate' | 'flipped';
  count: number;
  message: string;
}

export interface Repaired {
  mesh: TriangleMesh;
  repairs: Repair[];
}

export function repairSolid(input: Triangles): Repaired {
  const { mesh, repairs } = repairSheet(input);
  if (mesh.topology.twins.includes(-1)) {
    throw new ImpingeError('INVALID_ARGUMENT', 'The mesh has no inside. Use sheet() for an open surface.');
  }
  const { positions: p, indices } = mesh;
  let volume = 0;
  for (let i = 0; i < indices.length; i += 3) {
    const [a, b, c] = [0, 1, 2].map((k) => [0, 1, 2].map((axis) => p[3 * indices[i + k] + axis] - p[axis]));
    for (let k = 0; k < 3; k++) volume += a[k] * (b[(k + 1) % 3] * c[(k + 2) % 3] - b[(k + 2) % 3] * c[(k + 1) % 3]);
  }
  if (volume >= 0) return { mesh, repairs };
  repairs.push({ kind: 'flipped', count: mesh.triangleCount, message: 'Turned the mesh right side out.' });
  return { mesh: new TriangleMesh(p, indices.slice().reverse()), repairs };
}

export function repairSheet(input: Triangles): Repaired {
  const soup = readTriangles(input);
  const numbers = new Map<string, number>();
  const positions: number[] = [];
  const indices: number[] = [];
  const repairs: Repair[] = [];
  for (let i = 0; i < soup.indices.length; i += 3) {
    const points = Array.from(soup.indices.subarray(i, i + 3), (v) => soup.positions.subarray(3 * v, 3 * v + 3));
    if (new Set(points.map(String)).size < 3) continue;
    for (const point of points) {
      const number = numbers.get(String(point)) ?? numbers.size;
      if (number === numbers.size) positions.push(...point);
      numbers.set(String(point), number);
      indices.push(number);
    }
  }
  const welded = new Set(soup.indices).size - numbers.size;
  const dropped = (soup.indices.length - indices.length) / 3;
  if (welded > 0) repairs.push({ kind: 'welded', count: welded, message: `Welded ${welded} vertices.` });
  if (dropped > 0) repairs.push({ kind: 'degenerate', count: dropped, message: `Dropped ${dropped} faces.` });
  return { mesh: new TriangleMesh(new Float64Array(positions), new Uint32Array(indices)), repairs };
}
