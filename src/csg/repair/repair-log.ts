import type { Point } from '../../math/vec3.js';

/** What a {@link Repair} dealt with. */
export type RepairKind =
  | 'welded'
  | 'degenerate'
  | 'doubled'
  | 't-junction'
  | 'non-manifold'
  | 'flipped'
  | 'hole'
  | 'no-volume'
  | 'inside-out'
  | 'overlap'
  | 'self-crossing'
  | 'left-out';

/** One kind of fault that a mesh had, and what was done about it. */
export interface Repair {
  readonly kind: RepairKind;
  /** How many vertices, faces, edges, holes or parts had it; `message` says which. */
  readonly count: number;
  readonly message: string;
}

/** What is counted, in the singular and the plural, and the sentence round it. In the order of the work. */
const WORDING: Record<RepairKind, [string, string, string]> = {
  welded: ['vertex', 'vertices', 'Welded # to others in the same place.'],
  degenerate: ['face', 'faces', 'Dropped # without area.'],
  doubled: ['face', 'faces', 'Dropped # that lay on another.'],
  't-junction': ['T-junction', 'T-junctions', 'Stitched #.'],
  'non-manifold': ['edge or vertex', 'edges or vertices', 'Parted the surfaces that shared #.'],
  flipped: ['face', 'faces', 'Flipped # to agree with the rest.'],
  hole: ['hole', 'holes', 'Capped #.'],
  'no-volume': ['part', 'parts', 'Dropped # with no inside; sheet() keeps such surfaces.'],
  'inside-out': ['part', 'parts', 'Turned # right side out.'],
  overlap: ['part', 'parts', 'Merged # that overlapped or lay flush.'],
  'self-crossing': ['surface', 'surfaces', 'Kept # that passes through itself, and counted its volume once.'],
  'left-out': ['space', 'spaces', 'Left out # that the faces enclose, as they could not be joined round it.'],
};

/** Adds up what the steps of a repair did. */
export class RepairLog {
  private readonly counts = new Map<RepairKind, number>();
  private readonly remarks = new Map<RepairKind, string>();

  add(kind: RepairKind, count: number, remark?: string): void {
    if (count > 0) this.counts.set(kind, (this.counts.get(kind) ?? 0) + count);
    if (remark) this.remarks.set(kind, remark);
  }

  has(kind: RepairKind): boolean {
    return this.counts.has(kind);
  }

  countOf(kind: RepairKind): number {
    return this.counts.get(kind) ?? 0;
  }

  list(): Repair[] {
    return (Object.keys(WORDING) as RepairKind[]).flatMap((kind) => {
      const count = this.counts.get(kind);
      if (!count) return [];
      const [one, many, sentence] = WORDING[kind];
      const done = sentence.replace('#', `${count} ${count === 1 ? one : many}`);
      return { kind, count, message: this.remarks.has(kind) ? `${done} ${this.remarks.get(kind)}` : done };
    });
  }
}

export function describePlace({ x, y, z }: Point): string {
  return `(${[x, y, z].map((value) => Number(value.toPrecision(7))).join(', ')})`;
}
