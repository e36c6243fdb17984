import type { IRaycastQuery } from '@babylonjs/core/Physics/physicsRaycastResult.js';
import type { PhysicsBody } from '@babylonjs/core/Physics/v2/physicsBody.js';
import type { Body, Shape } from 'cannon-es';
import { PartShape, RigidBody } from '../bodies/rigid-body.js';

/** Which shapes a query of Babylon's may hit. Bodies that were added to the world directly are never among them. */
export class QueryFilter {
  private membership = -1;
  private collideWith = -1;
  private hitsTriggers = false;
  private ignored: PhysicsBody | undefined;

  set(query: IRaycastQuery | undefined): this {
    this.membership = query?.membership ?? -1;
    this.collideWith = query?.collideWith ?? -1;
    this.hitsTriggers = !!query?.shouldHitTriggers;
    this.ignored = query?.ignoreBody;
    return this;
  }

  readonly accepts = (body: Body, shape: Shape): boolean =>
    body instanceof RigidBody &&
    shape instanceof PartShape &&
    body.owner !== this.ignored &&
    (this.hitsTriggers || shape.collisionResponse) &&
    (this.membership & shape.collisionFilterMask) !== 0 &&
    (this.collideWith & shape.collisionFilterGroup) !== 0;
}
