import { ImpingeError } from '../../math/errors.js';
import {
  invalidArgument,
  readDirection,
  readFinite,
  readInteger,
  readNonNegative,
  readOptions,
  readPositive,
  readVector,
  type VectorLike,
} from '../../math/input.js';
import { LONGEST, SHORTEST } from '../../math/tolerances.js';
import { Vec3 } from '../../math/vec3.js';
import { convexHull } from '../mesh/hull.js';
import { type Plane, planeCorners } from '../mesh/plane-corners.js';
import { Box } from './box.js';
import { Capsule } from './capsule.js';
import { Cone } from './cone.js';
import { Cylinder } from './cylinder.js';
import { Polyhedron } from './polyhedron.js';
import type { Shape } from './shape.js';
import { Sphere } from './sphere.js';
import { Torus } from './torus.js';

// The primitives' options, checked and made into shapes, for their functions and for saved solids alike.

const DEFAULT_SEGMENTS = 48;
const MOST_SEGMENTS = 2048;
const MOST_PLANES = 4096;
const MOST_POINTS = 1_000_000;

/** What every curved primitive takes. */
export interface CurvedOptions {
  /** The sides of a whole circle in its mesh, from 3 to 2048; 48 by default. Queries meet the true curve. */
  segments?: number;
}

/** What `box` takes. */
export interface BoxOptions {
  /** Full extents, in metres. */
  size: VectorLike;
}

/** What `sphere` takes, in metres. */
export interface SphereOptions extends CurvedOptions {
  radius: number;
  /** Heights above the centre at which it is cut off flat. */
  yMin?: number;
  yMax?: number;
}

/** What `cylinder` takes, in metres. */
export interface CylinderOptions extends CurvedOptions {
  radius: number;
  height: number;
  /** Makes it a tube. */
  innerRadius?: number;
}

/** What `disc` takes, in metres. */
export interface DiscOptions extends CurvedOptions {
  radius: number;
  thickness: number;
  /** Makes it an annulus. */
  innerRadius?: number;
}

/** What `cone` takes, in metres. */
export interface ConeOptions extends CurvedOptions {
  /** One of the radii may be 0. */
  radiusBottom: number;
  radiusTop: number;
  height: number;
}

/** What `capsule` takes, in metres. */
export interface CapsuleOptions extends CurvedOptions {
  radius: number;
  /** From tip to tip. */
  height: number;
}

/** What `torus` takes, in metres. */
export interface TorusOptions extends CurvedOptions {
  /** From the axis to the middle of the tube. */
  radius: number;
  tubeRadius: number;
}

/** The points with normal · p ≤ offset. The normal is taken at unit length, so the offset is in metres. */
export interface PlaneOptions {
  normal: VectorLike;
  offset: number;
}

/** What `convex` takes: points, also as one flat list of coordinates, or planes. */
export type ConvexOptions = { points: readonly VectorLike[] | ArrayLike<number> } | { planes: readonly PlaneOptions[] };

/** Refuses a new or a scaled shape whose measures would leave the range of numbers. */
export function checkScale(shape: Shape, name: string): Shape {
  const { min, max, isEmpty } = shape.bounds;
  const size = Math.max(max.x - min.x, max.y - min.y, max.z - min.z);
  const isInfinite =
    min.x === -Infinity || min.y === -Infinity || min.z === -Infinity || Math.max(max.x, max.y, max.z) === Infinity;
  if (isEmpty || isInfinite || (size >= SHORTEST && size <= LONGEST)) return shape;
  const limits = `from ${SHORTEST} to ${LONGEST.toExponential()} m`;
  throw new ImpingeError('INVALID_ARGUMENT', `The ${name} would make a solid ${size} m across. It must be ${limits}.`);
}

export function readBox({ size }: BoxOptions): Shape {
  const { x, y, z } = readVector(size, 'size');
  if (Math.min(x, y, z) <= 0) throw invalidArgument('size', 'three lengths above 0', size);
  return new Box(new Vec3(x / 2, y / 2, z / 2));
}

export function readSphere(options: SphereOptions): Shape {
  const radius = readPositive(options.radius, 'radius');
  const { yMin = -radius, yMax = radius } = options;
  const low = yMin === -Infinity ? -radius : Math.max(readFinite(yMin, 'yMin'), -radius);
  const high = yMax === Infinity ? radius : Math.min(readFinite(yMax, 'yMax'), radius);
  if (high === -radius || yMax < -radius) throw invalidArgument('yMax', `above the bottom, ${-radius}`, yMax);
  if (low >= high) throw invalidArgument('yMin', `below yMax and the top, so under ${high}`, yMin);
  return new Sphere(radius, low, high, readSegments(options));
}

export function readCylinder(options: CylinderOptions): Shape {
  const radius = readPositive(options.radius, 'radius');
  const innerRadius = readNonNegative(options.innerRadius ?? 0, 'innerRadius');
  if (innerRadius >= radius) throw invalidArgument('innerRadius', `less than the radius, ${radius}`, innerRadius);
  return new Cylinder(radius, innerRadius, readPositive(options.height, 'height') / 2, readSegments(options));
}

export function readCone(options: ConeOptions): Shape {
  const bottom = readNonNegative(options.radiusBottom, 'radiusBottom');
  const top = readNonNegative(options.radiusTop, 'radiusTop');
  if (bottom === 0 && top === 0) throw invalidArgument('radiusBottom', 'above 0 when radiusTop is 0', bottom);
  const halfHeight = readPositive(options.height, 'height') / 2;
  const segments = readSegments(options);
  return bottom === top ? new Cylinder(top, 0, halfHeight, segments) : new Cone(bottom, top, halfHeight, segments);
}

export function readCapsule(options: CapsuleOptions): Shape {
  const radius = readPositive(options.radius, 'radius');
  const height = readPositive(options.height, 'height');
  if (height < 2 * radius) throw invalidArgument('height', `at least ${2 * radius}, since it is tip to tip`, height);
  const segments = readSegments(options);
  return height === 2 * radius ? new Sphere(radius, -radius, radius, segments) : new Capsule(radius, height, segments);
}

export function readTorus(options: TorusOptions): Shape {
  const radius = readPositive(options.radius, 'radius');
  const tubeRadius = readPositive(options.tubeRadius, 'tubeRadius');
  if (tubeRadius >= radius) throw invalidArgument('tubeRadius', `less than the radius, ${radius}`, tubeRadius);
  return new Torus(radius, tubeRadius, readSegments(options));
}

export function readPlane(options: PlaneOptions, prefix = ''): Plane {
  return {
    normal: readDirection(options.normal, `${prefix}normal`),
    offset: readFinite(options.offset, `${prefix}offset`),
  };
}

export function readConvex(options: ConvexOptions): Shape {
  const hull = convexHull('planes' in options ? readCorners(options.planes) : readPoints(options.points));
  if (hull) return new Polyhedron(hull);
  const fault =
    'planes' in options
      ? 'planes enclose nothing. Their normals must point outward'
      : 'points lie in one plane. Give four that do not, or use sheet()';
  throw new ImpingeError('INVALID_ARGUMENT', `The ${fault}.`);
}

function readSegments({ segments = DEFAULT_SEGMENTS }: CurvedOptions): number {
  return readInteger(segments, 'segments', 3, MOST_SEGMENTS);
}

function readPoints(points: readonly VectorLike[] | ArrayLike<number>): Vec3[] {
  const isFlat = typeof points?.[0] === 'number';
  const count = typeof points === 'object' && points !== null ? points.length / (isFlat ? 3 : 1) : NaN;
  if (!Number.isInteger(count) || count < 4 || count > MOST_POINTS) {
    throw invalidArgument('points', `a list of 4 to ${MOST_POINTS} points`, points);
  }
  const pointAt = (i: number): unknown => (isFlat ? [points[3 * i], points[3 * i + 1], points[3 * i + 2]] : points[i]);
  return Array.from({ length: count }, (_, i) => readVector(pointAt(i) as VectorLike, `points[${i}]`));
}

function readCorners(planes: readonly PlaneOptions[]): Vec3[] {
  if (!Array.isArray(planes) || planes.length < 4 || planes.length > MOST_PLANES) {
    throw invalidArgument('planes', `a list of 4 to ${MOST_PLANES} planes`, planes);
  }
  const corners = planeCorners(
    planes.map((plane, i) => readPlane(readOptions(plane, `planes[${i}]`), `planes[${i}].`)),
  );
  if (corners) return corners;
  throw new ImpingeError(
    'INVALID_ARGUMENT',
    'The planes leave a side open, so the solid is unbounded. Add a plane there.',
  );
}
