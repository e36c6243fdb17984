import type { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateBox } from '@babylonjs/core/Meshes/Builders/boxBuilder.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { PhysicsShapeType } from '@babylonjs/core/Physics/v2/IPhysicsEnginePlugin.js';
import { PhysicsAggregate } from '@babylonjs/core/Physics/v2/physicsAggregate.js';
import type { PhysicsBody } from '@babylonjs/core/Physics/v2/physicsBody.js';
import type { Triple } from '../../scenes/scene.js';
import type { Stage } from '../common/stage.js';

export interface Part {
  at: Vector3;
  color: string;
  /** Kilograms. Without it the part is static. */
  mass?: number;
  friction?: number;
  /** Of a sphere, if not the mesh's. */
  radius?: number;
}

export function addPart(stage: Stage, mesh: Mesh, type: PhysicsShapeType, part: Part): PhysicsBody {
  const { at, color, mass = 0, friction = 0.6, radius } = part;
  stage.paint(mesh, color).position.copyFrom(at);
  return new PhysicsAggregate(mesh, type, { mass, friction, radius, restitution: 0.1 }).body;
}

export function addBox(stage: Stage, [width, height, depth]: Triple, part: Part): PhysicsBody {
  return addPart(stage, CreateBox('box', { width, height, depth }), PhysicsShapeType.BOX, part);
}
