import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** A folder of src may import only from those before it. */
const FOLDER_ORDER = ['math', 'broadphase', 'csg', 'narrowphase', 'plugin/solver', 'plugin/cannon', 'plugin/babylon'];

/** The last folder that each entry point may reach, so that it loads only the peers it needs. */
const ENTRY_POINTS = {
  index: 'narrowphase',
  cannon: 'plugin/cannon',
  babylon: 'plugin/babylon',
  global: 'plugin/babylon',
};

/** The first folder that may know each engine. */
const ENGINES = [
  { name: 'cannon-es', pattern: '^cannon-es', from: 'plugin/cannon' },
  { name: 'Babylon.js', pattern: '^(@babylonjs/|babylonjs)', from: 'plugin/babylon' },
];

/** Forbids matching specifiers in every form of import: static, dynamic, type and re-export. */
function forbidImports(files, bans) {
  const restrictions = bans.map(({ pattern, message }) => ({
    selector: `Literal.source[value=/${pattern.replaceAll('/', '\\u002F')}/]`,
    message,
  }));
  return { files, rules: { 'no-restricted-syntax': ['error', ...restrictions] } };
}

function bansFor(folder) {
  const rank = FOLDER_ORDER.indexOf(folder);
  return [
    ...FOLDER_ORDER.slice(rank + 1).map((later) => ({
      pattern: `^(\\.\\./)+(src/)?${later.replace('plugin/', '(plugin/)?')}/|^\\./${later}/`,
      message: `${later} comes later in the folder order: ${FOLDER_ORDER.join(', ')}.`,
    })),
    ...ENGINES.filter(({ from }) => FOLDER_ORDER.indexOf(from) > rank).map(({ name, pattern, from }) => ({
      pattern,
      message: `Nothing before ${from} may know ${name}.`,
    })),
    {
      pattern: `^impinge($|/)|^(\\.\\./)+(src/)?(${Object.keys(ENTRY_POINTS).join('|')})(\\.js)?$`,
      message: 'Import the module itself, not an entry point.',
    },
  ];
}

export default defineConfig(
  globalIgnores(['**/dist', 'scratch']),
  js.configs.recommended,
  typescript.configs.recommended,
  {
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/no-import-type-side-effects': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  { files: ['**/*.js'], languageOptions: { globals: globals.node } },
  {
    files: ['src/**'],
    rules: {
      'no-console': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  // A file in no listed folder may import from none, so a new folder has to be given its place.
  forbidImports(['src/**'], bansFor(undefined)),
  FOLDER_ORDER.map((folder) => forbidImports([`src/${folder}/**`], bansFor(folder))),
  Object.entries(ENTRY_POINTS).map(([entry, folder]) => forbidImports([`src/${entry}.ts`], bansFor(folder))),
  forbidImports(
    ['scenes/**', 'demos/**', 'bench/**'],
    [{ pattern: '^(\\.\\./)+src/', message: 'Use the public API: impinge, impinge/cannon or impinge/babylon.' }],
  ),
);
