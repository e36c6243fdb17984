import type { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { CastingResult } from '@babylonjs/core/Physics/castingResult.js';
import type { IPhysicsPointProximityQuery } from '@babylonjs/core/Physics/physicsPointProximityQuery.js';
import { type IRaycastQuery, PhysicsRaycastResult } from '@babylonjs/core/Physics/physicsRaycastResult.js';
import type { IPhysicsShapeCastQuery } from '@babylonjs/core/Physics/physicsShapeCastQuery.js';
import type { IPhysicsShapeProximityCastQuery } from '@babylonjs/core/Physics/physicsShapeProximityCastQuery.js';
import type { ProximityCastResult } from '@babylonjs/core/Physics/proximityCastResult.js';
import type { ShapeCastResult } from '@babylonjs/core/Physics/shapeCastResult.js';
import { invalidArgument, readInteger, readVector } from '../../../math/input.js';
import { Vec3 } from '../../../math/vec3.js';
import { Placement } from '../bodies/node-pose.js';
import { HavokBodies, HavokCalls } from '../queries/havok-calls.js';
import { nearestSurface } from '../queries/nearest-surface.js';
import { QueryFilter } from '../queries/query-filter.js';
import { RaySearch } from '../queries/ray-search.js';
import { type ShapeHit, ShapeSearch } from '../queries/shape-search.js';
import { writeResult } from '../queries/surface-hit.js';
import { ShapeNode } from '../shapes/shape-node.js';
import { ConstraintMethods } from './constraint-methods.js';

/** The queries of `ImpingePlugin` that have Havok's signatures. They see every change at once, with no step between. */
export abstract class QueryMethods extends ConstraintMethods {
  private readonly filter = new QueryFilter();
  private readonly rays = new RaySearch(this.filter);
  private readonly shapeSearch = new ShapeSearch(() => this.bodyIndex.current(), this.filter);
  private readonly from = new Vec3();
  private readonly to = new Vec3();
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
    readVector(from, 'from', this.from);
    readVector(to, 'to', this.to);
    this.filter.set(query);
    const hits = this.rays.run(this.bodyIndex.current(), this.from, this.to, results.length || this.mostHits);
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
    const maxDistance = readReach(query.maxDistance);
    readResult(result, 'result').reset();
    this.filter.set({ ...collisionFilter, shouldHitTriggers, ignoreBody });
    const hit = nearestSurface(this.bodyIndex.current(), point, maxDistance, this.filter);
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
    const [hit] = this.shapeSearch.near(node, placement, readReach(query.maxDistance), query);
    writeResults(hit, inputShapeResult, hitShapeResult);
    if (hit) for (const result of [inputShapeResult, hitShapeResult]) result.setHitDistance(hit.distance);
  }

  /** The first touch of a moving shape, with results as for `shapeProximity`. An overlap that it is leaving is no hit. */
  shapeCast(query: IPhysicsShapeCastQuery, inputShapeResult: ShapeCastResult, hitShapeResult: ShapeCastResult): void {
    const [node, placement] = [ShapeNode.of(query?.shape), Placement.read(query.startPosition, query.rotation)];
    const [hit] = this.shapeSearch.cast(node, placement, readVector(query.endPosition, 'endPosition'), query);
    writeResults(hit, inputShapeResult, hitShapeResult);
    if (hit) for (const result of [inputShapeResult, hitShapeResult]) result.setHitFraction(hit.distance);
  }
}

function readResult<Result extends CastingResult>(result: Result, name: string): Result {
  if (typeof result?.setHitData !== 'function') throw invalidArgument(name, "one of Babylon's result objects", result);
  return result;
}

function readReach(maxDistance: number): number {
  if (typeof maxDistance !== 'number' || !(maxDistance >= 0))
    throw invalidArgument('maxDistance', '0 or more', maxDistance);
  return maxDistance;
}

function writeResults(hit: ShapeHit | undefined, onQuery: CastingResult, onWorld: CastingResult): void {
  for (const result of [readResult(onQuery, 'inputShapeResult'), readResult(onWorld, 'hitShapeResult')]) result.reset();
  if (!hit) return;
  writeResult(hit, onWorld);
  onQuery.setHitData(hit.queryNormal, hit.queryPoint);
  onQuery.shape = hit.queryLeaf.shape;
}
