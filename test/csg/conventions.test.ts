import { beforeAll, describe, expect, test } from 'vitest';
import { box, cylinder, init, sphere, torus } from '../../src/index.js';
import { checkSeed, specimenOf } from './conventions.js';
import { cube } from './support.js';

beforeAll(() => init());

const both = (solid, point, direction) => [solid.distanceToIn(point, direction), solid.distanceToOut(point, direction)];
const X = [1, 0, 0];

describe('a ray from the surface', () => {
  test('enters, leaves or scratches a convex solid', () => {
    expect(both(cube(2), [-1, 0, 0], X)).toEqual([0, 2]);
    expect(both(cube(2), [1, 0, 0], X)).toEqual([Infinity, 0]);
    expect(both(cube(2), [0, 1, 0], X)).toEqual([Infinity, 0]);
    expect(both(cube(2), [-3, 1, 0], X)).toEqual([Infinity, 0]);
    expect(both(sphere({ radius: 1 }), [0, 1, 0], X)).toEqual([Infinity, 0]);
    expect(both(sphere({ radius: 1 }), [-3, 1, 0], X)).toEqual([Infinity, 0]);
  });

  test('enters a concave curve at a tangent', () => {
    const tube = cylinder({ radius: 5, innerRadius: 3, height: 2 });
    const drilled = cylinder({ radius: 5, height: 2 }).subtract(cylinder({ radius: 3, height: 4 }));
    for (const solid of [tube, drilled, torus({ radius: 4, tubeRadius: 1 })]) {
      expect(solid.distanceToIn([0, 0, 3], X)).toBe(0);
      expect(solid.distanceToOut([0, 0, 3], X)).toBeCloseTo(4, 9);
    }
  });

  test('scratches a step as far as its riser, and enters a concave solid again', () => {
    const trough = box({ size: [6, 2, 2] }).subtract(cube(2).translate([0, 1, 0]));
    expect(both(trough, [0, 0, 0], X)).toEqual([1, 0]);
    expect(both(trough, [-1, 0.5, 0], X)).toEqual([2, 0]);
    expect(both(trough, [1, 0.5, 0], X)).toEqual([0, 2]);
  });
});

describe('the conventions hold', () => {
  // These seeds draw every kind of primitive twice, and 78 trees.
  test.each(Array.from({ length: 13 }, (_, block) => 8 * block))('on eight solids from seed %i', (first) => {
    for (let seed = first; seed < first + 8; seed++) expect(checkSeed(seed, 60).violations).toEqual([]);
  });

  test.each([516, 1674])('on seed %i, where they once failed', (seed) => {
    expect(checkSeed(seed, 400).violations).toEqual([]);
  });

  test('and the checker notices a solid that is a millimetre off', () => {
    const specimen = specimenOf(3);
    const { violations } = checkSeed(3, 60, { ...specimen, solid: specimen.solid.translate([0.001, 0, 0]) });
    expect(violations.join()).toMatch(/lands on the surface/);
  });
});
