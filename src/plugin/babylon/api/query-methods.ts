import type { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { CastingResult } from '@babylonjs/core/Physics/castingResult.js';
import type { IPhysicsPointProximityQuery } from '@babylonjs/core/Physics/physicsPointProximityQuery.js';
import { type IRaycastQuery, PhysicsRaycastResult } from '@babylonjs/core/Physics/physicsRaycastResult.js';
import type { IPhysicsShapeCastQuery } from '@babylonjs/core/Physics/physicsShapeCastQuery.js';
import type { IPhysicsShapeProximityCastQuery } from '@babylonjs/core/Physics/physicsShapeProximityCastQuery.js';
import type { ProximityCastResult } from '@babylonjs/core/Physics/proximityCastResult.js';
import type { ShapeCastResult } from '@babylonjs/core/Physics/shapeCastResult.js';
import type { PhysicsBody } from '@babylonjs/core/Physics/v2/physicsBody.js';
import type { PhysicsShape } from '@babylonjs/core/Physics/v2/physicsShape.js';
import { readMaxDistance } from '../../../csg/query/solid-query.js';
import { readInteger, readVector } from '../../../math/input.js';
import { Vec3 } from '../../../math/vec3.js';
import { Queries } from '../../../narrowphase/queries/queries.js';
import { Placement } from '../bodies/node-pose.js';
import { HavokBodies, HavokCalls } from '../queries/havok-calls.js';
import { QueryFilter } from '../queries/query-filter.js';
import { castRay } from '../queries/ray-rules.js';
import { readResult, writeResult } from '../queries/results.js';
import { PartScenery, userScenery } from '../queries/scenery.js';
import { type ShapeHit, ShapeSearch } from '../queries/shape-search.js';
import { ShapeNode } from '../shapes/shape-node.js';
import { ConstraintMethods } from './constraint-methods.js';

/** The queries of `ImpingePlugin`. They see every change at once, with no step between. */
export abstract class QueryMethods extends ConstraintMethods {
  private readonly scenery = new PartScenery(this.cannon.step.index, this.bodyIndex);
  /**
   * Ray, safety, sweep and overlap queries. A `mask` is tested against each shape's `filterMembershipMask`. Triggers
   * count unless a `filter` leaves them out, and the thin instances of a mesh are one body.
   */
  readonly navigator: Queries<PhysicsBody, PhysicsShape> = new Queries(userScenery(this.scenery));
  private readonly parts = new Queries(this.scenery);
  private readonly filter = new QueryFilter();
  private readonly shapeSearch = new ShapeSearch(this.scenery);
  private readonly from = new Vec3();
  private readonly direction = new Vec3();
  private mostHits = Infinity;
  /** @internal */
  readonly _hknp = new HavokCalls(this.shapeSearch);
  /** @internal */
  readonly _bodies = new HavokBodies();

  /** Bounds how many hits a ray adds to an empty list of results. At first there is no bound. */
  setMaxQueryCollectorHits(maxQueryCollectorHits: number): void {
    this.mostHits =
      maxQueryCollectorHits === Infinity
        ? Infinity
        : readInteger(maxQueryCollectorHits, 'maxQueryCollectorHits', 1, 2 ** 31);
  }

  getMaxQueryCollectorHits(): number {
    return this.mostHits;
  }

  /** Fills the results nearest first. An empty list gets one for each hit. */
  raycast(
    from: Vector3,
    to: Vector3,
    result: PhysicsRaycastResult | PhysicsRaycastResult[],
    query?: IRaycastQuery,
  ): void {
    const results = Array.isArray(result) ? result : [result];
    for (const each of results) readResult(each, 'result');
    const start = readVector(from, 'from', this.from);
    const direction = readVector(to, 'to', this.direction).subtract(start);
    const filter = this.filter.set(query, direction.length());
    const hits = castRay(this.parts, start, direction, filter, results.length || this.mostHits);
    while (results.length < hits.length) results.push(new PhysicsRaycastResult());
    for (const each of results) each.reset(from, to);
    hits.forEach((hit, i) => {
      writeResult(hit, results[i]);
      results[i].setHitDistance(hit.distance);
    });
  }

  /** The nearest surface. The distance is negative inside a shape. */
  pointProximity(query: IPhysicsPointProximityQuery, result: ProximityCastResult): void {
    const point = readVector(query?.position, 'position', this.from);
    const { collisionFilter, shouldHitTriggers, ignoreBody } = query;
    const maxDistance = readMaxDistance(query);
    readResult(result, 'result').reset();
    const filter = this.filter.set({ ...collisionFilter, shouldHitTriggers, ignoreBody }, maxDistance);
    const hit = this.parts.closestPoint(point, filter);
    if (!hit) return;
    writeResult(hit, result);
    result.setHitDistance(hit.distance);
  }

  /** The nearest points, the first in the query shape's frame and the second in the world's. Overlap is a negative distance. */
  shapeProximity(
    query: IPhysicsShapeProximityCastQuery,
    inputShapeResult: ProximityCastResult,
    hitShapeResult: ProximityCastResult,
  ): void {
    const [node, placement] = [ShapeNode.of(query?.shape), Placement.read(query.position, query.rotation)];
    const [hit] = this.shapeSearch.near(node, placement, readMaxDistance(query), query, false);
    writeResults(hit, inputShapeResult, hitShapeResult);
    if (hit) for (const result of [inputShapeResult, hitShapeResult]) result.setHitDistance(hit.distance);
  }

  /** The first touch of a moving shape, with results as for `shapeProximity`. An overlap that it is leaving is no hit. */
  shapeCast(query: IPhysicsShapeCastQuery, inputShapeResult: ShapeCastResult, hitShapeResult: ShapeCastResult): void {
    const [node, placement] = [ShapeNode.of(query?.shape), Placement.read(query.startPosition, query.rotation)];
    const [hit] = this.shapeSearch.cast(node, placement, readVector(query.endPosition, 'endPosition'), query, false);
    writeResults(hit, inputShapeResult, hitShapeResult);
    if (hit) for (const result of [inputShapeResult, hitShapeResult]) result.setHitFraction(hit.distance);
  }
}

function writeResults(hit: ShapeHit | undefined, onQuery: CastingResult, onWorld: CastingResult): void {
  for (const result of [readResult(onQuery, 'inputShapeResult'), readResult(onWorld, 'hitShapeResult')]) result.reset();
  if (!hit) return;
  writeResult(hit, onWorld);
  onQuery.setHitData(hit.queryNormal, hit.queryPoint);
  onQuery.shape = hit.queryLeaf.shape;
}
