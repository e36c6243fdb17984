import { Body, Material, Vec3 } from 'cannon-es';
import { box, cone, init, mesh, overlap, sheet, sphere, torus } from 'impinge';
import { describe, expect, test } from 'vitest';
import { expectNear, expectRest } from '../support/matchers.js';
import { boxTriangles, cube, GRAVITY, grid, placed, stage, STEP, turned } from '../support/stage.js';

await init();

const STIFFNESS = 1e5;
const meshCube = (side = 1) => mesh(boxTriangles([side, side, side]));

function softened(plugin, compliance) {
  const material = new Material();
  plugin.setMaterial(material, compliance);
  return { material };
}

describe('a soft body at rest', () => {
  test.each([
    ['cube', cube(), 0.5],
    ['mesh cube', meshCube(), 0.5],
    ['ball', sphere({ radius: 0.5 }), 0.5],
    ['cone', cone({ radiusBottom: 0.6, radiusTop: 0, height: 1 }), 0.5],
    ['torus', torus({ radius: 0.5, tubeRadius: 0.2 }), 0.2],
  ])('a %s is carried by κ·V', (_, solid, height) => {
    const { plugin, add, ground, run } = stage();
    const floor = ground();
    const body = add(solid, [0, height, 0], softened(plugin, { stiffness: STIFFNESS }));
    run(8);
    const weight = body.mass * GRAVITY;
    const { contacts } = plugin;
    const total = (key) => contacts.reduce((sum, contact) => sum + contact[key], 0);
    expectNear((STIFFNESS * overlap(placed(body), placed(floor)).volume) / weight, 1, 0.02, 'κ·V over the weight');
    expectNear(total('force') / weight, 1, 0.005, 'force over the weight');
    expectNear((STIFFNESS * total('volume')) / weight, 1, 0.02, 'reported κ·V over the weight');
    expect(contacts[0]).toMatchObject({ bodyA: floor, bodyB: body, measure: 'exact' });
    expectNear(contacts[0].normal.y, 1, 1e-3);
  });

  test('two soft materials are springs in series', () => {
    const { plugin, add, ground, run } = stage();
    ground(40, softened(plugin, { stiffness: 3e5 }));
    const body = add(cube(), [0, 0.5, 0], softened(plugin, { stiffness: 1.5e5 }));
    run(8);
    expectRest(body, 0.5 - 0.0981);
  });

  test('a sleeper wakes and sinks when the default material is softened', () => {
    const { plugin, world, add, ground, run } = stage();
    world.allowSleep = true;
    ground();
    const body = add(cube(), [0, 0.5, 0]);
    run(2);
    expect(body.sleepState).toBe(Body.SLEEPING);
    plugin.setMaterial(world.defaultMaterial, { stiffness: 2 * STIFFNESS });
    world.allowSleep = false;
    run(8);
    expectRest(body, 0.5 - 0.0981);
  });

  test('a sheet pushes by what has passed through it', () => {
    const { plugin, add, fix, run } = stage();
    fix(sheet(grid(4, 9)));
    const body = add(cube(), [0.1, 0.5, 0.2], softened(plugin, { stiffness: STIFFNESS }));
    run(8);
    expectRest(body, 0.5 - 0.0981);
  });
});

test.each([
  [1e5, 0.2],
  [3e5, 0.33],
  [1e6, 0.5],
])('without dissipation, a cube of stiffness %d dropped from %d gives its energy back', (stiffness, drop) => {
  const { plugin, add, ground, run } = stage();
  ground();
  const body = add(cube(), [0, 0.5 + drop, 0], softened(plugin, { stiffness, dissipation: 0 }));
  const trace = [];
  run(4, () => trace.push({ height: body.position.y - 0.5, speed: body.velocity.y, energy: plugin.contactEnergy }));
  const turn = trace.findIndex(({ height }, step) => trace[step + 1].height > height);
  const highest = Math.max(...trace.slice(turn).map(({ height }) => height));
  expect(highest).toBeGreaterThanOrEqual(0.9 * drop);
  expect(highest).toBeLessThanOrEqual(drop);
  const { height, speed, energy } = trace[turn];
  expectNear(energy / (body.mass * (GRAVITY * (drop - height) - speed ** 2 / 2)), 1, 0.1, 'stored over lost energy');
});

test.each([
  ['cube', cube(), 500],
  ['torus', torus({ radius: 0.6, tubeRadius: 0.2 }), 250],
  ['ball', sphere({ radius: 0.05 }), 800],
])('a %s floats with the share of its volume that its density asks for', (_, solid, density) => {
  const { plugin, add, run } = stage();
  const water = box({ size: [20, 10, 20] }).translate([0, -5, 0]);
  const fluid = plugin.addFluid(water, { density: 1000 });
  const body = add(solid, [0, 0.6, 0], { density });
  run(15);
  expectNear(overlap(placed(body), water).volume / solid.volume(), density / 1000, 0.005, 'share submerged');
  fluid.remove();
  run(0.5);
  expectNear(body.velocity.y, -GRAVITY / 2, 0.05);
});

describe.each([
  ['box', cube],
  ['mesh', meshCube],
])('a %s that starts inside another', (_, make) => {
  test.each([
    ['half', 1, [0.5, 0, 0], {}],
    ['half, askew,', 1, [0.3, 0.4, 0.1], { quaternion: turned([1, 2, 3], 30) }],
    ['wholly', 3, [0.2, 0.1, 0], {}],
    ['exactly', 1, [0, 0, 0], {}],
  ])('%s comes out gently', (_, side, position, more) => {
    for (const mass of [0, 1000]) {
      const { add, run } = stage({ gravity: 0 });
      const outer = add(make(side), [0, 0, 0], { mass });
      const inner = add(make(1), position, more);
      let before = inner.position.clone();
      run(3, () => {
        expect(inner.velocity.length()).toBeLessThanOrEqual(3);
        expect(inner.position.distanceTo(before) / STEP).toBeLessThanOrEqual(3);
        before = inner.position.clone();
      });
      expect(overlap(placed(inner), placed(outer)).volume).toBeLessThan(1e-3);
    }
  });
});

test.each([
  ['box', cube()],
  ['mesh', meshCube()],
])('a %s pushed into the corner of a room rests against both walls and the floor', (_, solid) => {
  const { world, plugin, add, fix, run } = stage({ friction: 0.1 });
  fix(cube(7).subtract(cube(6)), [0, 3, 0]);
  const body = add(solid, [1, 0.5, 1.5]);
  world.addEventListener('preStep', () => body.applyForce(new Vec3(5000, 0, 5000)));
  run(4);
  expectRest(body, 0.5);
  expectNear(body.position.x, 2.5, 0.002);
  expectNear(body.position.z, 2.5, 0.002);
  const axes = plugin.contacts.map(({ normal }) => Object.values(normal).map(Math.round).join());
  expect(new Set(axes.map((axis) => axis.replaceAll('-0', '0')))).toEqual(new Set(['-1,0,0', '0,1,0', '0,0,-1']));
});

test.each([
  [0.5, 0, 5],
  [0.5, 0, 40],
  [0.9, 0, 0.5],
  [0.5, GRAVITY, 6],
])('restitution %d under gravity %d turns %d m/s round', (restitution, gravity, speed) => {
  for (const height of [0.7, 0.73, 0.77]) {
    const { add, ground, run } = stage({ gravity, restitution });
    ground();
    const ball = add(sphere({ radius: 0.5 }), [0, height, 0], { velocity: [0, -speed, 0] });
    let rebound = 0;
    run(0.6, () => (rebound = Math.max(rebound, ball.velocity.y)));
    const impact = Math.sqrt(speed ** 2 + 2 * gravity * (height - 0.5));
    expectNear(rebound / impact / restitution, 1, 0.02, 'rebound over what is due');
  }
});

test('friction stops a spinning cube at the rate of its load', () => {
  const { add, ground, run } = stage();
  ground();
  const body = add(cube(), [0, 0.5, 0], { angularVelocity: [0, 10, 0] });
  run(0.2);
  // The moment is μ·m·g times a lever between the square's mean radius, 0.38, and that of its corners.
  const lever = (10 - body.angularVelocity.y) / 0.2 / 6 / (0.5 * GRAVITY);
  expect(lever).toBeGreaterThan(0.38);
  expect(lever).toBeLessThan(0.71);
  run(1);
  expect(body.angularVelocity.length()).toBeLessThan(1e-3);
});
