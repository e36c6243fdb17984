// Scenes that spectral forces alone must pass, on the CPU and on the GPU.
import { mesh } from 'impinge';
import { atUnitSize, bowlShapes } from '../../bench/spectral-suite.js';
import { bowl } from '../../scenes/bowl.js';
import { buildWorld } from '../../scenes/build-world.js';
import { modelPile, slope, tower } from '../../scenes/index.js';
import { scatteredRotation } from '../../scenes/scatter.js';
import { type BodyState, cubeShape, fixed, free, ground, TIME_STEP } from '../../scenes/scene.js';
import { solidOf } from '../../scenes/shapes.js';
import { countOf, type Figure, meanSpeed, type Trial } from '../../scenes/trial.js';
import { worstOverlap } from '../../scenes/worst-overlap.js';

const percent = (share, below) => ({ value: 100 * Math.abs(share), unit: '%', below });
const shapeOf = (solid) => ({ kind: 'solid', solid }) as const;
const within = (figures, limits) =>
  Object.fromEntries(
    Object.entries<Figure>(figures).map(([name, figure]) => [name, { ...figure, below: limits[name] ?? figure.below }]),
  );
const withLimits = (trial, limits): Trial => ({
  ...trial,
  judge: async (...states) => within(await trial.judge(...states), limits),
});

/** Each shape, of size 1, tumbles onto a box and onto a plane. Its lowest point must end on the ground. */
function tumble(shapes, floor, seed): Trial {
  const dropped = shapes.map((shape, index) =>
    free(shape, [4 * index, 1.8, 0], { quaternion: scatteredRotation(index, seed), angularVelocity: [3, 1, -2] }),
  );
  return {
    bodies: [floor, ...dropped],
    friction: 0.5,
    steps: 300,
    judge([, ...states]) {
      const lowest = states.map(({ position, quaternion }, index) => {
        const { positions } = solidOf(shapes[index]).rotate(quaternion).translate(position).toMesh();
        return Array.from(positions).reduce(
          (least, part, at) => (at % 3 === 1 ? Math.min(least, part) : least),
          Infinity,
        );
      });
      return { heightError: percent(Math.max(...lowest.map(Math.abs)), 2), speed: meanSpeed(states, 0.01) };
    },
  };
}

/** Two bodies of unlike mass meet. Gravity acts on both alike, so only the level motion is judged. */
function headOn(shape): Trial {
  return {
    bodies: [
      free(shape, [-1, 0, 0], { velocity: [2, 0, 0] }),
      free(shape, [1, 0.1, 0], { velocity: [-1, 0, 0], density: 2000, quaternion: scatteredRotation(0) }),
    ],
    friction: 0.5,
    steps: 60,
    judge: ([light, heavy]) => ({
      momentum: {
        value: Math.hypot(...[0, 2].map((axis) => light.velocity[axis] + 2 * heavy.velocity[axis])),
        below: 1e-9,
      },
      speedKept: { value: light.velocity[0] / 2, below: 0.6 },
    }),
  };
}

function fullBowl(seed): Trial {
  const scene = bowl({ count: 12, seed });
  return {
    ...scene,
    steps: 420,
    judge: async (last) => ({
      escaped: countOf(last.slice(2), ({ position: [x, y, z] }) => !(Math.hypot(x, y - 3, z) < 2.68)),
      meanSpeed: meanSpeed(last.slice(2), 0.02),
      worstOverlap: percent(await worstOverlap(scene.bodies.slice(1), last.slice(1)), 2),
    }),
  };
}

/** `models` are public meshes, and may be none. */
export const TRIALS = {
  onBox: (models, seed = 0) =>
    tumble([cubeShape(), ...models.slice(0, 1).map((model) => shapeOf(atUnitSize(mesh(model))))], ground(40), seed),
  onPlane: (models, seed = 1) =>
    tumble(
      [cubeShape(), ...models.slice(0, 1).map((model) => shapeOf(atUnitSize(mesh(model))))],
      fixed({ kind: 'plane' }),
      seed,
    ),
  stack: () => withLimits(tower({ count: 5 }), { drift: 20, sag: 20 }),
  slope: () => slope({ steps: 90 }),
  headOn: () => headOn(shapeOf(bowlShapes(2)[1])),
  bin: (models, seed = 0) =>
    withLimits(
      modelPile([...models, ...bowlShapes(7).map((solid) => solid.toMesh())], { count: 30, steps: 420, seed }),
      {
        meanSpeed: 0.02,
        worstOverlap: 2,
      },
    ),
  bowl: (_, seed = 0) => fullBowl(seed),
};

/** Plays a trial with `advance(built)` as its step. Its figures count the contacts that another measure made. */
export async function playWith(trial: Trial, measure, advance = ({ world }): unknown => world.step(TIME_STEP)) {
  const built = buildWorld(trial, { measure });
  const trace: BodyState[][] = [];
  const made = { spectral: 0, exact: 0 };
  for (let step = 0; step < trial.steps; step++) {
    await advance(built);
    for (const contact of built.plugin.contacts) made[contact.measure]++;
    if (trial.isTraced) trace.push(built.states());
  }
  return {
    ...(await trial.judge(built.states(), trace)),
    exactContacts: { value: made.exact, below: 1 },
    withoutContact: { value: Number(made.spectral === 0), below: 1 },
  };
}
