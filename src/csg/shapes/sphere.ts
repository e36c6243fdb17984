import type { Aabb } from '../../math/aabb.js';
import type { Pool } from '../../math/buffers.js';
import { Vec3 } from '../../math/vec3.js';
import { BallCollider, type Collider } from '../collider.js';
import { ballMesh } from '../mesh/round-meshes.js';
import type { TriangleMesh } from '../mesh/triangle-mesh.js';
import type { Line } from '../query/line.js';
import type { Spans } from '../query/spans.js';
import { Arc, polyline, type Profile } from './profile.js';
import { Revolved } from './revolved.js';
import type { Shape, ShapeRecord } from './shape.js';

/** The part of a ball between two heights. */
export class Sphere extends Revolved {
  private readonly isWhole: boolean;

  constructor(
    private readonly radius: number,
    private readonly yMin: number,
    private readonly yMax: number,
    segments: number,
  ) {
    super(profileOf(radius, yMin, yMax), segments);
    this.isWhole = yMin === -radius && yMax === radius;
  }

  override get rounding(): { radius: number; halfCore: number } | undefined {
    return this.isWhole ? { radius: this.radius, halfCore: 0 } : undefined;
  }

  addSpans(line: Line, spans: Spans): void {
    line.widen().keepInBall(0, this.radius);
    if (!this.isWhole) line.keepHeights(this.yMin, this.yMax, line.origin.length() + this.radius);
    line.report(spans);
  }

  record(): ShapeRecord {
    const { radius, yMin, yMax, segments } = this;
    return { type: 'sphere', radius, ...(this.isWhole ? {} : { yMin, yMax }), segments };
  }

  override signedDistance(point: Vec3): number {
    return this.isWhole ? point.length() - this.radius : super.signedDistance(point);
  }

  override addFaces(point: Vec3, reach: number, normals: Pool<Vec3>): void {
    const distance = point.length();
    if (!this.isWhole || distance === 0) super.addFaces(point, reach, normals);
    else if (Math.abs(distance - this.radius) <= reach)
      normals
        .next()
        .copy(point)
        .scale(1 / distance);
  }

  override buildMesh(leastSegments: number, region: Aabb): TriangleMesh {
    return this.isWhole
      ? ballMesh(this.radius, Math.max(this.segments, leastSegments))
      : super.buildMesh(leastSegments, region);
  }

  protected holds(radius: number, height: number): boolean {
    return height > this.yMin && height < this.yMax && radius * radius + height * height < this.radius * this.radius;
  }

  protected scaled(radial: number, axial: number): Shape | undefined {
    if (radial !== Math.abs(axial)) return undefined;
    const heights = [this.yMin * axial, this.yMax * axial];
    return new Sphere(this.radius * radial, Math.min(...heights), Math.max(...heights), this.segments);
  }

  protected override buildCollider(): Collider {
    return this.isWhole ? new BallCollider(this) : super.buildCollider();
  }
}

function profileOf(radius: number, yMin: number, yMax: number): Profile {
  const [low, high] = [yMin / radius, yMax / radius].map((y) => new Vec3(Math.sqrt((1 - y) * (1 + y)), y));
  return [
    ...polyline([0, yMin], [radius * low.x, yMin]),
    new Arc(new Vec3(), radius, low, high),
    ...polyline([radius * high.x, yMax], [0, yMax]),
  ];
}
