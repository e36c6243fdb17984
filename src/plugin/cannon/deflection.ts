import type { Collider } from '../../csg/collider.js';
import { Pool } from '../../math/buffers.js';
import type { Pose } from '../../math/pose.js';
import { SAME_CONTACT_COSINE } from '../../math/tolerances.js';
import { Vec3 } from '../../math/vec3.js';
import type { ScaledPair } from '../../narrowphase/contact/exact-contacts.js';
import type { MovingCollider } from '../../narrowphase/contact/shape-pair.js';
import type { Spring } from '../../narrowphase/contact/spring.js';
import { DEPTH, NORMAL, POINT, SPAN } from '../solver/manifold.js';
import type { ContactPair } from './contact-pair.js';
import type { Proxy } from './proxy.js';

class DeflectedCollider implements MovingCollider {
  collider!: Collider;
  pose!: Pose;
  turn!: Vec3;
  readonly shift = new Vec3();
}

/** A spring of a wall that a body's path runs into. */
class Strike {
  readonly onWall = new Vec3();
  /** Into the wall. */
  readonly normal = new Vec3();
  /** How far the path goes on past the wall. */
  excess = 0;
  isOwn = false;

  /** Whether it may be only the side of a seam in the other's wall: it lies under that, and that lies before it. */
  isUnder(other: Strike, slop: number): boolean {
    if (this.normal.dot(other.normal) > SAME_CONTACT_COSINE) return false;
    return (
      this.onWall.heightOver(other.onWall, other.normal) > -slop &&
      other.onWall.heightOver(this.onWall, this.normal) < -slop
    );
  }
}

/**
 * A body that lands on a floor aims below it, and so at the side of the next tile. This bends its path along the floor, so
 * that the tile can be measured for where the body will really go.
 */
export class Deflection {
  private readonly bent = new DeflectedCollider();
  private readonly bentPair = {
    a: this.bent as MovingCollider,
    b: this.bent as MovingCollider,
    stiffness: Infinity,
    margin: 0,
    slop: 0,
  };
  private readonly strikes = new Pool(() => new Strike());
  private readonly suspectNormal = new Vec3();
  private readonly vector = new Vec3();
  private readonly turnedAside = new Vec3();

  /** For a pair with a wall in it: a lent copy on the bent path, or null if there is no call for one. */
  of(pair: ContactPair): ScaledPair | null {
    const { bent, bentPair } = this;
    const mover = pair.a.isDynamic ? pair.a : pair.b;
    const { proxies } = mover.link;
    this.strikes.clear();
    for (let i = 0; i < proxies.length; i++) {
      for (const each of proxies[i].pairs) this.addStrikes(each, proxies[i], each === pair);
    }
    const suspect = this.findSuspect(pair);
    if (!suspect) return null;
    this.suspectNormal.copy(suspect.normal);
    bent.collider = mover.collider;
    bent.pose = mover.pose;
    bent.turn = mover.turn;
    bent.shift.sum(mover.shift, this.bendAlongOthers(suspect));
    bentPair.a = pair.a === mover ? bent : pair.a;
    bentPair.b = pair.b === mover ? bent : pair.b;
    bentPair.margin = pair.margin;
    bentPair.slop = pair.slop;
    return bentPair;
  }

  /** Adds the pair's springs that have bent the path. The bent one may no longer lead to them. */
  keepBending({ a, manifold }: ContactPair, springs: Pool<Spring>): void {
    const { vector: normal } = this;
    for (let i = 0; i < manifold.count; i++) {
      if (manifold.read(i, NORMAL, normal).dot(this.suspectNormal) * (a.isDynamic ? 1 : -1) > SAME_CONTACT_COSINE)
        continue;
      const spring = springs.next();
      spring.set(manifold.read(i, POINT, spring.point), normal, manifold.get(i, DEPTH));
      manifold.read(i, SPAN, spring.span);
    }
  }

  trim(): void {
    this.bentPair.a = this.bentPair.b = this.bent;
  }

  private addStrikes(pair: ContactPair, mover: Proxy, isOwn: boolean): void {
    const { manifold } = pair;
    for (let i = 0; i < manifold.count && manifold.isOnWall && !pair.isSensor; i++) {
      const strike = this.strikes.next();
      const normal = manifold.read(i, NORMAL, strike.normal).scale(pair.a === mover ? 1 : -1);
      const closing = this.vector.difference(mover.shift, pair.other(mover).shift).dot(normal);
      strike.excess = closing - Math.max(-manifold.get(i, DEPTH), 0);
      strike.isOwn = isOwn;
      manifold.read(i, POINT, strike.onWall);
      if (pair.a === mover) strike.onWall.add(manifold.read(i, SPAN, this.vector));
      if (strike.excess < -pair.slop) this.strikes.count--;
    }
  }

  private findSuspect({ slop }: ContactPair): Strike | null {
    const { strikes } = this;
    for (let i = 0; i < strikes.count; i++) {
      for (let j = 0; j < strikes.count && strikes.at(i).isOwn; j++) {
        if (strikes.at(j).excess > slop / 2 && strikes.at(i).isUnder(strikes.at(j), slop)) return strikes.at(i);
      }
    }
    return null;
  }

  private bendAlongOthers(suspect: Strike): Vec3 {
    const turnedAside = this.turnedAside.set(0, 0, 0);
    for (let i = 0; i < this.strikes.count; i++) {
      const { normal, excess } = this.strikes.at(i);
      if (normal.dot(suspect.normal) > SAME_CONTACT_COSINE) continue;
      turnedAside.addScaled(normal, -Math.max(excess + turnedAside.dot(normal), 0));
    }
    return turnedAside;
  }
}
