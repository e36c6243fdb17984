import type { Solid } from 'impinge';
import type { Scene } from '../scenes/scene.js';
import { type Figures, play, type Trial } from '../scenes/trial.js';
import type { Engine, EngineWorld } from './engines/engine.js';
import { bytesAllocatedBy, cpuMsOf, memoryInUse, repeat } from './meters.js';

export interface Measurement {
  /** CPU milliseconds for one step or query. */
  cpuMs: number;
  /** How much the process has grown since the engine was loaded: compiled code, WASM memory and heap, for three worlds. */
  processBytes: number;
  /** What the world keeps alive in JavaScript objects and buffers. Absent for a WASM engine. */
  worldBytes?: number;
  /** Allocated in a step after the scene's last. Absent for a WASM engine. */
  garbageBytes?: number;
  figures: Figures;
  /** Set if the time limit stopped the scene, whose time is then for less work and whose outcome is not judged. */
  stoppedAfterSteps?: number;
}

/** Measures one engine for at most about `seconds`. */
export type Measure = (engine: Engine, seconds: number) => Promise<Measurement>;

/** Long enough for falling bodies to land, so that the contact code is compiled too. */
const WARM_UP_STEPS = 120;

/** A scene that takes less is too short to have been compiled: it is played on, and then timed over several plays. */
const SHORT_PLAY_MS = 1000;

const GARBAGE_STEPS = 60;

/** The time of a step, as a mean over the whole trial after any untimed steps, and the trial's own figures. */
export function stepping(trial: Trial, untimedSteps = 0): Measure {
  return async (engine, seconds) => {
    const start = await memoryInUse();
    const run = (steps: number, limit: number) => {
      const world = engine.simulate(trial);
      for (let step = 0; step < untimedSteps; step++) world.step();
      let done = 0;
      const cpuMs = cpuMsOf(() => (done = repeat(world.step, steps, limit)));
      return { world, done, cpuMs };
    };
    // In a function of its own, so that nothing here keeps its world alive.
    const runAndDrop = (steps: number, limit: number): number => {
      const { world, cpuMs } = run(steps, limit);
      world.dispose?.();
      return cpuMs;
    };
    // These worlds live on, since V8 throws compiled code away with the last object that it was compiled for. There
    // are two, as it also fits code to a lone world, and compiles it all again for a second that follows a collection.
    const warm: EngineWorld[] = [];
    while (warm.length < 2) {
      await memoryInUse();
      warm.push(run(WARM_UP_STEPS, seconds / 20).world);
    }

    const empty = await memoryInUse();
    const { world, done, cpuMs } = run(trial.steps, seconds);
    const full = await memoryInUse();
    const last = world.states();
    const result: Measurement = { cpuMs: cpuMs / done, processBytes: full.resident - start.resident, figures: {} };
    if (!world.dispose) {
      let steps = 0;
      result.garbageBytes = bytesAllocatedBy(() => (steps = repeat(world.step, GARBAGE_STEPS, seconds / 30))) / steps;
      result.worldBytes = full.live - empty.live;
    }
    world.dispose?.();
    if (done < trial.steps) return { ...result, stoppedAfterSteps: done };

    if (cpuMs < SHORT_PLAY_MS) {
      const playOn = (): number[] => {
        const times: number[] = [];
        repeat(() => times.push(runAndDrop(trial.steps, Infinity)), Math.ceil(SHORT_PLAY_MS / (cpuMs + 10)), 1);
        return times;
      };
      playOn();
      const times = playOn();
      result.cpuMs = times.reduce((sum, time) => sum + time) / times.length / trial.steps;
    }
    const figures = await (trial.isTraced ? play(trial, engine.simulate(trial)) : trial.judge(last, []));
    for (const each of warm) each.dispose?.();
    return { ...result, figures };
  };
}

export interface Queries<Query> {
  scene: Scene;
  /** What an engine that can carve is given in place of the scene: one to cut these tools from. */
  uncut?: { scene: Scene; tools: Solid[] };
  queries: Query[];
  ask(world: EngineWorld, query: Query): number;
  /** A slow engine is judged on the queries that it had time for. */
  judge(asked: Query[], answers: Float64Array): Figures;
}

/** Between two looks at the clock. */
const BATCH = 50;

/** The time of a query on a scene at rest, and whether the answers are right. */
export function querying<Query>({ scene, uncut, queries, ask, judge }: Queries<Query>): Measure {
  return async (engine, seconds) => {
    const start = await memoryInUse();
    const carver = uncut && engine.simulate(uncut.scene);
    const world = carver?.carve ? carver : engine.simulate(scene);
    if (world === carver) for (const tool of uncut!.tools) carver.carve!(tool);
    // Some engines enter a body in their tree only then.
    world.step();
    const answers = new Float64Array(queries.length);
    let asked = 0;
    const askBatch = (): void => {
      for (const end = asked + BATCH; asked < end; asked++) {
        answers[asked % queries.length] = ask(world, queries[asked % queries.length]);
      }
    };
    const window = Math.min(1, seconds / 2);
    repeat(askBatch, Infinity, window);
    const warmed = asked;
    const cpuMs = cpuMsOf(() => repeat(askBatch, Infinity, window)) / (asked - warmed);
    const processBytes = (await memoryInUse()).resident - start.resident;
    return { cpuMs, processBytes, figures: judge(queries.slice(0, asked), answers) };
  };
}
