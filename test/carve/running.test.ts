import * as CANNON from 'cannon-es';
import { box, cylinder, init, sphere } from 'impinge';
import { createBody } from 'impinge/cannon';
import { beforeAll, describe, expect, test } from 'vitest';
import { expectNear, expectRest } from '../support/matchers.js';
import { cube, GRAVITY, stage, STEP } from '../support/stage.js';
import { ball, block, down, expectPoint, isDynamic, solidsOf } from './support.js';

const { Vec3 } = CANNON;

beforeAll(() => init());

describe('a running world', () => {
  test.each([
    ['hinge', (a, b) => new CANNON.HingeConstraint(a, b, { pivotB: new Vec3(0, 3, 0) })],
    ['rod', (a, b) => new CANNON.DistanceConstraint(a, b)],
    ['lock', (a, b) => new CANNON.LockConstraint(a, b)],
  ])('keeps the anchors of a %s', (_, join) => {
    const { plugin, world, add, fix, run } = stage();
    const body = add(box({ size: [1, 2, 1] }), [0, -3, 0], { density: 1 });
    world.addConstraint(join(fix(cube(0.1)), body));
    plugin.carve(body, block([2, 1, 2], [0, -4, 0]));
    run(1);
    expectNear(solidsOf(body)[0].bounds().max.y, -2, 0.005);
  });

  test('leaves a swinging rod as stiff as it was, though its end is no longer at the centre of mass', () => {
    const swing = (tool) => {
      const { plugin, world, add, fix, run } = stage();
      const body = add(box({ size: [1, 2, 1] }), [3, 0, 0], { density: 1 });
      body.linearDamping = body.angularDamping = 0;
      const rod = new CANNON.DistanceConstraint(fix(cube(0.1)), body);
      world.addConstraint(rod);
      if (tool) plugin.carve(body, tool);
      const end = body.pointToLocalFrame(new Vec3(3, 0, 0));
      const height = body.position.y;
      let [stretch, pull] = [0, 0];
      run(10, () => {
        stretch = Math.max(stretch, Math.abs(body.pointToWorldFrame(end).length() - 3));
        pull = Math.max(pull, Math.abs(rod.distanceEquation.multiplier) / body.mass);
        expect(body.position.y + body.velocity.lengthSquared() / (2 * GRAVITY)).toBeLessThan(height + 0.01);
      });
      return stretch / pull;
    };
    expectNear(swing(block([2, 1, 2], [3, -0.6, 0])) / swing(), 1, 0.25);
  });

  test('hands a joint to the piece that has its pivot', () => {
    const { plugin, world, add, fix, run } = stage();
    const sign = add(box({ size: [1, 4, 1] }), [0, -3, 0], { density: 1 });
    world.addConstraint(new CANNON.PointToPointConstraint(fix(cube(0.1)), new Vec3(0, -1, 0), sign, new Vec3(0, 2, 0)));
    const [, top] = plugin.carve(sign, block([2, 0.2, 2], [0, -2.1, 0])).bodies;
    run(1);
    expectNear(top.position.y, -1.5, 0.005);
    expect(sign.position.y).toBeLessThan(-8);
  });

  test('wakes the sleepers near a cut, and no others', () => {
    const { plugin, world, add, ground, run } = stage();
    world.allowSleep = true;
    const floor = ground(20);
    plugin.carve(floor, ball(0.3, [8, 0, 8]));
    const [near, far] = [0, 5].map((x) => add(cube(0.5), [x, 0.25, 0]));
    run(2);
    expect([near.sleepState, far.sleepState]).toEqual([2, 2]);
    plugin.carve(floor, block([1, 1, 1]));
    run(0.9, () => expect(far.sleepState).toBe(2));
    expectRest(near, -0.25);
    plugin.carve(far, block([1, 0.2, 1], [5, 0, 0]));
    run(1);
    expectRest(far, 0.2);
  });

  test('ends its step as usual when a listener carves, shatters or removes', () => {
    const { plugin, world, add, fix, run } = stage({ gravity: 0 });
    const wall = fix(box({ size: [0.2, 4, 4] }), [2, 0, 0]);
    plugin.carve(wall, ball(0.2, [2, 1.5, 1.5]));
    const [drill, glass, pill] = [0, 1.2, -1.2].map((y) => add(cube(0.3), [0, y, 0], { velocity: [5, 0, 0] }));
    drill.addEventListener('collide', () => plugin.carve(wall, block([1, 0.8, 0.8], [2, 0, 0])));
    const shatter = () => {
      glass.removeEventListener('collide', shatter);
      plugin.fracture(glass, { point: glass.position, pieces: 4 });
    };
    glass.addEventListener('collide', shatter);
    pill.addEventListener('collide', () => plugin.carve(pill, cube(50)));
    run(1);
    expect(drill.position.x).toBeGreaterThan(4.9);
    expect(world.bodies).toHaveLength(6);
    for (const body of world.bodies) if (body !== drill && isDynamic(body)) expect(body.position.x).toBeLessThan(1.9);
  });

  test('gives a body that is cut in mid-step its new weight', () => {
    const { plugin, world, add } = stage();
    const body = add(cube(2));
    world.addEventListener('preStep', () => plugin.carve(body, block([3, 3, 3], [1.5, 0, 0])));
    world.step(STEP);
    expectNear(body.velocity.y, -9.81 * STEP, 1e-9);
  });

  test('lets a box slide between craters without a bump', () => {
    const { plugin, add, ground, run } = stage({ friction: 0 });
    const floor = ground(30);
    for (let i = 0; i < 60; i++) plugin.carve(floor, ball(0.3, [0.37 * i - 11, 0, i % 2 ? 0.7 : -0.7]));
    const puck = add(cube(0.5), [-11, 0.25, 0]);
    run(0.5);
    puck.velocity.x = 5;
    run(4, (step) => {
      if (step % 10 === 0) plugin.carve(floor, ball(0.2, [puck.position.x + 0.3, 0, 0.5]));
      expect(Math.abs(puck.velocity.y)).toBeLessThan(0.01);
    });
    expectPoint(puck.velocity, [5, 0, 0], 0.01);
  });

  test('lets a ball roll through a tunnel that is dug in front of it', () => {
    const { plugin, add, fix, run } = stage();
    const hill = fix(block([20, 1, 4], [0, -0.5, 0]).union(block([6, 2, 4], [0, 1, 0])));
    const roller = add(sphere({ radius: 0.3 }), [-5, 0.3, 0], { velocity: [3, 0, 0], angularVelocity: [0, 0, -10] });
    const bore = cylinder({ radius: 0.5, height: 0.6, segments: 12 }).rotate([0, 0, 1], Math.PI / 2);
    const cutter = bore.intersect(block([2, 1, 2], [0, 0.1, 0])).translate([0, 0.4, 0]);
    run(3.5, (step) => {
      if (step % 6 === 0) plugin.carve(hill, cutter.translate([roller.position.x + 0.8, 0, 0]));
      expectNear(roller.position.y, 0.3, 0.002);
    });
    expectNear(roller.position.x, 5.5, 0.05);
  });
});

describe('filling', () => {
  test('builds on a body at its density, and closes a hole without a crack', () => {
    const { plugin, add } = stage({ gravity: 0 });
    const body = add(cube(2), [0, 0, 0], { density: 2 });
    const plug = block([0.6, 2, 0.6], [0.1, 0, 0]);
    plugin.carve(body, plug);
    expectNear(plugin.fill(body, plug).addedVolume, 0.72, 1e-9);
    expect(plugin.navigator.raycastAll([-5, 0, 0], [1, 0, 0])).toHaveLength(2);
    expectNear(body.shapes[0].solid.area(), 24, 1e-9);
    expectNear(plugin.fill(body, block([2, 2, 2], [0, 1, 0])).addedVolume, 4, 1e-9);
    expectNear(body.mass, 24, 1e-9);
    expectPoint(body.position, [0, 0.5, 0]);
    expectNear(down(plugin, 0, 0), 3, 1e-9);
    expect(plugin.fill(body, cube()).addedVolume).toBe(0);
  });

  test('gives the ground a step that bodies rest on', () => {
    const { plugin, world, ground, run } = stage();
    const floor = ground();
    plugin.carve(floor, ball(0.5, [3, 0, 0]));
    run(0.1);
    plugin.fill(floor, block([2, 1, 2], [0, 0.5, 0]));
    const body = createBody(cube(), { position: [0, 2, 0] });
    world.addBody(body);
    run(1.5);
    expectRest(body, 1.5);
  });
});
