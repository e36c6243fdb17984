import type { PlacedCollider } from '../../../csg/collider.js';
import { Aabb } from '../../../math/aabb.js';
import { Pose } from '../../../math/pose.js';
import { ROUNDING, SAME_FACET } from '../../../math/tolerances.js';
import { Vec3 } from '../../../math/vec3.js';
import { BoxClipper } from '../fourier/box-clipper.js';
import { TriangleSoup } from '../fourier/triangle-soup.js';
import { type BodyCollider, Proportions } from '../proportions.js';
import type { Form } from './product.js';
import { Spectrum } from './spectrum.js';

/** A shape as tables use it, centred on the origin. */
export interface TableShape {
  readonly halfSize: Vec3;
  /** Of a ball about the centre that holds it. */
  readonly radius: number;
  /** Its form factor, good for all |k| up to `band`. */
  form(band: number): Form;
}

/** A whole solid, or as much of a large one as a small partner can reach, at its place in the world. */
export class Part {
  readonly pose = new Pose();
  readonly bounds = new Aabb();

  /** The shape's centre lies at `center` in the frame `frame`. */
  constructor(
    readonly shape: TableShape,
    frame: Pose,
    center: Vec3,
  ) {
    const { pose, bounds } = this;
    frame.apply(center, pose.copy(frame).position);
    bounds.include(new Vec3().copy(shape.halfSize).negate()).include(shape.halfSize).placed(bounds, pose);
    bounds.intersect(new Aabb().include(pose.position).grow(shape.radius));
  }

  get size(): number {
    const { x, y, z } = this.shape.halfSize;
    return 2 * Math.max(x, y, z);
  }
}

/** Band × size, in radians, at a resolution of 1. */
const PHASE_PER_SIZE = 40;
/** The same for two shapes of a few flat faces, which put their power on lines through k = 0, where it falls slowly. */
const FACETED_PHASE_PER_SIZE = 96;
const FACETED_OVERSAMPLING = 2.5;
const MOST_FACETS = 24;
/** The band is raised for a shape thinner than this share of its size, where the surface counts for more. */
const STOUT = 0.15;
const RAISING_POWER = 0.4;
const MOST_RAISED = 2.5;
/** Bands are baked in steps of this ratio, so that tables with nearly the same band share a bake. */
const BAND_STEP = 2 ** (1 / 4);

/** A collider with all that tables have planned for it. Its bodies share it. */
export class WholeShape implements TableShape {
  readonly halfSize = new Vec3();
  readonly radius: number;
  readonly center: Vec3;
  /** The band that resolves it, in rad/m. */
  readonly band: number;
  /** The band for a meeting with another shape that has one; 0 unless it has only a few flat faces. */
  readonly facetedBand: number;
  private readonly spectra = new Map<number, Spectrum>();

  constructor(
    private readonly collider: BodyCollider,
    resolution: number,
  ) {
    const { center, size, thickness } = new Proportions(collider);
    this.center = center;
    this.band =
      ((PHASE_PER_SIZE * resolution) / size) *
      Math.min(Math.max(((STOUT * size) / thickness) ** RAISING_POWER, 1), MOST_RAISED);
    this.facetedBand = isFaceted(collider) ? (FACETED_PHASE_PER_SIZE * resolution) / size : 0;
    collider.bounds.halfSize(this.halfSize);
    this.radius = collider.kind === 'ball' ? collider.radius : farthest(collider.mesh.positions, center);
  }

  form(band: number): Form {
    const { collider, center, halfSize, spectra } = this;
    if (collider.kind !== 'mesh') return collider;
    const base = this.facetedBand || this.band;
    const steps = Math.ceil(Math.log(band / base) / Math.log(BAND_STEP) - ROUNDING);
    if (!spectra.has(steps)) {
      const makeSoup = (): TriangleSoup => TriangleSoup.of(collider.mesh);
      const oversampling = this.facetedBand > 0 ? FACETED_OVERSAMPLING : undefined;
      spectra.set(steps, new Spectrum(makeSoup, center, halfSize, base * BAND_STEP ** steps, oversampling));
    }
    return spectra.get(steps)!;
  }
}

/** What lies of a large solid within `margin` of a small one, or nothing. */
export function tileAround(small: Part, { collider, pose }: PlacedCollider, margin: number): Part | undefined {
  const box = new Part(small.shape, new Pose().relative(small.pose, pose), new Vec3()).bounds.grow(margin);
  if (collider.kind === 'halfSpace') box.max.y = Math.min(box.max.y, 0);
  else if (collider.kind === 'box') box.intersect(collider.bounds);
  if (box.isEmpty) return undefined;

  const center = box.center(new Vec3());
  const halfSize = box.halfSize(new Vec3());
  const radius = halfSize.length();
  if (collider.kind === 'halfSpace' || collider.kind === 'box') {
    return new Part({ halfSize, radius, form: () => ({ kind: 'box', halfSize }) }, pose, center);
  }
  const makeSoup = (): TriangleSoup => new BoxClipper().clip(collider.mesh, box, new TriangleSoup());
  if (makeSoup().count === 0) return undefined;
  return new Part({ halfSize, radius, form: (band) => new Spectrum(makeSoup, center, halfSize, band) }, pose, center);
}

function isFaceted(collider: BodyCollider): boolean {
  if (collider.kind !== 'mesh') return collider.kind === 'box';
  const { normals, triangleCount } = collider.mesh;
  const directions: Vec3[] = [];
  for (let index = 0; index < triangleCount && directions.length <= MOST_FACETS; index++) {
    const normal = new Vec3().load(normals, index);
    if (directions.every((other) => other.distanceSquared(normal) > SAME_FACET ** 2)) directions.push(normal);
  }
  return directions.length <= MOST_FACETS;
}

function farthest(positions: Float64Array, center: Vec3): number {
  const point = new Vec3();
  let squared = 0;
  for (let vertex = 0; vertex < positions.length / 3; vertex++) {
    squared = Math.max(squared, point.load(positions, vertex).distanceSquared(center));
  }
  return Math.sqrt(squared);
}
