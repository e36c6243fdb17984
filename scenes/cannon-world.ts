import { type Body, World } from 'cannon-es';
import { GRAVITY, type Scene, type SceneBody, TIME_STEP } from './scene.js';
import type { Simulation } from './trial.js';

/** A cannon-es world with the scene's settings and none of its bodies. */
export function emptyWorld({ friction, bodies }: Scene): World {
  const world = new World({ allowSleep: bodies.some(({ asleep }) => asleep) });
  world.gravity.set(0, -GRAVITY, 0);
  world.defaultContactMaterial.friction = friction;
  return world;
}

/** Sets the body moving as the scene says, without cannon's default damping, and adds it. */
export function addBody(world: World, body: Body, { velocity, angularVelocity, asleep = false }: SceneBody): Body {
  body.linearDamping = body.angularDamping = 0;
  if (velocity) body.velocity.set(...velocity);
  if (angularVelocity) body.angularVelocity.set(...angularVelocity);
  body.allowSleep = asleep;
  if (asleep) body.sleep();
  world.addBody(body);
  return body;
}

export function cannonSimulation(world: World, bodies: Body[]): Simulation {
  return {
    step: () => world.step(TIME_STEP),
    states: () =>
      bodies.map((body) => ({
        position: body.pointToWorldFrame(body.shapeOffsets[0]).toArray(),
        quaternion: body.quaternion.toArray(),
        velocity: body.velocity.toArray(),
      })),
  };
}
