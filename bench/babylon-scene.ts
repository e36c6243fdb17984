import { NullEngine } from '@babylonjs/core/Engines/nullEngine.js';
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateBox } from '@babylonjs/core/Meshes/Builders/boxBuilder.js';
import { CreateSphere } from '@babylonjs/core/Meshes/Builders/sphereBuilder.js';
import { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { PhysicsActivationControl, PhysicsShapeType } from '@babylonjs/core/Physics/v2/IPhysicsEnginePlugin.js';
import { PhysicsAggregate } from '@babylonjs/core/Physics/v2/physicsAggregate.js';
import { Scene as BabylonScene } from '@babylonjs/core/scene.js';
import { ImpingePlugin } from 'impinge/babylon';
import { GRAVITY, type Scene, type SceneShape, TIME_STEP } from '../scenes/scene.js';
import type { Simulation } from '../scenes/trial.js';

/** A scene of boxes, balls and meshes as a Babylon.js user writes it: a mesh and an aggregate to each body. */
export function buildAggregates({ bodies, friction }: Scene): Simulation & { plugin: ImpingePlugin } {
  const scene = new BabylonScene(new NullEngine());
  const plugin = new ImpingePlugin();
  scene.enablePhysics(new Vector3(0, -GRAVITY, 0), plugin);
  const built = bodies.map(({ shape, density, position, quaternion = [0, 0, 0, 1], velocity }) => {
    const [mesh, type] = meshOf(shape, scene);
    mesh.position.fromArray(position);
    mesh.rotationQuaternion = Quaternion.FromArray(quaternion);
    const aggregate = new PhysicsAggregate(mesh, type, {
      mass: density === 'static' ? 0 : 1,
      friction,
      restitution: 0,
    });
    if (density !== 'static') {
      aggregate.shape.density = density;
      aggregate.body.setMassProperties({});
      aggregate.body.setAngularDamping(0);
      plugin.setActivationControl(aggregate.body, PhysicsActivationControl.ALWAYS_ACTIVE);
    }
    if (velocity) aggregate.body.setLinearVelocity(Vector3.FromArray(velocity));
    return aggregate;
  });
  return {
    plugin,
    step: () => scene.getPhysicsEngine()!._step(TIME_STEP),
    states: () =>
      built.map(({ transformNode, body }) => ({
        position: transformNode.position.asArray(),
        quaternion: transformNode.rotationQuaternion!.asArray(),
        velocity: body.getLinearVelocity().asArray(),
      })),
  };
}

function meshOf(shape: SceneShape, scene: BabylonScene): [Mesh, PhysicsShapeType] {
  switch (shape.kind) {
    case 'box':
      return [
        CreateBox('box', { width: shape.size[0], height: shape.size[1], depth: shape.size[2] }, scene),
        PhysicsShapeType.BOX,
      ];
    case 'ball':
      return [CreateSphere('ball', { diameter: 2 * shape.radius, segments: 2 }, scene), PhysicsShapeType.SPHERE];
    case 'mesh':
    case 'sheet': {
      const mesh = new Mesh('mesh', scene);
      mesh.setVerticesData('position', Array.from(shape.positions)).setIndices(Array.from(shape.indices), null);
      return [mesh, PhysicsShapeType.MESH];
    }
    default:
      throw new Error(`A ${shape.kind} has no aggregate here.`);
  }
}
