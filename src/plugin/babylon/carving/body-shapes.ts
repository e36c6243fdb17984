import { type PhysicsShape, PhysicsShapeContainer } from '@babylonjs/core/Physics/v2/physicsShape.js';
import { PhysicsShapeType } from '@babylonjs/core/Physics/v2/IPhysicsEnginePlugin.js';
import { Body } from 'cannon-es';
import type { Solid } from '../../../csg/solid.js';
import type { Aabb } from '../../../math/aabb.js';
import { SINGLE_PRECISION_SHEAR } from '../../../math/tolerances.js';
import { followCut } from '../../cannon/carving/follow-cut.js';
import type { CannonPlugin } from '../../cannon/plugin.js';
import { fillTriangles } from '../../cannon/stock-solids.js';
import { flipOf } from '../bodies/node-pose.js';
import type { RigidBody } from '../bodies/rigid-body.js';
import { geometryOfSolid } from '../shapes/geometry.js';
import { PhysicsShapeSolid } from '../shapes/physics-shape-solid.js';
import { type Part, ShapeNode } from '../shapes/shape-node.js';
import type { Drawing } from './drawing.js';

const STAND_INS = [
  PhysicsShapeType.BOX,
  PhysicsShapeType.SPHERE,
  PhysicsShapeType.CAPSULE,
  PhysicsShapeType.CYLINDER,
  PhysicsShapeType.CONVEX_HULL,
];

/** A solid in the body's frame, with the shape whose material, density and filters it has. */
export type Styled = Pick<Part, 'leaf' | 'solid'>;

export function areAlike(a: ShapeNode, b: ShapeNode): boolean {
  const styleOf = ({ surface, compliance, density, membership, collideWith, isTrigger }: ShapeNode): string =>
    JSON.stringify([surface.describe(), compliance, density, membership, collideWith, isTrigger]);
  return a === b || styleOf(a) === styleOf(b);
}

/** What is cut of a body. A box or a hull that only stands in for its mesh gives way to that mesh, if it is closed. */
export function solidsToCarve({ shapeNode, shapes }: RigidBody, { triangles }: Drawing): Styled[] {
  if (!shapeNode || shapeNode.shape instanceof PhysicsShapeSolid) return shapes.map(({ part }) => part);
  const parts = shapeNode.parts(true);
  if (!STAND_INS.includes(shapeNode.type) || triangles.triangleCount === 0) return parts;
  const [{ leaf, solid }] = parts;
  const drawn = fillTriangles(triangles);
  const isSame =
    Math.abs(drawn.volume() - solid.volume()) <= SINGLE_PRECISION_SHEAR * solid.volume() &&
    drawn.shape.mesh.triangleCount <= solid.shape.mesh.triangleCount;
  return isSame || drawn.volume() === 0 ? parts : [{ leaf, solid: drawn }];
}

/** Gives carved bodies their shapes. */
export class BodyShapes {
  /** Those that were made here. Any other may be in use elsewhere, and is replaced, not changed. */
  private readonly made = new WeakSet<ShapeNode>();

  constructor(private readonly cannon: CannonPlugin) {}

  /** Nothing has changed outside `region`, a box in world space. `density` replaces the shapes' own. */
  give(rigid: RigidBody, parts: readonly Styled[], region: Aabb, density?: number): void {
    const { owner, shapeNode } = rigid;
    const flip = parts.length === 1 ? flipOf(owner.transformNode) : null;
    const solids = parts.map(({ solid }) => (flip ? solid.rotate(flip) : solid));
    if (parts.length === 1 && parts[0].leaf === shapeNode && this.made.has(shapeNode) && shapeNode.users.size === 1) {
      Object.assign(shapeNode, { geometry: geometryOfSolid(solids[0]), density: density ?? shapeNode.density });
      Object.assign(shapeNode.shape, { solid: solids[0] });
      if (rigid.type === Body.STATIC) followCut(this.cannon.step.index, rigid, region, () => rigid.recut());
      else rigid.rebuild();
      return;
    }
    const leaves = parts.map(({ leaf }, i) => this.shapeOf(rigid, solids[i], leaf, density));
    if (leaves.length === 1) return void (owner.shape = leaves[0]);
    const container = new PhysicsShapeContainer(owner.transformNode.getScene());
    for (const leaf of leaves) container.addChild(leaf);
    owner.shape = container;
  }

  private shapeOf({ owner }: RigidBody, solid: Solid, like: ShapeNode, density = like.density): PhysicsShape {
    const shape = new PhysicsShapeSolid(solid, owner.transformNode.getScene());
    const { surface, compliance, membership, collideWith, isTrigger } = like;
    shape.material = { ...surface.describe(), ...compliance };
    shape.isTrigger = isTrigger;
    this.made.add(Object.assign(ShapeNode.of(shape), { density, membership, collideWith }));
    return shape;
  }
}
