import type { IRaycastQuery } from '@babylonjs/core/Physics/physicsRaycastResult.js';
import { unbounded } from '../../../csg/shapes/half-space.js';
import type { PlacedShape } from '../../../csg/shapes/shape.js';
import { Aabb } from '../../../math/aabb.js';
import type { Pose } from '../../../math/pose.js';
import { Vec3 } from '../../../math/vec3.js';
import { Sweep } from '../../../narrowphase/queries/sweep.js';
import type { Touch } from '../../../narrowphase/queries/touch.js';
import type { Placement } from '../bodies/node-pose.js';
import type { ShapeNode } from '../shapes/shape-node.js';
import { QueryFilter } from './query-filter.js';
import type { PartHit } from './results.js';
import type { PartScenery } from './scenery.js';

/** `distance` is in metres for a proximity, and a share of the way for a cast. */
export interface ShapeHit extends PartHit {
  /** On the shape that asked, in its frame. */
  queryPoint: Vec3;
  queryNormal: Vec3;
  queryLeaf: ShapeNode;
}

/** The masks are those of the shape that asks. */
export type ShapeQuery = Pick<IRaycastQuery, 'shouldHitTriggers' | 'ignoreBody'>;

/** One part of the shape that asks, in the world. */
interface Mover {
  leaf: ShapeNode;
  placed: PlacedShape;
  box: Aabb;
}

const CAST_RULES = { ignoresLeaving: true };

/** Asks the scene about a `PhysicsShape`. Hits come nearest first: all of them, or at least the nearest. */
export class ShapeSearch {
  private readonly sweep = new Sweep();
  private readonly filter = new QueryFilter();

  constructor(private readonly scenery: PartScenery) {}

  /** With `wantsAll`, a concave shape gives a hit for each of its planes that is near. */
  near(node: ShapeNode, at: Placement, maxDistance: number, query: ShapeQuery, wantsAll: boolean): ShapeHit[] {
    const { proximity } = this.sweep;
    const pose = at.toPose();
    const hits: ShapeHit[] = [];
    for (const { leaf, placed, box } of moversOf(node, pose)) {
      const radius = box.diagonal() / 2;
      let reach = maxDistance;
      const search = {
        range: reach + radius,
        visit: (item: number): void => {
          const target = this.targetAt(item, leaf, query);
          if (!target) return;
          for (const touch of wantsAll
            ? proximity.all(placed, target, reach)
            : [proximity.nearest(placed, target, reach)]) {
            if (!touch) continue;
            hits.push(this.hitOf(item, touch, leaf, pose, touch.moverPoint));
            if (!wantsAll) search.range = radius + (reach = Math.max(touch.distance, 0));
          }
        },
      };
      this.scenery.currentTree().searchNearest(box.center(new Vec3()), search);
    }
    return hits.sort((a, b) => a.distance - b.distance);
  }

  /** With `wantsAll`, each shape on the way gives its first hit. */
  cast(node: ShapeNode, start: Placement, end: Vec3, query: ShapeQuery, wantsAll: boolean): ShapeHit[] {
    const pose = start.toPose();
    const heading = new Vec3().difference(end, pose.position);
    const length = heading.length();
    const hits: ShapeHit[] = [];
    if (length === 0) return hits;
    heading.normalize();
    for (const { leaf, placed, box } of moversOf(node, pose)) {
      const search = {
        range: length,
        visit: (item: number): void => {
          const target = this.targetAt(item, leaf, query);
          const touch = target && this.sweep.first(placed, target, heading, search.range, CAST_RULES);
          if (!touch) return;
          const atStart = new Vec3().copy(touch.moverPoint).addScaled(heading, -touch.distance);
          hits.push({ ...this.hitOf(item, touch, leaf, pose, atStart), distance: touch.distance / length });
          if (!wantsAll) search.range = touch.distance;
        },
      };
      const { x, y, z } = box.halfSize(new Vec3());
      this.scenery.currentTree().searchRay(box.center(new Vec3()), heading, Math.max(x, y, z), search);
    }
    return hits.sort((a, b) => a.distance - b.distance);
  }

  private targetAt(item: number, { membership, collideWith }: ShapeNode, query: ShapeQuery): PlacedShape | undefined {
    const { scenery } = this;
    const { shouldHitTriggers, ignoreBody } = query;
    const { filter } = this.filter.set({ membership, collideWith, shouldHitTriggers, ignoreBody }, Infinity);
    const target = scenery.placedAt(item);
    return target && filter(scenery.bodyAt(item), scenery.shapeAt(item)) ? target : undefined;
  }

  private hitOf(item: number, touch: Touch, queryLeaf: ShapeNode, pose: Pose, moverPoint: Vec3): ShapeHit {
    return {
      body: this.scenery.bodyAt(item),
      shape: this.scenery.shapeAt(item),
      distance: touch.distance,
      point: touch.point.toPoint(),
      normal: touch.normal.toPoint(),
      queryPoint: pose.applyInverse(moverPoint, new Vec3()),
      queryNormal: pose.rotation.applyTransposed(touch.normal, new Vec3()).negate(),
      queryLeaf,
    };
  }
}

/** A mesh that asks is filled, as one that moves is. */
function moversOf(node: ShapeNode, pose: Pose): Mover[] {
  return node.parts(true).flatMap(({ leaf, solid }) => {
    if (solid.isEmpty) return [];
    if (!solid.shape.isBounded) throw unbounded('sweep or proximity');
    const placed = solid.placedAt(pose);
    return { leaf, placed, box: placed.shape.boundsAt(placed.pose, new Aabb()) };
  });
}
