import type { Collider } from '../../csg/collider.js';
import type { Pose } from '../../math/pose.js';
import { SAME_CONTACT_COSINE } from '../../math/tolerances.js';
import { Vec3 } from '../../math/vec3.js';
import type { ScaledPair } from '../../narrowphase/contact/exact-contacts.js';
import type { MovingCollider } from '../../narrowphase/contact/shape-pair.js';
import { DEPTH, NORMAL } from '../solver/manifold.js';
import type { ContactPair } from './contact-pair.js';
import type { Proxy } from './proxy.js';

class DeflectedCollider implements MovingCollider {
  collider!: Collider;
  pose!: Pose;
  turn!: Vec3;
  readonly shift = new Vec3();
}

/**
 * A body that lands on a floor aims below it, and so at the side of the next tile. This bends its path along the walls
 * that it meets first, so that a pair can be measured for the way that it will really go.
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
  private readonly path = new Vec3();
  private readonly normal = new Vec3();
  /** Of the spring that the pair in hand would strike first. */
  private readonly struckNormal = new Vec3();
  private readonly turnedAside = new Vec3();

  /** For a pair with a wall in it: the same pair on the bent path, or null if nothing bends it. */
  of(pair: ContactPair): ScaledPair | null {
    const { turnedAside } = this;
    const mover = pair.a.isDynamic ? pair.a : pair.b;
    const time = this.findStrike(pair, mover);
    if (time > 1) return null;
    turnedAside.set(0, 0, 0);
    for (let i = 0; i < mover.link.proxies.length; i++) {
      const proxy = mover.link.proxies[i];
      for (let j = 0; j < proxy.pairs.length; j++)
        if (proxy.pairs[j] !== pair) this.bendAlong(proxy.pairs[j], proxy, time);
    }
    if (turnedAside.lengthSquared() === 0) return null;
    const { bent, bentPair } = this;
    bent.collider = mover.collider;
    bent.pose = mover.pose;
    bent.turn = mover.turn;
    bent.shift.sum(mover.shift, turnedAside);
    bentPair.a = pair.a === mover ? bent : pair.a;
    bentPair.b = pair.b === mover ? bent : pair.b;
    bentPair.margin = pair.margin;
    bentPair.slop = pair.slop;
    return bentPair;
  }

  trim(): void {
    this.bentPair.a = this.bentPair.b = this.bent;
  }

  /** The share of the step after which the pair strikes. */
  private findStrike(pair: ContactPair, mover: Proxy): number {
    const path = this.path.difference(mover.shift, pair.other(mover).shift);
    let first = Infinity;
    for (let i = 0; i < pair.manifold.count; i++) {
      const closing = this.readNormal(pair, i, mover).dot(path);
      const time = Math.max(-pair.manifold.get(i, DEPTH), 0) / closing;
      if (!(closing > 0 && time < first)) continue;
      first = time;
      this.struckNormal.copy(this.normal);
    }
    return first;
  }

  private bendAlong(pair: ContactPair, mover: Proxy, latest: number): void {
    const { manifold } = pair;
    if (!manifold.isOnWall || pair.isSensor) return;
    for (let i = 0; i < manifold.count; i++) {
      const normal = this.readNormal(pair, i, mover);
      const gap = Math.max(-manifold.get(i, DEPTH), 0);
      const closing = this.path.difference(mover.shift, pair.other(mover).shift).add(this.turnedAside).dot(normal);
      const isEarlier = closing > gap + pair.slop / 2 && gap <= latest * closing + pair.slop;
      if (isEarlier && normal.dot(this.struckNormal) < SAME_CONTACT_COSINE)
        this.turnedAside.addScaled(normal, gap - closing);
    }
  }

  /** From the mover to the wall. */
  private readNormal({ a, manifold }: ContactPair, spring: number, mover: Proxy): Vec3 {
    manifold.read(spring, NORMAL, this.normal);
    return a === mover ? this.normal : this.normal.negate();
  }
}
