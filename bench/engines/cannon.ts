import { Body, Box, Cylinder, Plane, Quaternion, RaycastResult, type Shape, Sphere, Trimesh, Vec3 } from 'cannon-es';
import { addBody, cannonSimulation, emptyWorld } from '../../scenes/cannon-world.js';
import type { Scene, SceneShape } from '../../scenes/scene.js';
import { solidOf, trianglesOf } from '../../scenes/shapes.js';
import { RAY_LENGTH } from '../../scenes/wall.js';
import type { EngineWorld } from './engine.js';

/** Stock cannon-es, at its defaults. */
export function simulate(scene: Scene): EngineWorld {
  const world = emptyWorld(scene);
  const bodies = scene.bodies.map((description) => {
    const { shape, density, position, quaternion } = description;
    const body = new Body({ mass: density === 'static' ? 0 : density * solidOf(shape).volume() });
    // cannon's plane faces +z.
    const turn = shape.kind === 'plane' ? new Quaternion().setFromEuler(-Math.PI / 2, 0, 0) : undefined;
    // Before the body is turned, because cannon takes its inertia from the bounding box of the moment.
    body.addShape(stockShape(shape), undefined, turn);
    body.position.set(...position);
    if (quaternion) body.quaternion.set(...quaternion);
    body.aabbNeedsUpdate = true;
    return addBody(world, body, description);
  });
  const [from, to, hit] = [new Vec3(), new Vec3(), new RaycastResult()];
  return {
    ...cannonSimulation(world, bodies),
    raycast({ origin, direction }) {
      from.set(...origin).addScaledVector(RAY_LENGTH, to.set(...direction), to);
      return world.raycastClosest(from, to, {}, hit) ? hit.distance : Infinity;
    },
  };
}

function stockShape(shape: SceneShape): Shape {
  if (shape.kind === 'box') return new Box(new Vec3(...shape.size).scale(0.5));
  if (shape.kind === 'ball') return new Sphere(shape.radius);
  if (shape.kind === 'cylinder') return new Cylinder(shape.radius, shape.radius, shape.height);
  if (shape.kind === 'plane') return new Plane();
  const { positions, indices } = trianglesOf(shape);
  return new Trimesh(Array.from(positions), Array.from(indices));
}
