import { withRoom } from './buffers.js';

/** Union-find over the numbers 0, 1, 2 and so on. The lowest member of a set stands for it. */
export class DisjointSets {
  count = 0;
  private parents = new Int32Array(64);

  clear(): void {
    this.count = 0;
  }

  /** Adds the next number, as a set of its own. */
  add(): number {
    this.parents = withRoom(this.parents, this.count + 1);
    this.parents[this.count] = this.count;
    return this.count++;
  }

  find(member: number): number {
    const { parents } = this;
    let root = member;
    while (parents[root] !== root) {
      parents[root] = parents[parents[root]];
      root = parents[root];
    }
    return root;
  }

  join(a: number, b: number): void {
    const rootA = this.find(a);
    const rootB = this.find(b);
    this.parents[Math.max(rootA, rootB)] = Math.min(rootA, rootB);
  }
}
