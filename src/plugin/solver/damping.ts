/** The share of its speed that a damped body keeps over a step. Most bodies are damped alike, so it remembers the last. */
export class Damping {
  private factor = 1;
  private damping = 0;
  private dt = 0;

  setStep(dt: number): void {
    if (dt !== this.dt) this.damping = NaN;
    this.dt = dt;
  }

  /** (1 − damping)^dt. */
  of(damping: number): number {
    if (damping !== this.damping) this.update(damping);
    return this.factor;
  }

  private update(damping: number): void {
    this.damping = damping;
    this.factor = damping < 1 ? power(1 - damping, this.dt) : 0;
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
