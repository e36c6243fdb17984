import { cosineOfTurns, sineOfTurns } from '../../math/circle.js';
import { Vec3 } from '../../math/vec3.js';

// A profile lies in a half-plane: x is the distance from the axis, y the height, and z is 0.

/** A piece of an outline that runs counter-clockwise, so that the solid is on its left. */
export interface ProfilePiece {
  readonly length: number;
  /** Writes the point that is `share` of the way along, and the outward normal there. */
  sample(share: number, point: Vec3, normal: Vec3): void;
  /** Writes its point nearest to `from`, and the outward normal there. */
  nearest(from: Vec3, point: Vec3, normal: Vec3): void;
  /** Writes its point that is furthest along `direction`. */
  furthest(direction: Vec3, point: Vec3): Vec3;
  /** How many straight steps stand for it when a whole circle has `segments`. */
  steps(segments: number): number;
}

/** The outline of a solid that is round about the y axis. It is a loop, or runs from the axis to the axis. */
export type Profile = readonly ProfilePiece[];

class Straight implements ProfilePiece {
  readonly length: number;
  private readonly along: Vec3;

  constructor(
    private readonly from: Vec3,
    private readonly to: Vec3,
  ) {
    this.along = new Vec3().difference(to, from);
    this.length = this.along.length();
    this.along.normalize();
  }

  sample(share: number, point: Vec3, normal: Vec3): void {
    if (share === 1) point.copy(this.to);
    else point.lerp(this.from, this.to, share);
    normal.set(this.along.y, 0 - this.along.x, 0);
  }

  nearest(from: Vec3, point: Vec3, normal: Vec3): void {
    this.sample(Math.min(Math.max(from.heightOver(this.from, this.along) / this.length, 0), 1), point, normal);
  }

  furthest(direction: Vec3, point: Vec3): Vec3 {
    return point.copy(direction.dot(this.along) > 0 ? this.to : this.from);
  }

  steps(): number {
    return 1;
  }
}

/** The straight pieces through corners given as [radius, height], without those of no length. */
export function polyline(...corners: [number, number][]): Profile {
  const points = corners.map(([radius, height]) => new Vec3(radius, height));
  return points
    .slice(1)
    .map((to, i) => new Straight(points[i], to))
    .filter(({ length }) => length > 0);
}

/** Part of a circle, from one direction counter-clockwise to another. It is all of it if they are the same. */
export class Arc implements ProfilePiece {
  readonly length: number;
  private readonly turns: number;

  constructor(
    readonly center: Vec3,
    readonly radius: number,
    readonly from: Vec3,
    readonly to: Vec3,
    /** Scales the steps: a torus's tube needs fewer than its ring. */
    private readonly detail = 1,
  ) {
    const turns = Math.atan2(from.x * to.y - from.y * to.x, from.dot(to)) / (2 * Math.PI);
    this.turns = turns > 0 ? turns : turns + 1;
    this.length = 2 * Math.PI * radius * this.turns;
  }

  sample(share: number, point: Vec3, normal: Vec3): void {
    const { x, y } = this.from;
    const cosine = cosineOfTurns(share * this.turns);
    const sine = sineOfTurns(share * this.turns);
    if (share === 1) normal.copy(this.to);
    else normal.set(x * cosine - y * sine, x * sine + y * cosine, 0);
    point.copy(this.center).addScaled(normal, this.radius);
  }

  nearest(from: Vec3, point: Vec3, normal: Vec3): void {
    this.clamp(normal.difference(from, this.center));
    point.copy(this.center).addScaled(normal, this.radius);
  }

  furthest(direction: Vec3, point: Vec3): Vec3 {
    return this.clamp(point.copy(direction)).scale(this.radius).add(this.center);
  }

  steps(segments: number): number {
    return Math.max(Math.round(segments * this.detail * this.turns), Math.ceil(3 * this.turns));
  }

  /** Makes `direction` the nearest unit normal that the arc has. An arc is a whole circle, or at most half of one. */
  private clamp(direction: Vec3): Vec3 {
    const { from, to } = this;
    const { x, y } = direction.normalize();
    if (x === 0 && y === 0) return direction.copy(from);
    if (this.turns === 1 || (from.x * y - from.y * x >= 0 && x * to.y - y * to.x >= 0)) return direction;
    return direction.copy(direction.dot(from) > direction.dot(to) ? from : to);
  }
}
