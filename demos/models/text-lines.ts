// Babylon's OBJ and STL loaders pass over lines that they do not understand, which silently changes a collider.
// The readers built on this file take geometry only, and stop at such a line instead.

export interface Line {
  /** From 1. */
  number: number;
  /** The first word, in lower case. */
  keyword: string;
  words: string[];
}

/** The lines that say something, whatever the encoding, line ends and spacing. A final backslash continues a line. */
export function* linesOf(bytes: Uint8Array): Generator<Line> {
  const lines = new TextDecoder(encodingOf(bytes)).decode(bytes).split(/\r*\n|\r/);
  for (let at = 0; at < lines.length; at++) {
    const number = at + 1;
    let text = withoutComment(lines[at]);
    while (text.endsWith('\\') && at + 1 < lines.length) text = `${text.slice(0, -1)} ${withoutComment(lines[++at])}`;
    const [first, ...words] = text.trim().split(/\s+/);
    if (first) yield { number, keyword: first.toLowerCase(), words };
  }
}

export function lineError({ number, keyword, words }: Line, problem: string): Error {
  return new Error(`line ${number}, "${[keyword, ...words].join(' ').slice(0, 60)}", ${problem}.`);
}

/** The first three words as numbers. */
export function pointOf(line: Line): number[] {
  const point = [0, 1, 2].map((axis) => Number(line.words[axis]));
  if (!point.every(Number.isFinite)) throw lineError(line, 'needs three numbers, written like -1.5');
  return point;
}

const withoutComment = (text: string): string => text.split('#', 1)[0].trim();

/** By the byte-order mark, or by the zero byte that UTF-16 gives an ASCII letter. Only names can be in a code page. */
function encodingOf([first, second]: Uint8Array): string {
  if (first === 0xff || second === 0) return 'utf-16le';
  return first === 0xfe || first === 0 ? 'utf-16be' : 'utf-8';
}
