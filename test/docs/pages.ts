import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

export const repository = join(import.meta.dirname, '../..');

export const PAGES = [
  'README.md',
  ...readdirSync(join(repository, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

export const readPage = (page) => readFileSync(join(repository, page), 'utf8');

const FENCE = /^```(.*)\n([^]*?)^```$/gm;

export interface Example {
  page: string;
  /** Where its first fence opens. */
  line: number;
  /** Each line of it is on the same line as in the page, so that errors point there. */
  code: string;
  runs: boolean;
}

/** The programs in a page's `ts`, `ts continued` and `ts no-run` fences. */
export function examplesOf(page, text = readPage(page)): Example[] {
  const examples: Example[] = [];
  for (const { 1: info, 2: code, index } of text.matchAll(FENCE)) {
    const [language, kind] = info.split(' ');
    if (language !== 'ts') continue;
    const line = text.slice(0, index).split('\n').length;
    if (kind === undefined || kind === 'no-run') examples.push({ page, line, code: '', runs: !kind });
    else if (kind !== 'continued' || examples.length === 0) throw new Error(`${page}:${line}: \`${info}\` is unknown.`);
    const example = examples.at(-1)!;
    example.code += '\n'.repeat(line + 1 - example.code.split('\n').length) + code;
  }
  return examples;
}

/** What the comments after a program's `console.log` calls say that they print. */
export const promisedOutput = (code: string) =>
  Array.from(code.matchAll(/console\.log\(.*\); \/\/ (.*)/g), ([, text]) => text);

export const withoutFences = (text: string) => text.replace(FENCE, '');
