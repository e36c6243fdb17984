import * as CANNON from 'cannon-es';
import { box, halfSpace, ImpingeError, init, sheet, sphere } from 'impinge';
import { attach, createBody, SolidShape } from 'impinge/cannon';
import { describe, expect, test } from 'vitest';
import { expectNear, expectRest } from '../support/matchers.js';
import { cube, GRAVITY, grid, stage, STEP, turned } from '../support/stage.js';

await init();

const { Body, Box, ContactMaterial, Material, Plane, Quaternion, Sphere, Vec3, World } = CANNON;

/** A stock scene in which things land and tumble. */
function stockScene() {
  const world = new World({ gravity: new Vec3(0, -GRAVITY, 0) });
  world.addBody(new Body({ shape: new Plane(), quaternion: new Quaternion(...turned([1, 0, 0], -90)) }));
  world.addBody(new Body({ mass: 1, shape: new Sphere(0.5), position: new Vec3(0, 1, 0) }));
  world.addBody(new Body({ mass: 2, shape: new Box(new Vec3(0.5, 0.5, 0.5)), position: new Vec3(0.3, 2.5, 0) }));
  return world;
}

function endOf(world, steps = 90) {
  for (let step = 0; step < steps; step++) world.step(STEP);
  return world.bodies.map(({ position, quaternion }) => [...position.toArray(), ...quaternion.toArray()]);
}

describe('the step', () => {
  test('takes fixed steps and interpolates between them', () => {
    const { world, addShape } = stage({ gravity: 0 });
    const body = addShape(new Sphere(1), [0, 0, 0], { velocity: new Vec3(0.001, 0, 0) });
    // Long steps, since cannon-es gives up when they take longer than they last.
    world.step(100, 250);
    expect(world.stepnumber).toBe(2);
    expectNear(body.position.x, 0.2, 1e-12);
    expectNear(body.interpolatedPosition.x, 0.15, 1e-12);
    world.fixedStep();
    expect(world.stepnumber).toBe(3);
  });

  test('calls preStep, whose forces act at once, and then postStep', () => {
    const { world, addShape, run } = stage({ gravity: 0 });
    const body = addShape(new Sphere(1), [0, 0, 0], { mass: 2 });
    const seen = [];
    world.addEventListener('preStep', () => (seen.push(body.velocity.x), body.applyForce(new Vec3(120, 0, 0))));
    world.addEventListener('postStep', () => seen.push(body.velocity.x, body.force.x));
    run(STEP);
    expect(seen).toEqual([0, expect.closeTo(1), 0]);
  });

  test('damps as cannon-es does', () => {
    const { addShape, run } = stage({ gravity: 0 });
    const motion = { velocity: new Vec3(1, 0, 0), angularVelocity: new Vec3(0, 1, 0) };
    const body = addShape(new Sphere(1), [0, 0, 0], { linearDamping: 0.3, angularDamping: 0.6, ...motion });
    run(1);
    expectNear(body.velocity.x, 0.7, 1e-9);
    expectNear(body.angularVelocity.y, 0.4, 1e-9);
  });

  test('gives the same result awaited', async () => {
    const [awaited, plain] = [stockScene(), stockScene()];
    const plugin = attach(awaited);
    attach(plain);
    for (let step = 0; step < 90; step++) await plugin.stepAsync(STEP);
    expect(endOf(awaited, 0)).toEqual(endOf(plain));
    expect(awaited.time).toBe(plain.time);
    expect(plugin.stats).toMatchObject({ bodies: 3, awakeBodies: 2 });
  });

  test('leaves a stack at rest when steps are uneven', () => {
    const { world, add, ground, run } = stage();
    ground();
    const top = [0.5, 1.5, 2.5, 3.5, 4.5].map((y) => add(cube(), [0, y, 0])).at(-1);
    run(1);
    for (let step = 0; step < 300; step++) {
      world.step(step % 40 === 0 ? 0.1 : step % 7 === 0 ? 1 / 50 : 1 / 144);
      expect(top.velocity.length()).toBeLessThan(0.05);
    }
    expectNear(top.position.y, 4.5, 0.003);
  });

  test.each([30, 144, 500])('holds a stack at %d Hz', (rate) => {
    const { world, add, ground } = stage();
    ground();
    const top = [0.5, 1.5].map((y) => add(cube(), [0, y + 0.2, 0])).at(-1);
    for (let step = 0; step < 2 * rate; step++) world.step(1 / rate);
    expectRest(top, 1.5);
  });
});

describe('attaching', () => {
  test('leaves other worlds alone', () => {
    const alone = endOf(stockScene());
    const [stock, attached, twin] = [stockScene(), stockScene(), stockScene()];
    attach(attached);
    attach(twin);
    for (let step = 0; step < 90; step++) [attached, stock].forEach((world) => world.step(STEP));
    expect(endOf(stock, 0)).toEqual(alone);
    expect(endOf(attached, 0)).toEqual(endOf(twin));
  });

  test('is undone by detach', () => {
    const world = stockScene();
    world.addEventListener('postStep', () => {});
    const keys = Reflect.ownKeys(world);
    const plugin = attach(world);
    const start = world.bodies.map(({ position }) => position.clone());
    world.step(STEP);
    plugin.detach();
    world.bodies.forEach(
      (body, i) => (body.position.copy(start[i]), body.velocity.setZero(), (body.aabbNeedsUpdate = true)),
    );
    expect(Reflect.ownKeys(world)).toEqual(keys);
    expect(endOf(world)).toEqual(endOf(stockScene()));
    expect(() => plugin.setMaterial(new Material(), { stiffness: 1 })).toThrow(/detached/);
    attach(world);
  });

  test.each([
    [() => attach({}), /world must be/],
    [() => attach(new World(), { substeps: 0 }), /substeps/],
    [() => attach(new World(), { measure: 'gpu' }), /measure/],
    [() => attach(stage().world), /already/],
    [() => stage().world.step(NaN), /dt/],
    [() => stage().plugin.setMaterial(new Material(), { stiffness: -1 }), /stiffness/],
    [() => stage().plugin.addFluid(sheet(grid(1, 1)), { density: 1 }), /inside/],
    [() => createBody(cube(), { density: NaN }), /density/],
    [() => createBody(cube(), { position: [0, 1] }), /position/],
    [() => createBody(halfSpace({ normal: [0, 1, 0], offset: 0 }), { mass: 1 }), /unbounded/],
    [() => new SolidShape(new Sphere(1)), /Solid/],
  ])('refuses bad input by name: %s', (call, message) => {
    expect(call).toThrow(ImpingeError);
    expect(call).toThrow(message);
  });
});

describe('materials', () => {
  const slide = (setUp) => {
    const scene = stage();
    const [floor, body] = [scene.ground(), scene.add(cube(), [0, 0.5, 0], { velocity: [8, 0, 0] })];
    setUp(scene.world, floor, body);
    scene.run(1);
    return (8 - body.velocity.x) / GRAVITY;
  };

  test('a contact material of the shapes comes before that of the bodies, and both before the default', () => {
    const [ice, steel, rubber] = [new Material(), new Material(), new Material()];
    const addTable = (world, floor, body) => {
      world.addContactMaterial(new ContactMaterial(ice, steel, { friction: 0.1 }));
      world.addContactMaterial(new ContactMaterial(ice, rubber, { friction: 0.3 }));
      [floor.material, body.material] = [ice, steel];
    };
    expectNear(
      slide(() => {}),
      0.5,
      0.002,
    );
    expectNear(slide(addTable), 0.1, 0.002);
    const onShapes = (world, floor, body) => {
      addTable(world, floor, body);
      [floor.shapes[0].material, body.shapes[0].material] = [ice, rubber];
    };
    expectNear(slide(onShapes), 0.3, 0.002);
  });

  test('two frictions multiply', () => {
    const setUp = (_, floor, body) =>
      ([floor.material, body.material] = [0.5, 0.4].map((friction) => new Material({ friction })));
    expectNear(slide(setUp), 0.2, 0.002);
  });
});

describe('bodies', () => {
  test('a kinematic platform carries its load, and is not slowed', () => {
    const { add, fix, run } = stage();
    const platform = fix(box({ size: [6, 1, 6] }), [0, -0.5, 0], { type: Body.KINEMATIC, velocity: [1, 0.5, 0] });
    const load = add(cube(), [0, 0.5, 0]);
    run(2);
    expectNear(platform.position.x, 2, 1e-9);
    expectNear(load.position.y, 1.5, 0.002);
    expectNear(load.velocity.x, 1, 0.001);
  });

  test('fixedRotation and the factors lock their axes', () => {
    const { add, ground, run } = stage();
    ground();
    const quaternion = turned([1, 0, 1], 20);
    const upright = add(cube(), [0, 2, 0], { quaternion, fixedRotation: true });
    const flat = add(cube(), [5, 2, 0], { quaternion, linearFactor: [1, 1, 0], angularFactor: [0, 0, 1] });
    run(3, () =>
      expect([flat.position.z, flat.angularVelocity.x, flat.angularVelocity.y].map(Math.abs)).toEqual([0, 0, 0]),
    );
    expect(upright.quaternion.toArray()).toEqual(quaternion.map((part) => expect.closeTo(part, 12)));
    expect(flat.quaternion.z).not.toBeCloseTo(quaternion[2]);
    for (const body of [upright, flat]) expect(body.velocity.length()).toBeLessThan(0.01);
  });

  test.each([0.499, 0.45])('a body that cannot leave an overlap, at a locked height of %d, glides on', (height) => {
    const { add, addShape, run } = stage();
    addShape(new Plane(), [0, 0, 0], { mass: 0, quaternion: new Quaternion(...turned([1, 0, 0], -90)) });
    const body = add(cube(), [0, height, 0], { linearFactor: [1, 0, 1], fixedRotation: true, velocity: [3, 0, 0] });
    run(1);
    expect(body.position.distanceTo(new Vec3(3, height, 0))).toBeLessThan(1e-9);
  });

  test.each([1, 3, 6])('a lift that is moved by hand at %d m/s carries its load', (speed) => {
    const { add, fix, run } = stage();
    const lift = fix(box({ size: [4, 0.2, 4] }), [0, -0.1, 0], { type: Body.KINEMATIC });
    const load = add(cube(), [0, 0.5, 0]);
    run(2, () => (lift.position.y += speed * STEP));
    expectNear(load.position.y - lift.position.y, 0.6, 1.5 * speed * STEP);
  });

  test('a blow without restitution does not come back through a resting body', () => {
    const { add, ground, run } = stage();
    ground();
    add(cube(), [0, 0.5, 0]);
    const top = add(cube(), [0, 2, 0], { velocity: [0, -5, 0] });
    run(1, () => expect(top.velocity.y).toBeLessThan(0.15));
  });

  test('stock shapes get their true inertia, unless the user has set one', () => {
    const { addShape, run } = stage({ gravity: 0 });
    const ball = addShape(new Sphere(1));
    const rod = addShape(new Box(new Vec3(1, 0.1, 0.1)), [5, 0, 0], {
      quaternion: new Quaternion(...turned([0, 0, 1], 90)),
    });
    const tuned = addShape(new Sphere(1), [10, 0, 0]);
    tuned.inertia.set(3, 3, 3);
    tuned.invInertia.set(1 / 3, 1 / 3, 1 / 3);
    for (const body of [ball, rod, tuned]) body.torque.set(0, 60, 0);
    run(STEP);
    expectNear(ball.angularVelocity.y, 1 / 0.4, 1e-9);
    expectNear(rod.angularVelocity.y, 12 / 0.08, 1e-6);
    expectNear(tuned.angularVelocity.y, 1 / 3, 1e-9);
  });

  test('a body of a solid sits at its centre of mass, and turns by its whole tensor', () => {
    const { add, run } = stage({ gravity: 0 });
    const solid = cube().union(cube().translate([1, 0, 0]), cube().translate([0, 1, 0]));
    const body = add(solid, [10, 0, 0], { density: 1 });
    expect(body.position.toArray()).toEqual([10 + 1 / 3, 1 / 3, 0].map((part) => expect.closeTo(part, 9)));
    expect(body.shapeOffsets[0].toArray()).toEqual([-1 / 3, -1 / 3, 0].map((part) => expect.closeTo(part, 9)));
    body.torque.set(60 * (7 / 6), 60 / 3, 0);
    run(STEP);
    expect(body.angularVelocity.toArray()).toEqual([1, 0, 0].map((part) => expect.closeTo(part, 9)));
  });

  test('shapes may be resized, moved, added and removed', () => {
    const { addShape, ground, run } = stage();
    ground();
    const ball = new Sphere(0.5);
    const body = addShape(ball, [0, 0.5, 0], { fixedRotation: true });
    const leg = new SolidShape(cube());
    for (const [change, height] of [
      [() => (ball.radius = 0.8), 0.8],
      [() => (body.shapeOffsets[0].y = 0.3), 0.5],
      [() => body.addShape(leg, new Vec3(0, -0.4, 0)), 0.9],
      [() => body.removeShape(leg), 0.5],
    ]) {
      change();
      run(1.5);
      expectRest(body, height);
    }
  });

  test('a body with a NaN is named, and the others carry on', () => {
    const { world, add, ground, run } = stage();
    ground();
    const [below, above] = [add(cube(), [0, 0.5, 0]), add(sphere({ radius: 0.5 }), [0, 1.5, 0])];
    run(0.2);
    above.name = 'cannonball';
    above.velocity.x = NaN;
    expect(() => world.step(STEP)).toThrow(/velocity of body "cannonball"/);
    run(1);
    expectRest(below, 0.5);
    above.velocity.x = 0;
    above.position.y = 2;
    run(1);
    expectRest(above, 1.5);
  });
});
