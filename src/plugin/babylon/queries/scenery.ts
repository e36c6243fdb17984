import type { PhysicsBody } from '@babylonjs/core/Physics/v2/physicsBody.js';
import type { PhysicsShape } from '@babylonjs/core/Physics/v2/physicsShape.js';
import type { BoxTree } from '../../../broadphase/box-tree.js';
import type { PlacedShape } from '../../../csg/shapes/shape.js';
import type { Scenery } from '../../../narrowphase/queries/queries.js';
import type { ShapeIndex } from '../../cannon/shape-index.js';
import { WorldScenery } from '../../cannon/world-navigator.js';
import type { BodyIndex } from '../bodies/body-index.js';
import { PartShape, RigidBody } from '../bodies/rigid-body.js';

/** The parts of Babylon's bodies, for the plugin's own queries. Bodies that were added to the world directly are left out. */
export class PartScenery implements Scenery<RigidBody, PartShape> {
  private readonly world: WorldScenery;

  constructor(
    index: ShapeIndex,
    private readonly bodyIndex: BodyIndex,
  ) {
    this.world = new WorldScenery(index);
  }

  currentTree(): BoxTree {
    return this.bodyIndex.current().tree;
  }

  placedAt(item: number): PlacedShape | undefined {
    const isOurs = this.world.bodyAt(item) instanceof RigidBody && this.world.shapeAt(item) instanceof PartShape;
    return isOurs ? this.world.placedAt(item) : undefined;
  }

  bodyAt(item: number): RigidBody {
    return this.world.bodyAt(item) as RigidBody;
  }

  shapeAt(item: number): PartShape {
    return this.world.shapeAt(item) as PartShape;
  }

  groupAt(item: number): number {
    return this.shapeAt(item).collisionFilterGroup;
  }
}

/** The same, as the user knows them. */
export function userScenery(parts: PartScenery): Scenery<PhysicsBody, PhysicsShape> {
  return {
    currentTree: () => parts.currentTree(),
    placedAt: (item) => parts.placedAt(item),
    bodyAt: (item) => parts.bodyAt(item).owner,
    shapeAt: (item) => parts.shapeAt(item).part.leaf.shape,
    groupAt: (item) => parts.groupAt(item),
  };
}
