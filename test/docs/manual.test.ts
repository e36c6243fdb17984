import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { format } from 'node:util';
import ts from 'typescript';
import { afterAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { type Example, examplesOf, PAGES, promisedOutput, repository } from './pages.js';

// Inside the checkout, where the examples' imports resolve, and where git and the linter do not look.
const parent = join(import.meta.dirname, 'dist');
mkdirSync(parent, { recursive: true });
const folder = mkdtempSync(join(parent, 'examples-'));
afterAll(() => rmSync(folder, { recursive: true }));

const wrong = examplesOf('wrong', '```ts\nconst a = 1;\n```\n\n```ts continued\nconsole.log(a.size); // 1\n```');
const examples = [...PAGES.flatMap((page) => examplesOf(page)), ...wrong];

const fileOf = ({ page, line }: Example) => join(folder, `${page.replace(/\W/g, '-')}-${line}.ts`);
for (const example of examples) writeFileSync(fileOf(example), `${example.code}\nexport {};`);

const { config } = ts.readConfigFile(join(repository, 'tsconfig.json'), ts.sys.readFile);
const { options } = ts.parseJsonConfigFileContent(config, ts.sys, repository);
const entryPoints = ['index', 'cannon', 'babylon'].map((name) => `src/${name}.ts`);
const roots = [...examples.map(fileOf), ...entryPoints.map((path) => join(repository, path))];
const program = ts.createProgram(roots, {
  ...options,
  noUnusedLocals: false,
  noUnusedParameters: false,
});

function typeErrors(example: Example) {
  const file = program.getSourceFile(fileOf(example))!;
  return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map((error) => {
    const { line } = file.getLineAndCharacterOfPosition(error.start ?? 0);
    return `${example.page}:${line + 1}: ${ts.flattenDiagnosticMessageText(error.messageText, '\n')}`;
  });
}

/** The promised lines that the program does not print, in their order, and all that it does print. */
async function run(example: Example) {
  const printed: string[] = [];
  const log = vi.spyOn(console, 'log').mockImplementation((...parts) => void printed.push(format(...parts)));
  onTestFinished(() => log.mockRestore());
  await import(fileOf(example));
  const missing = promisedOutput(example.code);
  for (const line of printed) if (line === missing[0]) missing.shift();
  return { missing, printed };
}

describe.each(examples.filter(({ page }) => page !== 'wrong'))('$page:$line', (example) => {
  test('compiles', () => expect(typeErrors(example)).toEqual([]));

  if (!example.runs) return;
  test('runs, and prints what it says', async () => {
    const { missing, printed } = await run(example);
    expect(missing, `It printed:\n${printed.join('\n')}\n`).toEqual([]);
  });
});

test('a wrong example fails both checks', async () => {
  expect(typeErrors(wrong[0])).toEqual([expect.stringMatching(/^wrong:6: Property 'size'/)]);
  expect(await run(wrong[0])).toEqual({ missing: ['1'], printed: ['undefined'] });
});

test.each(entryPoints)('every export of %s has a doc comment', (path) => {
  const checker = program.getTypeChecker();
  const exported = checker.getExportsOfModule(
    checker.getSymbolAtLocation(program.getSourceFile(join(repository, path))!)!,
  );
  const bare = exported.filter((name) => checker.getAliasedSymbol(name).getDocumentationComment(checker).length === 0);
  expect(exported.length).toBeGreaterThan(0);
  expect(bare.map(({ name }) => name)).toEqual([]);
});
