import * as CANNON from 'cannon-es';
import { box, capsule, cone, convex, cylinder, disc, mesh, sheet, sphere, torus } from 'impinge';
import { seeded } from '../support/random.js';
import { boxTriangles, cube, GRAVITY, stage } from '../support/stage.js';

const SECONDS = 3;
/** The room holds a grid of this many cells to a side, with a body in some of them. */
const CELLS = 3;
/**
 * The bodies' energy must never pass its first value by more than this share of it. Nor must its mean over this many steps
 * pass an earlier one, with what the contacts held then. A single step may, since it can end in mid-blow.
 */
const ENERGY_SLACK = 0.01;
const STEPS_IN_MEAN = 30;

/** Each makes a solid that fits in a ball of radius 1. */
const SOLIDS = [
  () => sphere({ radius: 1 }),
  () => cube(1.1),
  ({ between }) => box({ size: [between(0.05, 1.1), between(0.05, 1.1), between(0.5, 1.1)] }),
  ({ between }) => cylinder({ radius: between(0.1, 0.7), height: between(0.2, 1.4), segments: 16 }),
  ({ between }) => disc({ radius: 0.9, thickness: between(0.03, 0.2), segments: 16 }),
  ({ between }) => capsule({ radius: between(0.1, 0.6), height: 2, segments: 16 }),
  ({ between }) => cone({ radiusBottom: 0.6, radiusTop: between(0, 0.4), height: 1, segments: 16 }),
  ({ between }) => torus({ radius: 0.7, tubeRadius: between(0.08, 0.3), segments: 16 }),
  ({ direction }) => convex({ points: Array.from({ length: 12 }, direction) }),
  () => mesh(boxTriangles([1.1, 0.6, 0.9], 2)),
  () => cube(1.1).subtract(cube(0.9).translate([0, 0.3, 0])),
  () => box({ size: [1.6, 0.2, 0.2] }).union(box({ size: [0.2, 1.6, 0.2] }), sphere({ radius: 0.3, segments: 8 })),
];

/** Each closes in a cube of the given side about the origin. */
const ROOMS = [
  ({ fix }, side) => fix(sheet(boxTriangles([side, side, side], 2))),
  ({ fix }, side) => fix(cube(1.02 * side).subtract(cube(side))),
  ({ fix }, side) =>
    eachWall((normal) =>
      fix(
        box({ size: normal.map((part) => side * (part ? 0.02 : 1.1)) }),
        normal.map((part) => 0.51 * side * part),
      ),
    ),
  ({ addShape }, side) =>
    eachWall((normal) => {
      const quaternion = new CANNON.Quaternion().setFromVectors(new CANNON.Vec3(0, 0, 1), new CANNON.Vec3(...normal));
      addShape(
        new CANNON.Plane(),
        normal.map((part) => -0.5 * side * part),
        { mass: 0, quaternion },
      );
    }),
];

function eachWall(visit) {
  for (let wall = 0; wall < 6; wall++) visit([0, 1, 2].map((axis) => (axis === wall >> 1 ? 1 - 2 * (wall & 1) : 0)));
}

/** A closed room with bodies of mixed shapes, sizes, densities and speeds that start clear of each other. */
export function soakScene(seed) {
  const random = seeded(seed);
  const pick = (list) => list[Math.floor(random.next() * list.length)];
  const spread = (low, high) => low * (high / low) ** random.next();
  const scene = stage({
    gravity: pick([0, GRAVITY, GRAVITY]),
    friction: pick([0, 0.3, 1]),
    restitution: pick([0, 0, 0.5, 0.9]),
  });
  const cell = spread(0.3, 10);
  const side = CELLS * cell;
  const topSpeed = spread(1, 60);
  pick(ROOMS)(scene, side);
  const bodies = [];
  for (let index = 0; index < CELLS ** 3; index++) {
    if (random.next() < 0.55) continue;
    const radius = cell * spread(0.08, 0.45);
    const position = [index, index / CELLS, index / CELLS ** 2].map((count) => (Math.floor(count % CELLS) - 1) * cell);
    const motion = { velocity: random.point(topSpeed), angularVelocity: random.point(Math.min(topSpeed / radius, 20)) };
    const options = { density: spread(300, 3000), quaternion: random.quaternion(), ...motion };
    bodies.push(scene.add(pick(SOLIDS)(random).scale(radius), position, options));
  }
  return { ...scene, bodies, side };
}

/** Runs one such scene, and says what went wrong in it, if anything. */
export function soak(seed) {
  const { world, plugin, run, bodies, side } = soakScene(seed);
  const tensors = bodies.map(({ shapes: [{ solid }], mass }) => solid.massProperties(mass / solid.volume()).inertia);
  const energyOf = ({ mass, position, quaternion, velocity, angularVelocity }, index) => {
    const spin = quaternion.conjugate().vmult(angularVelocity).toArray();
    const turning = tensors[index].reduce((sum, entry, at) => sum + entry * spin[at % 3] * spin[Math.floor(at / 3)], 0);
    return turning / 2 + mass * (velocity.lengthSquared() / 2 - world.gravity.y * (position.y + side / 2));
  };
  const energy = () => bodies.reduce((sum, body, index) => sum + energyOf(body, index), 0);
  const first = energy();
  let [least, mean, stored] = [first, 0, 0];
  try {
    run(SECONDS, (step) => {
      const lost = bodies.findIndex(({ position }) => !position.toArray().every((part) => Math.abs(part) < side / 2));
      if (lost >= 0) throw new Error(`body ${lost} is at ${bodies[lost].position} after step ${step}`);
      const now = energy();
      if (!(now <= (1 + ENERGY_SLACK) * first))
        throw new Error(`the energy is ${now / first} of the first in step ${step}`);
      mean += now / STEPS_IN_MEAN;
      stored += plugin.contactEnergy / STEPS_IN_MEAN;
      if ((step + 1) % STEPS_IN_MEAN > 0) return;
      if (mean > least + ENERGY_SLACK * first)
        throw new Error(`the mean energy has grown by ${(mean - least) / first} by step ${step}`);
      [least, mean, stored] = [Math.min(least, mean + stored), 0, 0];
    });
  } catch (error) {
    return error.message;
  }
}
