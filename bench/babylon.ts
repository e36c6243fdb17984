// What the Babylon.js layer adds to a step of 1,000 bodies: npx tsx bench/babylon.ts
import { Logger } from '@babylonjs/core/Misc/logger.js';
import { init } from 'impinge';
import { buildWorld } from '../scenes/build-world.js';
import { pile } from '../scenes/index.js';
import { buildAggregates } from './babylon-scene.js';
import { cpuMsOf } from './meters.js';

const MOST_ADDED = 0.25;
const ROUNDS = 5;

Logger.LogLevels = Logger.ErrorLogLevel;
await init();

/** The two take their steps in turn, so that whatever else the machine is doing falls on both alike. */
function round(): { bare: number; babylon: number } {
  const trial = pile();
  const [bare, babylon] = [buildWorld(trial), buildAggregates(trial)];
  const total = { bare: 0, babylon: 0 };
  for (let step = 0; step < trial.steps; step++) {
    total.bare += cpuMsOf(bare.step) / trial.steps;
    total.babylon += cpuMsOf(babylon.step) / trial.steps;
  }
  return total;
}

round();
const rounds = Array.from({ length: ROUNDS }, round).sort((a, b) => a.babylon / a.bare - b.babylon / b.bare);
const addedBy = ({ bare, babylon }: (typeof rounds)[number]): number => babylon / bare - 1;
const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
const median = rounds[ROUNDS >> 1];
console.log(`pile, CPU ms a step: ${median.bare.toFixed(2)} on cannon-es, ${median.babylon.toFixed(2)} on Babylon.js`);
console.log(
  `added: ${percent(addedBy(median))} (${ROUNDS} rounds, ${percent(addedBy(rounds[0]))} to ${percent(addedBy(rounds[ROUNDS - 1]))})`,
);
if (addedBy(median) > MOST_ADDED) {
  console.log(`That is over the target of ${percent(MOST_ADDED)}.`);
  process.exitCode = 1;
}
