import { Vec3 } from '../../math/vec3.js';
import { Approach } from './approach.js';

/** A convex piece of B. */
export interface ConvexPiece {
  closestPoint(point: Vec3, out: Vec3): void;
}

/** Share of the radius below which a path is too short to turn the normal. */
const SHORT_PATH = 1e-3;

/** Follows ball A towards a convex piece. */
export class BallPath extends Approach {
  /** The piece's closest point at the time found, and the direction and distance from the ball's centre to it. */
  readonly closest = new Vec3();
  readonly normal = new Vec3();
  distance = 0;
  readonly start = new Vec3();
  radius = 0;
  private piece!: ConvexPiece;
  private readonly center = new Vec3();

  begin(radius: number): void {
    this.radius = radius;
    this.query.motion.shiftAt(this.start.copy(this.query.frame.aInB.position), this.path);
  }

  /** False if the piece stays out of reach in this step. */
  approach(piece: ConvexPiece): boolean {
    this.piece = piece;
    this.shortest = SHORT_PATH * this.radius;
    this.time = 0;
    this.look();
    return this.follow();
  }

  look(): void {
    const { center, closest, normal } = this;
    this.piece.closestPoint(center.copy(this.start).addScaled(this.path, this.time), closest);
    this.distance = normal.difference(closest, center).length();
    if (this.distance > 0) normal.scale(1 / this.distance);
    this.gap = this.distance - this.radius;
    this.closing = this.path.dot(normal);
  }

  /** Adds the spring of the plane last found, if the ball comes within the margin of it. */
  addSpring(): void {
    const { start, normal, radius, center, closest } = this;
    const gap = closest.heightOver(start, normal) - radius;
    const closing = this.path.dot(normal);
    if (gap - Math.max(closing, 0) >= this.query.margin) return;
    center.copy(start).addScaled(normal, radius);
    // Only a ball that strikes in this step acts on B where it will be then.
    const lead = gap > 0 && closing > gap ? gap / closing : 0;
    closest.copy(center).addScaled(this.path, lead);
    closest.addScaled(normal, gap - closest.heightOver(center, normal));
    const spring = this.query.springs.next().between(center, closest, normal);
    spring.area = gap < 0 ? -Math.PI * gap * Math.max(2 * radius + gap, radius) : 0;
  }
}
