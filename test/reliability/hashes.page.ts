import { init } from 'impinge';
import { buildWorld } from '../../scenes/build-world.js';
import * as scenes from '../../scenes/index.js';

const OPTIONS = {
  pile: { count: 150, steps: 150 },
  pyramid: { rows: 8, steps: 60 },
  tower: { steps: 60 },
  heavy: { steps: 60 },
  rings: { count: 24, steps: 120 },
  chain: { steps: 90 },
  peg: {},
  cup: {},
  seams: {},
  slope: {},
  bullet: {},
  level: { cells: 24, count: 30, steps: 120 },
};

/** Scenes are laid out with `Math.sin`, whose last digit differs between engines. The inputs must not. */
function rounded(scene) {
  const round = (numbers) => numbers && Array.from(numbers, (number) => Math.round(number * 2 ** 30) / 2 ** 30 + 0);
  for (const shape of new Set(scene.bodies.map(({ shape }) => shape))) shape.positions &&= round(shape.positions);
  for (const body of scene.bodies)
    for (const key of ['position', 'quaternion', 'velocity']) body[key] &&= round(body[key]);
  return scene;
}

/** For each scene, a hash of every bit of its bodies' last poses and velocities. */
export async function stateHashes() {
  await init();
  return Object.entries(OPTIONS).map(([name, options]) => {
    const scene = rounded(scenes[name](options));
    const { step, bodies } = buildWorld(scene);
    for (let i = 0; i < scene.steps; i++) step();
    const parts = bodies.flatMap((body) => [body.position, body.quaternion, body.velocity, body.angularVelocity]);
    const bytes = new Uint8Array(Float64Array.from(parts.flatMap((part) => part.toArray())).buffer);
    // FNV-1a.
    const hash = bytes.reduce((sum, byte) => Math.imul(sum ^ byte, 0x01000193), 0x811c9dc5);
    return `${name} ${(hash >>> 0).toString(16).padStart(8, '0')}`;
  });
}
