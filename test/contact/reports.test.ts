import { Box, Heightfield, Quaternion, Sphere, Trimesh, Vec3 } from 'cannon-es';
import { box, cylinder, disc, init, mesh, overlap, sheet, sphere, torus } from 'impinge';
import { describe, expect, test } from 'vitest';
import { expectNear, expectRest } from '../support/matchers.js';
import { hasModels, needingModels, readModel } from '../support/models.js';
import { boxTriangles, cube, GRAVITY, grid, placed, stage, turned } from '../support/stage.js';

// Situations that go wrong in other engines.

await init();

const trimesh = ({ positions, indices }) => new Trimesh([...positions], [...indices]);

test('a Trimesh cube rests on a box', () => {
  const { addShape, run } = stage();
  addShape(new Box(new Vec3(5, 0.5, 5)), [0, -0.5, 0], { mass: 0 });
  const body = addShape(trimesh(boxTriangles([1, 1, 1])), [0, 2, 0]);
  run(3);
  expectRest(body, 0.5);
});

test.each([8, 30, 100])('a cube thrown at %d m/s stays in a mesh room', (speed) => {
  const { add, fix, run } = stage();
  fix(mesh(cube(6.4).subtract(cube(6)).toMesh()), [0, 3, 0]);
  const body = add(cube(0.5), [0, 3, 0], { velocity: [speed, 0, 0] });
  run(5, () => expect(body.position.x).toBeLessThan(2.77));
  expectRest(body, 0.25);
});

test('a torus hangs in another', () => {
  const { add, fix, run } = stage();
  const ring = torus({ radius: 1, tubeRadius: 0.25 });
  fix(ring, [0, 0, 0], { quaternion: turned([1, 0, 0], 90) });
  const body = add(ring, [0, -1.2, 0], { quaternion: turned([0, 0, 1], 90) });
  run(30);
  expectNear(body.position.y, -1.5, 0.02);
});

test('a ball thrown inside a cup stays there', () => {
  const { add, fix, run } = stage();
  const hollow = cylinder({ radius: 0.9, height: 2 }).translate([0, 1.1, 0]);
  fix(cylinder({ radius: 1, height: 2 }).translate([0, 1, 0]).subtract(hollow));
  const ball = add(sphere({ radius: 0.2 }), [0, 0.6, 0.1], { velocity: [3, 0, 0] });
  run(6, () => expect(Math.hypot(ball.position.x, ball.position.z)).toBeLessThan(0.71));
  expectNear(ball.position.y, 0.3, 0.002);
});

test('a driven cube stops at a cage of no thickness', () => {
  const { world, add, fix, run } = stage();
  fix(sheet(boxTriangles([10, 4, 10])), [0, 2, 0]);
  const body = add(cube(0.6), [0, 0.3, 0], { fixedRotation: true });
  world.addEventListener('postStep', () => (body.velocity.x = 4));
  run(5, () => expect(body.position.x).toBeLessThan(4.702));
  expectNear(body.position.x, 4.7, 0.002);
});

describe.skipIf(!hasModels)(needingModels('two models that meet head on'), () => {
  test('keep their momentum, and do not pass through each other', () => {
    const { add, run } = stage({ gravity: 0 });
    const spot = mesh(readModel('spot'));
    const left = add(spot, [-1.2, 0, 0], { velocity: [1, 0, 0] });
    const right = add(spot, [1.2, 0, 0], { velocity: [-1, 0, 0] });
    run(3, (step) => {
      expect(left.velocity.vadd(right.velocity).length()).toBeLessThan(1e-9);
      if (step % 10 === 0) expect(overlap(placed(left), placed(right)).volume).toBeLessThan(1e-4 * spot.volume());
    });
    expect(left.position.x).toBeLessThan(right.position.x);
  });
});

test.each([
  ['sheet', ({ fix }) => fix(sheet(grid(300, 300)))],
  ['Trimesh', ({ addShape }) => addShape(trimesh(grid(300, 300)), [0, 0, 0], { mass: 0 })],
  [
    'Heightfield',
    ({ addShape }) => {
      const heights = Array.from({ length: 301 }, () => new Array(301).fill(0));
      const quaternion = new Quaternion(...turned([1, 0, 0], -90));
      addShape(new Heightfield(heights, { elementSize: 1 }), [-150, 0, 150], { mass: 0, quaternion });
    },
  ],
])('balls rest at all four corners of a %s of 90,000 cells', (_, addTerrain) => {
  const scene = stage();
  addTerrain(scene);
  const balls = [-148, 148.3].flatMap((x) => [-148.5, 148].map((z) => scene.addShape(new Sphere(0.5), [x, 1, z])));
  scene.run(2);
  for (const ball of balls) expectRest(ball, 0.5);
});

describe.each([
  ['box', box({ size: [0.4, 10, 10] })],
  ['mesh', mesh(boxTriangles([0.4, 10, 10], 3))],
])('a %s wall', (_, wall) => {
  test.each([20, 60, 360])('stops a ball at %d m/s', (speed) => {
    const { add, fix, run } = stage({ gravity: 0 });
    fix(wall, [5.2, 0, 0]);
    const ball = add(sphere({ radius: 0.11 }), [0, 0, 0], { velocity: [speed, 0, 0] });
    run(1, () => expect(ball.position.x).toBeLessThan(4.9));
    expect(ball.position.x).toBeGreaterThan(4.8);
  });
});

test.each([10, 35, 60])('a coin that falls tilted by %d° lies flat on a mesh floor', (degrees) => {
  const { add, fix, run } = stage();
  fix(sheet(grid(4, 2)));
  const coin = add(disc({ radius: 0.012, thickness: 0.001 }), [0, 0.1, 0], {
    quaternion: turned([1, 0, 0.3], degrees),
  });
  run(4);
  expectNear(coin.position.y, 0.0005, 0.0003);
  expect(coin.velocity.length()).toBeLessThan(0.01);
});

test.each([
  ['boxes', cube()],
  ['meshes', mesh(boxTriangles([1, 1, 1]))],
])('three %s stand stacked for a minute', (_, solid) => {
  const { add, ground, run } = stage();
  ground();
  const top = [0.5, 1.5, 2.5].map((y) => add(solid, [0, y, 0])).at(-1);
  run(60);
  expect(Math.hypot(top.position.x, top.position.z)).toBeLessThan(0.001);
  expectRest(top, 2.5);
});

describe.each([1, 10])('a block of %d × as many cells a face on 30°', (cells) => {
  test.each([
    [0.2, GRAVITY * (0.5 - 0.2 * Math.sqrt(0.75))],
    [0.7, 0],
  ])('with friction %d speeds up by %d m/s²', (friction, acceleration) => {
    const { add, fix, run } = stage({ friction });
    const quaternion = turned([0, 0, 1], 30);
    fix(box({ size: [40, 1, 10] }).translate([0, -0.6, 0]), [0, 0, 0], { quaternion });
    const block = add(mesh(boxTriangles([1, 0.2, 1], cells)), [0, 0, 0], { quaternion });
    run(2);
    expectNear(block.velocity.length() / 2, acceleration, 0.01 * acceleration + 1e-5);
    if (acceleration === 0) expect(block.position.length()).toBeLessThan(0.001);
  });
});

test('a static body that is moved by hand is at its new place at once', () => {
  const { plugin, add, fix, run } = stage();
  const pedestal = fix(cube(), [10, 0, 0]);
  run(0.1);
  pedestal.position.set(0, 0, 0);
  expectNear(plugin.navigator.raycast([0, 5, 0], [0, -1, 0]).distance, 4.5, 1e-9);
  expect(plugin.navigator.raycast([10, 5, 0], [0, -1, 0])).toBeNull();
  const body = add(cube(), [0, 1, 0]);
  run(1);
  expectRest(body, 1);
});

test('distant bodies do not change the path of a ball', () => {
  const [few, many] = [100, 10000].map((count) => {
    const { add, fix, ground, run } = stage({ restitution: 0.7 });
    const solid = cube();
    for (let i = 0; i < count; i++) fix(solid, [100 + 2 * (i % 100), 0, 2 * Math.floor(i / 100)]);
    ground();
    const ball = add(sphere({ radius: 0.5 }), [0, 3, 0], { velocity: [1, 0, 0.5] });
    const path = [];
    run(3, () => path.push(ball.position.toArray()));
    return path;
  });
  expect(many).toEqual(few);
});

test.each([
  ['mesh', 100, mesh(boxTriangles([1, 1, 1]))],
  ['cylinder', 20, cylinder({ radius: 0.6, height: 1 })],
])('a %s carries one that is %d times heavier', (_, ratio, solid) => {
  const { add, ground, run } = stage();
  ground();
  add(solid, [0, 0.5, 0]);
  const top = add(solid, [0, 1.5, 0], { density: 1000 * ratio });
  run(10);
  expectNear(top.position.y, 1.5, 0.016);
  expect(Math.hypot(top.position.x, top.position.z)).toBeLessThan(0.002);
  expect(top.velocity.length()).toBeLessThan(0.01);
});
