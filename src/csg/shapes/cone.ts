import { Vec3 } from '../../math/vec3.js';
import type { Line } from '../query/line.js';
import type { Spans } from '../query/spans.js';
import { polyline } from './profile.js';
import { Revolved } from './revolved.js';
import type { Shape, ShapeRecord } from './shape.js';

/** A cone, whole or with its tip cut off. Its two radii differ. */
export class Cone extends Revolved {
  /** The growth of the radius with height. */
  private readonly flare: number;
  private readonly point = new Vec3();

  constructor(
    private readonly radiusBottom: number,
    private readonly radiusTop: number,
    private readonly halfHeight: number,
    segments: number,
  ) {
    super(polyline([0, -halfHeight], [radiusBottom, -halfHeight], [radiusTop, halfHeight], [0, halfHeight]), segments);
    this.flare = (radiusTop - radiusBottom) / (2 * halfHeight);
  }

  addSpans(line: Line, spans: Spans): void {
    const size = this.bounds.diagonal();
    // Between the caps there is only one half of the double cone, so what is left is one stretch.
    line
      .widen()
      .keepInBall(0, size)
      .keepHeights(-this.halfHeight, this.halfHeight, line.origin.length() + size);
    if (line.enter > line.exit) return;
    if (this.isOnMantle(line, 0) && this.isOnMantle(line, 0.5) && this.isOnMantle(line, 1)) line.isScratching = true;
    else this.keepInMantle(line);
    line.report(spans);
  }

  record(): ShapeRecord {
    const { radiusBottom, radiusTop, segments } = this;
    return { type: 'cone', radiusBottom, radiusTop, height: 2 * this.halfHeight, segments };
  }

  protected holds(radius: number, height: number): boolean {
    return Math.abs(height) < this.halfHeight && radius < this.radiusAt(height);
  }

  protected scaled(radial: number, axial: number): Shape {
    const [bottom, top] = axial > 0 ? [this.radiusBottom, this.radiusTop] : [this.radiusTop, this.radiusBottom];
    return new Cone(bottom * radial, top * radial, this.halfHeight * Math.abs(axial), this.segments);
  }

  private radiusAt(height: number): number {
    return (this.radiusBottom + this.radiusTop) / 2 + this.flare * height;
  }

  private isOnMantle(line: Line, share: number): boolean {
    const { x, y, z } = line.pointAt(line.enter + share * (line.exit - line.enter), this.point);
    return Math.abs(Math.sqrt(x * x + z * z) - this.radiusAt(y)) <= line.tolerance;
  }

  /** Solves a·t² + 2b·t + c ≤ 0, with t from where the line passes the tip or else the middle of the stretch. */
  private keepInMantle(line: Line): void {
    const { origin, direction } = line;
    const toTip = -(this.radiusAt(0) / this.flare) * direction.y - origin.dot(direction);
    const start = Math.min(Math.max(toTip, line.enter), line.exit);
    const { x, y, z } = line.pointAt(start, this.point);
    const radius = this.radiusAt(y);
    const growth = this.flare * direction.y;
    const a = direction.x * direction.x + direction.z * direction.z - growth * growth;
    const b = x * direction.x + z * direction.z - radius * growth;
    const c = x * x + z * z - radius * radius;
    const discriminant = b * b - a * c;
    if (discriminant < 0 && a >= 0) return void line.narrow(Infinity, -Infinity);

    const q = -(b + (b < 0 ? -1 : 1) * Math.sqrt(Math.max(discriminant, 0)));
    if (q === 0 && c > 0) return void line.narrow(Infinity, -Infinity);
    const first = start + (q === 0 ? 0 : q / a);
    const second = start + (q === 0 ? 0 : c / q);
    if (a >= 0) line.narrow(Math.min(first, second), Math.max(first, second));
    else if (growth > 0) line.narrow(Math.max(first, second), Infinity);
    else line.narrow(-Infinity, Math.min(first, second));
  }
}
