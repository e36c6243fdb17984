// The long run of the conventions checker: npx tsx test/csg/check-conventions.ts [queries] [first seed]
import { init } from '../../src/index.js';
import { checkSeed } from './conventions.js';

const RAYS_PER_SOLID = 400;
const [wanted = 1e7, firstSeed = 1000] = process.argv.slice(2).map(Number);

await init();
let [seed, queries, violations] = [firstSeed, 0, 0];
for (; queries < wanted; seed++) {
  const found = checkSeed(seed, RAYS_PER_SOLID);
  queries += found.queries;
  violations += found.violations.length;
  for (const violation of found.violations.slice(0, 2)) console.log(violation);
}
console.log(`${queries} queries on seeds ${firstSeed} to ${seed - 1}: ${violations} violations`);
process.exitCode = violations > 0 ? 1 : 0;
