// The error of spectral tables against their number of nodes, and its plot.
import { box, overlap, type Solid, spectral } from 'impinge';
import { atUnitSize, cluster } from './spectral-suite.js';

/** The worst error of a table, as a percentage of the smaller volume, at each resolution. */
export interface Curve {
  subject: string;
  quadrature: 'lattice' | 'lebedev';
  points: { resolution: number; nodes: number; error: number }[];
}

const COUNT = 16;
const RESOLUTIONS = [0.25, 0.35, 0.5, 0.7, 1, 1.4];
const WIDTH = 720;
const HEIGHT = 420;
const FRAME = { left: 70, right: WIDTH - 24, top: 20, bottom: HEIGHT - 52 };
const COLORS = ['#1f6fb5', '#c2570c'];

/** Against the exact measure, over all pairs of 16 solids in deep overlap. */
export async function measureErrors(meshes: Solid[]): Promise<Curve[]> {
  const subjects = {
    meshes: cluster(meshes.map(atUnitSize), COUNT),
    cubes: cluster([box({ size: [1, 1, 1] })], COUNT, 0.8),
  };
  const curves: Curve[] = [];
  for (const [subject, solids] of Object.entries(subjects)) {
    const pairs = solids.flatMap((first, a) =>
      solids.slice(0, a).map((second, b) => ({
        at: a * COUNT + b,
        exact: overlap(first, second).volume,
        smaller: Math.min(first.volume(), second.volume()),
      })),
    );
    for (const quadrature of ['lattice', 'lebedev'] as const) {
      const points: Curve['points'] = [];
      for (const resolution of RESOLUTIONS) {
        const measure = spectral({ quadrature, resolution });
        const table = await measure.overlapMatrix(solids);
        const error = 100 * Math.max(...pairs.map(({ at, exact, smaller }) => Math.abs(table[at] - exact) / smaller));
        points.push({ resolution, nodes: measure.stats.nodes, error });
      }
      curves.push({ subject, quadrature, points });
    }
  }
  return curves;
}

/** As SVG, on logarithmic axes. */
export function plotErrors(curves: Curve[]): string {
  const { left, right, top, bottom } = FRAME;
  const x = (nodes: number): number => Math.round(left + ((Math.log10(nodes) - 2) / 4) * (right - left));
  const y = (error: number): number => Math.round(bottom - ((Math.log10(error) + 3) / 4.3) * (bottom - top));
  const text = (atX: number, atY: number, anchor: string, words: string): string =>
    `<text x="${atX}" y="${atY}" text-anchor="${anchor}">${words}</text>`;
  const grid = [
    ...[1e2, 1e3, 1e4, 1e5, 1e6].map(
      (nodes) =>
        `<path d="M${x(nodes)} ${top}V${bottom}" stroke="#ddd"/>${text(x(nodes), bottom + 18, nodes < 1e6 ? 'middle' : 'end', nodes.toLocaleString('en'))}`,
    ),
    ...[0.001, 0.01, 0.1, 1, 10].map(
      (error) =>
        `<path d="M${left} ${y(error)}H${right}" stroke="#ddd"/>${text(left - 8, y(error) + 4, 'end', `${error}%`)}`,
    ),
  ];
  const lines = curves.map(({ subject, quadrature, points }, index) => {
    const color = COLORS[index >> 1];
    const pen = `fill="none" stroke="${color}" stroke-width="2"${quadrature === 'lebedev' ? ' stroke-dasharray="6 4"' : ''}`;
    const dots = points.map(
      ({ resolution, nodes, error }) =>
        `<circle cx="${x(nodes)}" cy="${y(error)}" r="${resolution === 1 ? 6 : 3}" fill="${color}"/>`,
    );
    const keyY = bottom - 80 + 20 * index;
    const key = `<path d="M${left + 14} ${keyY}h32" ${pen}/>${text(left + 54, keyY + 4, 'start', `${subject}, ${quadrature}`)}`;
    return `<polyline points="${points.map(({ nodes, error }) => `${x(nodes)},${y(error)}`).join(' ')}" ${pen}/>${dots.join('')}${key}`;
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" font-family="sans-serif" font-size="13" fill="#222">`,
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="#fff"/>`,
    ...grid,
    ...lines,
    text((left + right) / 2, HEIGHT - 12, 'middle', 'Nodes (a large dot marks the default resolution)'),
    `<g transform="rotate(-90)">${text(-(top + bottom) / 2, 16, 'middle', 'Worst error, of the smaller volume')}</g>`,
    '</svg>\n',
  ].join('\n');
}
