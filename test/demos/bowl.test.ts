import { resolve } from 'node:path';
import type { Page } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { openSite, repository } from '../support/browser.js';
import { binaryStl, glb, obj } from './model-files.js';

/** Small, because every pixel is drawn on the CPU. */
const viewport = { width: 400, height: 640 };

const PATIENCE = { timeout: 100_000, interval: 250 };

async function openDemo(webgpu) {
  const opened = await openSite(
    'demos',
    { configFile: resolve(repository, 'demos/vite.config.ts') },
    { webgpu, viewport },
  );
  onTestFinished(opened.close);
  await opened.page.getByRole('status').waitFor({ state: 'hidden' });
  return opened;
}

const readout = (page: Page, name) => () => page.getByRole('textbox', { name, exact: true }).inputValue();

const status = (page: Page) => () => page.getByRole('status').textContent();

async function drop(page: Page, name, content) {
  const dataTransfer = await page.evaluateHandle(
    ({ name, bytes }) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(bytes)], name));
      return transfer;
    },
    { name, bytes: [...Buffer.from(content)] },
  );
  await page.dispatchEvent('canvas', 'drop', { dataTransfer });
}

/** The share of the canvas that has a strong colour, which only the pieces have. */
async function colorfulShare(page: Page) {
  const picture = await page.screenshot({ clip: (await page.locator('canvas').boundingBox())! });
  return page.evaluate(
    async (bytes) => {
      const image = await createImageBitmap(new Blob([Uint8Array.from(bytes)]));
      const context = new OffscreenCanvas(image.width, image.height).getContext('2d')!;
      context.drawImage(image, 0, 0);
      const { data } = context.getImageData(0, 0, image.width, image.height);
      let colorful = 0;
      for (let at = 0; at < data.length; at += 4) {
        const color = data.subarray(at, at + 3);
        if (Math.max(...color) - Math.min(...color) > 70) colorful++;
      }
      return (4 * colorful) / data.length;
    },
    [...picture],
  );
}

test('with WebGPU, the pieces fall into the bowl and the switch picks the measure', { timeout: 300_000 }, async () => {
  const { page, problems, warnings } = await openDemo(true);
  await expect.poll(readout(page, 'Contacts'), PATIENCE).toMatch(/^\d+ exact$/);
  expect(await colorfulShare(page)).toBeGreaterThan(0.02);

  const measure = page.getByRole('combobox', { name: 'Measure' });
  await measure.selectOption('Spectral, WebGPU');
  await expect.poll(readout(page, 'Contacts'), PATIENCE).toMatch(/spectral/);
  await measure.selectOption('Exact');
  await expect.poll(readout(page, 'Contacts'), PATIENCE).toMatch(/^\d+ exact$/);
  expect(await status(page)()).toBe('');
  expect(problems).toEqual([]);
  expect(warnings.filter((text) => /WebGPU.*error/i.test(text))).toEqual([]);
});

test('without WebGPU, it draws with WebGL, says so, and takes dropped models', { timeout: 300_000 }, async () => {
  const { page, problems } = await openDemo(false);
  expect(await page.getByText('The GPU measure is unavailable').isVisible()).toBe(true);
  expect(await page.getByRole('option').allTextContents()).toEqual(['Exact', 'Spectral, CPU']);
  expect(await colorfulShare(page)).toBeGreaterThan(0.02);

  for (const [name, content] of Object.entries({ 'ell.glb': glb(), 'ell.obj': obj, 'ell.stl': binaryStl })) {
    await drop(page, name, content);
    await expect.poll(status(page), PATIENCE).toBe(`Added ${name}: 20 triangles.`);
  }
  await drop(page, 'cut.stl', binaryStl.subarray(0, 500));
  await expect.poll(status(page), PATIENCE).toMatch(/^Could not add cut.stl: .*cut short/);
  await expect.poll(readout(page, 'Bodies'), PATIENCE).toMatch(/^17, fastest 0\.0/);

  await page.getByRole('button', { name: 'Step', exact: true }).click();
  await expect.poll(() => page.getByRole('checkbox', { name: 'Pause' }).isChecked(), PATIENCE).toBe(true);
  await page.getByRole('button', { name: 'Pour again' }).click();
  await expect.poll(readout(page, 'Bodies'), PATIENCE).toBe('14, fastest 0.00 m/s');
  expect(problems).toEqual([]);
});
