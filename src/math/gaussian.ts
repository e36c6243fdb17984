/** The density φ of the standard normal distribution. */
export function normalDensity(u: number): number {
  return Math.exp((-u * u) / 2) / Math.sqrt(2 * Math.PI);
}

/** Its integral Φ, from the series Φ(u) = ½ + φ(u)·(u + u³/3 + u⁵/(3·5) + …). Meant for |u| up to about 5. */
export function normalShare(u: number): number {
  let sum = 0;
  for (let term = u, odd = 3; sum + term !== sum; term *= (u * u) / odd, odd += 2) sum += term;
  return 0.5 + normalDensity(u) * sum;
}

/** The u at which Φ(u) = `share`, to within 1e-7 for |u| up to 3. */
export function normalQuantile(share: number): number {
  // Φ(u)·Φ(-u) is close to exp(-2u²/π)/4, and each of Halley's steps cubes the error.
  let u = Math.sign(share - 0.5) * Math.sqrt((-Math.PI / 2) * Math.log(4 * share * (1 - share)));
  for (let step = 0; step < 2; step++) {
    const newton = (normalShare(u) - share) / normalDensity(u);
    u -= newton / (1 + (u * newton) / 2);
  }
  return u;
}
