import { DisjointSets } from '../../math/disjoint-sets.js';
import { triangleOf } from '../mesh/mesh-topology.js';
import { append, forEachEdge, Soup } from './soup.js';

/** A face and its back are closed too, and so are the two sides of a quad. */
const FEWEST_FACES = 5;

/**
 * Welding tangles closed parts that share edges, and where they overlap too, geometry cannot tell whose face is whose.
 * But a file lists one part after another. This gives each run of faces that is closed by itself its own vertices.
 */
export function detachListedParts(soup: Soup): Soup {
  const { positions } = soup;
  const indices = soup.indices.slice();
  const copies: number[] = [];
  for (const [start, end] of closedRuns(soup)) {
    const numbers = new Map<number, number>();
    for (let corner = 3 * start; corner < 3 * end; corner++) {
      const vertex = indices[corner];
      const number = numbers.get(vertex) ?? (positions.length + copies.length) / 3;
      if (!numbers.has(vertex)) copies.push(...positions.subarray(3 * vertex, 3 * vertex + 3));
      numbers.set(vertex, (indices[corner] = number));
    }
  }
  return new Soup(append(positions, copies), indices);
}

/** Pairs the faces on each edge in the order of the list, and keeps the pieces that have no gap in space or in the list. */
function closedRuns(soup: Soup): [number, number][] {
  const { indices } = soup;
  const triangleCount = indices.length / 3;
  const pieces = new DisjointSets();
  for (let triangle = 0; triangle < triangleCount; triangle++) pieces.add();
  const unpaired: number[] = [];
  forEachEdge(soup.rings, (halfEdges) => {
    halfEdges.sort((a, b) => a - b);
    for (let i = 0; i < halfEdges.length; i++) {
      const isPair = i + 1 < halfEdges.length && indices[halfEdges[i]] !== indices[halfEdges[i + 1]];
      if (isPair) pieces.join(triangleOf(halfEdges[i]), triangleOf(halfEdges[++i]));
      else unpaired.push(triangleOf(halfEdges[i]));
    }
  });
  const open = new Set(unpaired.map((triangle) => pieces.find(triangle)));
  const sizes = new Int32Array(triangleCount);
  const lasts = new Int32Array(triangleCount);
  for (let triangle = 0; triangle < triangleCount; triangle++) {
    sizes[pieces.find(triangle)]++;
    lasts[pieces.find(triangle)] = triangle;
  }
  const runs: [number, number][] = [];
  sizes.forEach((size, first) => {
    if (size >= FEWEST_FACES && lasts[first] === first + size - 1 && !open.has(first)) runs.push([first, first + size]);
  });
  return runs;
}
