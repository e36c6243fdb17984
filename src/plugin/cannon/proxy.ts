import { Body, type Material, Shape } from 'cannon-es';
import { NO_NODE } from '../../broadphase/box-tree.js';
import type { Collider, PlacedCollider } from '../../csg/collider.js';
import type { Solid } from '../../csg/solid.js';
import { Aabb } from '../../math/aabb.js';
import { objectList } from '../../math/buffers.js';
import { Pose } from '../../math/pose.js';
import { Vec3 } from '../../math/vec3.js';
import type { MovingCollider } from '../../narrowphase/contact/shape-pair.js';
import { radiusOf } from '../../narrowphase/exact/pair-frame.js';
import type { BodyLink } from './body-link.js';
import type { ContactPair } from './contact-pair.js';
import type { Fixture } from './fixture.js';

/** One collider of a body in the world: a leaf of the BVH. It is replaced when its shape changes, unless that is only carved. */
export class Proxy implements MovingCollider {
  item = -1;
  /** Its traits: what each of its pairs asks of its body and shape, copied once for each look at the pairs. */
  look = -1;
  revision = 0;
  bodyGroup = 0;
  bodyMask = 0;
  shapeGroup = 0;
  shapeMask = 0;
  material: Material | null = null;
  responds = false;
  isDynamic = false;
  isAsleep = false;
  isParticle = false;
  hasExempt = false;

  readonly link: BodyLink;
  readonly body: Body;
  readonly shape: Shape;
  collider: Collider;
  /** The collider's frame in the body's, and in the world. Most colliders sit at the origin, and share the body's pose. */
  readonly local: Pose;
  readonly pose: Pose;
  readonly shift: Vec3;
  readonly turn: Vec3;
  readonly radius: number;
  readonly isRound: boolean;
  /** How far it reaches from the body's centre of mass. */
  readonly reach: number;
  /** How far a turn of one radian about that centre can move its outline: 0 for a ball on it. */
  readonly swing: number;
  /** All that it may touch in this step. Its leaf in the tree is roomier. */
  readonly bounds = new Aabb();
  readonly pairs = objectList<ContactPair>();
  /** For each pair the other proxy's item, or its complement while the pair is near: most need no more than this look. */
  readonly partners: number[] = [];
  leaf = NO_NODE;
  /** Whether its pairs must be looked for again. */
  hasMoved = false;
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
    this.shift = this.pose === this.link.pose ? this.link.shift : new Vec3();
    this.turn = this.isRound ? new Vec3() : this.link.turn;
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

  readTraits(look: number): void {
    const { body, shape, link } = this;
    this.look = look;
    this.revision = link.revision;
    this.bodyGroup = body.collisionFilterGroup | 0;
    this.bodyMask = body.collisionFilterMask | 0;
    this.shapeGroup = shape.collisionFilterGroup | 0;
    this.shapeMask = shape.collisionFilterMask | 0;
    this.material = shape.material ?? body.material;
    this.responds = body.collisionResponse && shape.collisionResponse && !body.isTrigger;
    this.isDynamic = link.isDynamic;
    this.isAsleep = body.sleepState === Body.SLEEPING;
    this.isParticle = shape.type === Shape.types.PARTICLE;
    this.hasExempt = link.exempt.length > 0;
  }

  /** Follows the body's pose and its expected motion. */
  follow(): void {
    const { link, pose, shift, turn, collider } = this;
    if (pose !== link.pose) {
      pose.compose(link.pose, this.local);
      shift.cross(link.turn, shift.difference(pose.position, link.pose.position)).add(link.shift);
    }
    if (collider.kind === 'ball') return this.boundBall(collider.radius + link.margin);
    if (this.isRound) {
      turn.copy(link.turn);
      dropIdleSpin(this, this.bounds.min);
    }
    if (collider.kind === 'halfSpace') this.bounds.fill();
    else this.bounds.placed(collider.bounds, pose);
    this.widenBounds();
  }

  private boundBall(reach: number): void {
    const { x, y, z } = this.pose.position;
    this.bounds.min.set(x - reach, y - reach, z - reach);
    this.bounds.max.set(x + reach, y + reach, z + reach);
    this.bounds.sweep(this.shift);
  }

  private widenBounds(): void {
    const swept = this.radius < Infinity ? Math.min(this.turn.length(), 2) * this.reach : 0;
    this.bounds.grow(swept + this.link.margin).sweep(this.shift);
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
