import { expect } from 'vitest';
import { box, ImpingeError } from '../../src/index.js';
import { listOf } from './vectors.js';

export { along } from './vectors.js';

export const cube = (side) => box({ size: [side, side, side] });

export function expectPoint(actual, expected, tolerance = 1e-9) {
  const errors = listOf(actual).map((part, axis) => Math.abs(part - listOf(expected)[axis]));
  expect(Math.max(...errors), `${listOf(actual)} should be ${listOf(expected)}`).toBeLessThanOrEqual(tolerance);
}

export function expectRefusal(call, message, code = 'INVALID_ARGUMENT') {
  expect(call).toThrow(ImpingeError);
  expect(call).toThrow(message);
  expect(call).toThrow(expect.objectContaining({ code }));
}

/** `cells` × `cells` unit squares from the origin, facing up. */
export function grid(cells, heightAt = (_x, _z) => 0) {
  const positions: number[] = [];
  const indices: number[] = [];
  for (let x = 0; x <= cells; x++) {
    for (let z = 0; z <= cells; z++) {
      const corner = positions.push(x, heightAt(x, z), z) / 3 - 1;
      const behind = corner - cells - 1;
      if (x > 0 && z > 0) indices.push(behind - 1, behind, corner, behind - 1, corner, corner - 1);
    }
  }
  return { positions, indices };
}
