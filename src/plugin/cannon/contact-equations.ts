import { type Body, ContactEquation } from 'cannon-es';
import { Vec3 } from '../../math/vec3.js';
import { APPROACH, DEPTH, FORCE, NORMAL, POINT, SPAN } from '../solver/manifold.js';
import type { ContactPair } from './contact-pair.js';

/** A spring in the form that cannon-es programs read. */
class ReportedContact extends ContactEquation {
  /** Set once the step has been solved, when the bodies no longer have the speed at which they met. */
  approach: number | null = null;

  override getImpactVelocityAlongNormal(): number {
    return this.approach ?? super.getImpactVelocityAlongNormal();
  }
}

/** Makes the `ContactEquation`s of events and of `world.contacts`. As in cannon-es, they are reused in the next step. */
export class ContactEquations {
  private readonly pool: ReportedContact[] = [];
  private used = 0;
  private readonly point = new Vec3();
  private readonly normal = new Vec3();
  private readonly span = new Vec3();

  recycle(): void {
    this.used = 0;
  }

  trim(): void {
    this.pool.length = this.used = 0;
  }

  /** Adds one for each spring of a touching pair that is in touch, or is as near to it as any. */
  collect(pair: ContactPair, isSolved: boolean, out: ContactEquation[]): void {
    const { manifold } = pair;
    let deepest = -Infinity;
    for (let i = 0; i < manifold.count; i++) deepest = Math.max(deepest, manifold.get(i, DEPTH));
    for (let i = 0; i < manifold.count; i++) {
      const isLoaded = isSolved && manifold.get(i, FORCE) > 0;
      if (isLoaded || manifold.get(i, DEPTH) >= Math.min(deepest, 0) - pair.slop)
        out.push(this.make(pair, i, isSolved));
    }
  }

  private make({ a, b, manifold, isSensor }: ContactPair, spring: number, isSolved: boolean): ContactEquation {
    const { point, normal, span } = this;
    const contact = (this.pool[this.used++] ??= new ReportedContact(a.body, b.body));
    manifold.read(spring, POINT, point);
    manifold.read(spring, NORMAL, normal);
    manifold.read(spring, SPAN, span);
    const depth = manifold.get(spring, DEPTH);
    if (depth > 0 || isSolved) span.copy(normal).scale(-depth);
    if (depth > 0) point.addScaled(span, -0.5);
    contact.bi = a.body;
    contact.bj = b.body;
    contact.si = a.shape;
    contact.sj = b.shape;
    contact.ni.set(normal.x, normal.y, normal.z);
    armTo(point, a.body, contact.ri);
    armTo(point.add(span), b.body, contact.rj);
    contact.enabled = !isSensor || a.body.isTrigger || b.body.isTrigger;
    contact.restitution = manifold.law.restitution;
    contact.multiplier = isSolved ? manifold.get(spring, FORCE) : 0;
    contact.approach = isSolved && !isSensor ? manifold.get(spring, APPROACH) : null;
    return contact;
  }
}

function armTo({ x, y, z }: Vec3, { position }: Body, out: ContactEquation['ri']): void {
  out.set(x - position.x, y - position.y, z - position.z);
}
