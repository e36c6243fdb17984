const PAGE_BYTES = 65536;
const ALIGNMENT = 64;

/** A stretch of the kernel's memory. Its address and its views hold only until any region of that memory grows. */
export class Region {
  address = 0;
  bytes = 0;
  numbers = new Float64Array(0);
  words = new Int32Array(0);

  constructor(private readonly arena: Arena) {}

  /** Makes it at least this long, and keeps what it holds. */
  reserve(bytes: number): void {
    if (bytes > this.bytes) this.arena.resize(this, Math.max(ALIGNMENT * Math.ceil(bytes / ALIGNMENT), 2 * this.bytes));
  }
}

/** Lays regions end to end in a WebAssembly memory. The last is scratch, and loses what it holds when another grows. */
export class Arena {
  private readonly regions: Region[] = [];
  private end = 0;

  constructor(private readonly memory: WebAssembly.Memory) {}

  createRegion(): Region {
    const region = new Region(this);
    region.address = this.end;
    this.regions.push(region);
    return region;
  }

  resize(region: Region, bytes: number): void {
    const { memory, regions } = this;
    const growth = bytes - region.bytes;
    const missing = this.end + growth - memory.buffer.byteLength;
    if (missing > 0) memory.grow(Math.ceil(missing / PAGE_BYTES));
    const oldEnd = region.address + region.bytes;
    const scratch = regions[regions.length - 1];
    if (region !== scratch) new Uint8Array(memory.buffer).copyWithin(oldEnd + growth, oldEnd, scratch.address);
    region.bytes = bytes;
    this.end = 0;
    for (const each of regions) {
      each.address = this.end;
      each.numbers = new Float64Array(memory.buffer, this.end, each.bytes / 8);
      each.words = new Int32Array(memory.buffer, this.end, each.bytes / 4);
      this.end += each.bytes;
    }
  }
}
