import { invalidArgument, readDirection, readVector, type VectorLike } from '../../math/input.js';
import type { Pose } from '../../math/pose.js';
import { Vec3 } from '../../math/vec3.js';
import type { Shape } from '../shapes/shape.js';
import type { Containment } from './neighborhood.js';
import { PointQuery, toleranceOf } from './point-query.js';
import { RayQuery } from './ray-query.js';

/** Asks placed shapes about one point or ray of the outer frame. Holds all the scratch that this needs. */
export class SolidQuery {
  /** What is asked about. */
  readonly origin = new Vec3();
  readonly direction = new Vec3();
  /** What was found last. */
  readonly point = new Vec3();
  readonly normal = new Vec3();
  private readonly points = new PointQuery();
  private readonly rays = new RayQuery(this.points);
  private readonly local = new Vec3();

  at(point: VectorLike): this {
    readVector(point, 'point', this.origin);
    return this;
  }

  along(point: VectorLike, direction: VectorLike): this {
    readDirection(direction, 'direction', this.direction);
    return this.at(point);
  }

  classify(shape: Shape, pose: Pose): Containment {
    return this.points.classify(shape, this.local, this.localize(shape, pose));
  }

  /** Negative inside. */
  safety(shape: Shape, pose: Pose): number {
    return this.points.safety(shape, this.local, this.localize(shape, pose));
  }

  closestPoint(shape: Shape, pose: Pose): number {
    const distance = this.points.closestPoint(shape, this.local, this.localize(shape, pose));
    pose.apply(this.points.point, this.point);
    pose.rotation.apply(this.points.normal, this.normal);
    return distance;
  }

  /** The normal at the nearest point of the surface, which at an edge is the mean of its faces'. */
  normalNear(shape: Shape, pose: Pose): Vec3 | undefined {
    const tolerance = this.localize(shape, pose);
    if (this.points.closestPoint(shape, this.local, tolerance) === Infinity) return undefined;
    const { point, normal } = this.points;
    const isOnSurface = this.points.classify(shape, point, tolerance) === 'surface';
    return pose.rotation.apply(isOnSurface ? this.points.surfaceNormal(shape, point, tolerance) : normal, this.normal);
  }

  ray(shape: Shape, pose: Pose, range = Infinity): RayQuery {
    return this.rays.aim(shape, pose, this.origin, this.direction, range);
  }

  /** The distance to the first surface, or Infinity, in which case `point` and `normal` stay as they were. */
  firstHit(shape: Shape, pose: Pose, range: number): number {
    const distance = this.ray(shape, pose, range).firstHit();
    if (distance < Infinity) this.noteHit(distance, pose);
    return distance;
  }

  /** Calls `found` for every surface within range, nearest first, with `point` and `normal` set. */
  eachHit(shape: Shape, pose: Pose, range: number, found: (distance: number) => void): void {
    this.ray(shape, pose, range).eachHit((distance) => {
      this.noteHit(distance, pose);
      found(distance);
    });
  }

  private noteHit(distance: number, pose: Pose): void {
    this.point.copy(this.origin).addScaled(this.direction, distance);
    pose.rotation.apply(this.rays.normal, this.normal);
  }

  /** Returns the thickness of the surface. */
  private localize(shape: Shape, pose: Pose): number {
    return toleranceOf(shape, this.origin.length() + pose.applyInverse(this.origin, this.local).length());
  }
}

export function readMaxDistance(options: { maxDistance?: number } | undefined): number {
  const maxDistance = options?.maxDistance ?? Infinity;
  if (typeof maxDistance !== 'number' || !(maxDistance >= 0))
    throw invalidArgument('maxDistance', '0 or more', maxDistance);
  return maxDistance;
}
