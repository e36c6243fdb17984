import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { PAGES, readPage, repository, withoutFences } from './pages.js';

const linksOf = (page) => Array.from(withoutFences(readPage(page)).matchAll(/\]\(([^)\s]+)\)/g), ([, link]) => link);

/** As GitHub makes them from headings. */
const anchorsOf = (page) =>
  Array.from(withoutFences(readPage(page)).matchAll(/^#+ (.*)/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );

function leadsSomewhere(page, link) {
  const [path, anchor] = link.split('#');
  const target = path ? join(dirname(page), path) : page;
  return existsSync(join(repository, target)) && (!anchor || anchorsOf(target).includes(anchor));
}

test.each(PAGES)('the links in %s lead somewhere', (page) => {
  expect(linksOf(page).filter((link) => !/^https?:/.test(link) && !leadsSomewhere(page, link))).toEqual([]);
});

test('the README links every page', () => {
  expect(PAGES.slice(1).filter((page) => !linksOf('README.md').includes(page))).toEqual([]);
});
