// Times booleans and the navigator's queries: npx tsx bench/solids.ts
import { cpus } from 'node:os';
import { box, capsule, cone, cylinder, init, Navigator, type Solid, sphere, torus } from 'impinge';
import { scatteredPoint, scatteredRotation } from '../scenes/scatter.js';
import { wall, wallRays } from '../scenes/wall.js';
import { cpuMsOf } from './meters.js';

const MOST_BOOLEAN_MS = 10;
const MOST_FLUSH_RATIO = 2;
const ROUNDS = 15;

/** The median of some rounds, after as many to warm up. */
function medianMs(work: () => unknown, rounds = ROUNDS): number {
  const times = Array.from({ length: 2 * rounds }, () => cpuMsOf(work)).slice(rounds);
  return times.sort((a, b) => a - b)[rounds >> 1];
}

function print(name: string, value: number, unit: string, limit?: number): void {
  const verdict = limit === undefined ? '' : `, ${value <= limit ? 'within' : 'OVER'} ${limit}`;
  console.log(`${name.padEnd(64)}${value.toFixed(2).padStart(9)} ${unit}${verdict}`);
}

const PRIMITIVES: Record<string, () => Solid> = {
  box: () => box({ size: [1.5, 1.5, 1.5] }),
  cylinder: () => cylinder({ radius: 0.7, height: 2 }),
  cone: () => cone({ radiusBottom: 1, radiusTop: 0, height: 2 }),
  sphere: () => sphere({ radius: 1 }),
  capsule: () => capsule({ radius: 0.6, height: 2.5 }),
  torus: () => torus({ radius: 0.8, tubeRadius: 0.3 }),
};

/** From the options to the mesh, at the default segments, for the slowest of the three operations. */
function timePairs(): void {
  const kinds = Object.keys(PRIMITIVES);
  const pairs = kinds.flatMap((first, i) => kinds.slice(i).map((second) => [first, second]));
  const timeOf = ([first, second]: string[], rounds: number): number => {
    const other = (): Solid => PRIMITIVES[second]().rotate([1, 2, 3], 1).translate([0.5, 0.3, 0.2]);
    const times = (['union', 'subtract', 'intersect'] as const).map((operation) =>
      medianMs(() => PRIMITIVES[first]()[operation](other()).toMesh(), rounds),
    );
    return Math.max(...times);
  };
  // The compilers' threads would otherwise be counted against the first pairs.
  for (const pair of pairs) timeOf(pair, 1);
  for (const pair of pairs) print(`a ${pair[0]} and a ${pair[1]}`, timeOf(pair, 5), 'ms', MOST_BOOLEAN_MS);
}

function timeFlushEnds(): void {
  const united = (stagger: number) => (): number => {
    const [first, ...others] = [0, 1, 2].map((x) =>
      cylinder({ radius: 1.5, height: 3 }).translate([x, stagger * x, 0]),
    );
    return first.union(...others).volume();
  };
  const [staggered, flush] = [medianMs(united(0.1)), medianMs(united(0))];
  print('the volume of three cylinders with flush ends', flush, 'ms');
  print('  against the same with staggered ends', flush / staggered, '×', MOST_FLUSH_RATIO);
}

function timeChain(): void {
  let slab = box({ size: [100, 1, 100] });
  const tool = box({ size: [0.5, 0.5, 0.5] });
  const chain = (): void => {
    for (let cut = 0; cut < 10_000; cut++)
      slab = slab.subtract(tool.translate([(cut % 100) - 49.5, 0.5, Math.floor(cut / 100) - 49.5]));
    slab.raycast([0, 5, 0], [0, -1, 0]);
  };
  print('10,000 chained cuts and a first ray', cpuMsOf(chain), 'ms');
  print(
    '  their mesh',
    cpuMsOf(() => slab.toMesh()),
    'ms',
  );
}

function timeQueries(): void {
  const carved = wall();
  const navigator = new Navigator();
  navigator.add(carved.solid.subtract(...carved.tools));
  const rays = wallRays(carved, { count: 1000 });
  const each = (name: string, ask: (ray: (typeof rays)[0], index: number) => unknown, count = rays.length): void =>
    print(name, (1000 * medianMs(() => rays.slice(0, count).forEach(ask), 7)) / count, 'µs');
  each('raycast at a wall with 200 balls cut from it', ({ origin, direction }) => navigator.raycast(origin, direction));
  each('  trace', ({ origin, direction }) => navigator.trace(origin, direction));
  for (const kind of ['sphere', 'capsule', 'box', 'cylinder', 'torus']) {
    const mover = PRIMITIVES[kind]().scale(0.3);
    const placed = rays.map(({ origin }, index) => mover.rotate(scatteredRotation(index)).translate(origin));
    each(`  sweep of a ${kind}`, ({ direction }, index) => navigator.sweep(placed[index], direction), 50);
  }

  const crowd = new Navigator();
  const place = (index: number): number[] => scatteredPoint(index, 0).map((share) => 100 * share);
  for (let index = 0; index < 10_000; index++)
    crowd.add(PRIMITIVES.box().rotate(scatteredRotation(index)).translate(place(index)));
  each('raycast among 10,000 boxes', ({ direction }, index) => crowd.raycast(place(10_000 + index), direction));
  each('  safety', (_, index) => crowd.safety(place(10_000 + index)));
}

await init();
console.log(`Node ${process.versions.node}, ${cpus()[0].model}. CPU time.`);
timePairs();
timeFlushEnds();
timeChain();
timeQueries();
