import uPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';
import { addCard, keepFresh } from './cards.js';

/** Samples kept: eight seconds of steps. */
const LENGTH = 480;

const AXIS = {
  stroke: '#b4bfd0',
  grid: { stroke: '#2c3646', width: 1 },
  ticks: { show: false },
  font: '11px system-ui',
};

/** A card with lines over time, and each line's latest value. */
export class Plot {
  private readonly columns: number[][];

  /** `lines` gives each line's name and colour. */
  constructor(title: string, lines: Record<string, string>) {
    const card = addCard(title);
    const value = ({ data }: uPlot, _: number, line: number) => data[line]?.at(-1)?.toFixed(2) ?? '';
    const series = Object.entries(lines).map(([label, stroke]) => ({ label, stroke, width: 2, value }));
    const chart = new uPlot(
      {
        width: card.clientWidth,
        height: 130,
        series: [{ class: 'time' }, ...series],
        scales: { x: { time: false }, y: { range: (_, least, most) => [Math.min(least, 0), 1.05 * most || 1] } },
        axes: [
          { ...AXIS, size: 22, values: (_, seconds) => seconds.map((second) => `${second} s`) },
          { ...AXIS, size: 34 },
        ],
        cursor: { x: false, y: false, points: { show: false }, drag: { x: false } },
      },
      undefined,
      card,
    );
    this.columns = chart.series.map(() => []);
    new ResizeObserver(() => chart.setSize({ width: card.clientWidth, height: chart.height })).observe(card);
    keepFresh(() => {
      chart.setData(this.columns.map((column) => [...column]) as uPlot.AlignedData);
      chart.setLegend({ idx: this.columns[0].length - 1 });
    });
  }

  add(seconds: number, ...values: number[]): void {
    [seconds, ...values].forEach((value, at) => {
      if (this.columns[at].push(value) > LENGTH) this.columns[at].shift();
    });
  }

  clear(): void {
    for (const column of this.columns) column.length = 0;
  }
}
