import { init, mesh, overlap, sheet } from 'impinge';
import { describe, expect, test } from 'vitest';
import { fitInBall } from '../../scenes/shapes.js';
import { expectNear } from '../support/matchers.js';
import { hasModels, needingModels, readModel } from '../support/models.js';
import { seeded } from '../support/random.js';
import { cube, lowestPoint, placed, stage } from '../support/stage.js';

await init();

const CLEAN = ['spot', 'scorpion', 'torus', 'idler_riser', 'keyring'];
const DIRTY = ['keyring', 'torch_lit', 'hand', 'barrel', 'chest'];
const prop = (name, size = 1.3) => fitInBall(mesh(readModel(name)), size);
const fastest = (bodies) => Math.max(...bodies.map(({ velocity }) => velocity.length()));

/** Runs until every body has been slower than 1 cm/s for half a second. */
function settle({ run }, bodies, mostSeconds) {
  for (let time = 0, still = 0; time < mostSeconds; time += 0.5) {
    run(0.5, () => (still = fastest(bodies) < 0.01 ? still + 1 : 0));
    if (still >= 30) return;
  }
  expect.unreachable(`A body still moves at ${fastest(bodies)} m/s after ${mostSeconds} s.`);
}

describe.skipIf(!hasModels)(needingModels('real models'), () => {
  test.each(CLEAN)('%s comes to rest on a box from any pose', (name) => {
    const random = seeded(name.length);
    for (const size of [0.3, 1.3, 4]) {
      const scene = stage();
      scene.ground(100);
      const body = scene.add(prop(name, size), [0, size + 0.5, 0], { quaternion: random.quaternion() });
      settle(scene, [body], 30);
      expectNear(lowestPoint(body), 0, 0.002, 'lowest point');
    }
  });

  test.each([1, 2])('they come to rest on each other (seed %d)', (seed) => {
    const random = seeded(seed);
    const scene = stage();
    scene.fix(
      cube(2)
        .scale([1, 8, 1])
        .subtract(cube(1.6).scale([1, 10, 1]).translate([0, 8, 0])),
    );
    const bodies = CLEAN.map((name, i) =>
      scene.add(prop(name), [0, 1 + 1.4 * i, 0], { quaternion: random.quaternion() }),
    );
    settle(scene, bodies, 20);
    const { contacts } = scene.plugin;
    for (const [i, body] of bodies.entries()) {
      expect(lowestPoint(body)).toBeGreaterThan(-0.002);
      expect(contacts.some(({ bodyA, bodyB, force }) => force > 0 && (bodyA === body || bodyB === body))).toBe(true);
      for (const other of bodies.slice(0, i)) {
        const { volume, gradient } = overlap(placed(body), placed(other));
        expect(volume, 'mean depth times area').toBeLessThanOrEqual(0.002 * Math.hypot(...Object.values(gradient)));
      }
    }
  });

  test.each(['mountain', 'stairs', 'track_corner'])('dirty props pile up on %s, and settle', (name) => {
    const random = seeded(7);
    const scene = stage();
    const model = sheet(readModel(name));
    const { min, max } = model.bounds();
    const level = model
      .translate([-(min.x + max.x) / 2, -min.y, -(min.z + max.z) / 2])
      .scale(8 / Math.max(max.x - min.x, max.z - min.z));
    const top = level.bounds().max.y;
    const support = scene.fix(level);
    // The pen catches what rolls off.
    scene.fix(
      cube(10)
        .scale([1, 4, 1])
        .subtract(cube(9).scale([1, 4, 1]).translate([0, 17.99, 0])),
    );
    const props = DIRTY.map((name) => prop(name, 1));
    const bodies = [];
    while (bodies.length < 2 * props.length) {
      const [x, , z] = random.point(2);
      if (!level.raycast([x, top + 1, z], [0, -1, 0])) continue;
      const position = [x, top + 0.6 + 1.05 * bodies.length, z];
      bodies.push(
        scene.add(props[bodies.length % props.length], position, {
          quaternion: random.quaternion(),
          angularDamping: 0.1,
        }),
      );
    }
    const before = bodies.map(({ position }) => position.clone());
    let landings = 0;
    support.addEventListener('collide', () => landings++);
    scene.world.addEventListener('postStep', () =>
      bodies.forEach(({ position }, i) => {
        const path = position.vsub(before[i]);
        if (!path.isZero()) expect(level.raycast(before[i], path, { maxDistance: path.length() })).toBeNull();
        before[i].copy(position);
      }),
    );
    settle(scene, bodies, 40);
    expect(landings).toBeGreaterThanOrEqual(bodies.length);
  });
});
