import RAPIER from '@dimforge/rapier3d-simd-compat';
import { GRAVITY, type Scene, type SceneShape, TIME_STEP } from '../../scenes/scene.js';
import { trianglesOf } from '../../scenes/shapes.js';
import { RAY_LENGTH } from '../../scenes/wall.js';
import type { EngineWorld } from './engine.js';

await RAPIER.init();

/** Rapier's SIMD build at its defaults, with its best setting for triangle meshes. */
export function simulate(scene: Scene): EngineWorld {
  const world = new RAPIER.World({ x: 0, y: -GRAVITY, z: 0 });
  const bodies = scene.bodies.map(
    ({ shape, density, position, quaternion, velocity, angularVelocity, asleep = false }) => {
      const body = world.createRigidBody(
        (density === 'static' ? RAPIER.RigidBodyDesc.fixed() : RAPIER.RigidBodyDesc.dynamic())
          .setTranslation(...position)
          .setRotation(new RAPIER.Quaternion(...(quaternion ?? [0, 0, 0, 1])))
          .setLinvel(...(velocity ?? [0, 0, 0]))
          .setAngvel(new RAPIER.Vector3(...(angularVelocity ?? [0, 0, 0])))
          .setCanSleep(asleep)
          .setSleeping(asleep),
      );
      const collider = colliderOf(shape).setFriction(scene.friction);
      world.createCollider(density === 'static' ? collider : collider.setDensity(density), body);
      return body;
    },
  );
  const sleepers = bodies.filter((_, index) => scene.bodies[index].asleep);
  if (sleepers.length > 0) {
    // A new contact wakes its bodies, so they find theirs in a step of next to no time, and are put to sleep again.
    world.timestep = 1e-9;
    world.step();
    for (const body of sleepers) body.sleep();
  }
  world.timestep = TIME_STEP;
  const query = new RAPIER.Ray({ x: 0, y: 0, z: 0 }, { x: 0, y: 0, z: 0 });
  return {
    step: () => world.step(),
    states: () =>
      bodies.map((body) => {
        const [at, turn, velocity] = [body.translation(), body.rotation(), body.linvel()] as const;
        return {
          position: [at.x, at.y, at.z],
          quaternion: [turn.x, turn.y, turn.z, turn.w],
          velocity: [velocity.x, velocity.y, velocity.z],
        };
      }),
    raycast({ origin, direction }) {
      [query.origin.x, query.origin.y, query.origin.z] = origin;
      [query.dir.x, query.dir.y, query.dir.z] = direction;
      return world.castRay(query, RAY_LENGTH, true)?.timeOfImpact ?? Infinity;
    },
    setMesh(body, triangles) {
      world.removeCollider(bodies[body].collider(0), true);
      world.createCollider(colliderOf({ kind: 'sheet', ...triangles }).setFriction(scene.friction), bodies[body]);
    },
    dispose: () => world.free(),
  };
}

function colliderOf(shape: SceneShape): RAPIER.ColliderDesc {
  const { ColliderDesc, HalfSpace, TriMeshFlags } = RAPIER;
  if (shape.kind === 'box') return ColliderDesc.cuboid(shape.size[0] / 2, shape.size[1] / 2, shape.size[2] / 2);
  if (shape.kind === 'ball') return ColliderDesc.ball(shape.radius);
  if (shape.kind === 'cylinder') return ColliderDesc.cylinder(shape.height / 2, shape.radius);
  if (shape.kind === 'plane') return new ColliderDesc(new HalfSpace({ x: 0, y: 1, z: 0 }));
  const { positions, indices } = trianglesOf(shape);
  return ColliderDesc.trimesh(Float32Array.from(positions), Uint32Array.from(indices), TriMeshFlags.FIX_INTERNAL_EDGES);
}
