/** As `withRoom`, but with less to spare: these arrays can be most of a game's memory. */
export function withSomeRoom<List extends Float64Array | Int32Array | Uint32Array>(array: List, length: number): List {
  if (length <= array.length) return array;
  const longer = new (array.constructor as new (length: number) => List)(Math.ceil(1.4 * length));
  longer.set(array);
  return longer;
}
