import { Aabb } from '../math/aabb.js';
import { ImpingeError } from '../math/errors.js';
import {
  invalidArgument,
  type QuaternionLike,
  readDirection,
  readFinite,
  readPositive,
  readQuaternion,
  readVector,
  type VectorLike,
} from '../math/input.js';
import { entriesOf, rotationAbout, snapped } from '../math/linear-maps.js';
import { Mat3 } from '../math/mat3.js';
import { Pose } from '../math/pose.js';
import { LONGEST, SHORTEST } from '../math/tolerances.js';
import type { Point } from '../math/vec3.js';
import { checkSize, combine } from './boolean/combine.js';
import type { Operation } from './boolean/mesh-boolean.js';
import { partsOf } from './boolean/parts.js';
import type { PlacedCollider } from './collider.js';
import { mappedMoments } from './moments.js';
import type { Containment } from './query/neighborhood.js';
import { readMaxDistance, SolidQuery } from './query/solid-query.js';
import type { Repair } from './repair/repair.js';
import {
  type Bounds,
  type ClosestPoint,
  type MassProperties,
  type MeshData,
  type RayHit,
  writeHit,
  writePoint,
} from './results.js';
import { readSavedSolid } from './save/read-solid.js';
import { type SolidJSON, writeSolid } from './save/write-solid.js';
import { unbounded } from './shapes/half-space.js';
import { Faceted } from './shapes/polyhedron.js';
import { checkScale } from './shapes/read-shapes.js';
import type { Shape } from './shapes/shape.js';
import { scaledShape } from './shapes/stretched.js';

/** An immutable region of space, or a sheet. Lengths are in metres; directions need not be of unit length. */
export class Solid {
  /** @internal */
  readonly shape: Shape;
  /** @internal */
  readonly pose: Pose;
  #query: SolidQuery | undefined;

  /** @internal */
  constructor(shape: Shape, pose = new Pose()) {
    this.shape = shape;
    this.pose = pose;
  }

  /** Reads what `toJSON` gave, as an object, as text, or as the bytes of a file. */
  static fromJSON(objectOrText: unknown): Solid {
    const { shape, pose } = readSavedSolid(objectOrText);
    return new Solid(shape, pose);
  }

  /** Whether nothing is in it, as after subtracting something larger. */
  get isEmpty(): boolean {
    return this.shape.isEmpty;
  }

  /** What `mesh()` or `sheet()` did to the triangles that it was given. */
  get repairs(): Repair[] {
    return this.shape instanceof Faceted ? this.shape.repairs.map((repair) => ({ ...repair })) : [];
  }

  /** A copy, moved by `offset`. */
  translate(offset: VectorLike): Solid {
    const pose = new Pose().copy(this.pose);
    pose.position.add(readVector(offset, 'offset'));
    return new Solid(this.shape, checkPlace(pose, 'offset', offset));
  }

  /** A copy, turned about the origin by the right-hand rule. */
  rotate(quaternion: QuaternionLike): Solid;
  rotate(axis: VectorLike, radians: number): Solid;
  rotate(turn: QuaternionLike | VectorLike, ...angle: number[]): Solid {
    const rotation =
      angle.length === 0
        ? new Mat3().fromQuaternion(readQuaternion(turn as QuaternionLike, 'quaternion'))
        : rotationAbout(readDirection(turn, 'axis'), readFinite(angle[0], 'radians'));
    const outer = new Pose();
    outer.rotation.copy(snapped(rotation));
    return this.placedAt(outer);
  }

  /** A copy, scaled about the origin. A negative factor mirrors it. */
  scale(factor: number | VectorLike): Solid {
    const scales = readVector(
      typeof factor === 'number' ? [readFinite(factor, 'scale'), factor, factor] : factor,
      'scale',
    );
    if (![scales.x, scales.y, scales.z].map(Math.abs).every((part) => part >= SHORTEST && part <= LONGEST)) {
      throw invalidArgument('scale', `from ${SHORTEST} to ${LONGEST.toExponential()} in size along every axis`, factor);
    }
    if (scales.x === 1 && scales.y === 1 && scales.z === 1) return this;
    const { shape, pose } = scaledShape(this, scales);
    return new Solid(checkScale(checkSize(shape), 'scale'), checkPlace(pose, 'scale', factor));
  }

  /** What is in this or in any of the others. */
  union(...others: Solid[]): Solid {
    return this.combine('union', others);
  }

  /** What is in this and in none of the others. */
  subtract(...others: Solid[]): Solid {
    return this.combine('subtraction', others);
  }

  /** What is in this and in all of the others. */
  intersect(...others: Solid[]): Solid {
    return this.combine('intersection', others);
  }

  /** Where a point is. The surface is a nanometre thick; a face buried in a union is not part of it. */
  inside(point: VectorLike): Containment {
    return this.query.at(point).classify(this.shape, this.pose);
  }

  /** The outward unit normal at a point of the surface, or at the one nearest to `point`. */
  normal(point: VectorLike, out?: Point): Point {
    const normal = this.query.at(point).normalNear(this.shape, this.pose);
    if (!normal) throw new ImpingeError('UNSUPPORTED', 'An empty solid has no normal. Check isEmpty first.');
    return writePoint(normal, out);
  }

  /** How far a ray goes before it enters: `Infinity` if it misses or only scratches, and 0 from inside. */
  distanceToIn(point: VectorLike, direction: VectorLike): number {
    return this.query.along(point, direction).ray(this.shape, this.pose).distanceToIn();
  }

  /** How far a ray goes before it leaves; 0 from outside. */
  distanceToOut(point: VectorLike, direction: VectorLike): number {
    return this.query.along(point, direction).ray(this.shape, this.pose).distanceToOut();
  }

  /** A radius about an outside point that is clear of the solid; 0 on the surface and inside. */
  safetyFromOutside(point: VectorLike): number {
    return Math.max(this.query.at(point).safety(this.shape, this.pose), 0);
  }

  /** A radius about an inside point that is all within the solid; 0 on the surface and outside. */
  safetyFromInside(point: VectorLike): number {
    return Math.max(0 - this.query.at(point).safety(this.shape, this.pose), 0);
  }

  /** The first surface that a ray meets, from either side. */
  raycast(point: VectorLike, direction: VectorLike, options?: { maxDistance?: number }, out?: RayHit): RayHit | null {
    const query = this.query.along(point, direction);
    const distance = query.firstHit(this.shape, this.pose, readMaxDistance(options));
    return distance === Infinity ? null : writeHit(distance, query.point, query.normal, out);
  }

  /** The nearest point of the surface. For an empty solid it is `point` itself, at a distance of `Infinity`. */
  closestPoint(point: VectorLike, out?: ClosestPoint): ClosestPoint {
    const query = this.query.at(point);
    const distance = query.closestPoint(this.shape, this.pose);
    if (distance === Infinity) return writeHit(distance, query.origin, query.normal.set(0, 1, 0), out);
    return writeHit(distance, query.point, query.normal, out);
  }

  /** The least axis-aligned box around it. That of an empty solid is a point. */
  bounds(): Bounds {
    const box = this.shape.boundsAt(this.pose, new Aabb());
    if (box.isEmpty) box.clear().include(this.pose.position);
    return { min: writePoint(box.min), max: writePoint(box.max) };
  }

  /** In m³: 0 for a sheet, and `Infinity` for a half-space. */
  volume(): number {
    return this.shape.isBounded ? this.shape.moments().volume : Infinity;
  }

  /** In m². One side of a sheet counts. */
  area(): number {
    return this.shape.isBounded ? this.shape.area() : Infinity;
  }

  /** For a uniform `density`, in kg/m³. */
  massProperties(density: number): MassProperties {
    readPositive(density, 'density');
    if (!this.shape.isBounded) throw unbounded('mass properties');
    const { volume, centroid, secondMoments } = mappedMoments(
      this.shape.moments(),
      this.pose.rotation,
      this.pose.position,
    );
    const trace = secondMoments.xx + secondMoments.yy + secondMoments.zz;
    const inertia = secondMoments.scale(-1).add(new Mat3().scale(trace)).scale(density);
    return {
      mass: density * volume,
      centerOfMass: writePoint(centroid),
      inertia: entriesOf(inertia).map((entry) => entry + 0),
    };
  }

  /** Its triangles: watertight, unless it is a sheet. */
  toMesh(): MeshData {
    const { positions, indices } = this.shape.mesh.mapped(this.pose.rotation, this.pose.position);
    return { positions, indices: indices.slice() };
  }

  /** Its connected pieces, each where it is. */
  parts(): Solid[] {
    return partsOf(this.shape).map((part) => (part === this.shape ? this : new Solid(part, this.pose)));
  }

  /** A versioned, lossless form, for saved games. */
  toJSON(): SolidJSON {
    return writeSolid(this);
  }

  /** @internal A copy whose frame is put at `outer`. */
  placedAt(outer: Pose): Solid {
    return new Solid(this.shape, new Pose().compose(outer, this.pose));
  }

  /** @internal */
  placedCollider(): PlacedCollider | null {
    return this.isEmpty ? null : { collider: this.shape.collider, pose: this.pose };
  }

  private get query(): SolidQuery {
    return (this.#query ??= new SolidQuery());
  }

  private combine(operation: Operation, others: readonly Solid[]): Solid {
    if (others.length === 0) return this;
    const { shape, pose } = combine(operation, [this, ...others.map((other, i) => readSolid(other, `others[${i}]`))]);
    return new Solid(shape, pose);
  }
}

function checkPlace(pose: Pose, name: string, value: unknown): Pose {
  if (pose.position.length() <= LONGEST) return pose;
  throw invalidArgument(
    name,
    `small enough to leave the solid within ${LONGEST.toExponential()} m of the origin`,
    value,
  );
}

/** @internal */
export function readSolid(value: unknown, name: string): Solid {
  if (!(value instanceof Solid)) throw invalidArgument(name, 'a Solid, as box() or mesh() makes', value);
  return value;
}
