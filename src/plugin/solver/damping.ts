/** The share of its speed that a damped body keeps over a step. Most bodies are damped alike, so it remembers the last. */
export class Damping {
  /** (1 − damping)^dt, for what was last set. */
  factor = 1;
  private damping = 0;
  private dt = 0;

  set(damping: number, dt: number): this {
    if (damping === this.damping && dt === this.dt) return this;
    this.damping = damping;
    this.dt = dt;
    this.factor = damping < 1 ? power(1 - damping, dt) : 0;
    return this;
  }
}

/** By square roots, one for each binary digit of the exponent: `Math.pow` differs between JavaScript engines. */
function power(base: number, exponent: number): number {
  let root = base;
  let rest = exponent;
  for (; rest >= 1; rest /= 2) root *= root;
  let result = 1;
  for (let digit = 0; digit < 64 && rest > 0 && root !== 1; digit++) {
    root = Math.sqrt(root);
    rest *= 2;
    if (rest < 1) continue;
    result *= root;
    rest -= 1;
  }
  return result;
}
