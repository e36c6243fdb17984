import * as CANNON from 'cannon-es';
import { init } from 'impinge';
import { describe, expect, test } from 'vitest';
import { expectNear } from '../support/matchers.js';
import { GRAVITY, grid, stage } from '../support/stage.js';

await init();

const { Body, Box, ConeTwistConstraint, HingeConstraint, Quaternion, Sphere, Trimesh, Vec3 } = CANNON;
const vec = (...parts) => new Vec3(...parts);
const Z = vec(0, 0, 1);

/** How far apart the two pivots of a joint are. */
const slack = ({ bodyA, bodyB, pivotA, pivotB }) =>
  bodyA.pointToWorldFrame(pivotA).distanceTo(bodyB.pointToWorldFrame(pivotB));

class BareConstraint extends CANNON.Constraint {
  update() {}
}

function pendulum(options) {
  const scene = stage(options);
  const anchor = scene.addShape(new Sphere(0.1), [0, 0, 0], { mass: 0 });
  const bob = scene.addShape(new Box(vec(0.2, 0.2, 0.2)), [1, 0, 0], { mass: 3 });
  const join = (constraint) => (scene.world.addConstraint(constraint), constraint);
  return { ...scene, anchor, bob, join };
}

describe('constraints', () => {
  test.each([
    ['point to point', (a, b) => new CANNON.PointToPointConstraint(a, vec(0, 0, 0), b, vec(-1, 0, 0))],
    ['distance', (a, b) => new CANNON.DistanceConstraint(a, b, 1)],
    ['hinge', (a, b) => new HingeConstraint(a, b, { pivotB: vec(-1, 0, 0), axisA: Z, axisB: Z })],
  ])('a %s pendulum keeps its length, and most of its energy', (_, make) => {
    const { anchor, bob, join, run } = pendulum();
    join(make(anchor, bob));
    let highest = -1;
    run(1.5, (step) => {
      expectNear(bob.position.length(), 1, 0.004, 'length');
      if (step > 40) highest = Math.max(highest, bob.position.y);
    });
    expect(highest).toBeGreaterThan(-0.15);
    expect(highest).toBeLessThan(0.001);
  });

  test.each([
    ['point to point', (a, b) => new CANNON.PointToPointConstraint(a, vec(0, 0, 0), b, b.position.negate())],
    ['distance', (a, b) => new CANNON.DistanceConstraint(a, b, 1)],
  ])('a %s pendulum never gains energy', (_, make) => {
    const { anchor, bob, join, run } = pendulum();
    bob.position.set(0.6, -0.8, 0);
    join(make(anchor, bob));
    run(30, () => expect(bob.position.y).toBeLessThan(-0.7999));
  });

  test.each([
    ['in the air', (scene) => scene],
    ['on a floor', (scene) => (scene.world.gravity.set(0, -GRAVITY, 0), (scene.ground().position.y = -0.7), scene)],
  ])('an undamped Spring keeps its swing %s', (_, place) => {
    const { world, anchor, bob, run } = place(pendulum({ gravity: 0, friction: 0 }));
    const spring = Object.assign(new CANNON.Spring(anchor, bob), { restLength: 0.8, stiffness: 300, damping: 0 });
    world.addEventListener('postStep', () => spring.applyForce());
    let furthest = 0;
    run(20, (step) => (furthest = step > 1000 ? Math.max(furthest, bob.position.x) : 0));
    expectNear(furthest, 1, 0.005);
  });

  test('a lock holds a body out, and reports its force', () => {
    const { anchor, bob, join, run } = pendulum();
    const lock = join(new CANNON.LockConstraint(anchor, bob));
    run(2);
    expect(bob.position.distanceTo(vec(1, 0, 0))).toBeLessThan(0.001);
    expectNear(Math.abs(lock.equationY.multiplier), 3 * GRAVITY, 0.05);
    lock.disable();
    run(0.5);
    expect(bob.position.y).toBeLessThan(-1);
  });

  test('a motor reaches its speed, or what its force allows', () => {
    const { anchor, bob, join, run } = pendulum({ gravity: 0 });
    const hinge = join(new HingeConstraint(anchor, bob, { pivotA: vec(1, 0, 0), axisA: Z, axisB: Z }));
    hinge.enableMotor();
    hinge.setMotorSpeed(2);
    run(0.5);
    expectNear(bob.angularVelocity.z, -2, 1e-3);
    hinge.setMotorSpeed(-50);
    hinge.setMotorMaxForce(0.004);
    run(0.5);
    expectNear(bob.angularVelocity.z, -2 + (30 * 0.004) / bob.inertia.z, 1e-3);
  });

  test("the user's own equation is solved", () => {
    class LevelEquation extends CANNON.Equation {
      computeB(h) {
        this.jacobianElementB.spatial.set(0, 1, 0);
        return -(this.bj.position.y - 0.25) * this.a - this.computeGW() * this.b - h * this.computeGiMf();
      }
    }
    const { anchor, bob, join, run } = pendulum();
    join(new BareConstraint(anchor, bob)).equations.push(new LevelEquation(anchor, bob));
    bob.velocity.x = 1;
    run(1);
    expectNear(bob.position.y, 0.25, 1e-4);
    expectNear(bob.position.x, 2, 1e-9);
  });

  test('collideConnected decides whether two joined bodies touch', () => {
    const [apart, through] = [true, false].map((collideConnected) => {
      const { anchor, bob, join, run } = pendulum({ gravity: 0 });
      join(new BareConstraint(anchor, bob, { collideConnected }));
      bob.velocity.x = -1;
      run(2);
      return bob.position.x;
    });
    expectNear(apart, 0.3, 0.002);
    expectNear(through, -1, 1e-9);
  });

  test('a Spring stretches by its load', () => {
    const { world, anchor, bob, run } = pendulum();
    bob.position.set(0, -1, 0);
    const spring = new CANNON.Spring(anchor, bob, { restLength: 1, stiffness: 100, damping: 10 });
    world.addEventListener('postStep', () => spring.applyForce());
    run(6);
    expectNear(bob.position.y, -1 - (3 * GRAVITY) / 100, 0.001);
  });
});

test.each([1, 20])('a chain of ten hinges holds together, with a last link of %d kg', (lastMass) => {
  const { world, addShape, run } = stage();
  let last = addShape(new Sphere(0.05), [-0.25, 0, 0], { mass: 0 });
  for (let i = 0; i < 10; i++) {
    const link = addShape(new Box(vec(0.2, 0.05, 0.1)), [0.25 + 0.5 * i, 0, 0], { mass: i < 9 ? 1 : lastMass });
    const pivots = { pivotA: vec(0.25, 0, 0), pivotB: vec(-0.25, 0, 0) };
    world.addConstraint(
      new HingeConstraint(last, (last = link), { ...pivots, axisA: Z, axisB: Z, collideConnected: false }),
    );
  }
  run(10, () => {
    expect(Math.max(...world.constraints.map(slack))).toBeLessThan(0.05);
    expect(last.position.y).toBeLessThan(0.5);
  });
  expectNear(last.position.z, 0, 0.001);
});

test('a ragdoll falls down stairs, holds together and lies still', () => {
  const { world, addShape, ground, run } = stage();
  ground();
  for (let i = 1; i < 5; i++) addShape(new Box(vec(2, 0.15, 1)), [0, 0.3 * i - 0.15, -0.4 * i], { mass: 0 });
  const part = (half, [x, y], mass) =>
    addShape(new Box(vec(...half)), [x, y + 1.3, -0.7], { mass, velocity: vec(0.2, 0, 2), angularDamping: 0.1 });
  const join = (a, b, [x, y], axis) => {
    const [pivotA, pivotB] = [a, b].map((body) => body.pointToLocalFrame(vec(x, y + 1.3, -0.7)));
    const limits = { angle: Math.PI / 4, twistAngle: Math.PI / 8 };
    world.addConstraint(new ConeTwistConstraint(a, b, { pivotA, pivotB, axisA: axis, axisB: axis, ...limits }));
    return b;
  };
  const [X, Y] = [vec(1, 0, 0), vec(0, 1, 0)];
  const pelvis = part([0.18, 0.1, 0.1], [0, 1], 12);
  const chest = join(pelvis, part([0.2, 0.2, 0.1], [0, 1.3], 22), [0, 1.1], Y);
  join(chest, addShape(new Sphere(0.12), [0, 2.94, -0.7], { mass: 5 }), [0, 1.5], Y);
  for (const side of [-1, 1]) {
    const thigh = join(pelvis, part([0.07, 0.22, 0.07], [0.1 * side, 0.68], 7), [0.1 * side, 0.9], Y);
    join(thigh, part([0.06, 0.22, 0.06], [0.1 * side, 0.23], 4), [0.1 * side, 0.45], Y);
    const arm = join(chest, part([0.15, 0.05, 0.05], [0.35 * side, 1.43], 2), [0.2 * side, 1.43], X);
    join(arm, part([0.15, 0.04, 0.04], [0.65 * side, 1.43], 1.5), [0.5 * side, 1.43], X);
  }
  run(8, () => expect(Math.max(...world.constraints.map(slack))).toBeLessThan(0.03));
  expect(Math.max(...world.constraints.map(slack))).toBeLessThan(0.002);
  for (const { mass, position, velocity } of world.bodies) {
    if (mass > 0) expect(position.y).toBeGreaterThan(0.035);
    expect(velocity.length()).toBeLessThan(0.01);
  }
});

describe('on a track of triangles', () => {
  const heightAt = (x, z) => 0.3 * Math.sin(x / 3) + 0.05 * Math.cos(z);
  const CORNERS = [-1.2, 1.2].flatMap((x) => [-1, 1].map((z) => vec(x, -0.2, z)));
  const track = () => {
    const scene = stage({ friction: 1 });
    const { positions, indices } = grid(80, 120, heightAt);
    scene.addShape(new Trimesh(positions, indices), [0, 0, 0], { mass: 0 });
    return { ...scene, chassis: new Body({ mass: 150, shape: new Box(vec(1.6, 0.2, 0.7)), position: vec(0, 1, 0) }) };
  };
  const expectDrive = ({ run, chassis }) => {
    run(5, () => {
      const { position, quaternion } = chassis;
      expectNear(position.y - heightAt(position.x, position.z), 0.8, 0.4, 'ride height');
      expect(quaternion.vmult(vec(0, 1, 0)).y).toBeGreaterThan(0.9);
    });
    expect(Math.abs(chassis.position.x)).toBeGreaterThan(10);
  };

  test('a RaycastVehicle drives, just as in cannon-es', () => {
    const [ours, stock] = [track(), track()];
    stock.plugin.detach();
    const wheel = {
      radius: 0.4,
      directionLocal: vec(0, -1, 0),
      axleLocal: Z,
      suspensionStiffness: 30,
      suspensionRestLength: 0.3,
    };
    for (const { world, chassis } of [ours, stock]) {
      chassis.inertia.set(30, 150, 130);
      chassis.invInertia.set(1 / 30, 1 / 150, 1 / 130);
      chassis.updateInertiaWorld(true);
      const vehicle = new CANNON.RaycastVehicle({ chassisBody: chassis });
      const tuning = { frictionSlip: 1.4, dampingRelaxation: 2.3, dampingCompression: 4.4 };
      for (const corner of CORNERS) vehicle.addWheel({ ...wheel, ...tuning, chassisConnectionPointLocal: corner });
      vehicle.addToWorld(world);
      for (const index of [2, 3]) vehicle.applyEngineForce(130, index);
    }
    expectDrive(ours);
    stock.run(5);
    expect(ours.chassis.position.distanceTo(stock.chassis.position)).toBeLessThan(0.05);
  });

  test.each([
    ['balls', () => [new Sphere(0.45)]],
    [
      'cylinders',
      () => [new CANNON.Cylinder(0.45, 0.45, 0.3, 16), vec(), new Quaternion().setFromEuler(Math.PI / 2, 0, 0)],
    ],
  ])('a RigidVehicle drives on %s', (_, shape) => {
    const scene = track();
    const vehicle = new CANNON.RigidVehicle({ chassisBody: scene.chassis });
    for (const position of CORNERS)
      vehicle.addWheel({ body: new Body({ mass: 5 }).addShape(...shape()), position, axis: Z });
    vehicle.addToWorld(scene.world);
    for (const index of [0, 1, 2, 3]) vehicle.setWheelForce(35, index);
    expectDrive(scene);
  });
});

test('an SPHSystem spreads over a floor, and stays above it', () => {
  const { world, addShape, ground, run } = stage();
  ground(400);
  const fluid = Object.assign(new CANNON.SPHSystem(), { density: 1, viscosity: 0.03, smoothingRadius: 1 });
  world.subsystems.push(fluid);
  for (let i = 0; i < 27; i++) {
    fluid.add(
      addShape(new CANNON.Particle(), [0.1 * (i % 3), 0.1 + 0.1 * Math.floor(i / 9), 0.1 * (Math.floor(i / 3) % 3)], {
        mass: 0.01,
      }),
    );
  }
  run(2);
  const { particles } = fluid;
  for (const { position } of particles) expect(position.y).toBeGreaterThan(0);
  expect(Math.max(...particles.map(({ position }) => position.length()))).toBeGreaterThan(1);
});
