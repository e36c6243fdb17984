// Measures one work on one engine, in a process of its own, and sends the result to its parent.
import { init } from 'impinge';
import { ENGINES, type EngineName } from './engines/engine.js';
import { WORKS } from './works.js';

if (!import.meta.resolve('impinge').includes('/dist/')) throw new Error('Measure the build: use `npm run bench`.');

const [work, engine, seconds] = process.argv.slice(2);
await init();
const result = await WORKS[work].prepare()(await ENGINES[engine as EngineName](), Number(seconds));
// Jolt's idle threads would keep the process alive.
process.send!(result, () => process.exit());
