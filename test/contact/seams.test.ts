import { box, capsule, cylinder, init, mesh, sheet, sphere } from 'impinge';
import { describe, expect, test } from 'vitest';
import { expectNear } from '../support/matchers.js';
import { boxTriangles, cube, grid, stage, turned } from '../support/stage.js';

await init();

/** Each has a seam at x = 0.52, and another every metre. */
const FLOORS = [
  ['flush boxes', box({ size: [1, 1, 6] }).translate([0, -0.5, 0])],
  ['flush meshes', mesh(boxTriangles([1, 1, 6], 2)).translate([0, -0.5, 0])],
  ['flush shells', sheet(boxTriangles([1, 1, 6])).translate([0, -0.5, 0])],
  ['flush sheets', sheet(grid(2, 1)).scale([1, 1, 6])],
];

const SLIDERS = [
  ['box', cube(), {}],
  ['turned box', cube(), { quaternion: turned([0, 1, 0], 30) }],
  ['mesh', mesh(boxTriangles([1, 1, 1])), {}],
  ['cylinder', cylinder({ radius: 0.5, height: 1 }), {}],
  ['capsule', capsule({ radius: 0.4, height: 1 }), { fixedRotation: true }],
  ['ball', sphere({ radius: 0.5 }), {}],
];

describe.each(FLOORS)('over %s', (_, tile) => {
  test.each(SLIDERS)('a %s lands without tripping, wherever it does', (_, solid) => {
    for (let offset = 0; offset < 1; offset += 1 / 12) {
      const { add, fix, run } = stage({ friction: 0 });
      for (let i = -1; i < 5; i++) fix(tile, [i, 0, 0]);
      const body = add(solid, [offset, 0.7, 0], { velocity: [5, -4, 0], fixedRotation: true });
      run(0.4);
      expectNear(body.velocity.x, 5, 0.02, `speed from ${offset}`);
    }
  });

  test.each(SLIDERS)('a %s slides without tripping, however fast', (_, solid, more) => {
    for (const speed of [0.013, 0.11, 0.9, 5, 31]) {
      const { add, fix, run } = stage({ friction: 0 });
      for (let i = -1; i < 2 * speed + 2; i++) fix(tile, [i + 0.02, 0, 0]);
      const body = add(solid, [0, 0.5, 0.3], { velocity: [speed, 0, 0], ...more });
      run(2, () => expectNear(body.velocity.y, 0, 0.01, `vertical speed at ${speed} m/s`));
      expectNear(body.velocity.x, speed, 0.002, 'speed');
    }
  });
});

describe.each([
  ['ball', sphere({ radius: 0.1 })],
  ['box', cube(0.2)],
  ['mesh', mesh(boxTriangles([0.2, 0.2, 0.2]))],
  ['cylinder', cylinder({ radius: 0.1, height: 0.2 })],
])('a fast %s', (_, solid) => {
  const OBSTACLES = [
    cube(),
    mesh(boxTriangles([1, 1, 1])),
    sphere({ radius: 0.5 }),
    cylinder({ radius: 0.5, height: 1 }),
  ];

  test('that passes close by is not touched', () => {
    for (const obstacle of OBSTACLES) {
      for (const speed of [7, 50, 300]) {
        const { add, fix, run } = stage({ gravity: 0 });
        fix(obstacle);
        const body = add(solid, [-2.3, 0, 0.605], { velocity: [speed, 0, 0] });
        body.addEventListener('collide', () => expect.unreachable('It was said to collide.'));
        run(0.6);
        expect(body.velocity.toArray()).toEqual([speed, 0, 0]);
      }
    }
  });

  test('that spins does not pass through a sheet or a thin plate', () => {
    for (const wall of [sheet(grid(3, 40)), box({ size: [40, 0.005, 40] })]) {
      for (const speed of [10, 80, 400]) {
        const { add, fix, run } = stage({ gravity: 0 });
        fix(wall);
        const motion = { velocity: [1, -speed, 2], angularVelocity: [60, 10, -35] };
        const body = add(solid, [0, 1.7, 0], { quaternion: turned([1, 2, 3], speed), ...motion });
        run(0.5, () => expect(body.position.y).toBeGreaterThan(0.05));
      }
    }
  });
});

test('a spinning rod does not cut through a post', () => {
  const { add, fix, run } = stage({ gravity: 0 });
  fix(box({ size: [0.05, 2, 0.05] }), [0, 0, -0.8]);
  const rod = add(box({ size: [2, 0.04, 0.04] }), [0, 0, 0], { angularVelocity: [0, 100, 0], linearFactor: [0, 0, 0] });
  run(0.5, () => expect(2 * Math.atan2(rod.quaternion.y, rod.quaternion.w)).toBeLessThan(Math.PI / 2));
  expect(rod.angularVelocity.y).toBeLessThan(0.01);
});

test('a box that is pressed against a wall of flush boxes slides along it', () => {
  const { add, fix, ground, run } = stage({ friction: 0 });
  ground();
  for (let i = 0; i < 12; i++) fix(cube(), [i, 0.5, 1]);
  const body = add(cube(), [0.3, 0.5, 0], { fixedRotation: true });
  run(2, () => body.velocity.set(5, 0, 5));
  expectNear(body.position.x, 0.3 + (119 * 5) / 60, 0.01);
});
