import { Vec3 } from '../../math/vec3.js';
import type { BallPath, ConvexPiece } from './ball-path.js';
import type { ContactQuery } from './contact-query.js';
import type { MovingCollider, ShapePair } from './shape-pair.js';
import type { Spring } from './spring.js';

class BoxPiece implements ConvexPiece {
  readonly half = new Vec3();

  closestPoint({ x, y, z }: Vec3, out: Vec3): void {
    const { half } = this;
    out.x = Math.max(-half.x, Math.min(x, half.x));
    out.y = Math.max(-half.y, Math.min(y, half.y));
    out.z = Math.max(-half.z, Math.min(z, half.z));
  }
}

class BallPiece implements ConvexPiece {
  radius = 0;

  closestPoint(point: Vec3, out: Vec3): void {
    out.copy(point).scale(Math.min(this.radius / point.length(), 1));
  }
}

/** The spring between a ball and another ball or a box, in closed form. Only `findInWorld` begins the path itself. */
export class BallSprings {
  private readonly box = new BoxPiece();
  private readonly ball = new BallPiece();
  private readonly arm = new Vec3();

  constructor(
    private readonly query: ContactQuery,
    private readonly path: BallPath,
  ) {}

  /** The commonest pairs need no frame of their own: the path is all that has to be turned. False for any other pair. */
  findInWorld({ a, b }: ShapePair): boolean {
    const isSwapped = a.collider.kind !== 'ball';
    const ball = isSwapped ? b : a;
    const other = isSwapped ? a : b;
    const { collider } = other;
    if (ball.collider.kind !== 'ball' || (collider.kind !== 'ball' && collider.kind !== 'box')) return false;
    const { path, query } = this;
    path.radius = ball.collider.radius;
    path.start.difference(ball.pose.position, other.pose.position);
    path.path.difference(ball.shift, other.shift);
    if (collider.kind === 'ball') this.findOnBall(collider.radius);
    else {
      this.enterBox(other);
      this.findOnBox(collider.halfSize);
    }
    if (query.springs.count > 0) this.leave(query.springs.at(0), other, isSwapped);
    else if (path.time === 0) query.clearance = path.gap;
    return true;
  }

  findOnBall(radius: number): void {
    const { path, ball } = this;
    ball.radius = radius;
    const distance = path.start.length();
    if (distance <= radius) {
      if (distance > 0) path.normal.copy(path.start).scale(-1 / distance);
      else path.normal.set(0, -1, 0);
      path.closest.copy(path.normal).scale(-radius);
    } else if (!path.approach(ball)) return;
    path.addSpring();
  }

  findOnBox(half: Vec3): void {
    const { path, box } = this;
    const { x, y, z } = path.start;
    const insideX = half.x - Math.abs(x);
    const insideY = half.y - Math.abs(y);
    const insideZ = half.z - Math.abs(z);
    const inside = Math.min(insideX, insideY, insideZ);
    box.half.copy(half);
    if (inside >= 0) {
      if (inside === insideY) path.normal.set(0, y < 0 ? 1 : -1, 0);
      else if (inside === insideX) path.normal.set(x < 0 ? 1 : -1, 0, 0);
      else path.normal.set(0, 0, z < 0 ? 1 : -1);
      path.closest.copy(path.start).addScaled(path.normal, -inside);
    } else if (!path.approach(box)) return;
    path.addSpring();
  }

  private enterBox({ pose, turn }: MovingCollider): void {
    const { start, path } = this.path;
    pose.rotation.applyTransposed(path.subtract(this.arm.cross(turn, start)), path);
    pose.rotation.applyTransposed(start, start);
  }

  private leave(spring: Spring, { pose, collider }: MovingCollider, isSwapped: boolean): void {
    if (isSwapped) spring.reverse();
    if (collider.kind === 'box') spring.place(pose);
    else spring.point.add(pose.position);
  }
}
