import { addCard, element } from '../common/cards.js';
import { COLORS } from '../common/stage.js';
import './charts.css';

/** The error, as a share of the smaller volume, that has the full colour. */
const FULL_ERROR = 0.005;

function dot(index: number, name: string): HTMLElement {
  const made = Object.assign(element('i'), { title: name });
  made.style.background = COLORS[index];
  return made;
}

/** A square table, headed by the shapes' colours. Returns its cells, row by row. */
function addGrid(card: HTMLElement, caption: string, names: string[]): HTMLElement[] {
  const cells = names.map(() => names.map(() => element('td')));
  const heads = () => names.map((name, index) => element('th', dot(index, name)));
  const rows = heads().map((head, row) => element('tr', head, ...cells[row]));
  card.append(element('table', element('caption', caption), element('tr', element('th'), ...heads()), ...rows));
  return cells.flat();
}

function shade(cell: HTMLElement, color: string, share: number, title: string): void {
  cell.style.background = `color-mix(in srgb, ${color} ${100 * Math.min(share, 1)}%, #232c3a)`;
  cell.title = title;
}

/** The table of overlaps, and beside it how far each entry is from the exact one. */
export class HeatMaps {
  private readonly overlaps: HTMLElement[];
  private readonly errors: HTMLElement[];

  constructor(private readonly names: string[]) {
    const card = Object.assign(addCard('The overlap table'), { className: 'heat-maps' });
    this.overlaps = addGrid(card, 'JᵀDJ', names);
    this.errors = addGrid(card, `Error, 0 to ${100 * FULL_ERROR}%`, names);
  }

  /** `exact` is the part of the table under the diagonal. Returns the worst error, over the smaller volume. */
  show(table: Float64Array, exact: number[][]): number {
    const { names } = this;
    const errors = Array.from(table, (volume, at) => {
      const [row, column] = [Math.floor(at / names.length), at % names.length];
      const smaller = Math.min(table[row * (names.length + 1)], table[column * (names.length + 1)]);
      const truth = row === column ? volume : (exact[row][column] ?? exact[column][row]);
      const error = Math.abs(volume - truth) / smaller;
      const pair = `${names[row]} and ${names[column]}`;
      shade(this.overlaps[at], COLORS[2], Math.sqrt(volume / smaller), `${pair}: ${volume.toFixed(3)} m³`);
      shade(this.errors[at], COLORS[0], Math.sqrt(error / FULL_ERROR), `${pair}: off by ${(100 * error).toFixed(2)}%`);
      return error;
    });
    return Math.max(...errors);
  }
}

/** The shapes in the order of their likeness to one of them, all centred and upright. */
export class Ranking {
  private readonly card = Object.assign(addCard('Most like the shape last dragged'), { className: 'ranking' });

  constructor(private readonly names: string[]) {}

  show(chosen: number, similarities: Float64Array): void {
    const { names } = this;
    const scores = names.map((name, index) => ({ name, index, score: similarities[chosen * names.length + index] }));
    const lines = scores
      .sort((a, b) => b.score - a.score)
      .map(({ name, index, score }) => element('li', dot(index, name), `${name} `, element('b', score.toFixed(2))));
    this.card.replaceChildren(element('ol', ...lines));
  }
}
