import type { PhysicsBody } from '@babylonjs/core/Physics/v2/physicsBody.js';
import type { World } from 'cannon-es';
import { Placement } from '../bodies/node-pose.js';
import type { RigidBody } from '../bodies/rigid-body.js';
import type { ShapeNode } from '../shapes/shape-node.js';
import { readVector } from '../../../math/input.js';
import type { ShapeHit, ShapeSearch } from './shape-search.js';

// PhysicsCharacterController does not use the plugin interface. It calls Havok's own functions through `plugin._hknp`,
// and finds bodies by `body._pluginData.hpBodyId[0]` in `plugin._bodies`. All that answers it is in this file.

type Numbers = number[];
/** Havok's functions return a status, and then their value. */
type Answer<Value> = [status: number, value: Value];
type Contact = [body: [RigidBody], shape: undefined, path: undefined, point: Numbers, normal: Numbers];
type Hit = [distanceOrFraction: number, onQuery: undefined, onWorld: Contact];
type ProximityQuery = [
  shape: ShapeNode,
  position: Numbers,
  rotation: Numbers,
  maxDistance: number,
  hitsTriggers: boolean,
  ignored: [RigidBody],
];
type CastQuery = [
  shape: ShapeNode,
  rotation: Numbers,
  start: Numbers,
  end: Numbers,
  hitsTriggers: boolean,
  ignored: [RigidBody],
];

interface Collector {
  capacity: number;
  hits: ShapeHit[];
}

const OK = 0;

/** Where the controller looks for the id of its own body. Here a body is its own id. */
export function giveHavokId(body: RigidBody): RigidBody {
  return Object.assign(body, { hpBodyId: [body] });
}

/** Stands in for `HavokPlugin._bodies`. */
export class HavokBodies {
  get({ owner, instance }: RigidBody): { body: PhysicsBody; index: number } {
    return { body: owner, index: instance };
  }
}

/** Stands in for `HavokPlugin._hknp`. */
export class HavokCalls {
  constructor(private readonly search: ShapeSearch) {}

  HP_QueryCollector_Create(capacity: number): Answer<Collector> {
    return [OK, { capacity, hits: [] }];
  }

  HP_QueryCollector_Release(collector: Collector): void {
    collector.hits = [];
  }

  HP_QueryCollector_GetNumHits({ capacity, hits }: Collector): Answer<number> {
    return [OK, Math.min(hits.length, capacity)];
  }

  HP_QueryCollector_GetShapeProximityResult(collector: Collector, index: number): Answer<Hit> {
    return [OK, hitOf(collector.hits[index])];
  }

  HP_QueryCollector_GetShapeCastResult(collector: Collector, index: number): Answer<Hit> {
    return [OK, hitOf(collector.hits[index])];
  }

  HP_World_ShapeProximityWithCollector(_world: World, collector: Collector, query: ProximityQuery): void {
    const [shape, position, rotation, maxDistance, shouldHitTriggers, [{ owner }]] = query;
    collector.hits = this.search.near(
      shape,
      Placement.read(position, rotation),
      maxDistance,
      {
        shouldHitTriggers,
        ignoreBody: owner,
      },
      true,
    );
  }

  HP_World_ShapeCastWithCollector(_world: World, collector: Collector, query: CastQuery): void {
    const [shape, rotation, start, end, shouldHitTriggers, [{ owner }]] = query;
    collector.hits = this.search.cast(
      shape,
      Placement.read(start, rotation),
      readVector(end, 'position'),
      {
        shouldHitTriggers,
        ignoreBody: owner,
      },
      true,
    );
  }
}

function hitOf({ body, point, normal, distance }: ShapeHit): Hit {
  return [
    distance,
    undefined,
    [[body], undefined, undefined, [point.x, point.y, point.z], [normal.x, normal.y, normal.z]],
  ];
}
