import { init } from 'impinge';
import { soak } from './soak-scene.js';

// npm run soak -- [count] [first seed]

const [count = 1000, first = 0] = process.argv.slice(2).map(Number);
await init();
let faultCount = 0;
for (let seed = first; seed < first + count; seed++) {
  const fault = soak(seed);
  if (fault) console.log(`Fault ${++faultCount}, seed ${seed}: ${fault}`);
  if ((seed - first) % 100 === 99) console.log(`${seed - first + 1} of ${count} scenes`);
}
console.log(`${faultCount} of ${count} scenes had a NaN, an exception, an escape or a growth of energy.`);
process.exitCode = faultCount > 0 ? 1 : 0;
