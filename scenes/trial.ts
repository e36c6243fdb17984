import type { BodyState, Scene } from './scene.js';

/** One measure of how well an engine did. Less is better. */
export interface Figure {
  value: number;
  /** Absent for a count. */
  unit?: string;
  /** What impinge must stay under. Absent for a figure that is only reported. */
  below?: number;
}

export type Figures = Record<string, Figure>;

/** A scene, and how its outcome is judged. The same code judges every engine, from the bodies' states alone. */
export interface Trial extends Scene {
  /** Whether `judge` needs the states after every step. */
  isTraced?: boolean;
  /** `trace` is empty unless the trial is traced. */
  judge(last: BodyState[], trace: BodyState[][]): Figures | Promise<Figures>;
}

/** A scene as some engine has built it. */
export interface Simulation {
  step(): void;
  /** In the scene's order. */
  states(): BodyState[];
}

/** Runs the trial to its end and judges it. */
export async function play(trial: Trial, simulation: Simulation): Promise<Figures> {
  const trace: BodyState[][] = [];
  for (let step = 0; step < trial.steps; step++) {
    simulation.step();
    if (trial.isTraced) trace.push(simulation.states());
  }
  return trial.judge(simulation.states(), trace);
}

/** A line for each figure that misses its limit or is not a number. */
export function shortfalls(figures: Figures): string[] {
  return Object.entries(figures)
    .filter(([, { value, below = Infinity }]) => !(value < below))
    .map(
      ([name, { value, unit, below }]) =>
        `${name} is ${value}${unit ? ` ${unit}` : ''}, not below ${below ?? Infinity}`,
    );
}

/** How many are faulty. None may be. */
export function countOf<Item>(items: Item[], isFaulty: (item: Item, index: number) => boolean): Figure {
  return { value: items.filter(isFaulty).length, below: 1 };
}

export function millimetres(metres: number, below?: number): Figure {
  return { value: 1000 * Math.abs(metres), unit: 'mm', below };
}

export function meanSpeed(states: BodyState[], below?: number): Figure {
  const total = states.reduce((sum, { velocity }) => sum + Math.hypot(...velocity), 0);
  return { value: total / states.length, unit: 'm/s', below };
}

/** A body rests at a height if it is within 2 mm of it and slower than 1 cm/s. */
export function restFigures(state: BodyState, height: number): Figures {
  return { heightError: millimetres(state.position[1] - height, 2), speed: meanSpeed([state], 0.01) };
}
