import type { Line } from '../query/line.js';
import type { Spans } from '../query/spans.js';
import { polyline } from './profile.js';
import { Revolved } from './revolved.js';
import type { Shape, ShapeRecord } from './shape.js';

/** A cylinder, tube, disc or annulus. */
export class Cylinder extends Revolved {
  constructor(
    private readonly radius: number,
    private readonly innerRadius: number,
    private readonly halfHeight: number,
    segments: number,
  ) {
    const outside = polyline(
      [innerRadius, -halfHeight],
      [radius, -halfHeight],
      [radius, halfHeight],
      [innerRadius, halfHeight],
    );
    const bore = innerRadius > 0 ? polyline([innerRadius, halfHeight], [innerRadius, -halfHeight]) : [];
    super([...outside, ...bore], segments);
  }

  override get isConvex(): boolean {
    return this.innerRadius === 0;
  }

  addSpans(line: Line, spans: Spans): void {
    const { radius, innerRadius, halfHeight } = this;
    const reach = line.origin.length() + radius + halfHeight;
    line.widen().keepHeights(-halfHeight, halfHeight, reach).keepInCylinder(radius, reach);
    const { enter, exit } = line;
    if (innerRadius === 0 || enter > exit) return line.report(spans);

    line.keepInCylinder(innerRadius, reach);
    if (line.isScratching) spans.isDoubtful = true;
    if (line.enter > line.exit) return spans.push(enter, exit);
    if (line.enter > enter || line.isScratching) spans.push(enter, line.enter);
    if (line.exit < exit || line.isScratching) spans.push(line.exit, exit);
  }

  record(): ShapeRecord {
    const { radius, innerRadius, segments } = this;
    return { type: 'cylinder', radius, innerRadius, height: 2 * this.halfHeight, segments };
  }

  protected holds(radius: number, height: number): boolean {
    return Math.abs(height) < this.halfHeight && radius < this.radius && radius >= this.innerRadius;
  }

  protected scaled(radial: number, axial: number): Shape {
    return new Cylinder(
      this.radius * radial,
      this.innerRadius * radial,
      this.halfHeight * Math.abs(axial),
      this.segments,
    );
  }
}
