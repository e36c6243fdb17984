import type { SolidShape } from 'impinge/cannon';
import { buildWorld } from '../../scenes/build-world.js';
import type { Scene } from '../../scenes/scene.js';
import { RAY_LENGTH } from '../../scenes/wall.js';
import type { EngineWorld } from './engine.js';

/** Ours, at its default options. */
export function simulate(scene: Scene): EngineWorld {
  const { plugin, bodies, step, states } = buildWorld(scene);
  const options = { maxDistance: RAY_LENGTH };
  return {
    step,
    states,
    carve: (tool) => plugin.carve(bodies[0], tool),
    carved: () => (bodies[0].shapes[0] as SolidShape).solid,
    raycast: ({ origin, direction }) => plugin.navigator.raycast(origin, direction, options)?.distance ?? Infinity,
    safety: (point) => plugin.navigator.safety(point),
  };
}
