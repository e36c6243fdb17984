import type { Body, Shape } from 'cannon-es';
import { NO_NODE } from '../../broadphase/box-tree.js';
import type { Collider, PlacedCollider } from '../../csg/collider.js';
import type { Solid } from '../../csg/solid.js';
import { Aabb } from '../../math/aabb.js';
import { Pose } from '../../math/pose.js';
import { Vec3 } from '../../math/vec3.js';
import type { MovingCollider } from '../../narrowphase/contact/shape-pair.js';
import { radiusOf } from '../../narrowphase/exact/pair-frame.js';
import type { BodyLink } from './body-link.js';
import type { ContactPair } from './contact-pair.js';
import type { Fixture } from './fixture.js';

/** One collider of a body in the world: a leaf of the BVH. It is replaced when its shape changes, unless that is only carved. */
export class Proxy implements MovingCollider {
  readonly link: BodyLink;
  readonly body: Body;
  readonly shape: Shape;
  collider: Collider;
  /** The collider's frame in the body's, and in the world. Most colliders sit at the origin, and share the body's pose. */
  readonly local: Pose;
  readonly pose: Pose;
  readonly shift = new Vec3();
  readonly turn = new Vec3();
  readonly radius: number;
  readonly isRound: boolean;
  /** How far it reaches from the body's centre of mass. */
  readonly reach: number;
  /** How far a turn of one radian about that centre can move its outline: 0 for a ball on it. */
  readonly swing: number;
  /** All that it may touch in this step, and the roomier box that the tree holds. */
  readonly bounds = new Aabb();
  readonly roomyBounds = new Aabb();
  readonly pairs: ContactPair[] = [];
  leaf = NO_NODE;
  item = -1;
  /** Whether its pairs must be looked for again. */
  hasMoved = false;
  /** The proxy whose pairs were being looked for when this one was last found among them. */
  partner: Proxy | null = null;
  private shapePose: Pose | undefined;
  private shapePoseStamp = -1;

  constructor(
    readonly fixture: Fixture,
    public solid: Solid,
    { collider, pose }: PlacedCollider,
    readonly thickness: number,
    /** Proxies are numbered as they are made. Pairs follow that order, so a result never depends on the tree's shape. */
    readonly serial: number,
  ) {
    this.link = fixture.link;
    this.body = this.link.body;
    this.shape = fixture.shape;
    this.collider = collider;
    this.local = new Pose().compose(fixture.local, pose);
    this.pose = isIdentity(this.local) ? this.link.pose : new Pose();
    this.radius = radiusOf(collider);
    this.isRound = collider.kind === 'ball' || (collider.kind === 'mesh' && collider.round !== undefined);
    const center = collider.kind === 'halfSpace' ? new Vec3() : collider.bounds.center(new Vec3());
    this.reach = this.local.apply(center, center).length() + this.radius;
    this.swing = collider.kind === 'ball' ? center.length() : this.reach;
  }

  /** From the frame of `solid` to the world. */
  get solidPose(): Pose {
    const { link } = this;
    this.shapePose ??= new Pose();
    if (this.shapePoseStamp !== link.poseStamp) this.shapePose.compose(link.pose, this.fixture.local);
    this.shapePoseStamp = link.poseStamp;
    return this.shapePose;
  }

  /** Follows the body's pose and its expected motion. */
  follow(): void {
    const { link, pose, shift, turn, collider, bounds } = this;
    if (pose === link.pose) shift.copy(link.shift);
    else {
      pose.compose(link.pose, this.local);
      shift.cross(link.turn, shift.difference(pose.position, link.pose.position)).add(link.shift);
    }
    turn.copy(link.turn);
    dropIdleSpin(this, bounds.min);
    if (collider.kind === 'halfSpace') {
      bounds.min.set(-Infinity, -Infinity, -Infinity);
      bounds.max.set(Infinity, Infinity, Infinity);
    } else if (collider.kind === 'ball') {
      bounds.min.copy(pose.position);
      bounds.max.copy(pose.position);
      bounds.grow(collider.radius);
    } else {
      bounds.placed(collider.bounds, pose).grow(Math.min(turn.length(), 2) * this.reach);
    }
    bounds.sweep(shift).grow(link.margin);
  }
}

function isIdentity({ position, rotation: { xx, yy, zz, xy, xz, yz } }: Pose): boolean {
  return position.lengthSquared() === 0 && xx === 1 && yy === 1 && zz === 1 && xy === 0 && xz === 0 && yz === 0;
}

/** Takes out of a collider's turn the spin that leaves its shape as it is. */
export function dropIdleSpin({ collider, pose, turn }: MovingCollider, scratch: Vec3): void {
  if (collider.kind === 'ball') turn.set(0, 0, 0);
  else if (collider.kind === 'mesh' && collider.round)
    turn.addScaled(pose.rotation.column(1, scratch), -turn.dot(scratch));
}
