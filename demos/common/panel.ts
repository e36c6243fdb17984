import { WebGPUEngine } from '@babylonjs/core/Engines/webgpuEngine.js';
import { spectral } from 'impinge';
import { gpuSpectral } from 'impinge/babylon';
import GUI from 'lil-gui';
import type { Measure, Simulation } from './simulation.js';
import type { Stage } from './stage.js';
import { showError } from './status.js';

const EXACT = 'Exact';
const ON_CPU = 'Spectral, CPU';
const ON_GPU = 'Spectral, WebGPU';

/** The controls that every demo has, and a button for each of its own actions. */
export function createPanel(stage: Stage, simulation: Simulation, actions: Record<string, () => unknown>): void {
  const panel = new GUI({ container: document.querySelector('aside')!, title: 'Controls' });
  addMeasureSwitch(panel, stage, simulation);
  panel.add(simulation, 'isPaused').name('Pause').listen();
  panel.add(simulation, 'stepOnce').name('Step');
  for (const name of Object.keys(actions)) panel.add(actions, name);
  addReadouts(panel.addFolder('Last step'), simulation);
}

function addMeasureSwitch(panel: GUI, { engine }: Stage, simulation: Simulation): void {
  const measures: Record<string, () => Measure | Promise<Measure>> = { [EXACT]: () => undefined, [ON_CPU]: spectral };
  if (engine instanceof WebGPUEngine) {
    let onGpu: Promise<Measure> | undefined;
    measures[ON_GPU] = () => (onGpu ??= gpuSpectral(engine));
  }
  const shown = { measure: EXACT };
  let inUse = EXACT;
  const control = panel.add(shown, 'measure', Object.keys(measures)).name('Measure');
  control.onChange(async (name: string) => {
    control.disable();
    try {
      await simulation.setMeasure(await measures[name]());
      inUse = name;
    } catch (error) {
      showError(`Could not switch to ${name}`, error);
      shown.measure = inUse;
    }
    control.enable().updateDisplay();
  });
  if (ON_GPU in measures) return;
  const note = document.createElement('p');
  note.className = 'note';
  note.textContent = 'The GPU measure is unavailable: this browser offers no WebGPU, so the page draws with WebGL.';
  control.domElement.after(note);
}

function addReadouts(folder: GUI, simulation: Simulation): void {
  const { world } = simulation;
  const moving = () => world.bodies.filter(({ mass }) => mass > 0);
  const readouts: Record<string, () => string> = {
    Time: () => `${world.time.toFixed(1)} s`,
    Bodies: () => {
      const speeds = moving().map(({ velocity }) => velocity.length());
      return `${speeds.length}, fastest ${Math.max(0, ...speeds).toFixed(2)} m/s`;
    },
    Contacts: () => {
      const counts = new Map<string, number>();
      for (const { measure } of simulation.plugin.contacts) counts.set(measure, (counts.get(measure) ?? 0) + 1);
      return (
        Array.from(counts, ([measure, count]) => `${count} ${measure}`)
          .sort()
          .join(', ') || 'none'
      );
    },
    'Step time': () => `${simulation.stepMs.toFixed(1)} ms`,
  };
  for (const [name, read] of Object.entries(readouts)) {
    const control = folder.add({ [name]: read() }, name).disable();
    control.domElement.classList.add('readout');
    // Slower than the frames, so that the digits can be read.
    setInterval(() => control.setValue(read()), 250);
  }
}
