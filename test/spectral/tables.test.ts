import { box, halfSpace, init, mesh, overlap, sheet, spectral, sphere } from 'impinge';
import { beforeAll, describe, expect, test } from 'vitest';
import { atUnitSize } from '../../bench/spectral-suite.js';
import { BakeCache } from '../../src/narrowphase/spectral/bake-cache.js';
import { hasModels, needingModels, readModel } from '../support/models.js';
import { asMesh, cube, elbow, scatter, worstDifference, worstError } from './solids.js';
import { surfaceIntegral } from './surface-integral.js';

beforeAll(() => init());

const QUADRATURES = ['lattice', 'lebedev'] as const;
const errorOf = async (solids, options?) =>
  worstError(await spectral(options).overlapMatrix(solids), (a, b) => overlap(solids[a], solids[b]).volume);
const bitten = () => cube().subtract(sphere({ radius: 0.5, segments: 12 }).translate([0.4, 0.3, 0]));

describe('the double surface integral', () => {
  test('gives known volumes', () => {
    expect(surfaceIntegral(cube(), cube().translate([0.5, 0.25, 0.1]), 24)).toBeCloseTo(0.5 * 0.75 * 0.9, 3);
    expect(surfaceIntegral(cube(), cube().translate([3, 1, 0]), 8)).toBeCloseTo(0, 5);
  });

  test.each(QUADRATURES)('is what the %s table gives', async (quadrature) => {
    const solids = scatter([elbow(), cube(), bitten()], 3, 0.25, 1);
    const table = await spectral({ quadrature }).overlapMatrix(solids);
    expect(worstError(table, (a, b) => surfaceIntegral(solids[b], solids[a], 12))).toBeLessThan(4e-3);
  });
});

describe.skipIf(!hasModels)(needingModels('real meshes'), () => {
  test.each(QUADRATURES)('of size 1 in deep overlap are within 1.5% on the %s', async (quadrature) => {
    const shapes = ['spot', 'torus', 'idler_riser', 'scorpion', 'keyring'].map((name) =>
      atUnitSize(mesh(readModel(name))),
    );
    expect(await errorOf(scatter(shapes, 10, 0.15, 2), { quadrature })).toBeLessThan(0.015);
  });
});

describe('overlapMatrix', () => {
  test('randomly turned cubes are within 0.1%, as boxes and as meshes', async () => {
    expect(await errorOf(scatter([cube(), asMesh(cube())], 12, 0.4, 3))).toBeLessThan(1e-3);
  });

  test('a higher resolution takes more nodes and errs less', async () => {
    const solids = scatter([bitten()], 6, 0.3, 4);
    const measures = [0.4, 1.6].map((resolution) => spectral({ resolution }));
    for (const measure of measures) await measure.overlapMatrix(solids);
    expect(measures[1].stats.nodes).toBeGreaterThan(20 * measures[0].stats.nodes);
    expect(await errorOf(solids, { resolution: 1.6 })).toBeLessThan((await errorOf(solids, { resolution: 0.4 })) / 4);
  });

  test.each(QUADRATURES)('solids far apart give exactly 0 on the %s', async (quadrature) => {
    const shape = bitten();
    const solids = [0, 0.3, 3.5, 7, 7.2, 1e6].map((x) => shape.translate([x, 0.1 * (x % 1), 0]));
    const table = await spectral({ quadrature }).overlapMatrix(solids);
    const shared = [...table.keys()].filter((at) => table[at] !== 0 && at % 7 !== 0);
    expect(shared).toEqual([1, 6, 3 * 6 + 4, 4 * 6 + 3]);
  });

  test('neither the place of a scene nor its unit of length matters', async () => {
    const solids = scatter([bitten(), sphere({ radius: 0.4 })], 6, 0.4, 5);
    const measure = spectral();
    const table = await measure.overlapMatrix(solids);
    const moved = await measure.overlapMatrix(solids.map((solid) => solid.translate([1000, -1000, 1000])));
    expect(worstDifference(table, moved)).toBeLessThan(1e-9);
    const shrunk = await measure.overlapMatrix(solids.map((solid) => solid.scale(1e-3)));
    expect(
      worstDifference(
        table,
        shrunk.map((volume) => volume * 1e9),
      ),
    ).toBeLessThan(1e-4);
  });

  test('coincident faces are biased by about area / πK, and the diagonal is the true volume', async () => {
    const [own, copy] = await spectral().overlapMatrix([cube(), cube()]);
    expect(own).toBe(1);
    expect(Math.abs((1 - copy) / (6 / (Math.PI * 96)) - 1)).toBeLessThan(0.1);
  });

  test('a large solid and a half-space are tiled at the scale of a small one', async () => {
    const small = scatter([bitten()], 3, 0.3, 6);
    const slab = box({ size: [500, 1, 500] }).translate([0, -0.5, 0]);
    const hill = asMesh(sphere({ radius: 20, segments: 24 })).translate([0, -20, 0]);
    expect(await errorOf([...small, slab])).toBeLessThan(0.01);
    expect(await errorOf([hill, ...small])).toBeLessThan(0.01);
    const table = await spectral().overlapMatrix([...small, halfSpace({ normal: [0, 1, 0], offset: 0 })]);
    expect(worstError(table, (a, b) => overlap(small[a] ?? slab, small[b]).volume)).toBeLessThan(0.01);
  });

  test('a table too large for one product is made in blocks', async () => {
    const balls = Array.from({ length: 600 }, (_, index) =>
      sphere({ radius: 0.5 }).translate([0.7 * (index % 25), 0.7 * Math.floor(index / 25), 0]),
    );
    const table = await spectral().overlapMatrix(balls);
    const lens = (apart) => (apart < 1 ? (Math.PI * (2 + apart) * (1 - apart) ** 2) / 12 : 0);
    const apart = (a, b) => 0.7 * Math.hypot((a % 25) - (b % 25), Math.floor(a / 25) - Math.floor(b / 25));
    expect(worstError(table, (a, b) => lens(apart(a, b)))).toBeLessThan(3e-3);
  });

  test('a shape is baked once for all its copies, and dispose frees it', async () => {
    const measure = spectral();
    const shape = bitten();
    for (const seed of [7, 8]) await measure.overlapMatrix(scatter([shape], 5, 0.3, seed));
    expect(measure.stats.bakes).toBe(1);
    expect(measure.stats.cpuBytes).toBeGreaterThan(0);
    measure.dispose();
    expect(measure.stats.cpuBytes).toBe(0);
  });

  test('takes empty lists and empty solids, and names bad input', async () => {
    const measure = spectral();
    const ground = halfSpace({ normal: [0, 1, 0], offset: 0 });
    expect(await measure.overlapMatrix([])).toHaveLength(0);
    expect([...(await measure.similarityMatrix([cube(), cube().subtract(cube(2))]))]).toEqual([1, 0, 0, 0]);
    await expect(measure.overlapMatrix([cube(), null as never])).rejects.toThrow(/^solids\[1\] must be a Solid/);
    await expect(measure.overlapMatrix(cube() as never)).rejects.toThrow(/^solids must/);
    await expect(measure.overlapMatrix([ground, ground])).rejects.toThrow(/^solids\[1\] is a half-space/);
    await expect(measure.overlapMatrix([sheet({ positions: [0, 0, 0, 1, 0, 0, 0, 1, 0] })])).rejects.toThrow(/sheet/);
    expect(() => spectral({ quadrature: 'gauss' as never })).toThrow(/^quadrature must/);
    for (const resolution of [0, 5, NaN]) expect(() => spectral({ resolution })).toThrow(/^resolution must/);
  });
});

test('similarityMatrix is the overlap over the mean volume', async () => {
  const table = await spectral().similarityMatrix([
    sphere({ radius: 1 }),
    sphere({ radius: 0.5 }),
    cube().translate([9, 0, 0]),
  ]);
  [1, Math.sqrt(1 / 8), 0, Math.sqrt(1 / 8), 1, 0, 0, 0, 1].forEach((value, at) =>
    expect(table[at]).toBeCloseTo(value, 2),
  );
});

describe('overlapEnergy', () => {
  const turned = (solid, axis, angle, { x, y, z }) =>
    solid.translate([-x, -y, -z]).rotate(axis, angle).translate([x, y, z]);

  test('its gradients are the finite differences of the exact overlaps', async () => {
    const solids = scatter([bitten(), elbow().scale(1.3), cube(0.8)], 3, 0.35, 9);
    const { volume, gradients } = await spectral({ resolution: 1.5 }).overlapEnergy(solids);
    const withOthers = (moved, index) =>
      solids.reduce((sum, other, at) => sum + (at === index ? 0 : overlap(moved, other).volume), 0);
    expect(volume).toBeCloseTo(
      solids.reduce((sum, solid, index) => sum + withOthers(solid, index) / 2, 0),
      2,
    );
    gradients.forEach(({ translation, rotation, center }, index) => {
      const slope = (move) => (withOthers(move(1e-3), index) - withOthers(move(-1e-3), index)) / 2e-3;
      [...'xyz'].forEach((name, axis) => {
        const unit = [0, 1, 2].map((other) => Number(other === axis));
        expect(center[name]).toBeCloseTo(solids[index].massProperties(1).centerOfMass[name], 9);
        expect(
          Math.abs(translation[name] - slope((by) => solids[index].translate(unit.map((part) => part * by)))),
        ).toBeLessThan(0.02);
        expect(Math.abs(rotation[name] - slope((by) => turned(solids[index], unit, by, center)))).toBeLessThan(0.01);
      });
    });
  });

  test('descending it pulls solids apart', async () => {
    const measure = spectral({ resolution: 0.6 });
    let solids = scatter([bitten()], 4, 0.3, 10);
    const before = (await measure.overlapEnergy(solids)).volume;
    for (let step = 0; step < 25; step++) {
      const { gradients } = await measure.overlapEnergy(solids);
      solids = gradients.map(({ translation: { x, y, z } }, index) =>
        solids[index].translate([-0.15 * x, -0.15 * y, -0.15 * z]),
      );
    }
    expect((await measure.overlapEnergy(solids)).volume).toBeLessThan(before / 50);
  });
});

test('the cache drops what has gone unused for longest, but nothing of the present round', () => {
  const dropped: string[] = [];
  const cache = new BakeCache<object, string>(20, (name) => dropped.push(name));
  const [a, b, c] = [{}, {}, {}];
  cache.add(a, 'a', 10);
  cache.add(b, 'b', 10);
  expect(cache.makeRoom(10)).toBe(false);
  cache.nextRound();
  cache.get(a);
  cache.add(c, 'c', 10);
  expect([dropped, cache.get(b), cache.get(a), cache.bytes]).toEqual([['b'], undefined, 'a', 20]);
});
