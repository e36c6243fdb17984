import { WebGPUEngine } from '@babylonjs/core/Engines/webgpuEngine.js';
import { init, spectral, type SpectralMeasure } from 'impinge';
import { gpuSpectral } from 'impinge/babylon';
import { bowlShapes, runSuite, type Section } from '../../bench/spectral-suite.js';
import { showError, showStatus } from '../common/status.js';

const button = document.querySelector('button')!;
const results = document.querySelector('#results')!;

async function createEngine(): Promise<WebGPUEngine | undefined> {
  if (!(await WebGPUEngine.IsSupportedAsync)) return undefined;
  const engine = new WebGPUEngine(document.createElement('canvas'), { powerPreference: 'high-performance' });
  await engine.initAsync();
  return engine;
}

function describeAdapter(engine: WebGPUEngine | undefined): string {
  if (!engine) return 'This browser has no WebGPU, so the benchmark runs on the CPU.';
  const { vendor, renderer, version } = engine.getInfo();
  const name =
    [vendor, renderer, version].filter((part) => !part.startsWith('unknown')).join(' ') || 'not named by the browser';
  const isSoftware = /swiftshader|llvmpipe|warp|basic render/i.test(name);
  return `Adapter: ${name}.${isSoftware ? ' It is a software adapter, so these times say nothing about a GPU.' : ''}`;
}

function element(tag: string, ...content: (Node | string)[]): HTMLElement {
  const made = document.createElement(tag);
  made.append(...content);
  return made;
}

function showSection({ title, rows, finding }: Section): void {
  const lines = rows.map((cells, row) => element('tr', ...cells.map((cell) => element(row ? 'td' : 'th', cell))));
  results.append(element('h2', title), element('table', ...lines), element('p', finding));
}

/** Lets the browser draw before the next stretch of work. */
const pause = (): Promise<void> => new Promise((resolve) => setTimeout(resolve, 50));

async function run(engine: WebGPUEngine | undefined): Promise<void> {
  button.disabled = true;
  results.replaceChildren();
  showStatus('Running. The page may stand still for some seconds at a time.');
  const measures: SpectralMeasure[] = [];
  const createMeasure = async (): Promise<SpectralMeasure> => {
    measures.push(engine ? await gpuSpectral(engine) : spectral());
    return measures.at(-1)!;
  };
  try {
    await pause();
    for await (const section of runSuite({ shapes: bowlShapes(), createMeasure, clock: () => performance.now() })) {
      showSection(section);
      await pause();
    }
    const fellBack = engine && measures.some(({ stats }) => stats.cpuEntries > 0);
    showStatus(fellBack ? 'Done, but the CPU had to take over some of the GPU’s work.' : 'Done.');
  } catch (error) {
    showError('The benchmark failed', error);
  }
  button.disabled = false;
}

async function start(): Promise<void> {
  const [engine] = await Promise.all([createEngine(), init()]);
  document.querySelector('#adapter')!.textContent = describeAdapter(engine);
  button.onclick = () => void run(engine);
  button.disabled = false;
  showStatus('');
}

start().catch((error) => showError('The page could not start', error));
