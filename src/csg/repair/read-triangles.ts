import { ImpingeError } from '../../math/errors.js';
import { invalidArgument } from '../../math/input.js';
import { Soup } from './soup.js';

/** A model's triangles as flat arrays. */
export interface Triangles {
  /** x, y and z of each vertex, in metres. */
  positions: ArrayLike<number>;
  /** Three vertex numbers to a triangle. Without them, every three vertices in a row are a triangle. */
  indices?: ArrayLike<number>;
}

const MOST_TRIANGLES = 2_000_000;
/** Second moments grow with the fifth power of a length, and must stay in range. */
const LARGEST_COORDINATE = 1e15;

/** Checks and copies a user's arrays. */
export function readTriangles(input: Triangles): Soup {
  if (typeof input !== 'object' || input === null) throw invalidArgument('The mesh', '{ positions, indices }', input);
  const vertexCount = countTriples(input.positions, 'positions');
  const indexed = input.indices ?? null;
  const triangleCount = indexed === null ? vertexCount / 3 : countTriples(indexed, 'indices');
  if (!Number.isInteger(triangleCount)) {
    throw invalidArgument('Without indices, the length of positions', 'a multiple of 9', 3 * vertexCount);
  }
  if (triangleCount > MOST_TRIANGLES) throw tooMany(triangleCount, 'triangles', MOST_TRIANGLES);
  if (vertexCount > 3 * MOST_TRIANGLES) throw tooMany(vertexCount, 'vertices', 3 * MOST_TRIANGLES);
  return new Soup(readPositions(input.positions), readIndices(indexed, vertexCount));
}

function countTriples(list: ArrayLike<number>, name: string): number {
  if (typeof list !== 'object' || list === null || !Number.isInteger(list.length)) {
    throw invalidArgument(name, 'a flat array of numbers', list);
  }
  if (list.length > 0 && typeof list[0] !== 'number') {
    throw invalidArgument(`${name}[0]`, 'a number, as the array is flat', list[0]);
  }
  if (list.length <= 0 || list.length % 3 !== 0) {
    throw invalidArgument(`The length of ${name}`, 'a multiple of 3, above 0', list.length);
  }
  return list.length / 3;
}

function readPositions(list: ArrayLike<number>): Float64Array {
  const positions = new Float64Array(list.length);
  for (let i = 0; i < list.length; i++) {
    const value = list[i];
    if (!Number.isFinite(value) || Math.abs(value) > LARGEST_COORDINATE) {
      throw invalidArgument(`positions[${i}]`, `a finite number within ±${LARGEST_COORDINATE.toExponential()}`, value);
    }
    positions[i] = value;
  }
  return positions;
}

function readIndices(list: ArrayLike<number> | null, vertexCount: number): Uint32Array {
  const indices = new Uint32Array(list === null ? vertexCount : list.length);
  for (let i = 0; i < indices.length; i++) {
    const value = list === null ? i : list[i];
    if (!Number.isInteger(value) || value < 0 || value >= vertexCount) {
      throw invalidArgument(`indices[${i}]`, `a whole number from 0 to ${vertexCount - 1}`, value);
    }
    indices[i] = value;
  }
  return indices;
}

function tooMany(count: number, things: string, most: number): ImpingeError {
  return new ImpingeError(
    'INVALID_ARGUMENT',
    `The mesh has ${count} ${things}, and the limit is ${most}. Simplify it, or split it into several meshes.`,
  );
}
