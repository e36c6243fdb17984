import { type Line, lineError, linesOf, pointOf } from './text-lines.js';

const HEADER_BYTES = 84;
const FACET_BYTES = 50;
const NORMAL_BYTES = 12;

/** The triangles of a binary or ASCII STL file, nine numbers each. */
export function readStl(bytes: Uint8Array): { positions: ArrayLike<number> } {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const facets = bytes.length >= HEADER_BYTES ? view.getUint32(HEADER_BYTES - 4, true) : 0;
  // A binary header may start with "solid" too. But text, read as a count, promises far more than the file holds.
  const isBinary = facets > 0 && HEADER_BYTES + facets * FACET_BYTES <= bytes.length;
  return { positions: isBinary ? readBinary(view, facets) : readText(bytes) };
}

function readBinary(view: DataView, facets: number): Float32Array {
  return Float32Array.from({ length: 9 * facets }, (_, at) =>
    view.getFloat32(HEADER_BYTES + Math.floor(at / 9) * FACET_BYTES + NORMAL_BYTES + 4 * (at % 9), true),
  );
}

function readText(bytes: Uint8Array): number[] {
  const positions: number[] = [];
  let facet: number[] = [];
  let last: Line | undefined;
  for (const line of linesOf(bytes)) {
    if (line.keyword === 'vertex') facet.push(...pointOf(line));
    if (line.keyword === 'endfacet') {
      if (facet.length !== 9) throw lineError(line, `ends a facet of ${facet.length / 3} vertices, not 3`);
      positions.push(...facet);
      facet = [];
    }
    if (/^(end)?(solid|facet)$|^vertex$/.test(line.keyword)) last = line;
  }
  if (positions.length === 0) throw new Error('it has no facets: it is not an STL file, or it is cut short.');
  if (last?.keyword !== 'endsolid') throw new Error('it is cut short: there is no "endsolid" after its last facet.');
  return positions;
}
