import { expect } from 'vitest';

export function expectNear(actual, expected, tolerance, what = 'value') {
  expect(Math.abs(actual - expected), `${what} is ${actual}, and should be ${expected}`).toBeLessThanOrEqual(tolerance);
}

/** Within 2 mm of the height, and slower than 1 cm/s. */
export function expectRest(body, height) {
  expectNear(body.position.y, height, 0.002, 'height');
  expect(body.velocity.length(), 'speed').toBeLessThan(0.01);
}
