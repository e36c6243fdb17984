import { RootFinder } from '../../math/roots.js';
import { Vec3 } from '../../math/vec3.js';
import type { Line } from '../query/line.js';
import type { Spans } from '../query/spans.js';
import { Arc } from './profile.js';
import { Revolved } from './revolved.js';
import type { Shape, ShapeRecord } from './shape.js';

/** The tube's segments, as a share of the ring's. */
const TUBE_DETAIL = 0.5;

export class Torus extends Revolved {
  private readonly quartic = new RootFinder(4);
  private readonly point = new Vec3();

  constructor(
    private readonly radius: number,
    private readonly tubeRadius: number,
    segments: number,
  ) {
    const outward = new Vec3(1, 0);
    super([new Arc(new Vec3(radius, 0), tubeRadius, outward, outward, TUBE_DETAIL)], segments);
  }

  override get isConvex(): boolean {
    return false;
  }

  /** Solves (|p|² + R² − r²)² = 4R²(x² + z²), from the line's closest approach, where its cubic term vanishes. */
  addSpans(line: Line, spans: Spans): void {
    const { radius, tubeRadius, quartic } = this;
    const reach = 2 * (radius + tubeRadius);
    const middle = -line.origin.dot(line.direction);
    const near = line.pointAt(middle, this.point);
    if (near.length() > radius + tubeRadius) return;

    const slope = line.direction.y;
    const fourSquares = 4 * radius * radius;
    const k = near.lengthSquared() - radius * radius - tubeRadius * tubeRadius;
    quartic.polynomial[0] = k * k + fourSquares * (near.y * near.y - tubeRadius * tubeRadius);
    quartic.polynomial[1] = 2 * fourSquares * near.y * slope;
    quartic.polynomial[2] = 2 * k + fourSquares * slope * slope;
    quartic.polynomial[4] = 1;
    const count = quartic.solve(-reach, reach);
    for (let i = 0; i + 1 < count; i += 2) spans.push(middle + quartic.root(i), middle + quartic.root(i + 1));
  }

  record(): ShapeRecord {
    const { radius, tubeRadius, segments } = this;
    return { type: 'torus', radius, tubeRadius, segments };
  }

  protected holds(radius: number, height: number): boolean {
    return (radius - this.radius) ** 2 + height * height < this.tubeRadius * this.tubeRadius;
  }

  protected scaled(radial: number, axial: number): Shape | undefined {
    return radial === Math.abs(axial)
      ? new Torus(this.radius * radial, this.tubeRadius * radial, this.segments)
      : undefined;
  }
}
