import { Body, type ContactEquation, type Shape, type World } from 'cannon-es';
import { objectList } from '../../math/buffers.js';
import type { ContactEquations } from './contact-equations.js';
import type { ContactPair } from './contact-pair.js';
import type { Proxy } from './proxy.js';

/** Counts the touching pairs between two things, of which compounds have many. */
class Tally {
  private readonly counts = new Map<number, number>();

  /** True if that was the first pair to come or the last to go. */
  add(first: number, second: number, step: 1 | -1): boolean {
    const sum = first + second;
    const key = (sum * (sum + 1)) / 2 + Math.min(first, second);
    const count = (this.counts.get(key) ?? 0) + step;
    if (count === 0) this.counts.delete(key);
    else this.counts.set(key, count);
    return count === (step > 0 ? 1 : 0);
  }
}

/** Turns pairs that begin and cease to touch into the events of cannon-es. */
export class ContactEvents {
  private readonly begun = objectList<ContactPair>();
  /** Two proxies to an entry, since their pair may be gone. */
  private readonly ended = objectList<Proxy>();
  private readonly bodies = new Tally();
  private readonly shapes = new Tally();
  private readonly contacts: ContactEquation[] = [];
  private readonly collide = { type: Body.COLLIDE_EVENT_NAME, body: null as Body | null, contact: null as unknown };
  private readonly ofBodies = { type: '', bodyA: null as Body | null, bodyB: null as Body | null };
  private readonly ofShapes = { ...this.ofBodies, shapeA: null as Shape | null, shapeB: null as Shape | null };
  private hasCalledOut = false;

  constructor(
    private readonly world: World,
    private readonly equations: ContactEquations,
  ) {}

  setTouching(pair: ContactPair, isTouching: boolean): void {
    if (pair.isTouching === isTouching) return;
    pair.isTouching = isTouching;
    if (isTouching) return void this.begun.push(pair);
    const unannounced = this.begun.indexOf(pair);
    if (unannounced < 0) this.ended.push(pair.a, pair.b);
    else this.begun.splice(unannounced, 1);
  }

  /**
   * Beginnings come first, so that two bodies stay in contact while it passes from one shape to another. Returns whether
   * any listener ran. One that throws leaves the rest for the next call.
   */
  dispatch(step: number, isSolved: boolean): boolean {
    const { begun, ended } = this;
    this.hasCalledOut = false;
    begun.reverse();
    for (let pair = begun.pop(); pair; pair = begun.pop()) this.begin(pair, step, isSolved);
    for (let b = ended.pop(); b; b = ended.pop()) this.end(ended.pop() as Proxy, b);
    return this.hasCalledOut;
  }

  /** Drops the events that have not been dispatched. */
  discard(): void {
    this.begun.length = this.ended.length = 0;
  }

  trim(): void {
    const { collide, ofBodies, ofShapes } = this;
    collide.body = collide.contact = ofBodies.bodyA = ofBodies.bodyB = null;
    ofShapes.bodyA = ofShapes.bodyB = ofShapes.shapeA = ofShapes.shapeB = null;
    this.contacts.length = 0;
  }

  private begin(pair: ContactPair, step: number, isSolved: boolean): void {
    const { a, b } = pair;
    const areNewBodies = this.bodies.add(a.link.serial, b.link.serial, 1);
    const areNewShapes = this.shapes.add(a.fixture.serial, b.fixture.serial, 1);
    if (areNewBodies && this.dispatchCollide(pair, isSolved)) pair.disabledStep = step;
    if (areNewBodies) this.dispatchOfBodies('beginContact', a, b);
    if (areNewShapes) this.dispatchOfShapes('beginShapeContact', a, b);
  }

  private end(a: Proxy, b: Proxy): void {
    const haveBodiesParted = this.bodies.add(a.link.serial, b.link.serial, -1);
    const haveShapesParted = this.shapes.add(a.fixture.serial, b.fixture.serial, -1);
    if (haveBodiesParted) this.dispatchOfBodies('endContact', a, b);
    if (haveShapesParted) this.dispatchOfShapes('endShapeContact', a, b);
  }

  /** Once for each point, as in cannon-es, while both bodies are in the world. True if listeners disabled every point. */
  private dispatchCollide(pair: ContactPair, isSolved: boolean): boolean {
    const { world, collide, contacts } = this;
    const { body: first } = pair.a;
    const { body: second } = pair.b;
    if (!first.hasAnyEventListener(collide.type) && !second.hasAnyEventListener(collide.type)) return false;
    if (first.type !== Body.DYNAMIC && second.type !== Body.DYNAMIC) return false;
    this.hasCalledOut = true;
    contacts.length = 0;
    this.equations.collect(pair, isSolved, contacts);
    for (const contact of contacts) {
      if (first.world !== world || second.world !== world) break;
      collide.contact = contact;
      collide.body = second;
      first.dispatchEvent(collide);
      collide.body = first;
      second.dispatchEvent(collide);
    }
    return contacts.every(({ enabled }) => !enabled);
  }

  private dispatchOfBodies(type: string, a: Proxy, b: Proxy, event = this.ofBodies): void {
    if (!this.world.hasAnyEventListener(type)) return;
    this.hasCalledOut = true;
    event.type = type;
    event.bodyA = a.body;
    event.bodyB = b.body;
    this.world.dispatchEvent(event);
  }

  private dispatchOfShapes(type: string, a: Proxy, b: Proxy): void {
    this.ofShapes.shapeA = a.shape;
    this.ofShapes.shapeB = b.shape;
    this.dispatchOfBodies(type, a, b, this.ofShapes);
  }
}
