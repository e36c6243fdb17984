import type { Region } from './arena.js';

/** The numbers of all manifolds of a world in one array, handed out in blocks of a few sizes. */
export class SpringStore {
  /** For a manifold's old springs while it takes new ones. */
  spare = new Float64Array(0);
  private end = 0;
  private readonly freeBlocks = new Map<number, number[]>();

  constructor(readonly region: Region) {}

  get data(): Float64Array {
    return this.region.numbers;
  }

  /** Where a block of `size` numbers starts. */
  take(size: number): number {
    const start = this.freeBlocks.get(size)?.pop();
    if (start !== undefined) return start;
    this.region.reserve(8 * (this.end += size));
    return this.end - size;
  }

  giveBack(start: number, size: number): void {
    const blocks = this.freeBlocks.get(size);
    if (blocks) blocks.push(start);
    else this.freeBlocks.set(size, [start]);
  }
}
