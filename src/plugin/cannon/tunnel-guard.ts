import type { BoxSearch } from '../../broadphase/box-tree.js';
import { Vec3 } from '../../math/vec3.js';
import type { ExactContacts } from '../../narrowphase/contact/exact-contacts.js';
import type { MovingCollider } from '../../narrowphase/contact/shape-pair.js';
import { SHIFT, TURN } from '../solver/body-slot.js';
import type { BodyStates } from '../solver/body-states.js';
import type { BodyLink } from './body-link.js';
import { slopOf } from './contact-pair.js';
import { mayPush, mayTouch } from './filters.js';
import type { Materials } from './materials.js';
import { MovedCollider } from './moved-collider.js';
import { dropIdleSpin, type Proxy } from './proxy.js';
import type { ShapeIndex } from './shape-index.js';

/** Radians that a straight path stands for. A larger turn is followed in slices. */
const SLICE_ANGLE = 0.25;
const MOST_SLICES = 256;
/** Share of its thickness by which a body may stray from its expected path, and by which it may then sink into a wall. */
const STRAY_SHARE = 0.3;

/**
 * Springs are found along the path that a body is expected to take. One that is struck, or spins fast, takes another.
 * This follows that path, and ends the body's move at the first wall on it; the next step then has it in contact.
 */
export class TunnelGuard implements BoxSearch {
  private proxy: Proxy | null = null;
  /** The share of the slice in hand that is free. */
  private free = 1;
  private readonly shift = new Vec3();
  private readonly turn = new Vec3();
  private readonly vector = new Vec3();
  private readonly mover = new MovedCollider();
  private readonly wall = new MovedCollider();
  private readonly pair = { a: this.mover, b: this.wall as MovingCollider, stiffness: Infinity, margin: 0, slop: 0 };
  private time = 0;
  private span = 1;

  constructor(
    private readonly index: ShapeIndex,
    private readonly states: BodyStates,
    private readonly materials: Materials,
    private readonly exact: ExactContacts,
  ) {}

  check(link: BodyLink): void {
    const { states, shift, turn } = this;
    states.read(link.slot, SHIFT, shift);
    states.read(link.slot, TURN, turn);
    const angle = turn.length();
    const bend = Math.sqrt(turn.distanceSquared(link.turn)) + (angle * angle) / 2;
    const stray = Math.sqrt(shift.distanceSquared(link.shift)) + bend * link.swing;
    if (!(stray > STRAY_SHARE * link.thickness && stray > link.margin / 2 && stray < Infinity)) return;

    const sliceCount = link.swing > 0 ? Math.max(Math.min(Math.ceil(angle / SLICE_ANGLE), MOST_SLICES), 1) : 1;
    this.span = 1 / sliceCount;
    this.free = 1;
    for (let slice = 0; slice < sliceCount && this.free === 1; slice++) {
      this.time = slice / sliceCount;
      for (let i = 0; i < link.proxies.length; i++) this.sweep(link.proxies[i]);
    }
    if (this.free === 1) return;
    const share = this.time + this.free * this.span;
    states.write(link.slot, SHIFT, shift.scale(share));
    states.write(link.slot, TURN, turn.scale(share));
    link.revision++;
  }

  trim(): void {
    this.proxy = null;
  }

  visit(item: number): void {
    const { mover, wall, pair, vector } = this;
    const proxy = this.proxy as Proxy;
    const other = this.index.proxyAt(item);
    if (other.link.isDynamic && !other.link.wasAsleep) return;
    if (other.look !== this.index.look) other.readTraits(this.index.look);
    if (!mayTouch(proxy, other) || !mayPush(proxy, other) || !this.materials.areRigid(proxy, other)) return;
    wall.place(other, other.link.shift, other.link.turn, this.time).shift.copy(other.shift).scale(this.span);
    pair.margin = proxy.link.margin;
    pair.slop = slopOf(proxy, other);
    const allowed = STRAY_SHARE * proxy.thickness;
    const springs = this.exact.find(pair);
    for (let i = 0; i < springs.count; i++) {
      const { point, normal, depth } = springs.at(i);
      vector.cross(mover.turn, vector.difference(point, mover.pose.position)).add(mover.shift).subtract(wall.shift);
      const closing = vector.dot(normal);
      // It stops just inside, where the next step is sure to find the contact. One that is there already is held by it.
      const isHeld = this.time === 0 && depth > -pair.margin / 2;
      if (!isHeld && depth + closing > allowed && closing > 0)
        this.free = Math.min(this.free, Math.max(-depth, 0) / closing);
    }
  }

  private sweep(proxy: Proxy): void {
    const { mover, shift, turn, vector, span } = this;
    if (proxy.collider.kind === 'halfSpace') return;
    this.proxy = proxy;
    mover.place(proxy, shift, turn, this.time);
    mover.turn.copy(turn).scale(span);
    mover.shift
      .cross(mover.turn, vector.difference(mover.pose.position, mover.bodyPose.position))
      .addScaled(shift, span);
    dropIdleSpin(mover, vector);
    mover.bounds.sweep(mover.shift).grow(mover.turn.length() * proxy.reach);
    this.index.tree.searchBox(mover.bounds, this);
  }
}
