import { Material, World } from 'cannon-es';
import { box, cone, cylinder, init, mesh, overlap, sheet, spectral, sphere, torus } from 'impinge';
import { attach, createBody } from 'impinge/cannon';
import { beforeAll, describe, expect, test } from 'vitest';
import { atUnitSize } from '../../bench/spectral-suite.js';
import { bullet, chain, cup, seams, shortfalls } from '../../scenes/index.js';
import { GRAVITY, TIME_STEP } from '../../scenes/scene.js';
import { hasModels, needingModels, readModel } from '../support/models.js';
import { seeded } from '../support/random.js';
import { asMesh, cube } from './solids.js';
import { playWith, TRIALS } from './trials.js';

beforeAll(() => init());

const slab = (size = 1) => box({ size: [90 * size, size, 90 * size] }).translate([0, -size / 2, 0]);
const placed = (solid, body) => solid.translate(body.shapeOffsets[0]).rotate(body.quaternion).translate(body.position);

/** A world with the spectral measure on a static solid. `measures` holds those that have made its contacts. */
function worldOn(floor, gravity = GRAVITY) {
  const world = new World();
  world.gravity.set(0, -gravity, 0);
  world.defaultContactMaterial.friction = 0.5;
  const measure = spectral();
  const plugin = attach(world, { measure });
  const measures = new Set<string>();
  const add = (solid, options) => {
    const body = createBody(solid, { linearDamping: 0, angularDamping: 0, ...options });
    world.addBody(body);
    return body;
  };
  const run = (steps, watch = () => {}) => {
    for (let step = 0; step < steps; step++) {
      world.step(TIME_STEP);
      for (const contact of plugin.contacts) measures.add(contact.measure);
      watch();
    }
  };
  return { world, measure, plugin, measures, add, run, ground: add(floor, { mass: 0 }) };
}

test.each(
  Object.entries({
    'a cube tumbles onto a plane': () => TRIALS.onPlane([]),
    'five cubes stand': TRIALS.stack,
    'a cube sticks on 20° and slides on 35°': TRIALS.slope,
    'a hit keeps momentum': TRIALS.headOn,
    'concave pieces settle in a bowl': () => TRIALS.bowl([]),
    'seams do not trip': () => seams({ cubes: 2, tiles: 5 }),
    'a wall stops bullets': () => bullet({ count: 4 }),
    'a chain holds': () => chain({ links: 4, steps: 120 }),
    'a box rests in a cup': () => cup(),
  }),
)('by spectral forces alone, %s', async (_, trial) => {
  expect(shortfalls(await playWith(trial(), spectral()))).toEqual([]);
});

describe.skipIf(!hasModels)(needingModels('real meshes'), () => {
  test.each(['spot', 'hand', 'torch_lit', 'keyring'])('%s stops rocking, within 1% of the floor', (name) => {
    const { add, run, measures } = worldOn(asMesh(slab()));
    const solid = atUnitSize(mesh(readModel(name)));
    const random = seeded(5);
    const bodies = [-16, -8, 0, 8].map((x) => add(solid, { position: [x, 1.5, 0], quaternion: random.quaternion() }));
    run(480);
    for (const body of bodies) {
      expect(body.velocity.length()).toBeLessThan(0.01);
      expect(Math.abs(placed(solid, body).bounds().min.y)).toBeLessThan(0.01);
    }
    expect([...measures]).toEqual(['spectral']);
  });
});

test.each([0.05, 0.2, 10])('a crooked stack of cubes of %s m comes to rest', (size) => {
  const { add, run, measures } = worldOn(slab(size));
  const [random, solid] = [seeded(3), cube(size)];
  const bodies = [0, 1, 2, 3, 4].map((level) =>
    add(solid, {
      position: [0.1 * size * random.between(-1, 1), (1.02 * level + 0.5) * size, 0.1 * size * random.between(-1, 1)],
      quaternion: [0, Math.sin(level / 2), 0, Math.cos(level / 2)],
    }),
  );
  run(420);
  expect(Math.abs(bodies[4].position.y / (4.5 * size) - 1)).toBeLessThan(0.01);
  expect(bodies[4].velocity.length() / size).toBeLessThan(0.005);
  expect([...measures]).toEqual(['spectral']);
});

test('a cube pushed into the corner of a room lies against all three faces', () => {
  const { world, add, run } = worldOn(cube(4.4).subtract(cube(4)));
  world.gravity.set(9, -9, 9);
  const body = add(cube(0.5), { position: [1.5, -1.6, 1.4] });
  run(120);
  for (const part of body.position.toArray()) expect(Math.abs(Math.abs(part) - 1.75)).toBeLessThan(0.002);
});

test('a ball and a cylinder roll on without loss', () => {
  for (const solid of [sphere({ radius: 0.5 }), cylinder({ radius: 0.5, height: 1 }).rotate([1, 0, 0], Math.PI / 2)]) {
    const { add, run } = worldOn(slab());
    const body = add(solid, { position: [0, 0.5, 0] });
    body.velocity.x = 3;
    body.angularVelocity.z = -6;
    run(120);
    expect(body.velocity.x).toBeCloseTo(3, 1);
  }
});

test.each(
  Object.entries({
    cube: () => cube(),
    cone: () => cone({ radiusBottom: 0.5, radiusTop: 0, height: 1 }),
    torus: () => torus({ radius: 0.5, tubeRadius: 0.2 }),
    ball: () => sphere({ radius: 0.5 }),
  }),
)('a soft %s sinks until κ·V is its weight', (_, make) => {
  const { plugin, add, run, measures } = worldOn(slab());
  const [solid, material] = [make(), new Material()];
  plugin.setMaterial(material, { stiffness: 1e5, dissipation: 2 });
  const body = add(solid, { material, position: [0, -solid.bounds().min.y, 0] });
  run(240);
  expect(Math.abs((1e5 * overlap(placed(solid, body), slab()).volume) / (body.mass * GRAVITY) - 1)).toBeLessThan(0.02);
  expect([...measures]).toEqual(['spectral']);
});

test('what the band cannot resolve goes to the exact measure, and says so', () => {
  const cases = [
    [sheet({ positions: [-9, 0, -9, -9, 0, 20, 20, 0, -9] }), cube(), 0.5],
    [slab(), box({ size: [1, 0.002, 1] }), 0.001],
  ] as const;
  for (const [floor, solid, height] of cases) {
    const { add, run, measures } = worldOn(floor);
    const body = add(solid, { position: [0, height + 0.1, 0] });
    run(60);
    expect(body.position.y).toBeCloseTo(height, 3);
    expect([...measures]).toEqual(['exact']);
  }
});

test.each([0.003, 0.027])('a shelf of 1 cm on a stout body holds a cube, with its top at %s', (top) => {
  const shelf = box({ size: [3, 0.01, 3] }).translate([0, top - 0.005, 0]);
  const { add, run } = worldOn(cube(6).translate([-4.4, 0, 0]).union(shelf));
  const body = add(cube(), { position: [0, 1, 0], quaternion: seeded(2).quaternion() });
  run(90);
  expect(Math.abs(body.position.y - top - 0.5)).toBeLessThan(0.01);
});

test('a swallowed body comes out', () => {
  const { add, run } = worldOn(cube(), 0);
  const body = add(cube(0.5), { position: [0.02, 0.1, 0.01] });
  run(120, () => expect(body.velocity.length()).toBeLessThan(3));
  expect(overlap(placed(cube(0.5), body), cube()).volume).toBeLessThan(1e-4);
});

test('bodies of one shape share its tiles, and a body at rest is not read again', () => {
  const bakesOf = (count) => {
    const { add, run, measure } = worldOn(slab());
    const solid = asMesh(cube());
    for (let index = 0; index < 2 * count; index++) add(solid, { position: [3 * (index >> 1), 0.5 + (index % 2), 0] });
    run(60);
    const { cpuEntries } = measure.stats;
    run(10);
    expect(measure.stats.cpuEntries).toBe(cpuEntries);
    return measure.stats.bakes;
  };
  expect(bakesOf(4)).toBe(bakesOf(1));
});

test('a cut rebakes only the tiles that it has changed', () => {
  const hill = sphere({ radius: 6, segments: 48 }).translate([0, -6, 0]);
  const { plugin, ground, add, run, measure, measures } = worldOn(asMesh(hill));
  const bodies = [-1, 1].map((x) => add(cube(0.5), { position: [x, 0.2, 0] }));
  run(120);
  const { bakes } = measure.stats;
  const height = bodies[0].position.y;
  for (const z of [-2, 2, 3]) {
    plugin.carve(ground, sphere({ radius: 0.8, segments: 12 }).translate([0, -0.4, z]));
    run(2);
  }
  expect([bakes > 10, measure.stats.bakes]).toEqual([true, bakes]);

  plugin.carve(ground, box({ size: [1, 1, 1] }).translate([-1, 0.1, 0]));
  run(90);
  expect(measure.stats.bakes).toBeGreaterThan(bakes);
  expect([height > 0.1, bodies[1].position.y > 0.1]).toEqual([true, true]);
  expect(bodies[0].position.y).toBeCloseTo(-0.15, 2);
  expect([...measures]).toEqual(['spectral']);
});
