import type { IRaycastQuery } from '@babylonjs/core/Physics/physicsRaycastResult.js';
import type { PhysicsBody } from '@babylonjs/core/Physics/v2/physicsBody.js';
import type { PartShape, RigidBody } from '../bodies/rigid-body.js';

/** Which shapes a query of Babylon's may hit, in the form of the navigator's options. */
export class QueryFilter {
  maxDistance = Infinity;
  private membership = -1;
  private collideWith = -1;
  private hitsTriggers = false;
  private ignored: PhysicsBody | undefined;

  set(query: IRaycastQuery | undefined, maxDistance: number): this {
    this.maxDistance = maxDistance;
    this.membership = query?.membership ?? -1;
    this.collideWith = query?.collideWith ?? -1;
    this.hitsTriggers = !!query?.shouldHitTriggers;
    this.ignored = query?.ignoreBody;
    return this;
  }

  readonly filter = (body: RigidBody, shape: PartShape): boolean =>
    body.owner !== this.ignored &&
    (this.hitsTriggers || shape.collisionResponse) &&
    (this.membership & shape.collisionFilterMask) !== 0 &&
    (this.collideWith & shape.collisionFilterGroup) !== 0;
}
