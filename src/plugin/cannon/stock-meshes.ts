import type { Heightfield, Trimesh } from 'cannon-es';

export interface RawMesh {
  positions: Float64Array;
  indices: Uint32Array;
}

const INDEX_SPAN = 2 ** 16;

/** A `Trimesh` with its scale applied, triangle for triangle. */
export function trianglesOfTrimesh({ vertices, indices, scale }: Trimesh): RawMesh {
  const factors = [scale.x, scale.y, scale.z];
  return {
    positions: Float64Array.from(vertices, (value, i) => value * factors[i % 3]),
    indices: indices instanceof Int16Array ? unwrapIndices(indices, vertices.length / 3) : Uint32Array.from(indices),
  };
}

/**
 * cannon-es keeps only the low 16 bits of each index. Up to 65,536 vertices that loses nothing; beyond, each index is
 * taken as near as it can be to the one before, which is right for grids, strips and unindexed triangles.
 */
function unwrapIndices(wrapped: Int16Array, vertexCount: number): Uint32Array {
  let last = 0;
  return Uint32Array.from(wrapped, (value) => {
    const low = value & (INDEX_SPAN - 1);
    const mostTurns = Math.floor((vertexCount - 1 - low) / INDEX_SPAN);
    return (last = low + INDEX_SPAN * Math.max(Math.min(Math.round((last - low) / INDEX_SPAN), mostTurns), 0));
  });
}

/** The closed block under a `Heightfield`, whose heights are along z. As in cannon-es, it ends 1 m below the lowest. */
export function trianglesOfHeightfield({ data, elementSize }: Heightfield): RawMesh {
  const columns = data.length;
  const rows = data[0].length;
  const positions: number[] = [];
  const indices: number[] = [];
  let lowest = Infinity;
  for (let x = 0; x < columns; x++) {
    for (let y = 0; y < rows; y++) {
      positions.push(x * elementSize, y * elementSize, data[x][y]);
      lowest = Math.min(lowest, data[x][y]);
      const corner = x * rows + y;
      if (x > 0 && y > 0) indices.push(corner - rows - 1, corner - 1, corner - rows, corner, corner - rows, corner - 1);
    }
  }

  const rim = rimOf(columns, rows);
  const floor = columns * rows;
  rim.forEach((vertex, i) => {
    const next = (i + 1) % rim.length;
    positions.push(positions[3 * vertex], positions[3 * vertex + 1], lowest - 1);
    indices.push(vertex, floor + i, floor + next, vertex, floor + next, rim[next]);
    indices.push(floor + rim.length, floor + next, floor + i);
  });
  positions.push(((columns - 1) * elementSize) / 2, ((rows - 1) * elementSize) / 2, lowest - 1);
  return { positions: Float64Array.from(positions), indices: Uint32Array.from(indices) };
}

/** The outer vertices of a grid, counter-clockwise from above. */
function rimOf(columns: number, rows: number): number[] {
  const rim: number[] = [];
  for (let x = 0; x < columns - 1; x++) rim.push(x * rows);
  for (let y = 0; y < rows - 1; y++) rim.push((columns - 1) * rows + y);
  for (let x = columns - 1; x > 0; x--) rim.push(x * rows + rows - 1);
  for (let y = rows - 1; y > 0; y--) rim.push(y);
  return rim;
}
