import { Vec3 } from '../../math/vec3.js';
import type { ContactQuery } from './contact-query.js';

/** A convex piece of B. */
export interface ConvexPiece {
  closestPoint(point: Vec3, out: Vec3): unknown;
}

/** Steps of the path that are searched: a seam must be seen as level before the ball is over it. */
const HORIZON = 3;
const MOST_ITERATIONS = 12;
/** Share of the radius below which a path is too short to turn the normal. */
const SHORT_PATH = 1e-3;

/**
 * Follows ball A towards a convex piece, to where it strikes or else passes closest. Any tangent plane of the piece
 * keeps the ball out of it; the one found there is the one that does not stand in the way of a ball that passes by.
 */
export class BallPath {
  /** The piece's closest point at the time found, and the direction from the ball to it. */
  readonly closest = new Vec3();
  readonly normal = new Vec3();
  /** In steps from now. */
  time = 0;
  distance = 0;
  readonly start = new Vec3();
  readonly path = new Vec3();
  radius = 0;
  private readonly center = new Vec3();

  constructor(private readonly query: ContactQuery) {}

  begin(radius: number): void {
    this.radius = radius;
    this.query.motion.shiftAt(this.start.copy(this.query.frame.aInB.position), this.path);
  }

  /** False if the piece stays out of reach in this step. */
  follow(piece: ConvexPiece): boolean {
    const { path, normal, radius } = this;
    const { margin, slop } = this.query;
    this.time = 0;
    this.look(piece);
    if (this.distance - Math.max(path.dot(normal), 0) > radius + margin) return false;
    if (path.lengthSquared() < SHORT_PATH * SHORT_PATH * radius * radius) return true;

    // Distance is convex in time, so Newton's steps never pass the strike; if they pass the closest approach, there is none.
    for (let i = 0; i < MOST_ITERATIONS && this.time < HORIZON; i++) {
      const closing = path.dot(normal);
      const gap = this.distance - radius + slop;
      if (closing <= 0 || gap < slop / 8) break;
      const before = this.time;
      const pullBefore = closing * this.distance;
      this.time = Math.min(before + gap / closing, HORIZON);
      this.look(piece);
      if (path.dot(normal) >= 0) continue;
      this.findClosestApproach(piece, before, pullBefore);
      break;
    }
    return true;
  }

  /** Measures from where the ball is at `time`. */
  look(piece: ConvexPiece): void {
    const { center, closest, normal } = this;
    piece.closestPoint(center.copy(this.start).addScaled(this.path, this.time), closest);
    this.distance = normal.difference(closest, center).length();
    if (this.distance > 0) normal.scale(1 / this.distance);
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

  /** The slope of half the squared distance is linear in time for one feature, so false position is soon exact. */
  private findClosestApproach(piece: ConvexPiece, before: number, pullBefore: number): void {
    let early = before;
    let earlyPull = pullBefore;
    let late = this.time;
    let latePull = this.path.dot(this.normal) * this.distance;
    for (let i = 0; i < MOST_ITERATIONS; i++) {
      this.time = i & 1 ? (early + late) / 2 : early + ((late - early) * earlyPull) / (earlyPull - latePull);
      this.look(piece);
      const closing = this.path.dot(this.normal);
      if (Math.abs(closing) < this.query.slop / 100) return;
      if (closing > 0) {
        early = this.time;
        earlyPull = closing * this.distance;
      } else {
        late = this.time;
        latePull = closing * this.distance;
      }
    }
  }
}
