import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { box, cone, cylinder, init } from '../../src/index.js';
import { dataFolder, needingModels } from '../support/models.js';
import { along, expectPoint } from './support.js';

const file = resolve(dataFolder, 'geant4-cases.json');
const isPresent = existsSync(file);
const { solids, cases } = isPresent ? JSON.parse(readFileSync(file, 'utf8')) : { solids: {}, cases: [{ id: 0 }] };

beforeAll(() => init());

/** Geant4's primitives are round about z. */
const upright = (solid) => solid.rotate([1, 0, 0], Math.PI / 2);

const BUILDERS = {
  box: ({ half }) => box({ size: half.map((length) => 2 * length) }),
  tube: ({ rMin, rMax, halfZ }) => upright(cylinder({ radius: rMax, innerRadius: rMin, height: 2 * halfZ })),
  cone: ({ rAtMinusZ, rAtPlusZ, halfZ }) =>
    upright(cone({ radiusBottom: rAtMinusZ, radiusTop: rAtPlusZ, height: 2 * halfZ })),
  union: ({ a, b }) => build(a).union(build(b)),
  subtraction: ({ a, b }) => build(a).subtract(build(b)),
  intersection: ({ a, b }) => build(a).intersect(build(b)),
};

function build(node) {
  const { axis = [0, 0, 1], degrees = 0 } = node.rotation ?? {};
  return BUILDERS[node.type](node)
    .rotate(axis, (degrees * Math.PI) / 180)
    .translate(node.translation ?? [0, 0, 0]);
}

describe.skipIf(!isPresent)(needingModels("Geant4's expectations of boolean solids"), () => {
  test.each<Record<string, never>>(cases)(
    '$id: $query of $solid',
    ({ solid: name, query, point, direction, expected, ...more }) => {
      const solid = build(solids[name]);
      if (query === 'inside') expect(solid.inside(point)).toBe(expected);
      else if (query === 'normal') expectPoint(solid.normal(point), expected);
      else if (/^safety/.test(query)) {
        const safety = query === 'safetyToIn' ? solid.safetyFromOutside(point) : solid.safetyFromInside(point);
        expect(safety).toBeGreaterThanOrEqual(expected * (1 - 1e-9));
        expect(safety).toBeLessThanOrEqual(more.trueDistance * (1 + 1e-9));
      } else {
        const distance = solid[query as 'distanceToIn' | 'distanceToOut'](point, direction);
        expect(Math.abs(distance - more.checked)).toBeLessThanOrEqual(1e-9 * more.checked);
        if (more.exitNormal) expectPoint(solid.normal(along(point, direction, distance)), more.exitNormal);
      }
    },
  );
});
