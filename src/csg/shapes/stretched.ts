import { Aabb } from '../../math/aabb.js';
import type { Pool } from '../../math/buffers.js';
import { conjugated, entriesOf, mostStretch, rotationOntoY } from '../../math/linear-maps.js';
import { Mat3 } from '../../math/mat3.js';
import { Pose } from '../../math/pose.js';
import { ROUNDING } from '../../math/tolerances.js';
import { Vec3 } from '../../math/vec3.js';
import { integrateMesh, type MeshIntegrals } from '../mesh/mesh-integrals.js';
import type { TriangleMesh } from '../mesh/triangle-mesh.js';
import { mappedMoments, type Moments } from '../moments.js';
import { fitMesh } from '../query/fit.js';
import { Line } from '../query/line.js';
import type { Spans } from '../query/spans.js';
import { HalfSpace } from './half-space.js';
import { type PlacedShape, Shape, type ShapeRecord } from './shape.js';

/** The image of a placed shape under a scale along the outer axes. Poses stay rigid: the scale goes into the shape. */
export function scaledShape({ shape, pose }: PlacedShape, scales: Vec3): PlacedShape {
  const linear = new Mat3().diagonal(scales.x, scales.y, scales.z);
  const image = new Pose().copy(pose);
  image.position.multiply(scales);
  if (shape instanceof HalfSpace) {
    const normal = new Mat3().inverse(linear).apply(pose.rotation.column(1, new Vec3()), new Vec3());
    image.rotation.copy(rotationOntoY(normal.normalize()));
    return { shape, pose: image };
  }
  const isUniform = scales.x === scales.y && scales.y === scales.z;
  const own = isUniform ? linear : conjugated(linear, new Mat3().transpose(pose.rotation));
  return { shape: shape.mapped?.(own) ?? new Stretched(shape, own), pose: image };
}

/** The image of a shape under a linear map. */
export class Stretched extends Shape {
  private readonly inverse: Mat3;
  private readonly leastStretch: number;
  private readonly keepsAngles: boolean;
  private readonly line = new Line();
  private readonly point = new Vec3();

  constructor(
    private readonly source: Shape,
    private readonly linear: Mat3,
  ) {
    super();
    this.inverse = new Mat3().inverse(linear);
    this.leastStretch = 1 / mostStretch(this.inverse);
    this.keepsAngles = mostStretch(linear) <= this.leastStretch * (1 + ROUNDING);
    this.operands = [{ shape: source, pose: new Pose() }];
    this.fewestSegments = source.fewestSegments;
    this.depth = source.depth + 1;
    this.leafCount = source.leafCount;
    source.roughBoundsAt(asPose(linear), this.bounds);
  }

  signedDistance(point: Vec3): number {
    return this.leastStretch * this.source.signedDistance(this.inverse.apply(point, this.point));
  }

  addSpans(outer: Line, spans: Spans): void {
    const { line, inverse } = this;
    inverse.apply(outer.origin, line.origin);
    const speed = inverse.apply(outer.direction, line.direction).length();
    line.direction.scale(1 / speed);
    line.range = outer.range * speed;
    line.tolerance = outer.tolerance / this.leastStretch;
    line.wantsAllEnds = outer.wantsAllEnds;
    const start = spans.count;
    this.source.addSpans(line, spans);
    spans.scaleFrom(start, 1 / speed);
  }

  addFaces(point: Vec3, reach: number, normals: Pool<Vec3>): void {
    const start = normals.count;
    this.source.addFaces(this.inverse.apply(point, this.point), reach / this.leastStretch, normals);
    for (let i = start; i < normals.count; i++) this.inverse.applyTransposed(normals.at(i), normals.at(i)).normalize();
  }

  buildMesh(leastSegments: number, region: Aabb): TriangleMesh {
    const { source, linear } = this;
    if (source.bounds.isFinite || !region.isFinite) {
      return (leastSegments === 1 ? source.mesh : source.buildMesh(leastSegments, source.bounds)).mapped(linear);
    }
    return source.buildMesh(leastSegments, new Aabb().placed(region, asPose(this.inverse))).mapped(linear);
  }

  record(): ShapeRecord {
    return { type: 'stretch', matrix: entriesOf(this.linear) };
  }

  override get isEmpty(): boolean {
    return this.source.isEmpty;
  }

  override get isBounded(): boolean {
    return this.source.isBounded;
  }

  override moments(): Moments {
    return mappedMoments(this.source.moments(), this.linear);
  }

  override area(): number {
    return this.keepsAngles ? this.source.area() * this.leastStretch ** 2 : super.area();
  }

  override extent(direction: Vec3): number {
    return this.source.extent(this.linear.applyTransposed(direction, new Vec3()));
  }

  override roughExtent(direction: Vec3): number {
    return this.source.roughExtent(this.linear.applyTransposed(direction, new Vec3()));
  }

  override mapped(linear: Mat3): Shape {
    const both = new Mat3().product(linear, this.linear);
    return this.source.mapped?.(both) ?? new Stretched(this.source, both);
  }

  protected override integrate(): MeshIntegrals {
    return integrateMesh(fitMesh(this).mesh);
  }
}

/** For the box routines, which work for any linear map. */
function asPose(linear: Mat3): Pose {
  const pose = new Pose();
  pose.rotation.copy(linear);
  return pose;
}
