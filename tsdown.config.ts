import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { defineConfig, type Rolldown, type UserConfig } from 'tsdown';

const installed = (path: string): string => join(import.meta.dirname, 'node_modules', path);

/** Whose code the build includes. THIRD-PARTY-NOTICES.md lists them too. */
const INCLUDED = ['manifold-3d', 'cannon-es', 'robust-predicates', 'earcut'];

const MANIFOLD_WASM = installed('manifold-3d/manifold.wasm');

const MANIFOLD_NOTICE = `/*! manifold-3d, Copyright The Manifold Authors, Apache-2.0: see impinge/dist/licenses/manifold-3d.txt.
 * Changed for impinge: the code that finds and reads its WASM file is removed. */`;

const GLOBAL_NOTICE = `/*! impinge, MIT. It includes the following. */
${MANIFOLD_NOTICE}
${readFileSync(installed('cannon-es/LICENSE'), 'utf8').replace('/*', '/*! cannon-es')}
/*! Lebedev rules from SciPy, Copyright (c) 2010 Robert Parrish, BSD 2-Clause: see impinge/THIRD-PARTY-NOTICES.md. */
/*! earcut: ${readFileSync(installed('earcut/LICENSE'), 'utf8')} */`;

/**
 * Takes out of manifold-3d's runtime what makes users' bundlers warn or fail: Node's modules and the URL of its WASM.
 * It is handed the bytes instead.
 */
function portableManifold(): Rolldown.Plugin {
  const edits: [RegExp, string][] = [
    [/var ENVIRONMENT_IS_NODE=[^;]+;/g, ''],
    [/\bENVIRONMENT_IS_NODE\b/g, 'false'],
    [/await import\("node:module"\)/g, '{}'],
    [/new URL\("manifold\.wasm",import\.meta\.url\)\.href/g, '"manifold.wasm"'],
    [/import\.meta\.url/g, '""'],
  ];
  return {
    name: 'portable-manifold',
    transform: {
      filter: { id: /manifold-3d[\\/]manifold\.js$/ },
      handler: (source) =>
        edits.reduce((code, [pattern, replacement]) => {
          if (!code.match(pattern)) throw new Error(`manifold-3d's runtime has changed: nothing matches ${pattern}.`);
          return code.replace(pattern, replacement);
        }, source),
    },
  };
}

/** Takes every module of Babylon.js from the global of its script-tag build, which has had all its side effects. */
function babylonAsGlobal(): Rolldown.Plugin {
  return {
    name: 'babylon-as-global',
    resolveId: { order: 'pre', filter: { id: /^@babylonjs\// }, handler: () => ({ id: 'babylonjs', external: true }) },
  };
}

// tsconfig.json supplies useDefineForClassFields and stripInternal.
const shared: UserConfig = {
  target: 'es2022',
  // Offsets into typed arrays must stay constants, whatever a user's bundler makes of a `const`.
  inputOptions: { optimization: { inlineConst: { mode: 'all', pass: 3 } } },
  checks: { pluginTimings: false },
  // A module is the one kind of file that Node and every bundler find unaided. Compressed, the WASM stays under the
  // chunk size at which Vite warns.
  define: {
    PACKED_MANIFOLD_WASM: JSON.stringify(gzipSync(readFileSync(MANIFOLD_WASM), { level: 9 }).toString('base64')),
  },
};

export default defineConfig([
  {
    ...shared,
    entry: ['src/index.ts', 'src/cannon.ts', 'src/babylon.ts'],
    platform: 'neutral',
    dts: true,
    deps: { onlyBundle: ['manifold-3d'] },
    plugins: [portableManifold()],
    outputOptions: { postBanner: ({ name }) => (name === 'manifold' ? MANIFOLD_NOTICE : '') },
    copy: [
      MANIFOLD_WASM,
      ...INCLUDED.map((name) => ({ from: installed(`${name}/LICENSE`), to: 'dist/licenses', rename: `${name}.txt` })),
    ],
  },
  {
    ...shared,
    entry: 'src/global.ts',
    format: 'iife',
    platform: 'browser',
    globalName: 'IMPINGE',
    dts: false,
    minify: true,
    deps: { alwaysBundle: INCLUDED, onlyBundle: INCLUDED },
    plugins: [portableManifold(), babylonAsGlobal()],
    outputOptions: {
      entryFileNames: 'impinge.global.js',
      // A page without Babylon.js can still use the rest, given something to extend and to read enums from on loading.
      globals: () => 'globalThis.BABYLON ?? new Proxy({}, { get: () => Object })',
      postBanner: GLOBAL_NOTICE,
    },
  },
]);
