import type { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { Observable } from '@babylonjs/core/Misc/observable.js';
import {
  type IBasePhysicsCollisionEvent,
  type IPhysicsCollisionEvent,
  PhysicsEventType,
} from '@babylonjs/core/Physics/v2/IPhysicsEnginePlugin.js';
import { Body } from 'cannon-es';
import { Vec3 } from '../../math/vec3.js';
import type { ContactPair } from '../cannon/contact-pair.js';
import type { Proxy } from '../cannon/proxy.js';
import type { Step } from '../cannon/step.js';
import { DEPTH, FORCE, NORMAL, POINT, SPAN } from '../solver/manifold.js';
import { RigidBody } from './bodies/rigid-body.js';
import { vectorOf } from './vector-of.js';

/** The bits of a body's event mask. */
export const [STARTED, CONTINUED, FINISHED] = [1, 2, 4];

/** Two bodies that touch, or of which one is in the other's trigger. */
interface Touch {
  collider: RigidBody;
  other: RigidBody;
  firstStep: number;
  lastStep: number;
}

/** A contact point as it was at the end of the step: observers may change the world before all have been told. */
interface Notice {
  touch: Touch;
  type: PhysicsEventType;
  contact?: { point: Vector3; otherPoint: Vector3; normal: Vector3; distance: number; impulse: number };
}

/** Tells Babylon's observables, after each step, what has begun, continued and ceased to touch. */
export class Events {
  readonly collisions = new Observable<IPhysicsCollisionEvent>();
  readonly endings = new Observable<IBasePhysicsCollisionEvent>();
  readonly triggers = new Observable<IBasePhysicsCollisionEvent>();
  /** Until a body asks for collision events, only the sensors' pairs are looked at. */
  hasMasks = false;
  private readonly bodyCollisions = new WeakMap<RigidBody, Observable<IPhysicsCollisionEvent>>();
  private readonly bodyEndings = new WeakMap<RigidBody, Observable<IBasePhysicsCollisionEvent>>();
  private readonly contacts = new Map<number, Touch>();
  private readonly overlaps = new Map<number, Touch>();
  private readonly notices: Notice[] = [];
  private readonly vector = new Vec3();

  constructor(private readonly step: Step) {}

  collisionsOf(body: RigidBody): Observable<IPhysicsCollisionEvent> {
    return observableOf(this.bodyCollisions, body);
  }

  endingsOf(body: RigidBody): Observable<IBasePhysicsCollisionEvent> {
    return observableOf(this.bodyEndings, body);
  }

  /** Reads the step that has just been taken. */
  collect(dt: number): void {
    if (dt === 0) return;
    const { pairs, count } = this.step.detection;
    for (let i = 0; i < count; i++) {
      const pair = pairs[i];
      if ((pair.isSensor || this.hasMasks) && pair.isTouching) this.collectPair(pair, dt);
    }
    if (this.contacts.size > 0) this.collectEndings(this.contacts, PhysicsEventType.COLLISION_FINISHED);
    if (this.overlaps.size > 0) this.collectEndings(this.overlaps, PhysicsEventType.TRIGGER_EXITED);
  }

  /** Nothing more is said of a body that an observer has disposed. */
  dispatch(): void {
    if (this.notices.length === 0) return;
    for (const notice of this.notices.splice(0)) if (isLive(notice.touch)) this.announce(notice);
  }

  dispose(): void {
    for (const holder of [this.collisions, this.endings, this.triggers, this.contacts, this.overlaps]) holder.clear();
  }

  private collectPair(pair: ContactPair, dt: number): void {
    const { body: a } = pair.a;
    const { body: b } = pair.b;
    if (!(a instanceof RigidBody && b instanceof RigidBody)) return;
    const mask = a.eventMask | b.eventMask;
    if (pair.isSensor ? !isTrigger(pair) : mask === 0) return;
    const { step } = this.step.index;
    const touches = pair.isSensor ? this.overlaps : this.contacts;
    const key = ((a.id + b.id) * (a.id + b.id + 1)) / 2 + Math.min(a.id, b.id);
    let touch = touches.get(key);
    if (!touch) {
      // As in Havok, the collider is the one that moves more freely, or else the older.
      const order = freedomOf(a) - freedomOf(b) || b.id - a.id;
      touches.set(
        key,
        (touch = { collider: order > 0 ? a : b, other: order > 0 ? b : a, firstStep: step, lastStep: step }),
      );
      if (pair.isSensor) this.notices.push({ touch, type: PhysicsEventType.TRIGGER_ENTERED });
    }
    touch.lastStep = step;
    if (!pair.isSensor && mask & (touch.firstStep === step ? STARTED : CONTINUED)) this.collectPoints(pair, touch, dt);
  }

  private collectPoints({ a, manifold, slop }: ContactPair, touch: Touch, dt: number): void {
    const { vector } = this;
    const type =
      touch.firstStep === touch.lastStep ? PhysicsEventType.COLLISION_STARTED : PhysicsEventType.COLLISION_CONTINUED;
    let deepest = -Infinity;
    for (let i = 0; i < manifold.count; i++) deepest = Math.max(deepest, manifold.get(i, DEPTH));
    for (let i = 0; i < manifold.count; i++) {
      const impulse = manifold.get(i, FORCE) * dt;
      const distance = -manifold.get(i, DEPTH);
      if (!(impulse > 0) && distance > Math.max(-deepest, 0) + slop) continue;
      const onA = vectorOf(manifold.read(i, POINT, vector));
      const onB = vectorOf(manifold.read(i, SPAN, vector)).addInPlace(onA);
      const normal = vectorOf(manifold.read(i, NORMAL, vector));
      const isA = touch.collider === a.body;
      const contact = {
        point: isA ? onA : onB,
        otherPoint: isA ? onB : onA,
        normal: isA ? normal : normal.negateInPlace(),
        distance,
        impulse,
      };
      this.notices.push({ touch, type, contact });
    }
  }

  /** Sleeping pairs are not in the step's list, but have not parted. */
  private collectEndings(touches: Map<number, Touch>, type: PhysicsEventType): void {
    const { index } = this.step;
    const isOverlap = touches === this.overlaps;
    for (const [key, touch] of touches) {
      if (touch.lastStep === index.step) continue;
      const mask = touch.collider.eventMask | touch.other.eventMask;
      const proxies = isLive(touch) && (isOverlap || mask !== 0) ? index.linkOf(touch.collider)?.proxies : undefined;
      if (proxies?.some((proxy) => touchesBody(proxy, touch.other, isOverlap))) continue;
      touches.delete(key);
      if (isOverlap || mask & FINISHED) this.notices.push({ touch, type });
    }
  }

  private announce({ touch, type, contact }: Notice): void {
    const { collider, other } = touch;
    const event = eventOf(collider, other, type);
    if (contact) {
      const { point, otherPoint, normal, distance, impulse } = contact;
      const ofOther = this.bodyCollisions.get(other);
      const reversed = ofOther && {
        ...eventOf(other, collider, type),
        point: otherPoint,
        normal: normal.negate(),
        distance,
        impulse,
      };
      const full = { ...event, point, normal, distance, impulse };
      this.collisions.notifyObservers(full);
      if (collider.world) this.bodyCollisions.get(collider)?.notifyObservers(full);
      if (other.world && reversed) ofOther.notifyObservers(reversed);
    } else if (type === PhysicsEventType.COLLISION_FINISHED) {
      this.endings.notifyObservers(event);
      if (collider.world) this.bodyEndings.get(collider)?.notifyObservers(event);
      if (other.world) this.bodyEndings.get(other)?.notifyObservers(eventOf(other, collider, type));
    } else {
      this.triggers.notifyObservers(event);
    }
  }
}

function observableOf<Event>(observables: WeakMap<RigidBody, Observable<Event>>, body: RigidBody): Observable<Event> {
  if (!observables.has(body)) observables.set(body, new Observable());
  return observables.get(body)!;
}

function eventOf(collider: RigidBody, other: RigidBody, type: PhysicsEventType): IBasePhysicsCollisionEvent {
  return {
    collider: collider.owner,
    colliderIndex: collider.instance,
    collidedAgainst: other.owner,
    collidedAgainstIndex: other.instance,
    type,
  };
}

function isLive({ collider, other }: Touch): boolean {
  return collider.world !== null && other.world !== null;
}

/** Two bodies that cannot push each other are a sensor pair too, and Babylon hears nothing of those. */
function isTrigger({ a, b }: ContactPair): boolean {
  return !a.shape.collisionResponse || !b.shape.collisionResponse;
}

function touchesBody(proxy: Proxy, body: RigidBody, asTrigger: boolean): boolean {
  return proxy.pairs.some(
    (pair) => pair.isTouching && pair.other(proxy).body === body && (asTrigger ? isTrigger(pair) : !pair.isSensor),
  );
}

function freedomOf({ type }: Body): number {
  return type === Body.DYNAMIC ? 2 : +(type === Body.KINEMATIC);
}
