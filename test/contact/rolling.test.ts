import { Cylinder, Quaternion } from 'cannon-es';
import { box, capsule, cone, cylinder, disc, halfSpace, init, sheet, sphere, torus } from 'impinge';
import { describe, expect, test } from 'vitest';
import { expectNear, expectRest } from '../support/matchers.js';
import { GRAVITY, grid, stage, turned } from '../support/stage.js';

await init();

/** Lays the y axis along z, so that a body rolls along x. */
const ON_ITS_SIDE = turned([1, 0, 0], 90);

const WHEELS = [
  ['ball', sphere({ radius: 0.5 }), 0.5],
  ['cylinder', cylinder({ radius: 0.5, height: 0.8 }), 0.5],
  ['coarse cylinder', cylinder({ radius: 0.5, height: 0.8, segments: 8 }), 0.5],
  ['large cylinder', cylinder({ radius: 3, height: 2 }), 3],
  ['tube', cylinder({ radius: 0.5, innerRadius: 0.4, height: 0.8 }), 0.5],
  ['disc', disc({ radius: 0.3, thickness: 0.05 }), 0.3],
  ['capsule', capsule({ radius: 0.3, height: 1.5 }), 0.3],
  ['torus', torus({ radius: 0.4, tubeRadius: 0.1 }), 0.5],
  ['sliced ball', sphere({ radius: 0.5, yMin: -0.3, yMax: 0.3 }), 0.5],
];

const FLOORS = [
  ['a box', ({ ground }) => ground()],
  ['a half-space', ({ fix }) => fix(halfSpace({ normal: [0, 1, 0], offset: 0 }))],
  ['a sheet', ({ fix }) => fix(sheet(grid(40, 30)))],
  ['flush boxes', ({ fix }) => Array.from({ length: 16 }, (_, i) => fix(box({ size: [1, 1, 6] }), [i - 2.2, -0.5, 0]))],
];

describe.each(WHEELS)('a %s', (_, solid, radius) => {
  test.each(FLOORS)('rolls over %s level, straight and at a steady speed', (_, addFloor) => {
    for (const speed of [0.03, 1, 6]) {
      const scene = stage();
      addFloor(scene);
      const motion = { velocity: [speed, 0, 0], angularVelocity: [0, 0, -speed / radius] };
      const wheel = scene.add(solid, [0, radius, 0], { quaternion: ON_ITS_SIDE, ...motion });
      scene.run(2, () => {
        expectNear(wheel.position.y, radius, 0.0005, `height at ${speed} m/s`);
        expectNear(wheel.velocity.y, 0, 0.01, `vertical speed at ${speed} m/s`);
      });
      expectNear(wheel.velocity.x / speed, 1, 0.005, `share left of ${speed} m/s`);
      expectNear(wheel.position.z, 0, 0.002);
    }
  });

  test('rolls down a slope of 1° as its inertia says', () => {
    const { world, add, ground, run } = stage();
    const angle = Math.PI / 180;
    world.gravity.set(GRAVITY * Math.sin(angle), -GRAVITY * Math.cos(angle), 0);
    ground();
    const wheel = add(solid, [0, radius, 0], { quaternion: ON_ITS_SIDE });
    const { mass, inertia } = solid.massProperties(1);
    run(3);
    expectNear((wheel.velocity.x / 3 / world.gravity.x) * (1 + inertia[4] / mass / radius ** 2), 1, 0.01);
  });
});

test('a stock Cylinder rolls as a round one', () => {
  const { addShape, ground, run } = stage();
  ground();
  const wheel = addShape(new Cylinder(0.5, 0.5, 1), [0, 0.5, 0], { quaternion: new Quaternion(...ON_ITS_SIDE) });
  wheel.velocity.x = 3;
  run(2);
  expectNear(wheel.velocity.x, 2, 0.01);
  expectNear(wheel.position.y, 0.5, 0.0005);
});

test('a cone rolls in a circle about its tip', () => {
  const { add, ground, run } = stage({ friction: 1 });
  ground();
  const lean = (Math.atan(0.4) * 180) / Math.PI;
  const solid = cone({ radiusBottom: 0.4, radiusTop: 0, height: 1 }).translate([0, -0.5, 0]);
  const body = add(solid, [0, 0, 0], { quaternion: turned([0, 0, 1], 90 + lean) });
  body.angularVelocity.set(2, 0, 0);
  body.angularVelocity.cross(body.position, body.velocity);
  const [height, distance] = [body.position.y, body.position.length()];
  run(3, () => expectNear(body.position.y, height, 0.0005));
  expectNear(body.position.length(), distance, 0.01);
  expect(body.angularVelocity.length()).toBeGreaterThan(1.8);
});

test.each([
  ['cylinder', cylinder({ radius: 1.5, height: 4, segments: 12 })],
  ['capsule', capsule({ radius: 1.5, height: 6 })],
])('a %s rests on two rails, and on two of its kind, at the true height', (_, log) => {
  for (const [support, more, height] of [
    [box({ size: [0.2, 0.2, 6] }), {}, 0.1 + Math.sqrt(1.5 ** 2 - 0.9 ** 2)],
    [log, { quaternion: ON_ITS_SIDE }, Math.sqrt(8)],
  ]) {
    const { add, fix, run } = stage({ friction: 0 });
    for (const x of [-1, 1]) fix(support, [x, 0, 0], more);
    const body = add(log, [0, height + 0.01, 0], { quaternion: ON_ITS_SIDE });
    run(2);
    expectRest(body, height);
  }
});

test('a cylinder rolls along two rails that cross its axis', () => {
  const { add, fix, run } = stage();
  const rail = box({ size: [20, 0.2, 0.2] }).rotate([1, 0, 0], Math.PI / 4);
  for (const z of [-0.4, 0.4]) fix(rail, [0, -0.1 * Math.SQRT2, z]);
  const motion = { velocity: [2, 0, 0], angularVelocity: [0, 0, -4] };
  const wheel = add(cylinder({ radius: 0.5, height: 1.2 }), [0, 0.5, 0], { quaternion: ON_ITS_SIDE, ...motion });
  run(3, () => expectNear(wheel.position.y, 0.5, 0.0005));
  expectNear(wheel.velocity.x, 2, 0.01);
});

test.each([
  ['cylinders', cylinder({ radius: 0.4, height: 1 }), 1],
  ['tubes', cylinder({ radius: 0.5, innerRadius: 0.3, height: 0.5 }), 0.5],
  ['tori', torus({ radius: 0.5, tubeRadius: 0.15 }), 0.3],
])('four %s stand stacked, in line or not', (_, solid, height) => {
  for (const offset of solid.inside([0, 0, 0]) === 'inside' ? [0, 0.08] : [0]) {
    const { add, ground, run } = stage();
    ground();
    const stack = [0, 1, 2, 3].map((level) => add(solid, [offset * (level % 2), (level + 0.5) * height, 0]));
    run(4);
    expectRest(stack[3], 3.5 * height);
    expectNear(Math.hypot(stack[3].position.x - offset, stack[3].position.z), 0, 0.002);
  }
});
