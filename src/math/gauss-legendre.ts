/** A quadrature on [0, 1]. */
export type LineRule = readonly (readonly [point: number, weight: number])[];

/** Its points are the roots of Legendre's polynomial, by Newton's method. */
export function gaussLegendre(count: number): LineRule {
  return Array.from({ length: count }, (_, index) => {
    let x = Math.cos((Math.PI * (index + 0.75)) / (count + 0.5));
    let slope = 1;
    for (let step = 0; step < 6; step++) {
      let value = x;
      let previous = 1;
      for (let n = 2; n <= count; n++) [value, previous] = [((2 * n - 1) * x * value - (n - 1) * previous) / n, value];
      slope = (count * (x * value - previous)) / (x * x - 1);
      x -= value / slope;
    }
    return [(1 - x) / 2, 1 / ((1 - x * x) * slope * slope)];
  });
}
