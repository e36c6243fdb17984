import type { ManifoldToplevel } from 'manifold-3d';
import { ImpingeError } from '../../math/errors.js';
import { invalidArgument, readOptions } from '../../math/input.js';

/** The part of a manifold-3d module that is used. */
export interface ManifoldModule {
  Manifold: unknown;
  Mesh: unknown;
  setup?(): void;
}

/** Where `init` gets the mesh-boolean WASM, if not from this package. */
export interface InitOptions {
  /** A manifold-3d module (3.5 or later) that is loaded already. */
  manifold?: ManifoldModule;
  /** Where a copy of `impinge/manifold.wasm` is served. */
  wasmUrl?: string | URL;
}

// WASM is code, loaded once like a module; it holds no solid between calls.
let loaded: ManifoldToplevel | undefined;
let loading: Promise<void> | undefined;

/** Loads the WASM that meshes booleans. Call it once; further calls do nothing, unless the first one failed. */
export async function init(options: InitOptions = {}): Promise<void> {
  const { manifold, wasmUrl } = readOptions(options, 'options');
  if (manifold !== undefined) {
    loaded = adopt(manifold);
    return;
  }
  if (loaded) return;
  loading ??= load(wasmUrl).finally(() => (loading = undefined));
  await loading;
}

/** @internal */
export function isInitialized(): boolean {
  return loaded !== undefined;
}

/** @internal */
export function manifoldModule(): ManifoldToplevel {
  if (loaded) return loaded;
  throw new ImpingeError('NOT_INITIALIZED', 'Meshing a boolean needs its WASM. Call `await init()` once, first.');
}

function adopt(manifold: ManifoldModule): ManifoldToplevel {
  if (typeof manifold?.Mesh !== 'function') manifold?.setup?.();
  if (typeof manifold?.Mesh === 'function' && typeof manifold.Manifold === 'function') {
    return manifold as ManifoldToplevel;
  }
  throw invalidArgument('manifold', "what manifold-3d's default export resolves to", manifold);
}

async function load(wasmUrl: string | URL | undefined): Promise<void> {
  try {
    const [{ default: createModule }, wasmBinary] = await Promise.all([
      import('manifold-3d'),
      wasmUrl === undefined ? import('./packed-wasm.js').then(({ unpackWasm }) => unpackWasm()) : download(wasmUrl),
    ]);
    loaded ??= adopt(await createModule({ wasmBinary } as never));
  } catch (cause) {
    const source = wasmUrl === undefined ? 'this package' : `wasmUrl, ${String(wasmUrl)}`;
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw new ImpingeError('NOT_INITIALIZED', `The WASM could not be loaded from ${source}: ${reason}`, { cause });
  }
}

async function download(url: string | URL): Promise<ArrayBuffer | Uint8Array> {
  // Node's fetch refuses file URLs, and importing its modules would trouble bundlers.
  const files = globalThis.process?.getBuiltinModule?.('node:fs');
  if (files && !/^(https?|data|blob):/.test(String(url))) {
    return files.readFileSync(String(url).startsWith('file:') ? new URL(url) : url);
  }
  const response = await fetch(url);
  if (!response.ok) throw new Error(`the server answered ${response.status}.`);
  return response.arrayBuffer();
}
