import { Body, Quaternion, Sphere, Vec3 } from 'cannon-es';
import { init } from 'impinge';
import { expect, test } from 'vitest';
import { expectNear, expectRest } from '../support/matchers.js';
import { cube, stage, turned } from '../support/stage.js';

await init();

const isPlain = ({ position }) => 'value' in Object.getOwnPropertyDescriptor(position, 'x');

/** So many idle bodies, and so many queries, that the plugin has stopped looking at the first of them. */
function crowdedWorld() {
  const scene = stage();
  const solid = cube();
  const [fixed, sleeper] = [scene.fix(solid), scene.add(solid, [3, 0, 0])];
  sleeper.sleep();
  for (let i = 0; i < 1000; i++) scene.fix(solid, [20 + 2 * (i % 30), 0, 2 * Math.floor(i / 30)]);
  scene.run(0.1);
  const depthAt = (x) => scene.plugin.navigator.raycast([x, 5, 0], [0, -1, 0])?.distance;
  for (let i = 0; i < 40; i++) depthAt(0);
  expect([fixed, sleeper].map(isPlain)).toEqual([false, false]);
  return { ...scene, fixed, sleeper, depthAt };
}

test.each([
  ['one number', (body) => (body.position.y = 1), 3.5],
  ['the whole position', (body) => (body.position = body.position.vadd(new Vec3(0, 1, 0))), 3.5],
  ['the quaternion', (body) => body.quaternion.copy(new Quaternion(...turned([0, 0, 1], 45))), 5 - Math.SQRT1_2],
  ['a shape', (body) => body.addShape(new Sphere(0.1), new Vec3(0, 0.6, 0)), 4.3],
])('among many idle bodies, a query sees a change to %s at once', (_, change, depth) => {
  const { fixed, sleeper, depthAt } = crowdedWorld();
  for (const body of [fixed, sleeper]) {
    change(body);
    expectNear(depthAt(body.position.x), depth, 1e-9);
  }
});

test('they may be swapped, woken and made to move', () => {
  const { world, fix, run, fixed, sleeper, depthAt } = crowdedWorld();
  world.removeBody(world.bodies[5]);
  fix(cube(), [3, -3, 0]);
  expect([depthAt(26), depthAt(3)]).toEqual([undefined, 4.5]);
  sleeper.wakeUp();
  Object.assign(fixed, { type: Body.KINEMATIC }).velocity.y = 1;
  run(2);
  expectRest(sleeper, -2);
  expectNear(depthAt(0), 2.5, 1e-9);
});

test('a shape that is resized with no word of it is noticed within a few steps', () => {
  const { addShape, run, depthAt } = crowdedWorld();
  const [ball] = addShape(new Sphere(1), [-5, 0, 0], { mass: 0 }).shapes;
  run(0.1);
  ball.radius = 2;
  run(0.3);
  expectNear(depthAt(-5), 3, 1e-9);
});

test('detach leaves every body plain', () => {
  const { world, plugin } = crowdedWorld();
  plugin.detach();
  expect(world.bodies.every(isPlain)).toBe(true);
});
