import type { Aabb } from '../../math/aabb.js';
import { Vec3 } from '../../math/vec3.js';
import { ballMesh } from '../mesh/round-meshes.js';
import type { TriangleMesh } from '../mesh/triangle-mesh.js';
import type { Line } from '../query/line.js';
import type { Spans } from '../query/spans.js';
import { Arc, polyline } from './profile.js';
import { Revolved } from './revolved.js';
import type { Shape, ShapeRecord } from './shape.js';

/** The points within a radius of a stretch of the y axis. */
export class Capsule extends Revolved {
  /** Half that stretch. */
  private readonly halfCore: number;

  constructor(
    private readonly radius: number,
    private readonly height: number,
    segments: number,
  ) {
    const halfCore = height / 2 - radius;
    const [down, side, up] = [new Vec3(0, -1), new Vec3(1, 0), new Vec3(0, 1)];
    const profile = [
      new Arc(new Vec3(0, -halfCore), radius, down, side),
      ...polyline([radius, -halfCore], [radius, halfCore]),
      new Arc(new Vec3(0, halfCore), radius, side, up),
    ];
    super(profile, segments);
    this.halfCore = halfCore;
  }

  override get rounding(): { radius: number; halfCore: number } {
    return { radius: this.radius, halfCore: this.halfCore };
  }

  addSpans(line: Line, spans: Spans): void {
    const { radius, halfCore } = this;
    const start = spans.count;
    const reach = line.origin.length() + this.height;
    line.widen().keepInCylinder(radius, reach);
    if (line.enter > line.exit) return;
    line.keepHeights(-halfCore, halfCore, reach).report(spans);
    line.widen().keepInBall(-halfCore, radius).report(spans);
    line.widen().keepInBall(halfCore, radius).report(spans);
    spans.unite(start, Infinity);
  }

  record(): ShapeRecord {
    const { radius, height, segments } = this;
    return { type: 'capsule', radius, height, segments };
  }

  override buildMesh(leastSegments: number, region: Aabb): TriangleMesh {
    const segments = Math.max(this.segments, leastSegments);
    return segments % 4 === 0 ? ballMesh(this.radius, segments, this.halfCore) : super.buildMesh(leastSegments, region);
  }

  protected holds(radius: number, height: number): boolean {
    const beyond = Math.max(Math.abs(height) - this.halfCore, 0);
    return radius * radius + beyond * beyond < this.radius * this.radius;
  }

  protected scaled(radial: number, axial: number): Shape | undefined {
    return radial === Math.abs(axial)
      ? new Capsule(this.radius * radial, this.height * radial, this.segments)
      : undefined;
  }
}
