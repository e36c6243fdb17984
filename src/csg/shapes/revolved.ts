import type { Aabb } from '../../math/aabb.js';
import type { Pool } from '../../math/buffers.js';
import { gaussLegendre } from '../../math/gauss-legendre.js';
import { axisScales } from '../../math/linear-maps.js';
import { Mat3 } from '../../math/mat3.js';
import { Pose } from '../../math/pose.js';
import { ROUNDING } from '../../math/tolerances.js';
import { Vec3 } from '../../math/vec3.js';
import type { Collider } from '../collider.js';
import { latheMesh } from '../mesh/round-meshes.js';
import type { TriangleMesh } from '../mesh/triangle-mesh.js';
import type { Moments } from '../moments.js';
import type { Profile } from './profile.js';
import { Shape } from './shape.js';

/** Enough points to integrate the moments of a whole circle to the last digit. */
const RULE = gaussLegendre(32);

/** A primitive that is round about the y axis. Distances, normals, integrals and its mesh all follow from its profile. */
export abstract class Revolved extends Shape {
  private knownMoments: Moments | undefined;
  private readonly flat = new Vec3();
  private readonly near = new Vec3();
  private readonly normal = new Vec3();

  protected constructor(
    readonly profile: Profile,
    protected readonly segments: number,
  ) {
    super();
    this.fewestSegments = segments;
    this.boundsAt(new Pose(), this.bounds);
  }

  get isConvex(): boolean {
    return true;
  }

  /** If it is all the points within a radius of a stretch of the y axis: that radius, and half that stretch. */
  get rounding(): { radius: number; halfCore: number } | undefined {
    return undefined;
  }

  /** Whether the point at this distance from the axis and this height is inside. */
  protected abstract holds(radius: number, height: number): boolean;

  /** The same kind of shape, `radial` times as wide and `axial` times as high; upside down if that is negative. */
  protected abstract scaled(radial: number, axial: number): Shape | undefined;

  signedDistance(point: Vec3): number {
    const flat = flatten(point, this.flat);
    let least = Infinity;
    for (const piece of this.profile) {
      piece.nearest(flat, this.near, this.normal);
      least = Math.min(least, this.near.distanceSquared(flat));
    }
    return this.holds(flat.x, flat.y) ? -Math.sqrt(least) : Math.sqrt(least);
  }

  addFaces(point: Vec3, reach: number, normals: Pool<Vec3>): void {
    const flat = flatten(point, this.flat);
    for (const piece of this.profile) {
      piece.nearest(flat, this.near, this.normal);
      if (this.near.distanceSquared(flat) <= reach * reach) turnToward(point, this.normal, normals.next());
    }
  }

  buildMesh(leastSegments: number, _region: Aabb): TriangleMesh {
    return latheMesh(this.profile, Math.max(this.segments, leastSegments));
  }

  override closestPoint(point: Vec3, out: Vec3): void {
    const flat = flatten(point, this.flat);
    let least = Infinity;
    for (const piece of this.profile) {
      piece.nearest(flat, this.near, this.normal);
      if (this.near.distanceSquared(flat) >= least) continue;
      least = this.near.distanceSquared(flat);
      turnToward(point, this.near, out);
    }
  }

  override extent(direction: Vec3): number {
    const flat = flatten(direction, this.flat);
    return Math.max(...this.profile.map((piece) => piece.furthest(flat, this.near).dot(flat)));
  }

  override moments(): Moments {
    return (this.knownMoments ??= this.integrateProfile());
  }

  /** By Green's theorem, ∫ f(y)·rⁿ dV is 2π ∮ f(y)·rⁿ⁺²/(n + 2) dy around the profile. */
  private integrateProfile(): Moments {
    const volume = this.alongProfile(({ x }, normal) => Math.PI * x * x * normal.x);
    const height = this.alongProfile(({ x, y }, normal) => Math.PI * x * x * y * normal.x) / volume;
    const axial = this.alongProfile(({ x, y }, normal) => Math.PI * (x * (y - height)) ** 2 * normal.x);
    const radial = this.alongProfile(({ x }, normal) => (Math.PI / 4) * x * x * x * x * normal.x);
    const isCentered = Math.abs(height) < ROUNDING * this.bounds.diagonal();
    const centroid = new Vec3(0, isCentered ? 0 : height, 0);
    return { volume, centroid, secondMoments: new Mat3().diagonal(radial, axial, radial) };
  }

  override area(): number {
    return this.alongProfile(({ x }) => 2 * Math.PI * x);
  }

  override mapped(linear: Mat3): Shape | undefined {
    const scales = axisScales(linear);
    if (!scales) return undefined;
    const radial = Math.abs(scales.x);
    const isRadial = (scale: number): boolean => Math.abs(Math.abs(scale) - radial) <= ROUNDING * radial;
    // An odd polygon is not its own mirror image.
    if (!isRadial(scales.z) || (scales.x < 0 && this.segments % 2 === 1)) return undefined;
    return this.scaled(radial, isRadial(scales.y) ? Math.sign(scales.y) * radial : scales.y);
  }

  protected override buildCollider(): Collider {
    return { kind: 'mesh', bounds: this.bounds, mesh: this.mesh, round: this.profile };
  }

  private alongProfile(integrand: (point: Vec3, normal: Vec3) => number): number {
    let sum = 0;
    for (const piece of this.profile) {
      for (const [share, weight] of RULE) {
        piece.sample(share, this.near, this.normal);
        sum += weight * piece.length * integrand(this.near, this.normal);
      }
    }
    return sum;
  }
}

/** From space to the half-plane of a profile. */
export function flatten({ x, y, z }: Vec3, out: Vec3): Vec3 {
  return out.set(Math.sqrt(x * x + z * z), y, 0);
}

/** From the half-plane of a profile to the one that holds `point`. */
export function turnToward(point: Vec3, flat: Vec3, out: Vec3): Vec3 {
  const radius = Math.sqrt(point.x * point.x + point.z * point.z);
  return radius > 0 ? out.set((flat.x * point.x) / radius, flat.y, (flat.x * point.z) / radius) : out.copy(flat);
}
