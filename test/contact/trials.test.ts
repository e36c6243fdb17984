import { init } from 'impinge';
import { expect, test } from 'vitest';
import { buildWorld } from '../../scenes/build-world.js';
import * as scenes from '../../scenes/index.js';

await init();

test.each([
  ['pile', {}],
  ['pile', { count: 200, seed: 3 }],
  ['pyramid', {}],
  ['pyramid', { rows: 12, size: 0.4, gap: 0.01 }],
  ['tower', {}],
  ['tower', { size: 0.25 }],
  ['heavy', {}],
  ['heavy', { size: 3 }],
  ['rings', {}],
  ['rings', { count: 32, seed: 5 }],
  ['chain', {}],
  ['peg', {}],
  ['cup', {}],
  ['seams', {}],
  ['slope', {}],
  ['bullet', {}],
])('the %s scene %j stays within its limits', async (name, options) => {
  const trial = scenes[name](options);
  expect(scenes.shortfalls(await scenes.play(trial, buildWorld(trial)))).toEqual([]);
});
