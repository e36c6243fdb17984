// Times the spectral measure on the CPU beside manifold-3d and the exact measure. With --plot FILE it plots its error.
import { writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { init, mesh, spectral } from 'impinge';
import { hasModels, readModel } from '../test/support/models.js';
import { measureErrors, plotErrors } from './spectral-errors.js';
import { bowlShapes, runSuite } from './spectral-suite.js';

const MODELS = ['spot', 'torus', 'idler_riser', 'scorpion'];

function printRows(rows: string[][]): void {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  for (const row of rows) {
    console.log(
      row.map((cell, column) => (column ? cell.padStart(widths[column]) : cell.padEnd(widths[0]))).join('   '),
    );
  }
}

function cpuMilliseconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

const { plot } = parseArgs({ options: { plot: { type: 'string' } } }).values;
await init();
const shapes = hasModels ? MODELS.map((name) => mesh(readModel(name))) : bowlShapes();
console.log(
  hasModels ? `Meshes: ${MODELS.join(', ')}.` : "The public test data is absent, so the meshes are the demo's.",
);

if (plot) {
  const curves = await measureErrors(shapes);
  const rows = curves.flatMap(({ subject, quadrature, points }) =>
    points.map(({ resolution, nodes, error }) => [subject, quadrature, `${resolution}`, `${nodes}`, error.toFixed(3)]),
  );
  printRows([['Solids', 'Quadrature', 'Resolution', 'Nodes', 'Worst error, %'], ...rows]);
  writeFileSync(plot, plotErrors(curves));
} else {
  console.log(`CPU time on ${cpus()[0].model}, Node ${process.versions.node}.`);
  for await (const { title, rows, finding, isShort } of runSuite({
    shapes,
    createMeasure: spectral,
    clock: cpuMilliseconds,
  })) {
    console.log(`\n${title}`);
    printRows(rows);
    console.log(isShort ? `${finding} This misses the target.` : finding);
    if (isShort) process.exitCode = 1;
  }
}
