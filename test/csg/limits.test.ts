import Module from 'manifold-3d';
import { describe, expect, test } from 'vitest';
import {
  box,
  capsule,
  cone,
  convex,
  cylinder,
  disc,
  halfSpace,
  init,
  mesh,
  sheet,
  Solid,
  sphere,
  torus,
} from '../../src/index.js';
import { seeded } from '../support/random.js';
import { cube, expectRefusal, grid } from './support.js';

const X = [1, 0, 0];

// These run in order: the first before any init().
test('without init(), queries work and meshing a boolean says what is missing', () => {
  const solid = cube(2).subtract(cube(1));
  expect(solid.distanceToIn([0, 0, 0], X)).toBe(0.5);
  expectRefusal(() => solid.volume(), /await init\(\)/, 'NOT_INITIALIZED');
  expectRefusal(() => solid.toMesh(), /await init\(\)/, 'NOT_INITIALIZED');
});

test('init() refuses what is not the WASM, and may be tried again', async () => {
  await expect(init({ manifold: {} as never })).rejects.toThrow(/manifold must be/);
  await expect(init({ wasmUrl: new URL('./absent.wasm', import.meta.url) })).rejects.toThrow(/wasmUrl/);
  await init();
  expect(cube(2).subtract(cube(1)).volume()).toBe(7);
});

describe('bad input is refused by name', () => {
  const open = [X, [-1, 0, 0], [0, 1, 0], [0, -1, 0], [0, 0, 1]].map((normal) => ({ normal, offset: 1 }));
  test.each<[RegExp, () => unknown]>([
    [/options/, () => box(undefined as never)],
    [/size/, () => box({ size: [1, -1, 1] })],
    [/size/, () => box({ size: [1, NaN, 1] })],
    [/sizes/, () => cube(1e100)],
    [/sizes/, () => sphere({ radius: 1e-100 })],
    [/radius/, () => sphere({ radius: '1' as never })],
    [/yMin/, () => sphere({ radius: 1, yMin: 0.5, yMax: 0.2 })],
    [/segments/, () => sphere({ radius: 1, segments: 1e9 })],
    [/segments/, () => sphere({ radius: 1, segments: 2 })],
    [/innerRadius/, () => cylinder({ radius: 1, innerRadius: 1, height: 1 })],
    [/thickness/, () => disc({ radius: 1, thickness: 0 })],
    [/radiusBottom/, () => cone({ radiusBottom: 0, radiusTop: 0, height: 1 })],
    [/height.*tip to tip/, () => capsule({ radius: 1, height: 1 })],
    [/tubeRadius/, () => torus({ radius: 1, tubeRadius: 2 })],
    [/one plane/, () => convex({ points: grid(2).positions })],
    [/unbounded/, () => convex({ planes: open })],
    [/normal/, () => halfSpace({ normal: [0, 0, 0], offset: 0 })],
    [/indices/, () => mesh({ positions: grid(1).positions, indices: [0, 1, 9] })],
    [/offset/, () => cube(1).translate([1, 2])],
    [/offset/, () => cube(1).translate([1e308, 0, 0])],
    [/quaternion/, () => cube(1).rotate([0, 0, 0, 0])],
    [/axis/, () => cube(1).rotate([0, 0, 0], 1)],
    [/radians/, () => cube(1).rotate(X, NaN)],
    [/scale/, () => cube(1).scale([1, 0, 1])],
    [/scale/, () => cube(1e9).scale(1e9)],
    [/others\[1\]/, () => cube(1).union(cube(1), null as never)],
    [/point/, () => cube(1).inside([0, Infinity, 0])],
    [/direction/, () => cube(1).distanceToIn([0, 0, 0], [0, 0, 0])],
    [/maxDistance/, () => cube(1).raycast([0, 0, 0], X, { maxDistance: NaN })],
    [/density/, () => cube(1).massProperties(-1)],
  ])('%s (%#)', (name, call) => expectRefusal(call, name));

  test('a sheet is no operand', () => {
    expectRefusal(() => cube(1).subtract(sheet(grid(1))), /sheet/, 'UNSUPPORTED');
  });
});

describe('a large tree', () => {
  test('of 10,000 chained cuts is queried, meshed and saved, and leaves nothing in the WASM', async () => {
    const manifold = await Module();
    manifold.setup();
    const live = countLiveObjects(manifold);
    await init({ manifold });
    let slab = box({ size: [100, 1, 100] });
    for (let cut = 0; cut < 10_000; cut++) {
      // All but every tenth cut pass above the slab, which keeps the mesh small.
      const [x, z] = [(cut % 100) - 49.5, Math.floor(cut / 100) - 49.5];
      slab = slab.subtract(cube(0.5).translate([x, cut % 10 === 0 ? 0.5 : 2, z]));
      if (cut % 10 === 0) expect(slab.distanceToIn([x, 5, z], [0, -1, 0])).toBe(4.75);
    }
    expect(slab.volume()).toBeCloseTo(10_000 - 1000 / 16, 6);
    expect(slab.bounds().max).toEqual({ x: 50, y: 0.5, z: 50 });
    expect(Solid.fromJSON(JSON.stringify(slab)).inside([0.5, 0.4, 0.5])).toBe('outside');
    expect(live.made).toBeGreaterThan(1000);
    expect(live.objects.filter((object) => !object.isDeleted())).toHaveLength(0);
  });

  test('may be 1,000 levels deep, and no deeper', () => {
    const random = seeded(1);
    const deepen = (solid) =>
      solid.union(cube(1).translate([2, 0, 0])).subtract(cube(0.1).translate(random.point(0.4)));
    let solid = cube(1);
    for (let level = 0; level < 1000; level += 2) solid = deepen(solid);
    const restored = Solid.fromJSON(JSON.stringify(solid));
    expect(restored.distanceToIn([5, 0, 0], [-1, 0, 0])).toBe(2.5);
    expect(restored.safetyFromInside([2, 0, 0])).toBe(0.5);
    expectRefusal(() => deepen(solid), /1000 levels/, 'UNSUPPORTED');
  });

  test('of a long history of adding and cutting has the mesh of its edits made one by one', () => {
    const random = seeded(6);
    let [atOnce, oneByOne] = [cube(1), cube(1)];
    for (let edit = 0; edit < 40; edit++) {
      const tool = cube(0.6).rotate(random.quaternion()).translate(random.point(0.7));
      [atOnce, oneByOne] = [atOnce, oneByOne].map((solid) =>
        (edit % 2 ? solid.union(tool) : solid.subtract(tool)).translate([0.01, 0, 0]),
      );
      oneByOne.toMesh();
    }
    expect(atOnce.volume()).toBeCloseTo(oneByOne.volume(), 7);
    expect(atOnce.area()).toBeCloseTo(oneByOne.area(), 6);
  });

  test('that doubles again and again is refused', () => {
    const doubled = () => Array.from({ length: 40 }).reduce((solid: Solid) => solid.union(solid.translate(X)), cube(1));
    expectRefusal(doubled, /primitives/, 'UNSUPPORTED');
  });
});

/** Notes every object that is made through this copy of manifold-3d. */
function countLiveObjects(manifold) {
  const { Manifold } = manifold;
  const live = { made: 0, objects: [] as { isDeleted(): boolean }[] };
  const note = (object) => {
    if (typeof object?.isDeleted === 'function') live.made = live.objects.push(object);
    return object;
  };
  const watch = (owner, name) => {
    const method = owner[name];
    owner[name] = function (...parameters) {
      return note(method.apply(this, parameters));
    };
  };
  const sample = Manifold.cube();
  for (const name of ['warpBatch', 'setTolerance']) watch(Object.getPrototypeOf(sample), name);
  sample.delete();
  for (const name of ['union', 'difference', 'intersection']) watch(Manifold, name);
  manifold.Manifold = new Proxy(Manifold, { construct: (target, parameters) => note(new target(...parameters)) });
  return live;
}

test.each([1e13, 1e-13])('a model that is %d m across is refused, as a primitive of that size is', (side) => {
  const { positions, indices } = cube(1).toMesh();
  const model = { positions: Array.from(positions, (value) => value * side), indices };
  for (const make of [mesh, sheet]) expectRefusal(() => make(model), /positions would make a solid .* m across/);
});
