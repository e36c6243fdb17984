import { ESLint } from 'eslint';
import { expect, test } from 'vitest';

const eslint = new ESLint();

async function complaints(filePath, code, rule = 'no-restricted-syntax') {
  const [{ messages, fatalErrorCount }] = await eslint.lintText(code, { filePath });
  expect(fatalErrorCount).toBe(0);
  return messages.filter(({ ruleId }) => ruleId === rule).map(({ message }) => message);
}

test.each([
  ['src/math/a.ts', '../broadphase/b.js', /folder order/],
  ['src/csg/mesh/a.ts', '../../narrowphase/exact/b.js', /folder order/],
  ['src/narrowphase/exact/a.ts', '../../plugin/solver/b.js', /folder order/],
  ['src/plugin/solver/a.ts', '../cannon/b.js', /folder order/],
  ['src/plugin/cannon/a.ts', '../babylon/b.js', /folder order/],
  ['src/unlisted/a.ts', '../math/b.js', /folder order/],
  ['src/index.ts', './plugin/cannon/b.js', /folder order/],
  ['src/cannon.ts', './plugin/babylon/b.js', /folder order/],
  ['src/plugin/solver/a.ts', 'cannon-es', /may know cannon-es/],
  ['src/index.ts', 'cannon-es', /may know cannon-es/],
  ['src/plugin/cannon/a.ts', '@babylonjs/core/scene.js', /may know Babylon/],
  ['src/csg/a.ts', '../index.js', /not an entry point/],
  ['src/plugin/babylon/a.ts', 'impinge/cannon', /not an entry point/],
  ['demos/bowl/a.ts', '../../src/csg/b.js', /public API/],
])('%s may not import %s', async (file, specifier, reason) => {
  expect(await complaints(file, `import '${specifier}';`)).toEqual([expect.stringMatching(reason)]);
});

test.each([
  ['src/csg/mesh/a.ts', '../../math/b.js'],
  ['src/plugin/cannon/a.ts', '../solver/b.js'],
  ['src/plugin/cannon/a.ts', 'cannon-es'],
  ['src/plugin/babylon/gpu/a.ts', '../../cannon/b.js'],
  ['src/plugin/babylon/a.ts', '@babylonjs/core/scene.js'],
  ['src/cannon.ts', './plugin/cannon/b.js'],
  ['demos/a.ts', 'impinge/babylon'],
])('%s may import %s', async (file, specifier) => {
  expect(await complaints(file, `import '${specifier}';`)).toEqual([]);
});

test.each([
  "import type { B } from '../csg/b.js';",
  "export { b } from '../csg/b.js';",
  "export * from '../csg/b.js';",
  "await import('../csg/b.js');",
  "type B = import('../csg/b.js').B;",
])('the order holds for %s', async (code) => {
  expect(await complaints('src/math/a.ts', code)).toHaveLength(1);
});

test('functions in src state their return type', async () => {
  const rule = '@typescript-eslint/explicit-function-return-type';
  expect(await complaints('src/math/a.ts', 'export function one() { return 1; }', rule)).toHaveLength(1);
});
