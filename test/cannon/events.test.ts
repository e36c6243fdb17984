import { Body, Box, HingeConstraint, Sphere, Vec3 } from 'cannon-es';
import { box, init, sphere } from 'impinge';
import { SolidShape } from 'impinge/cannon';
import { describe, expect, test } from 'vitest';
import { expectNear, expectRest } from '../support/matchers.js';
import { cube, GRAVITY, stage } from '../support/stage.js';

await init();

function listen(world, types = ['beginContact', 'endContact', 'beginShapeContact', 'endShapeContact']) {
  const heard = [];
  for (const type of types) world.addEventListener(type, (event) => heard.push({ ...event }));
  return heard;
}

describe('contact events', () => {
  test('collide reaches both bodies as they meet, with the speed of the blow', () => {
    const { addShape, ground, run } = stage();
    const floor = ground();
    const ball = addShape(new Sphere(0.5), [0, 2.5, 0]);
    const heard = [];
    for (const body of [floor, ball]) {
      body.addEventListener('collide', ({ body, target, contact }) =>
        heard.push([target, body, contact.getImpactVelocityAlongNormal()]),
      );
    }
    run(2);
    expect(heard.map((entry) => entry.slice(0, 2))).toEqual([
      [floor, ball],
      [ball, floor],
    ]);
    expectNear(heard[0][2], Math.sqrt(4 * GRAVITY), 0.2);
  });

  test('each contact begins and ends once, for bodies and for shapes', () => {
    const { world, addShape, ground, run } = stage();
    const floor = ground();
    const body = addShape(new Sphere(0.5), [0, 1, 0], { fixedRotation: true }).addShape(
      new Sphere(0.5),
      new Vec3(2, 0, 0),
    );
    const heard = listen(world);
    run(2);
    body.velocity.y = 5;
    run(0.3);
    const count = (type) => heard.filter((event) => event.type === type).length;
    expect(['beginContact', 'beginShapeContact', 'endContact', 'endShapeContact'].map(count)).toEqual([1, 2, 1, 2]);
    for (const event of heard) expect([event.bodyA, event.bodyB]).toEqual([floor, body]);
    expect(heard.filter(({ type }) => type === 'beginShapeContact').map(({ shapeB }) => shapeB)).toEqual(body.shapes);
  });

  test('world.contacts has the points and forces of the last step', () => {
    const { world, addShape, ground, run } = stage();
    const floor = ground();
    const body = addShape(new Box(new Vec3(0.5, 0.5, 0.5)), [0, 0.5, 0], { mass: 4 });
    run(1);
    expect(world.contacts).toHaveLength(4);
    for (const { bi, bj, si, sj, ni, rj, multiplier } of world.contacts) {
      expect([bi, bj, si, sj]).toEqual([floor, body, floor.shapes[0], body.shapes[0]]);
      expectNear(ni.y, 1, 1e-6);
      expectNear(rj.y, -0.5, 0.001);
      expectNear(multiplier, GRAVITY, 0.01);
    }
    expect(world.collisionMatrix.get(floor, body)).toBe(1);
  });
});

describe('what does not push', () => {
  test.each([
    ['a trigger', (floor) => (floor.isTrigger = true), ['beginContact', 'endContact']],
    ['a body without response', (floor) => (floor.collisionResponse = false), ['beginContact', 'endContact']],
    [
      'a shape without response',
      (floor) => (floor.shapes[0].collisionResponse = false),
      ['beginContact', 'endContact'],
    ],
    ['a body that is masked out', (floor) => (floor.collisionFilterMask = 2), []],
    ['a shape that is masked out', (floor) => (floor.shapes[0].collisionFilterGroup = 0), []],
  ])('%s lets a ball through', (_, change, events) => {
    for (const speed of [0, 200]) {
      const { world, add, ground, run } = stage();
      change(ground());
      const ball = add(sphere({ radius: 0.2 }), [0, 1.7, 0], { velocity: [0, -speed, 0] });
      const heard = listen(world, ['beginContact', 'endContact']);
      run(1.5);
      expectNear(ball.velocity.y, -speed - 1.5 * GRAVITY, 1e-9);
      expect(heard.map(({ type }) => type)).toEqual(events);
    }
  });
});

describe('a collide listener', () => {
  const scene = (listener) => {
    const made = stage();
    const floor = made.ground();
    const [body, bystander] = [0, 3].map((x) => made.add(cube(), [x, 1, 0]));
    let calls = 0;
    body.addEventListener('collide', () => calls++ === 0 && listener({ ...made, floor, body }));
    made.run(2);
    expectRest(bystander, 0.5);
    return { ...made, body };
  };

  test('may remove its body', () => {
    const { world, body } = scene(({ world, body }) => world.removeBody(body));
    expect(world.bodies).not.toContain(body);
    expect(world.contacts.some(({ bj }) => bj === body)).toBe(false);
  });

  test('may add a body', () => {
    const { world } = scene(({ add }) => add(cube(), [0, 3, 0]));
    expectRest(world.bodies.at(-1), 1.5);
  });

  test('may move its body', () => {
    const { body } = scene(({ body }) => body.position.set(-6, 2, 0));
    expectNear(body.position.x, -6, 1e-6);
    expectRest(body, 0.5);
  });

  test('may swap a shape', () => {
    const swap = ({ body }) => body.removeShape(body.shapes[0]).addShape(new SolidShape(cube(0.4)));
    expectRest(scene(swap).body, 0.2);
  });

  test('may throw, and the next step goes on', () => {
    const { world, add, ground, run } = stage();
    ground();
    const body = add(cube(), [0, 0.6, 0]);
    const fail = () => {
      body.removeEventListener('collide', fail);
      world.step(1);
    };
    body.addEventListener('collide', fail);
    expect(() => run(1)).toThrow(/middle of a step/);
    run(1);
    expectRest(body, 0.5);
  });
});

describe('sleep', () => {
  const asleep = () => {
    const scene = stage();
    scene.world.allowSleep = true;
    scene.fix(box({ size: [40, 1, 40] }), [0, -3.5, 0]);
    const support = scene.ground(3);
    const stack = [0.5, 1.5, 2.5].map((y) => scene.add(cube(), [0, y, 0]));
    const heard = listen(scene.world, ['endContact']);
    scene.run(2);
    expect(stack.map(({ sleepState }) => sleepState)).toEqual(new Array(3).fill(Body.SLEEPING));
    expect([scene.world.hasActiveBodies, scene.plugin.stats.awakeBodies, heard]).toEqual([false, 0, []]);
    return { ...scene, support, stack };
  };

  test.each([
    ['goes', ({ world, support }) => world.removeBody(support), -3],
    ['is moved', ({ support }) => (support.position.y -= 0.2), -0.2],
    ['loses its shape', ({ support }) => support.removeShape(support.shapes[0]), -3],
    ['is moved aside', ({ support }) => (support.position.x = 10), -3],
    ['is filtered out', ({ support }) => (support.collisionFilterMask = 0), -3],
    ['becomes a trigger', ({ support }) => (support.isTrigger = true), -3],
  ])('a stack wakes when its support %s', (_, change, drop) => {
    const scene = asleep();
    change(scene);
    scene.run(3);
    expectRest(scene.stack[2], 2.5 + drop);
  });

  test('a stack wakes when its lowest body goes, and when a kinematic support starts', () => {
    const { world, support, stack, run } = asleep();
    world.removeBody(stack[0]);
    run(3);
    expectRest(stack[2], 1.5);
    support.type = Body.KINEMATIC;
    support.velocity.y = 0.05;
    run(4);
    expectNear(stack[2].position.y, 1.7, 0.002);
  });

  test('a stack wakes when its support becomes a conveyor', () => {
    const { support, stack, run } = asleep();
    support.velocity.x = 0.3;
    run(1);
    expectNear(stack[2].position.x, 0.3, 0.05);
  });

  test.each([
    ['is removed', ({ world, hinge }) => world.removeConstraint(hinge)],
    ['is disabled', ({ hinge }) => hinge.disable()],
    ['has its anchor moved', ({ hinge }) => (hinge.bodyA.position.y += 1)],
    ['has its motor started', ({ hinge }) => (hinge.enableMotor(), hinge.setMotorSpeed(2))],
  ])('a hanging body wakes when its joint %s', (_, change) => {
    const { world, add, fix, run } = stage();
    world.allowSleep = true;
    const body = add(cube(), [0, -2, 0]);
    const hinge = new HingeConstraint(fix(cube()), body, { pivotB: new Vec3(0, 2, 0) });
    world.addConstraint(hinge);
    run(2);
    expect(body.sleepState).toBe(Body.SLEEPING);
    change({ world, hinge });
    run(0.5);
    expect(body.position.y).not.toBeCloseTo(-2, 0);
  });

  test('an island wakes whole when it is struck, and no other does', () => {
    const { add, stack, run } = asleep();
    const other = add(cube(), [8, -2.5, 0]);
    run(2);
    add(sphere({ radius: 0.1 }), [0, 3.2, 0]);
    run(0.3);
    expect(stack.some(({ sleepState }) => sleepState === Body.SLEEPING)).toBe(false);
    expect(other.sleepState).toBe(Body.SLEEPING);
  });

  test('the events and allowSleep of a body hold', () => {
    const { world, add, ground, run } = stage();
    world.allowSleep = true;
    ground();
    const [sleeper, watchful] = [add(cube(), [0, 0.5, 0]), add(cube(), [3, 0.5, 0], { allowSleep: false })];
    const heard = listen(sleeper, ['sleepy', 'sleep', 'wakeup']);
    run(2);
    sleeper.applyImpulse(new Vec3(0, 3000, 0));
    run(0.1);
    expect(heard.map(({ type }) => type)).toEqual(['sleepy', 'sleep', 'wakeup']);
    expect(sleeper.position.y).toBeGreaterThan(0.7);
    expect(watchful.sleepState).toBe(Body.AWAKE);
  });
});
