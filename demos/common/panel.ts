import type GUI from 'lil-gui';
import { element, keepFresh } from './cards.js';
import { type Engine, measureEngines } from './physics.js';
import type { Sandbox } from './sandbox.js';
import { showError } from './status.js';

/** A button for each action. Errors are shown on the page. */
export function addButtons(panel: GUI, actions: Record<string, () => unknown>): void {
  const row = Object.assign(element('div'), { className: 'buttons' });
  for (const [name, act] of Object.entries(actions)) {
    const press = () =>
      Promise.resolve()
        .then(act)
        .catch((error) => showError(`${name} failed`, error));
    row.append(panel.add({ [name]: press }, name).domElement);
  }
  panel.$children.append(row);
}

export function addReadouts(panel: GUI, readouts: Record<string, () => string | Promise<string>>): void {
  for (const [name, read] of Object.entries(readouts)) {
    const control = panel.add({ [name]: '' }, name).disable();
    control.domElement.classList.add('readout');
    keepFresh(async () => control.setValue(await read()));
  }
}

export function addNote(panel: GUI, text: string): void {
  panel.$children.append(Object.assign(element('p', text), { className: 'note' }));
}

/** A switch between engines, which starts with the first. Each choice starts the scene again. */
export function addEngineSwitch(sandbox: Sandbox, label: string, engines: Record<string, Engine>): void {
  const names = Object.keys(engines);
  sandbox.engine = engines[names[0]];
  const control = sandbox.panel.add({ [label]: names[0] }, label, names).onChange(async (name: string) => {
    control.disable();
    sandbox.engine = engines[name];
    await sandbox.reset().catch((error) => showError(`Could not switch to ${name}`, error));
    control.enable();
  });
}

/** A switch between impinge's measures, and any other engines. */
export function addMeasureSwitch(sandbox: Sandbox, others: Record<string, Engine> = {}): void {
  addEngineSwitch(sandbox, 'Measure', { ...measureEngines(sandbox.scene), ...others });
  noteMissingGpu(sandbox);
}

export function noteMissingGpu({ panel, stage }: Sandbox): void {
  if (stage.engine.isWebGPU) return;
  addNote(panel, 'The GPU measure is unavailable: this browser has no WebGPU, so the page draws with WebGL.');
}

/** What every demo has, under its own controls. */
export function addCommonControls(sandbox: Sandbox): void {
  const { panel, shown } = sandbox;
  const run = panel.addFolder('Run');
  run.add(sandbox, 'isPaused').name('Pause').listen();
  addButtons(run, { Step: () => sandbox.stepOnce(), Reset: () => sandbox.reset() });

  const overlay = panel.addFolder('Debug overlay').close();
  overlay.add(shown, 'patches').name('Patches');
  overlay.add(shown, 'forces').name('Forces');
  overlay.add(shown, 'boxes').name('BVH boxes');

  const stageTime = (stage: 'broadphase' | 'narrowphase' | 'solver') => () =>
    sandbox.physics.impinge ? `${sandbox.plugin.stats.milliseconds[stage].toFixed(1)} ms` : 'not reported';
  addReadouts(panel.addFolder('Last step'), {
    Time: () => `${sandbox.time.toFixed(2)} s`,
    Bodies: () => describeSpeeds(sandbox.physics.speeds()),
    Contacts: () => (sandbox.physics.impinge ? countMeasures(sandbox.plugin.contacts) : 'not reported'),
    'Whole step': () => `${sandbox.stepMs.toFixed(1)} ms`,
    Broadphase: stageTime('broadphase'),
    Narrowphase: stageTime('narrowphase'),
    Solver: stageTime('solver'),
  });
}

const describeSpeeds = (speeds: number[]): string =>
  `${speeds.length}, fastest ${Math.max(0, ...speeds).toFixed(2)} m/s`;

function countMeasures(contacts: { measure: string }[]): string {
  const counts = new Map<string, number>();
  for (const { measure } of contacts) counts.set(measure, (counts.get(measure) ?? 0) + 1);
  const parts = Array.from(counts, ([measure, count]) => `${count} ${measure}`);
  return parts.sort().join(', ') || 'none';
}
