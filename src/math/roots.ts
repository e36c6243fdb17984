/** Finds where polynomials change sign. Between two roots of its derivative a polynomial has at most one. */
export class RootFinder {
  /** For each derivative, its coefficients from the constant up, and its roots in order. */
  private readonly coefficients: Float64Array[];
  private readonly roots: Float64Array[];

  constructor(private readonly degree: number) {
    this.coefficients = Array.from({ length: degree + 1 }, () => new Float64Array(degree + 1));
    this.roots = Array.from({ length: degree + 1 }, () => new Float64Array(degree + 1));
  }

  /** To be filled before `solve`, from the constant up. */
  get polynomial(): Float64Array {
    return this.coefficients[0];
  }

  root(index: number): number {
    return this.roots[0][index];
  }

  /** Returns how many roots lie between `low` and `high`. */
  solve(low: number, high: number): number {
    const { coefficients, roots, degree } = this;
    for (let order = 1; order <= degree; order++) {
      for (let i = 0; i <= degree - order; i++) coefficients[order][i] = (i + 1) * coefficients[order - 1][i + 1];
    }
    let count = 0;
    for (let order = degree - 1; order >= 0; order--) {
      const turnCount = count;
      count = 0;
      for (let i = 0, from = low; i <= turnCount; i++) {
        const to = i < turnCount ? roots[order + 1][i] : high;
        const isRising = this.valueAt(order, from) < 0;
        if (isRising !== this.valueAt(order, to) < 0) roots[order][count++] = this.narrow(order, from, to, isRising);
        from = to;
      }
    }
    return count;
  }

  private valueAt(order: number, x: number): number {
    const coefficients = this.coefficients[order];
    let value = 0;
    for (let i = this.degree - order; i >= 0; i--) value = value * x + coefficients[i];
    return value;
  }

  /** Newton's method, which bisects whenever a step would leave the bracket. */
  private narrow(order: number, low: number, high: number, isRising: boolean): number {
    let x = (low + high) / 2;
    for (let i = 0; i < 100; i++) {
      const value = this.valueAt(order, x);
      if (value < 0 === isRising) low = x;
      else high = x;
      const newton = x - value / this.valueAt(order + 1, x);
      if (newton === x) break;
      x = newton > low && newton < high ? newton : (low + high) / 2;
      if (x === low || x === high) break;
    }
    return x;
  }
}
