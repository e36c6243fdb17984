import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openSite, repository } from '../support/browser.js';

test('the benchmark page names its adapter, and warns of a software one', async () => {
  const root = join(repository, 'demos/spectral-bench');
  const { page, problems, close } = await openSite('spectral-bench', {
    root,
    configFile: false,
    resolve: { tsconfigPaths: true },
  });
  try {
    await page.waitForSelector('button:enabled');
    expect(await page.innerText('#adapter')).toMatch(/^Adapter: .*swiftshader.*software adapter/i);
    expect(problems).toEqual([]);
  } finally {
    await close();
  }
});
