import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import loadHavok, { type HP_BodyId, type HP_ShapeId, type RayCastInput } from '@babylonjs/havok';
import { GRAVITY, type Scene, type SceneShape, TIME_STEP } from '../../scenes/scene.js';
import { perShape, solidOf, trianglesOf } from '../../scenes/shapes.js';
import { RAY_LENGTH } from '../../scenes/wall.js';
import type { EngineWorld } from './engine.js';

const wasm = readFileSync(createRequire(import.meta.url).resolve('@babylonjs/havok/lib/esm/HavokPhysics.wasm'));
const havok = await loadHavok({ wasmBinary: Uint8Array.from(wasm).buffer });
const { ActivationControl, MaterialCombine, MotionType } = havok;

/** Havok at its defaults, called directly, so that Babylon's copying of poses is not counted against it. */
export function simulate(scene: Scene): EngineWorld {
  const [, world] = havok.HP_World_Create();
  havok.HP_World_SetGravity(world, [0, -GRAVITY, 0]);
  havok.HP_World_SetIdealStepTime(world, TIME_STEP);
  const shapes = perShape(scene, (shape) => {
    const made = shapeOf(shape);
    const { friction } = scene;
    havok.HP_Shape_SetMaterial(made, [friction, friction, 0, MaterialCombine.MINIMUM, MaterialCombine.MINIMUM]);
    return made;
  });
  const bodies = scene.bodies.map((description, index): HP_BodyId => {
    const { shape, density, position, quaternion, velocity, angularVelocity, asleep = false } = description;
    const [, body] = havok.HP_Body_Create();
    havok.HP_Body_SetShape(body, shapes[index]);
    havok.HP_Body_SetMotionType(body, density === 'static' ? MotionType.STATIC : MotionType.DYNAMIC);
    havok.HP_Body_SetQTransform(body, [position, quaternion ?? [0, 0, 0, 1]]);
    havok.HP_World_AddBody(world, body, asleep);
    if (density === 'static') return body;
    // Havok weighs a mesh by about its bounding box.
    const [, [centre, , inertia, axes]] = havok.HP_Shape_BuildMassProperties(shapes[index]);
    havok.HP_Body_SetMassProperties(body, [centre, density * solidOf(shape).volume(), inertia, axes]);
    havok.HP_Body_SetAngularDamping(body, 0);
    if (velocity) havok.HP_Body_SetLinearVelocity(body, velocity);
    if (angularVelocity) havok.HP_Body_SetAngularVelocity(body, angularVelocity);
    if (!asleep) havok.HP_Body_SetActivationControl(body, ActivationControl.ALWAYS_ACTIVE);
    return body;
  });
  const [, collector] = havok.HP_QueryCollector_Create(1);
  const query: RayCastInput = [[0, 0, 0], [0, 0, 0], [~0, ~0], false, [0n]];
  return {
    step: () => havok.HP_World_Step(world, TIME_STEP),
    states: () =>
      bodies.map((body) => {
        const [, [position, quaternion]] = havok.HP_Body_GetQTransform(body);
        return { position, quaternion, velocity: havok.HP_Body_GetLinearVelocity(body)[1] };
      }),
    raycast({ origin, direction }) {
      query[0] = origin;
      for (let axis = 0; axis < 3; axis++) query[1][axis] = origin[axis] + RAY_LENGTH * direction[axis];
      havok.HP_World_CastRayWithCollector(world, collector, query);
      if (havok.HP_QueryCollector_GetNumHits(collector)[1] === 0) return Infinity;
      return RAY_LENGTH * havok.HP_QueryCollector_GetCastRayResult(collector, 0)[1][0];
    },
    setMesh(body, triangles) {
      const old = shapes[body];
      havok.HP_Body_SetShape(bodies[body], (shapes[body] = shapeOf({ kind: 'sheet', ...triangles })));
      havok.HP_Shape_Release(old);
    },
    dispose() {
      for (const body of bodies) {
        havok.HP_World_RemoveBody(world, body);
        havok.HP_Body_Release(body);
      }
      for (const shape of new Set(shapes)) havok.HP_Shape_Release(shape);
      havok.HP_QueryCollector_Release(collector);
      havok.HP_World_Release(world);
    },
  };
}

function shapeOf(shape: SceneShape): HP_ShapeId {
  if (shape.kind === 'box') return havok.HP_Shape_CreateBox([0, 0, 0], [0, 0, 0, 1], shape.size)[1];
  if (shape.kind === 'ball') return havok.HP_Shape_CreateSphere([0, 0, 0], shape.radius)[1];
  if (shape.kind === 'cylinder') {
    return havok.HP_Shape_CreateCylinder([0, -shape.height / 2, 0], [0, shape.height / 2, 0], shape.radius)[1];
  }
  const { positions, indices } = trianglesOf(shape);
  const [vertices, triangles] = [positions, indices].map(({ length }) => havok._malloc(4 * length));
  new Float32Array(havok.HEAPU8.buffer, vertices).set(positions);
  new Int32Array(havok.HEAPU8.buffer, triangles).set(indices);
  const [, mesh] = havok.HP_Shape_CreateMesh(vertices, positions.length / 3, triangles, indices.length / 3);
  havok._free(vertices);
  havok._free(triangles);
  return mesh;
}
