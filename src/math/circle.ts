/** Radians between the points of a spiral that covers a sphere evenly. */
export const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/** sin(2π · turns), exact at every quarter turn, and the same in every JavaScript engine. */
export function sineOfTurns(turns: number): number {
  const quarters = Math.round(4 * turns);
  const angle = 2 * Math.PI * (turns - quarters / 4);
  const isCosine = (quarters & 1) === 1;
  // Taylor's series by Horner's rule, for an angle of at most π/4.
  let sum = 1;
  for (let power = isCosine ? 18 : 19; power > 1; power -= 2) sum = 1 - (sum * angle * angle) / (power * (power - 1));
  const value = isCosine ? sum : sum * angle;
  return quarters & 2 ? 0 - value : value;
}

export function cosineOfTurns(turns: number): number {
  return sineOfTurns(turns + 0.25);
}
