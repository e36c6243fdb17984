/** manifold-3d's WASM, gzipped and in base 64. The build defines it. */
declare const PACKED_MANIFOLD_WASM: string | undefined;

/** Run from source there is nothing to unpack, and manifold-3d finds its own file. */
export async function unpackWasm(): Promise<ArrayBuffer | undefined> {
  if (typeof PACKED_MANIFOLD_WASM === 'undefined') return undefined;
  const bytes = Uint8Array.from(atob(PACKED_MANIFOLD_WASM), (character) => character.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'))).arrayBuffer();
}
