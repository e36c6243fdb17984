// Of the published builds, only the multithreaded one has SIMD. It is run without worker threads, like the others.
import loadJolt from 'jolt-physics/wasm-multithread';
import { GRAVITY, type Scene, type SceneBody, type SceneShape, TIME_STEP, type Triple } from '../../scenes/scene.js';
import { perShape, solidOf, trianglesOf } from '../../scenes/shapes.js';
import { RAY_LENGTH } from '../../scenes/wall.js';
import type { EngineWorld } from './engine.js';

const Jolt = await loadJolt();

const [STATIC, MOVING] = [0, 1];

/** The radius by which Jolt rounds edges, unless the shape is too thin for it. */
const CONVEX_RADIUS = 0.05;

/** Jolt's SIMD build at its defaults. */
export function simulate(scene: Scene): EngineWorld {
  const jolt = emptySystem(scene.bodies.length);
  const system = jolt.GetPhysicsSystem();
  system.SetGravity(new Jolt.Vec3(0, -GRAVITY, 0));
  const shapes = perShape(scene, shapeOf);
  const bodies = scene.bodies.map((description, index) => {
    const settings = settingsOf(description, shapes[index]);
    settings.mFriction = scene.friction;
    const body = system.GetBodyInterface().CreateBody(settings);
    Jolt.destroy(settings);
    const activation = description.asleep ? Jolt.EActivation_DontActivate : Jolt.EActivation_Activate;
    system.GetBodyInterface().AddBody(body.GetID(), activation);
    return body;
  });
  system.OptimizeBroadPhase();
  return {
    step: () => jolt.Step(TIME_STEP, 1),
    states: () =>
      bodies.map((body) => {
        const turn = body.GetRotation();
        return {
          quaternion: [...tripleOf(turn), turn.GetW()],
          position: tripleOf(body.GetPosition()),
          velocity: tripleOf(body.GetLinearVelocity()),
        };
      }),
    raycast: raycaster(jolt),
    setMesh(body, triangles) {
      const old = shapes[body];
      shapes[body] = shapeOf({ kind: 'sheet', ...triangles });
      system.GetBodyInterface().SetShape(bodies[body].GetID(), shapes[body], false, Jolt.EActivation_DontActivate);
      old.Release();
    },
    dispose: () => Jolt.destroy(jolt),
  };
}

function emptySystem(bodyCount: number): loadJolt.JoltInterface {
  const pairs = new Jolt.ObjectLayerPairFilterTable(2);
  pairs.EnableCollision(STATIC, MOVING);
  pairs.EnableCollision(MOVING, MOVING);
  const layers = new Jolt.BroadPhaseLayerInterfaceTable(2, 2);
  for (const layer of [STATIC, MOVING]) layers.MapObjectToBroadPhaseLayer(layer, new Jolt.BroadPhaseLayer(layer));
  const settings = new Jolt.JoltSettings();
  settings.mMaxWorkerThreads = 0;
  settings.mMaxBodies = Math.max(settings.mMaxBodies, bodyCount);
  settings.mObjectLayerPairFilter = pairs;
  settings.mBroadPhaseLayerInterface = layers;
  settings.mObjectVsBroadPhaseLayerFilter = new Jolt.ObjectVsBroadPhaseLayerFilterTable(layers, 2, pairs, 2);
  return new Jolt.JoltInterface(settings);
}

function settingsOf(body: SceneBody, shape: loadJolt.Shape): loadJolt.BodyCreationSettings {
  const { density, position, quaternion, velocity, angularVelocity, asleep = false } = body;
  const settings = new Jolt.BodyCreationSettings();
  settings.SetShape(shape);
  settings.mPosition.Set(...position);
  if (quaternion) settings.mRotation.Set(...quaternion);
  settings.mObjectLayer = density === 'static' ? STATIC : MOVING;
  settings.mMotionType = density === 'static' ? Jolt.EMotionType_Static : Jolt.EMotionType_Dynamic;
  if (density === 'static') return settings;
  if (velocity) settings.mLinearVelocity.Set(...velocity);
  if (angularVelocity) settings.mAngularVelocity.Set(...angularVelocity);
  settings.mLinearDamping = settings.mAngularDamping = 0;
  settings.mAllowSleeping = asleep;
  // Jolt cannot weigh a mesh, so it is told.
  const { mass, inertia } = solidOf(body.shape).massProperties(density);
  const column = (at: number) => new Jolt.Vec3(inertia[3 * at], inertia[3 * at + 1], inertia[3 * at + 2]);
  settings.mOverrideMassProperties = Jolt.EOverrideMassProperties_MassAndInertiaProvided;
  settings.mMassPropertiesOverride.mMass = mass;
  settings.mMassPropertiesOverride.mInertia = Jolt.Mat44.prototype.sIdentity();
  for (const at of [0, 1, 2]) settings.mMassPropertiesOverride.mInertia.SetColumn3(at, column(at));
  return settings;
}

function shapeOf(shape: SceneShape): loadJolt.Shape {
  if (shape.kind === 'ball') return new Jolt.SphereShape(shape.radius);
  if (shape.kind === 'cylinder') return new Jolt.CylinderShape(shape.height / 2, shape.radius, CONVEX_RADIUS);
  if (shape.kind === 'box') {
    const half = shape.size.map((length) => length / 2) as Triple;
    return new Jolt.BoxShape(new Jolt.Vec3(...half), Math.min(CONVEX_RADIUS, ...half));
  }
  const { positions, indices } = trianglesOf(shape);
  const settings = new Jolt.MeshShapeSettings();
  const append = <Item>(list: { push_back(item: Item): void }, item: Item): void => {
    list.push_back(item);
    Jolt.destroy(item);
  };
  for (let at = 0; at < positions.length; at += 3) {
    append(settings.mTriangleVertices, new Jolt.Float3(positions[at], positions[at + 1], positions[at + 2]));
  }
  for (let at = 0; at < indices.length; at += 3) {
    append(settings.mIndexedTriangles, new Jolt.IndexedTriangle(indices[at], indices[at + 1], indices[at + 2], 0));
  }
  settings.Sanitize();
  const result = settings.Create();
  if (result.HasError()) throw new Error(`Jolt refuses the mesh: ${result.GetError().c_str()}`);
  const mesh = result.Get();
  mesh.AddRef();
  Jolt.destroy(settings);
  return mesh;
}

function raycaster(jolt: loadJolt.JoltInterface): EngineWorld['raycast'] {
  const query = jolt.GetPhysicsSystem().GetNarrowPhaseQuery();
  const [ray, settings] = [new Jolt.RRayCast(), new Jolt.RayCastSettings()];
  const collector = new Jolt.CastRayClosestHitCollisionCollector();
  const [trees, layers] = [new Jolt.BroadPhaseLayerFilter(), new Jolt.ObjectLayerFilter()];
  const [bodies, shapes] = [new Jolt.BodyFilter(), new Jolt.ShapeFilter()];
  const [start, span, hit] = [ray.mOrigin, ray.mDirection, collector.mHit] as const;
  return ({ origin, direction: [x, y, z] }) => {
    start.Set(...origin);
    span.Set(RAY_LENGTH * x, RAY_LENGTH * y, RAY_LENGTH * z);
    collector.Reset();
    query.CastRay(ray, settings, collector, trees, layers, bodies, shapes);
    return collector.HadHit() ? RAY_LENGTH * hit.mFraction : Infinity;
  };
}

function tripleOf(vector: Pick<loadJolt.Vec3, 'GetX' | 'GetY' | 'GetZ'>): Triple {
  return [vector.GetX(), vector.GetY(), vector.GetZ()];
}
