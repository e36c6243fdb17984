interface Entry<Value> {
  readonly value: Value;
  readonly bytes: number;
  round: number;
}

/**
 * Keeps baked data within a budget by dropping what has gone unused for longest. It never drops what the present round
 * of work has used, and it does not keep its keys alive.
 */
export class BakeCache<Key extends object, Value> {
  bytes = 0;
  additions = 0;
  private round = 0;
  private readonly entries = new WeakMap<Key, Entry<Value>>();
  /** Least recently used first. An entry that is not in here has been dropped. */
  private readonly queue = new Set<Entry<Value>>();

  constructor(
    private readonly budget: number,
    private readonly release?: (value: Value) => void,
  ) {}

  nextRound(): void {
    this.round++;
  }

  get(key: Key): Value | undefined {
    const entry = this.entries.get(key);
    if (!entry || !this.queue.has(entry)) return undefined;
    if (entry.round !== this.round) {
      entry.round = this.round;
      this.queue.delete(entry);
      this.queue.add(entry);
    }
    return entry.value;
  }

  /** False if the present round leaves too little of the budget. */
  makeRoom(bytes: number): boolean {
    for (const entry of this.queue) {
      if (this.bytes + bytes <= this.budget || entry.round === this.round) break;
      this.drop(entry);
    }
    return this.bytes + bytes <= this.budget;
  }

  add(key: Key, value: Value, bytes: number): Value {
    this.makeRoom(bytes);
    const entry = { value, bytes, round: this.round };
    this.entries.set(key, entry);
    this.queue.add(entry);
    this.bytes += bytes;
    this.additions++;
    return value;
  }

  clear(): void {
    for (const entry of this.queue) this.drop(entry);
  }

  private drop(entry: Entry<Value>): void {
    this.queue.delete(entry);
    this.bytes -= entry.bytes;
    this.release?.(entry.value);
  }
}
