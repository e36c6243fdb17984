import { shortfalls } from '../scenes/trial.js';
import type { Measurement } from './measure.js';
import type { Results, Target } from './targets.js';
import type { Work } from './works.js';

type Row = Record<string, string | number | undefined>;

const TIME_COLUMNS = {
  cut: ['CPU ms a cut and step', 1],
  step: ['CPU ms a step', 1],
  query: ['CPU µs a query', 1000],
  mesh: ['CPU ms', 1],
} as const;

export function workReport({ per }: Work, cells: Results[string]): string {
  const [timeColumn, timeScale] = TIME_COLUMNS[per];
  const ours = cells.impinge && 'cpuMs' in cells.impinge ? cells.impinge.cpuMs : undefined;
  const rows = Object.entries(cells).map(([engine, cell]): Row => {
    if ('error' in cell) return { engine, quality: cell.error };
    const figures = Object.entries(cell.figures).map(([name, { value, unit }]) => [
      name.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`) + (unit ? `, ${unit}` : ''),
      value,
    ]);
    return {
      engine,
      [timeColumn]: cell.cpuMs * timeScale,
      '× ours': ours && cell.cpuMs / ours,
      'process MB': cell.processBytes / 1e6,
      'world MB': cell.worldBytes && cell.worldBytes / 1e6,
      'garbage KB': cell.garbageBytes && cell.garbageBytes / 1e3,
      ...Object.fromEntries(figures),
      quality: verdictOn(cell),
    };
  });
  return table(rows, 'quality');
}

export function targetsReport(targets: Target[]): string {
  const rows = targets.map(({ name, value, must, aim }) => {
    const verdict = value > must ? 'MISSED' : aim === undefined ? 'met' : value > aim ? 'short of the aim' : 'aim met';
    return { target: name, measured: value, must: must < Infinity ? must : undefined, aim, verdict };
  });
  return table(rows, 'verdict');
}

function verdictOn({ figures, stoppedAfterSteps }: Measurement): string {
  if (stoppedAfterSteps) return `out of time after ${stoppedAfterSteps} steps`;
  return shortfalls(figures).length > 0 ? 'misses our limits' : 'ok';
}

/** As Markdown, without the columns that no row fills. The first and last columns are words, the rest numbers. */
function table(rows: Row[], lastColumn: string): string {
  const filled = rows.flatMap((row) =>
    Object.keys(row).filter((name) => row[name] !== undefined && name !== lastColumn),
  );
  const columns = [...new Set(filled), lastColumn].map((name, at, all) => {
    const texts = [name, ...rows.map((row) => textOf(row[name]))];
    const width = Math.max(3, ...texts.map(({ length }) => length));
    const isWords = at === 0 || at === all.length - 1;
    const [head, ...body] = texts.map((text) => (isWords ? text.padEnd(width) : text.padStart(width)));
    return [head, (isWords ? '' : ':').padStart(width, '-'), ...body];
  });
  return columns[0].map((_, line) => `| ${columns.map((column) => column[line]).join(' | ')} |`).join('\n');
}

function textOf(value: Row[string]): string {
  if (typeof value !== 'number') return value ?? '';
  if (value !== 0 && Math.abs(value) < 1e-4) return value.toExponential(1);
  return String(Number.isInteger(value) ? value : Number(value.toPrecision(3)));
}
