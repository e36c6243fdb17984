import { init, mesh, sheet } from 'impinge';
import { beforeAll, describe, expect, it } from 'vitest';
import { seeded } from '../support/random.js';
import { expectSolid, kindsOf, placeIn } from './judge.js';
import { ball, box, boxSides, cube, FAULTS, grid, inSingles, joined, lathe, mapped, reversed, ring } from './shapes.js';
import { signedVolume, unwelded, welded, withoutFaces } from './shapes.js';
import { gridBoxes, hollowCube, placed, SPECIMENS, spoiled, terrain, whole } from './specimens.js';

beforeAll(() => init());

describe('a clean mesh', () => {
  it('is left as it is', () => {
    const model = ring(12, 6);
    const solid = mesh(model);
    expect(solid.repairs).toEqual([]);
    expect(Array.from(solid.toMesh().indices)).toEqual(model.indices);
    expect(solid.volume()).toBeCloseTo(signedVolume(model), 12);
  });

  it('needs no indices', () => {
    const solid = mesh({ positions: new Float32Array(unwelded(cube()).positions) });
    expectSolid(solid, 1);
    expect(solid.repairs).toEqual([{ kind: 'welded', count: 28, message: expect.stringContaining('28 vertices') }]);
  });

  it("neither changes nor keeps the caller's arrays", () => {
    const { positions, indices } = reversed(cube());
    const input = { positions: Float64Array.from(positions), indices: Uint32Array.from(indices) };
    const solid = mesh(input);
    expect([Array.from(input.positions), Array.from(input.indices)]).toEqual([positions, indices]);
    input.positions.fill(0);
    input.indices.fill(0);
    expectSolid(solid, 1);
  });
});

describe('one fault', () => {
  it.each([
    ['unwelded', 'welded'],
    ['noisy seams', 'welded'],
    ['inside out', 'inside-out'],
    ['mirrored', 'inside-out'],
    ['flipped faces', 'flipped'],
    ['doubled faces', 'doubled'],
    ['faces doubled back', 'doubled'],
    ['two-sided', 'doubled'],
    ['degenerate faces', 'degenerate'],
    ['T-junctions', 't-junction'],
  ])('%s is mended and listed as %s', (fault, kind) => {
    const model = ring(12, 6);
    const solid = mesh(FAULTS[fault](model, seeded(1)));
    expectSolid(solid, signedVolume(model), 1e-5);
    expect(kindsOf(solid)).toContain(kind);
    expect([solid.inside([1, 0, 0]), solid.inside([0, 0, 0])]).toEqual(['inside', 'outside']);
  });

  it('keeps its digits 1,000 km from the origin', () => {
    const solid = mesh(mapped(unwelded(cube()), ([x, y, z]) => [x + 1e6, y, z - 1e6]));
    expectSolid(solid, 1);
    expect(solid.distanceToIn([1e6 - 3, 0.1, -1e6], [1, 0, 0])).toBeCloseTo(2.5, 8);
  });

  it('closes cracks that are wide for rounding but narrow beside the faces', () => {
    const random = seeded(3);
    const cracked = mapped(unwelded(ring(12, 6)), (point) => point.map((value) => value + random.between(-5e-4, 5e-4)));
    const solid = mesh(cracked);
    expectSolid(solid, signedVolume(ring(12, 6)), 1e-3);
    expect(kindsOf(solid)).toEqual(['welded']);
  });

  it('does not weld the T-junctions on the side of a thin plate to each other', () => {
    for (let seed = 0; seed < 20; seed++) {
      expectSolid(mesh(FAULTS['T-junctions'](box([0, 0, 0], [2, 0.005, 1], 3), seeded(seed))), 0.01);
    }
  });

  it('does not weld fine detail that is closed', () => {
    expectSolid(mesh(unwelded(box([0, 0, 0], [100, 0.001, 100], 3))), 10);
  });
});

describe('holes', () => {
  it.each([[[3]], [[2, 3]], [[1, 3]]])('closes a box without its sides %j', (missing) => {
    const solid = mesh(joined(...boxSides([0, 0, 0], [1, 2, 3], () => 3).filter((_, side) => !missing.includes(side))));
    expect(kindsOf(solid)).toContain('hole');
    // Two neighbouring sides leave one bent hole, whose cap may cut the corner between them.
    if (missing[0] === 1) expect(solid.volume()).toBeGreaterThan(2.99);
    else expectSolid(solid, 6);
  });

  it('keeps the bore of a pipe whose ends are open', () => {
    const wall = (radius) => lathe(16, 1, (v) => [radius, v]);
    const solid = mesh(joined(wall(1), reversed(wall(0.5))));
    expectSolid(solid, 8 * Math.sin(Math.PI / 8) * 0.75);
    expect(solid.inside([0, 0, 0.5])).toBe('outside');
  });

  it('closes a dome on its base, whichever way it faces', () => {
    const dome = withoutFaces(ball(8), (corners) => corners.some(([, , z]) => z < -1e-9));
    for (const model of [dome, reversed(dome)]) expectSolid(mesh(model), signedVolume(ball(8)) / 2);
  });

  it('closes a shape that lost one face in twenty, with other faults on top', () => {
    for (let seed = 0; seed < 40; seed++) {
      const random = seeded(seed);
      const model = seed % 2 ? ball(12) : ring(24, 12);
      const torn = withoutFaces(model, () => random.next() < 0.05);
      const dirty = spoiled({ model: torn, volume: signedVolume(model) }, random, 1);
      expectSolid(mesh(dirty.model), dirty.volume, 0.01, `seed ${seed}: ${dirty.story}`);
    }
  });
});

describe('non-manifold meshes', () => {
  it.each([
    ['a corner', [1, 1, 1], 12],
    ['an edge', [1, 1, 0], 12],
    ['a face', [1, 0, 0], 10],
  ])('takes two cubes that share %s', (_, center, area) => {
    const solid = mesh(welded(joined(cube(), cube(center))));
    expectSolid(solid, 2);
    expect(solid.area()).toBeCloseTo(area, 9);
    expect(solid.repairs).not.toEqual([]);
  });

  it('drops a fin on an edge', () => {
    const solid = mesh(
      welded(
        joined(
          cube(),
          grid(1, 1, (u, v) => [0.5 + u, 0.5 + u, v - 0.5]),
        ),
      ),
    );
    expectSolid(solid, 1);
    expect(kindsOf(solid)).toContain('no-volume');
  });

  it('drops a wall inside', () => {
    const solid = mesh(
      welded(
        joined(
          box([0, 0, 0], [2, 2, 2], 2),
          grid(2, 2, (u, v) => [1, 2 * u, 2 * v]),
        ),
      ),
    );
    expectSolid(solid, 8);
    expect(solid.distanceToOut([0.5, 0.7, 0.6], [1, 0, 0])).toBeCloseTo(1.5, 9);
  });
});

describe('parts', () => {
  it('merges two cubes that overlap', () => {
    const solid = mesh(joined(cube(), cube([0.5, 0, 0])));
    expectSolid(solid, 1.5);
    expect(solid.distanceToOut([0, 0, 0], [1, 0, 0])).toBeCloseTo(1, 9);
    expect(kindsOf(solid)).toContain('overlap');
  });

  it('turns only the part that is inside out', () => {
    const solid = mesh(joined(cube(), reversed(cube([3, 0, 0], 2))));
    expectSolid(solid, 9);
    expect(solid.repairs).toMatchObject([{ kind: 'inside-out', count: 1 }]);
  });

  it('keeps a cavity, mirrored or not, and an island in it', () => {
    expectSolid(mesh(hollowCube()), 7);
    expectSolid(mesh(reversed(hollowCube())), 7);
    expectSolid(mesh(joined(hollowCube(), cube([0.2, 0.1, 0], 0.5))), 7.125);
  });

  it('counts a buried part and a copy once', () => {
    expectSolid(mesh(joined(cube([0, 0, 0], 2), cube())), 8);
    expectSolid(mesh(joined(cube(), box([-0.5, -0.5, -0.5], [0.5, 0.5, 0.5], 3))), 1);
  });

  it('merges boxes on a grid, welded or not', () => {
    for (let seed = 0; seed < 120; seed++) {
      const random = seeded(seed);
      const { model, volume } = gridBoxes(random, whole(random, 2, 10), 1 + (seed % 2));
      const dirty = placed({ model: [welded, unwelded, reversed][seed % 3](model), volume }, random);
      expectSolid(mesh(dirty.model), dirty.volume, 1e-4, `seed ${seed}: ${dirty.story}`);
    }
  });
});

describe('faults together, at any scale and place', () => {
  it.each(Object.keys(SPECIMENS))('%s', (name) => {
    for (let seed = 0; seed < 60; seed++) {
      const random = seeded(1000 * name.length + seed);
      const { model, volume, story } = spoiled(SPECIMENS[name](random), random, 1 + (seed % 3));
      expectSolid(mesh(model), volume, 1e-3, `seed ${seed}: ${story}`);
    }
  });
});

describe('tangles', () => {
  it('mends voxels that are flush, with faults on top', () => {
    for (let seed = 0; seed < 150; seed++) {
      const random = seeded(seed);
      const { model, volume, story } = spoiled(gridBoxes(random, whole(random, 2, 12), 1), random, 1 + (seed % 3));
      expectSolid(mesh(model), volume, 1e-3, `seed ${seed}: ${story}`);
    }
  });

  it('mends nearly all faulty boxes that both overlap and share edges, and owns up to the rest', () => {
    let missed = 0;
    for (let seed = 0; seed < 300; seed++) {
      const random = seeded(seed);
      const { model, volume, story } = spoiled(gridBoxes(random, whole(random, 2, 5), 2), random, 1 + (seed % 3));
      const solid = mesh(model);
      if (Math.abs(solid.volume() / volume - 1) < 1e-3) continue;
      missed++;
      expect(kindsOf(solid).join(), `seed ${seed}: ${story}`).toMatch(/left-out|self-crossing/);
    }
    expect(missed).toBeLessThanOrEqual(6);
  });

  it('lists a room of crossing planes that it could not join, with its share and a place in it', () => {
    const planes = boxSides([0, 0, 0], [1, 1, 1]).map((side, i) =>
      mapped(side, (point) => point.map((value, axis) => (axis === i >> 1 ? value : 1.1 * value - 0.05))),
    );
    const solid = mesh(joined(box([-2.5, 0, 0], [-0.5, 2, 1]), ...planes));
    const { message } = solid.repairs.find(({ kind }) => kind === 'left-out')!;
    expect(Math.abs(Number(/([\d.]+)%/.exec(message)![1]) - 20)).toBeLessThan(2);
    for (const value of placeIn(message)) expect(Math.abs(value - 0.5)).toBeLessThan(0.5);
  });

  it('takes neither a cavity nor the inside of a cup for something left out', () => {
    const banner = grid(1, 1, (u, v) => [u - 0.5, v - 0.5, 1.5]);
    for (const model of [hollowCube(), SPECIMENS.cup(seeded(1)).model]) {
      expect(kindsOf(mesh(joined(model, banner)))).toEqual(['no-volume']);
    }
  });
});

describe('a model with no inside', () => {
  const flat = terrain(4, () => 0);
  const MODELS = {
    triangle: { positions: [0, 0, 0, 0, 0, 1, 1, 0, 0], indices: [0, 1, 2] },
    ground: flat,
    'two-sided ground': joined(flat, reversed(flat)),
    'box of no height': joined(...boxSides([0, 0, 0], [1, 0, 1])),
    'gentle terrain': terrain(20, (u, v) => 0.05 * Math.sin(9 * u) * Math.cos(7 * v)),
    'steep terrain': terrain(30, (u, v) => 0.4 * Math.sin(9 * u) * Math.cos(7 * v)),
    'hill on a plain': terrain(30, (u, v) => 0.5 * Math.exp(-40 * ((u - 0.5) ** 2 + (v - 0.5) ** 2))),
    'ground with a crate': joined(flat, cube([0.5, 0.05, 0.5], 0.1)),
  };

  it.each(Object.keys(MODELS))('%s is refused by mesh() and taken by sheet()', (name) => {
    for (let seed = 0; seed < 8; seed++) {
      const { model, story } = placed({ model: MODELS[name], volume: 0 }, seeded(seed));
      expect(() => mesh(model), story).toThrow(/no inside.*sheet\(\)/);
      expect(sheet(model).volume()).toBe(0);
    }
  });

  it('is mended as a sheet too, and hit from both sides', () => {
    for (const [fault, spoil] of Object.entries(FAULTS)) {
      if (fault === 'mirrored') continue;
      const ground = sheet(inSingles(spoil(flat, seeded(2))));
      expect(ground.area(), fault).toBeCloseTo(1, 4);
      for (const side of [1, -1]) {
        expect(ground.raycast([0.25, 2 * side, 0.5], [0, -side, 0])?.distance, fault).toBeCloseTo(2, 4);
      }
    }
  });
});

describe('bad input', () => {
  const { positions, indices } = cube();
  it.each([
    [undefined, /positions, indices/],
    [{ indices }, /positions must be a flat array/],
    [{ positions: [] }, /length of positions/],
    [{ positions: [[0, 0, 0]] }, /array is flat/],
    [{ positions }, /multiple of 9/],
    [{ positions: [...positions.slice(1), NaN], indices }, /positions\[23\].*NaN/],
    [{ positions, indices: [0, 1] }, /length of indices/],
    [{ positions, indices: [0, 1, 8] }, /indices\[2\].*0 to 7/],
    [{ positions, indices: [0, -1, 2] }, /indices\[1\]/],
    [{ positions, indices: [0.5, 1, 2] }, /indices\[0\]/],
    [{ positions, indices: new Uint8Array(3 * 2_000_001) }, /limit is 2000000/],
    [{ positions: new Float32Array(9) }, /no inside|no area/],
  ])('%# names its cause', (input, cause) => {
    for (const make of [mesh, sheet]) {
      const error = { name: 'ImpingeError', code: 'INVALID_ARGUMENT', message: expect.stringMatching(cause) };
      expect(() => make(input as never)).toThrow(expect.objectContaining(error));
    }
  });
});
