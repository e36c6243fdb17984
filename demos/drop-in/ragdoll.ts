import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateCapsule } from '@babylonjs/core/Meshes/Builders/capsuleBuilder.js';
import { PhysicsConstraintAxis as Axis, PhysicsShapeType } from '@babylonjs/core/Physics/v2/IPhysicsEnginePlugin.js';
import type { PhysicsBody } from '@babylonjs/core/Physics/v2/physicsBody.js';
import { Physics6DoFConstraint } from '@babylonjs/core/Physics/v2/physicsConstraint.js';
import { COLORS, type Stage } from '../common/stage.js';
import { addPart } from './parts.js';

const LIMITS = [
  ...[Axis.LINEAR_X, Axis.LINEAR_Y, Axis.LINEAR_Z].map((axis) => ({ axis, minLimit: 0, maxLimit: 0 })),
  ...[Axis.ANGULAR_X, Axis.ANGULAR_Y, Axis.ANGULAR_Z].map((axis) => ({ axis, minLimit: -0.9, maxLimit: 0.9 })),
];

/** Eleven upright capsules on limited ball joints, standing at `feet`. */
export function addRagdoll(stage: Stage, feet: Vector3): PhysicsBody[] {
  const limbs: PhysicsBody[] = [];

  /** It is joined to its parent at the height `from`, and reaches to the height `to`. */
  function limb(parent: PhysicsBody | null, x: number, from: number, to: number, radius: number): PhysicsBody {
    const height = Math.abs(to - from);
    const at = feet.add(new Vector3(x, (from + to) / 2, 0));
    const mesh = CreateCapsule('limb', { height, radius, tessellation: 10, capSubdivisions: 4 });
    const body = addPart(stage, mesh, PhysicsShapeType.CAPSULE, {
      at,
      color: COLORS[6],
      mass: 2000 * height * radius ** 2,
    });
    const joint = feet.add(new Vector3(x, from, 0));
    const pivots = parent && { pivotA: joint.subtract(parent.transformNode.position), pivotB: joint.subtract(at) };
    if (pivots) parent.addConstraint(body, new Physics6DoFConstraint(pivots, LIMITS, stage.scene));
    limbs.push(body);
    return body;
  }

  const hips = limb(null, 0, 1.2, 0.84, 0.16);
  const chest = limb(hips, 0, 1.12, 1.58, 0.18);
  limb(chest, 0, 1.57, 1.87, 0.13);
  for (const side of [-1, 1]) {
    limb(limb(hips, 0.11 * side, 0.95, 0.45, 0.09), 0.11 * side, 0.5, 0, 0.075);
    limb(limb(chest, 0.26 * side, 1.52, 1.16, 0.065), 0.26 * side, 1.2, 0.84, 0.055);
  }
  return limbs;
}
