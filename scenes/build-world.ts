import type { Body, World } from 'cannon-es';
import { attach, createBody } from 'impinge/cannon';
import { addBody, cannonSimulation, emptyWorld } from './cannon-world.js';
import type { Scene } from './scene.js';
import { perShape, solidOf } from './shapes.js';
import type { Simulation } from './trial.js';

export interface BuiltWorld extends Simulation {
  world: World;
  plugin: ReturnType<typeof attach>;
  /** In the scene's order. */
  bodies: Body[];
}

/** A cannon-es world that holds the scene, with the plugin attached. Call `init()` first. */
export function buildWorld(scene: Scene, options?: Parameters<typeof attach>[1]): BuiltWorld {
  const world = emptyWorld(scene);
  const plugin = attach(world, options);
  const solids = perShape(scene, solidOf);
  const bodies = scene.bodies.map((body, index) => {
    const { density, position, quaternion } = body;
    const weight = density === 'static' ? { mass: 0 } : { density };
    return addBody(world, createBody(solids[index], { ...weight, position, quaternion }), body);
  });
  return { world, plugin, bodies, ...cannonSimulation(world, bodies) };
}
