// Runs each chosen work on each chosen engine, and prints time, memory and quality together.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { downloadBytes } from './download.js';
import { ENGINES, type EngineName } from './engines/engine.js';
import type { Measurement } from './measure.js';
import { targetsReport, workReport } from './report.js';
import { type Results, targetsOf } from './targets.js';
import { WORKS } from './works.js';

const SCENES = [...Object.keys(WORKS), 'download'];

const USAGE = `Usage: npm run bench -- [options]
  --scene NAMES    ${SCENES.join(', ')}
  --engine NAMES   ${Object.keys(ENGINES).join(', ')}
  --json FILE      also write every result to this file
  --limit SECONDS  stop a scene that takes an engine longer (default 90)
  --rounds COUNT   run each scene's cells in turn this often, and keep each one's fastest (default 1)
  --profile        write SCENE-ENGINE.cpuprofile for each cell, which slows it
Separate names with commas. Without --scene or --engine, all are run.`;

function readOptions() {
  const choose = (asked: string[] | undefined, known: string[]): string[] => {
    const names = asked?.flatMap((list) => list.split(',')) ?? known;
    const unknown = names.find((name) => !known.includes(name));
    if (unknown !== undefined) throw new Error(`Unknown name '${unknown}'.`);
    return known.filter((name) => names.includes(name));
  };
  const [list, text, flag] = [{ type: 'string', multiple: true }, { type: 'string' }, { type: 'boolean' }] as const;
  try {
    const { values } = parseArgs({
      options: { scene: list, engine: list, json: text, limit: text, rounds: text, profile: flag, help: flag },
    });
    if (values.help) {
      console.log(USAGE);
      process.exit();
    }
    const limit = Number(values.limit ?? 90);
    if (!(limit > 0 && limit < Infinity)) throw new Error('--limit must be a number of seconds above 0.');
    const rounds = Number(values.rounds ?? 1);
    if (!(Number.isInteger(rounds) && rounds > 0)) throw new Error('--rounds must be a whole number above 0.');
    const [scenes, engines] = [choose(values.scene, SCENES), choose(values.engine, Object.keys(ENGINES))];
    const cells = scenes.flatMap((work) =>
      (WORKS[work]?.engines ?? []).filter((engine) => engines.includes(engine)).map((engine) => ({ work, engine })),
    );
    const weighsDownload = scenes.includes('download') && engines.includes('impinge');
    if (cells.length === 0 && !weighsDownload) throw new Error('None of these engines runs any of these scenes.');
    return { cells, weighsDownload, limit, rounds, json: values.json, profile: values.profile };
  } catch (error) {
    console.error(`${(error as Error).message}\n${USAGE}`);
    process.exit(2);
  }
}

const { cells, weighsDownload, limit, rounds, json, profile } = readOptions();

type Outcome = Measurement | { error: string };

async function measure(work: string, engine: EngineName): Promise<Outcome> {
  const profiling = profile ? ['--cpu-prof', `--cpu-prof-name=${work}-${engine}.cpuprofile`] : [];
  const cell = fork(new URL('cell.ts', import.meta.url), [work, engine, String(limit)], {
    execArgv: [...process.execArgv, '--expose-gc', ...profiling],
    serialization: 'advanced',
    // A cell keeps its own limit between steps. This is for a step that never ends.
    timeout: 1000 * (60 + 3 * limit),
  });
  let result: Measurement | undefined;
  cell.on('message', (message: Measurement) => (result = message));
  const [code, signal] = await once(cell, 'close');
  if (result) return result;
  process.exitCode = 1;
  return { error: cell.killed ? 'hung' : `crashed (${signal ?? `exit code ${code}`})` };
}

/** Other work on the machine only ever adds time. A failure in any round stands. */
function toKeep(earlier: Outcome | undefined, later: Outcome): Outcome {
  if (!earlier || 'error' in later) return later;
  return 'error' in earlier || earlier.cpuMs <= later.cpuMs ? earlier : later;
}

const machine = `Node ${process.versions.node}, ${cpus().length} × ${cpus()[0]?.model}`;
const results: Results = {};
const download = weighsDownload ? await downloadBytes('impinge/cannon') : undefined;

function save(): void {
  const targets = targetsOf(results, download);
  if (json) writeFileSync(json, JSON.stringify({ machine, results, downloadBytes: download, targets }, null, 2) + '\n');
}

// Now, so that a bad path is found before the long run, and after each cell, so that a stopped run leaves its results.
save();
console.log(`${machine}. Compare times within one run only.`);
let started = 0;
for (const name of new Set(cells.map(({ work }) => work))) {
  const work = WORKS[name];
  console.log(`\n${name}: ${work.title}`);
  if (work.skipped) {
    console.log(`Skipped: ${work.skipped}.`);
    continue;
  }
  results[name] = {};
  for (let round = 0; round < rounds; round++) {
    for (const { engine } of cells.filter((cell) => cell.work === name)) {
      console.error(`  [${++started}/${rounds * cells.length}] ${engine}…`);
      results[name][engine] = toKeep(results[name][engine], await measure(name, engine));
      save();
    }
  }
  console.log(workReport(work, results[name]));
}
const targets = targetsOf(results, download);
if (targets.length > 0) console.log(`\nTargets\n${targetsReport(targets)}`);
