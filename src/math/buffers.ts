type NumberArray = Float64Array | Float32Array | Int32Array | Uint32Array | Uint8Array;

/** `array` if it holds `length` numbers; else a longer copy, with room to spare so that growth is rare. */
export function withRoom<List extends NumberArray>(array: List, length: number): List {
  if (length <= array.length) return array;
  const longer = new (array.constructor as new (length: number) => List)(Math.max(length, 2 * array.length));
  longer.set(array);
  return longer;
}

/** V8 takes `[]` for a list of integers, and throws away the code that it has compiled for objects when it meets one. */
export function objectList<Item>(): Item[] {
  const list = [undefined as Item];
  list.pop();
  return list;
}

/** A list that keeps its objects when it is cleared and hands them out again, so that steady use allocates nothing. */
export class Pool<Item> {
  count = 0;
  private readonly items = objectList<Item>();

  constructor(private readonly create: () => Item) {}

  /** Appends an item, which holds whatever it held last. */
  next(): Item {
    if (this.count === this.items.length) this.items.push(this.create());
    return this.items[this.count++];
  }

  at(index: number): Item {
    return this.items[index];
  }

  /** Moves the last item into the gap. */
  removeAt(index: number): void {
    this.swap(index, --this.count);
  }

  swap(i: number, j: number): void {
    const item = this.items[i];
    this.items[i] = this.items[j];
    this.items[j] = item;
  }

  clear(): void {
    this.count = 0;
  }
}
