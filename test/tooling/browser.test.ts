import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { findBrowser } from '../../scripts/find-browser.js';
import { openModule } from '../support/browser.js';

async function open(webgpu) {
  const opened = await openModule('test/tooling/browser.page.ts', { webgpu });
  onTestFinished(opened.close);
  return opened;
}

test('a module runs in a page that has WebGPU', async () => {
  const { call, problems } = await open(true);
  expect(await call('errorCode')).toBe('UNSUPPORTED');
  expect(await call('doubled', Float32Array.of(1, 2))).toEqual(Float32Array.of(2, 4));
  expect(await call('hasAdapter')).toBe(true);
  expect(problems).toEqual([]);
});

test('a page without WebGPU has its console errors and outside requests reported', async () => {
  const other = createServer((_, response) => response.end()).listen(0, '127.0.0.1');
  onTestFinished(() => void other.close());
  await once(other, 'listening');
  const url = `http://127.0.0.1:${(other.address() as AddressInfo).port}/`;

  const { call, problems } = await open(false);
  expect(await call('hasAdapter')).toBe(false);
  await call('complain', 'out of order');
  expect(await call('reaches', url)).toBe(false);
  expect(problems).toContain('console error: out of order');
  expect(problems).toContain(`outside request: ${url}`);
});

test('the browser setting wins over PATH, and a wrong one is named', async () => {
  expect(await findBrowser({ ...process.env, IMPINGE_BROWSER: process.execPath })).toBe(process.execPath);
  await expect(findBrowser({ IMPINGE_BROWSER: 'no-such-browser' })).rejects.toThrow(/IMPINGE_BROWSER.*no-such-browser/);
});
