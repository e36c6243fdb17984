import { PhysicsShapeType } from '@babylonjs/core/Physics/v2/IPhysicsEnginePlugin.js';
import { PhysicsShape } from '@babylonjs/core/Physics/v2/physicsShape.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { readSolid, type Solid } from '../../../csg/solid.js';
import { ImpingeError } from '../../../math/errors.js';
import { invalidArgument } from '../../../math/input.js';
import type { ShapeParameters } from './read-geometry.js';

export const PLUGIN_NAME = 'ImpingePlugin';

/** A solid as a `PhysicsShape`, for a body, an aggregate or a container. It is filled whether it moves or not. */
export class PhysicsShapeSolid extends PhysicsShape {
  /** In the frame of the body's node, as `solidFromMesh` gives it: the node's scale is not applied. */
  readonly solid: Solid;

  constructor(solid: Solid, scene: Scene) {
    const parameters: ShapeParameters = { solid: readSolid(solid, 'solid') };
    if (typeof scene?.getPhysicsEngine !== 'function') throw invalidArgument('scene', 'a Babylon.js Scene', scene);
    if (scene.getPhysicsEngine()?.getPhysicsPluginName() !== PLUGIN_NAME) {
      throw new ImpingeError(
        'INVALID_STATE',
        'PhysicsShapeSolid needs scene.enablePhysics(gravity, new ImpingePlugin()) first.',
      );
    }
    super({ type: PhysicsShapeType.MESH, parameters }, scene);
    this.solid = solid;
  }
}
