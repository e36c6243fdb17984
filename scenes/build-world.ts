import { type Body, World } from 'cannon-es';
import { box, halfSpace, mesh, type Solid, sphere } from 'impinge';
import { attach, createBody } from 'impinge/cannon';
import { GRAVITY, type Scene, type SceneBody, type SceneShape } from './scene.js';

export interface BuiltWorld {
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
  return { world, plugin, bodies };
}

export function emptyWorld({ friction }: Scene): World {
  const world = new World();
  world.gravity.set(0, -GRAVITY, 0);
  world.defaultContactMaterial.friction = friction;
  return world;
}

/** Sets the body moving as the scene says, without cannon's default damping, and adds it. */
export function addBody(world: World, body: Body, { velocity, angularVelocity }: SceneBody): Body {
  body.linearDamping = body.angularDamping = 0;
  if (velocity) body.velocity.set(...velocity);
  if (angularVelocity) body.angularVelocity.set(...angularVelocity);
  world.addBody(body);
  return body;
}

/** One result for each body, made once for each distinct shape. */
export function perShape<Result>({ bodies }: Scene, make: (shape: SceneShape) => Result): Result[] {
  const made = new Map([...new Set(bodies.map(({ shape }) => shape))].map((shape) => [shape, make(shape)]));
  return bodies.map(({ shape }) => made.get(shape)!);
}

export function solidOf(shape: SceneShape): Solid {
  switch (shape.kind) {
    case 'box':
      return box({ size: shape.size });
    case 'ball':
      return sphere({ radius: shape.radius });
    case 'plane':
      return halfSpace({ normal: [0, 1, 0], offset: 0 });
    case 'mesh':
      return mesh({ positions: shape.positions, indices: shape.indices });
    case 'solid':
      return shape.solid;
  }
}
