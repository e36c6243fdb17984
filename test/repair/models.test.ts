import { box, init, mesh, sheet } from 'impinge';
import { beforeAll, describe, expect, it } from 'vitest';
import { hasModels, needingModels, readModel } from '../support/models.js';
import { seeded } from '../support/random.js';
import { expectSolid } from './judge.js';
import { mapped, shuffled, turned, unwelded } from './shapes.js';
import { windingVolume } from './winding-volume.js';

const PROPS = ['spot', 'scorpion', 'torus', 'idler_riser', 'keyring', 'torch_lit', 'hand', 'barrel', 'chest'];
const LEVEL_PIECES = ['stairs', 'track_corner', 'mountain'];

beforeAll(() => init());

describe.skipIf(!hasModels)(needingModels('public models'), () => {
  it.each(PROPS)('%s is a solid within three percent of its winding-number volume', (name) => {
    const model = readModel(name);
    expectSolid(mesh(model), windingVolume(model, 12_000), 0.03);
  });

  it.each(PROPS)('%s is the same solid as a mirrored, turned and shuffled soup in millimetres', (name) => {
    const model = readModel(name);
    const random = seeded(name.length);
    const moved = mapped(turned(model, random.quaternion()), ([x, y, z]) => [-1000 * x, 1000 * y + 5e4, 1000 * z]);
    expectSolid(mesh(unwelded(shuffled(moved, random))), 1e9 * mesh(model).volume(), 0.005);
  });

  it.each(PROPS)('%s can be cut in two', (name) => {
    const solid = mesh(readModel(name));
    const { min, max } = solid.bounds();
    const side = 2 * Math.max(max.x - min.x, max.y - min.y, max.z - min.z);
    const tool = box({ size: [side, side, side] })
      .translate(solid.massProperties(1).centerOfMass)
      .translate([side / 2, 0, 0]);
    const halves = [solid.subtract(tool).volume(), solid.intersect(tool).volume()];
    expect(Math.min(...halves)).toBeGreaterThan(0.2 * solid.volume());
    expect((halves[0] + halves[1]) / solid.volume()).toBeCloseTo(1, 6);
  });

  it.each(LEVEL_PIECES)('%s is a sheet that has lost none of its surface', (name) => {
    const model = readModel(name);
    const level = sheet(model);
    for (let corner = 0; corner < model.indices.length; corner += 3 * Math.ceil(model.indices.length / 3000)) {
      const corners = model.indices.slice(corner, corner + 3);
      const [x, y, z] = [0, 1, 2].map((axis) => corners.reduce((sum, i) => sum + model.positions[3 * i + axis] / 3, 0));
      expect(level.closestPoint([x, y, z]).distance).toBeLessThan(0.005);
    }
  });

  it.each(['track_corner', 'mountain'])('%s has no inside', (name) => {
    expect(() => mesh(readModel(name))).toThrow(/sheet\(\)/);
  });
});
