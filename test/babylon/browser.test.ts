import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { build } from 'tsdown';
import { preview } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import configs from '../../tsdown.config.js';
import { glb, VOLUME } from '../demos/model-files.js';
import { openSite, repository, visit, type Visit } from '../support/browser.js';
import { expectNear } from '../support/matchers.js';

const SLOW = 300_000;
const pages = join(import.meta.dirname, 'pages');

function folderWithModel() {
  const folder = mkdtempSync(join(tmpdir(), 'impinge-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'model.glb'), glb());
  return folder;
}

/** The model is an L, 2 m high, that must stand on the table to within `tolerance` metres. */
async function outcomeOf({ page, problems, warnings, close }: Visit, tolerance: number) {
  onTestFinished(close);
  const outcome = (await page.evaluate('window.outcome')) as Record<string, unknown>;
  expect(problems).toEqual([]);
  expect(warnings.filter((warning) => /impinge|uncaptured/i.test(warning))).toEqual([]);
  expect(outcome).toMatchObject({ isAtRest: true, volume: expect.closeTo(VOLUME, 4), drawn: 4 });
  expectNear(outcome.bottom, 0, tolerance, 'bottom');
  expectNear(outcome.top, 2, tolerance, 'top');
  return outcome;
}

test('a page of ES modules drops a GLB on a mesh, under WebGPU with spectral forces', { timeout: SLOW }, async () => {
  const site = {
    root: pages,
    configFile: false as const,
    publicDir: folderWithModel(),
    resolve: { tsconfigPaths: true },
    // With a cache from older sources, Vite finds their new imports late and drops the page's requests.
    optimizeDeps: { force: true, entries: ['index.html'] },
  };
  const outcome = await outcomeOf(await openSite('babylon-modules', site), 0.02);
  expect(outcome).toMatchObject({ backend: 'webgpu', measures: expect.arrayContaining(['spectral']) });
  expect(outcome.gpuEntries).toBeGreaterThan(0);
});

test('a page of script tags drops a GLB on a mesh, under WebGL', { timeout: SLOW }, async () => {
  const outDir = folderWithModel();
  const global = configs.find(({ format }) => format === 'iife');
  await build({ ...global, config: false, cwd: repository, outDir, clean: false, logLevel: 'warn' });
  for (const script of ['babylonjs/babylon.js', 'babylonjs-loaders/babylonjs.loaders.min.js'])
    cpSync(join(repository, 'node_modules', script), join(outDir, basename(script)));
  cpSync(pages, outDir, { recursive: true });
  const server = await preview({ configFile: false, build: { outDir }, preview: { host: '127.0.0.1', port: 0 } });
  onTestFinished(() => server.close());
  const opened = await visit(`${server.resolvedUrls!.local[0]}script-tags.html`, { webgpu: false });
  expect(await outcomeOf(opened, 0.002)).toMatchObject({ webGl: 2, measures: ['exact'] });
});
