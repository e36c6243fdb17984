// On Chromium's software adapter, which proves the results and says nothing of a GPU's speed.
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { shortfalls } from '../../scenes/index.js';
import { openModule } from '../support/browser.js';
import { hasModels, needingModels, readModel } from '../support/models.js';

const models = hasModels ? ['spot', 'torus', 'idler_riser'].map(readModel) : [];
let page: Awaited<ReturnType<typeof openModule>>;

beforeAll(async () => void (page = await openModule('test/spectral/gpu.page.ts')), 120_000);
afterAll(() => page?.close());
afterEach(() => expect([page.problems.splice(0), page.warnings.splice(0)]).toEqual([[], []]));

/** Takes the warnings so far, and returns the measure's own. */
const takeWarnings = () => page.warnings.splice(0).filter((warning) => warning.includes('impinge:'));

describe(hasModels ? 'on the GPU' : `on the GPU, ${needingModels('with real meshes')}`, () => {
  test('tables agree with the CPU’s, also 1 km away', async () => {
    const results = await page.call('compareTables', models.slice(0, 2));
    for (const [name, { fromCpu, fromFar, cpuEntries, gpuEntries }] of Object.entries<Record<string, number>>(
      results,
    )) {
      expect(fromCpu, name).toBeLessThan(1e-3);
      expect(fromFar, name).toBeLessThan(1e-5);
      expect([cpuEntries, gpuEntries > 0], name).toEqual([0, true]);
    }
  });

  test('gradients agree with the CPU’s', async () => {
    const { cpuEntries, largest, difference } = await page.call('compareGradients');
    expect([cpuEntries, largest > 0.1]).toEqual([0, true]);
    expect(difference).toBeLessThan(1e-3 * largest);
  });

  describe.each(['async', 'sync'])('stepping %s', (way) => {
    test.each(['onBox', 'stack', 'slope', 'headOn', 'bin'])('%s passes on spectral forces alone', async (name) => {
      const result = await page.call('play', name, way, models);
      expect(shortfalls(result.figures)).toEqual([]);
      expect(result.backend).toBe('webgpu');
      // A synchronous step measures on the CPU what it could not foresee.
      if (way === 'async') expect(result.cpuEntries).toBe(0);
      expect(result.gpuEntries).toBeGreaterThan(result.cpuEntries / 2);
      expect(result.submits).toBeLessThanOrEqual(result.steps);
      expect(result.reads).toBe(result.submits);
      expect(result.largestRead).toBeLessThan(2 ** 18);
      expect(result.gpuBytes).toBeLessThan(48 * 2 ** 20);
      expect(result.leakedBytes).toBeLessThanOrEqual(0);
    });

    test('a lost device is reported once, and loses no step', async () => {
      const { figures, shared, backend, gpuEntries, gpuBytes } = await page.call('loseDevice', way);
      expect(shortfalls(figures)).toEqual([]);
      expect([backend, gpuEntries > 0, gpuBytes]).toEqual(['cpu', true, 0]);
      expect(shared).toBeCloseTo((4 / 3) * Math.PI * 0.3 ** 3, 3);
      expect(takeWarnings()).toHaveLength(1);
    });
  });

  test('steps that leave the GPU no time to answer build up no queue', async () => {
    const { figures, submits } = await page.call('play', 'onBox', 'starved', []);
    expect([shortfalls(figures), submits]).toEqual([[], 1]);
  });

  test('a Babylon.js render loop takes its forces from the GPU', async () => {
    const { height, measures, cpuEntries, gpuEntries } = await page.call('renderLoop');
    expect(Math.abs(height - 0.5)).toBeLessThan(0.02);
    expect(measures).toEqual(['spectral']);
    expect(gpuEntries).toBeGreaterThan(cpuEntries);
  });
});

test('without WebGPU the measure says so once, and runs on the CPU', async () => {
  const { backend, figures } = await page.call('withoutWebGpu');
  expect([backend, shortfalls(figures)]).toEqual(['cpu', []]);
  expect(takeWarnings()).toHaveLength(1);
});
