import { Body, type World } from 'cannon-es';
import { withRoom } from '../../math/buffers.js';
import { DisjointSets } from '../../math/disjoint-sets.js';
import { type ActiveBodies, isMoving } from './active-bodies.js';
import type { BodyLink } from './body-link.js';
import type { Detection } from './detection.js';
import type { ShapeIndex } from './shape-index.js';

/**
 * Bodies grow sleepy one by one, by the limits and with the events of cannon-es, but fall asleep only together with all
 * that they touch or are joined to.
 */
export class Sleep {
  private readonly islands = new DisjointSets();
  private isRestless = new Uint8Array(0);

  constructor(
    private readonly world: World,
    private readonly index: ShapeIndex,
    private readonly active: ActiveBodies,
    private readonly detection: Detection,
  ) {}

  /** Returns whether any body is still awake. */
  tick(): boolean {
    const { active, islands } = this;
    const slotCount = active.count + 1;
    const isRestless = (this.isRestless = withRoom(this.isRestless, slotCount));
    let readyCount = 0;
    for (let i = 0; i < active.count; i++) {
      const isReady = this.tickBody(active.list[i]);
      isRestless[active.list[i].slot] = isReady ? 0 : 1;
      if (isReady) readyCount++;
    }
    if (readyCount === 0) return active.count > 0;

    islands.clear();
    for (let slot = 0; slot < slotCount; slot++) islands.add();
    this.joinIslands();
    for (let slot = 1; slot < slotCount; slot++) isRestless[islands.find(slot)] |= isRestless[slot];
    let hasAwake = false;
    for (let i = 0; i < active.count; i++) {
      const { body, slot } = active.list[i];
      if (isRestless[islands.find(slot)]) hasAwake = true;
      else if (body.sleepState === Body.SLEEPY) {
        body.sleep();
        body.dispatchEvent(Body.sleepEvent);
      }
    }
    return hasAwake;
  }

  /** True if the body has been slow for long enough. A kinematic one must stand still, since sleep would stop it. */
  private tickBody({ body, isDynamic }: BodyLink): boolean {
    if (!body.allowSleep) return false;
    const speedSquared = body.velocity.lengthSquared() + body.angularVelocity.lengthSquared();
    const isSlow = isDynamic ? speedSquared < body.sleepSpeedLimit * body.sleepSpeedLimit : speedSquared === 0;
    if (body.sleepState === Body.AWAKE && isSlow) {
      body.sleepState = Body.SLEEPY;
      body.timeLastSleepy = this.world.time;
      body.dispatchEvent(Body.sleepyEvent);
    } else if (body.sleepState === Body.SLEEPY && !isSlow) {
      body.wakeUp();
    }
    return body.sleepState !== Body.AWAKE && this.world.time - body.timeLastSleepy > body.sleepTimeLimit;
  }

  private joinIslands(): void {
    const { detection, index } = this;
    for (let i = 0; i < detection.count; i++) {
      const { a, b, isTouching, isSensor } = detection.pairs[i];
      if (isTouching && !isSensor) this.join(a.link, b.link);
    }
    for (const { bodyA, bodyB } of this.world.constraints) this.join(index.linkOf(bodyA), index.linkOf(bodyB));
  }

  private join(a: BodyLink | undefined, b: BodyLink | undefined): void {
    if (!a || !b) return;
    if (this.carries(a) && this.carries(b)) this.islands.join(a.slot, b.slot);
    else if (this.carries(a) && b.type === Body.STATIC && isMoving(b.body)) this.isRestless[a.slot] = 1;
    else if (this.carries(b) && a.type === Body.STATIC && isMoving(a.body)) this.isRestless[b.slot] = 1;
  }

  /** Ground that stands still joins nothing. */
  private carries(link: BodyLink): boolean {
    return this.active.has(link) && (link.isDynamic || isMoving(link.body));
  }
}
