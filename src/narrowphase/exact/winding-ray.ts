import type { RangedSearch } from '../../broadphase/box-tree.js';
import { ROUNDING } from '../../math/tolerances.js';
import { Triangle } from '../../math/triangle.js';
import { Vec3 } from '../../math/vec3.js';
import type { MeshView } from './mesh-view.js';
import { FIRST_THREE, LAST_ONE, type Orientation } from './orientation.js';

/** Counts how often a closed mesh wraps a point of its partner, with the predicate that finds their crossings. */
export class WindingRay implements RangedSearch {
  range = Infinity;
  private winding = 0;
  private readonly start = new Vec3();
  private readonly end = new Vec3();
  private readonly localStart = new Vec3();
  private readonly localDirection = new Vec3();
  private readonly triangle = new Triangle();

  constructor(
    private readonly view: MeshView,
    private readonly orientation: Orientation,
  ) {}

  /** 1 inside and 0 outside, for a point in the pair's frame. */
  windingAt(point: Vec3): number {
    const { view, localStart, localDirection, end } = this;
    const { bounds } = view.mesh;
    view.localPoint(point, localStart);
    const { x, y, z } = bounds.center(end).subtract(localStart);
    const size = bounds.diagonal();
    const pad = ROUNDING * (size + point.length() + localStart.length());
    const half = bounds.halfSize(end);
    const toSideX = half.x - Math.abs(x);
    const toSideY = half.y - Math.abs(y);
    const toSideZ = half.z - Math.abs(z);
    const toSide = Math.min(toSideX, toSideY, toSideZ);
    if (toSide < -pad) return 0;

    // Any way out gives the same count. The shortest meets the fewest triangles, and a slant avoids slow ties.
    if (toSide === toSideX) localDirection.set(x > 0 ? -1 : 1, 0.0137, 0.0291);
    else if (toSide === toSideY) localDirection.set(0.0291, y > 0 ? -1 : 1, 0.0137);
    else localDirection.set(0.0137, 0.0291, z > 0 ? -1 : 1);
    end.copy(localStart).addScaled(localDirection, size);
    if (view.isA) view.pose.apply(end, end);
    this.start.copy(point);
    this.winding = 0;
    view.mesh.bvh.searchRay(localStart, localDirection, pad, this);
    return this.winding;
  }

  visit(index: number): void {
    const { start, end, orientation } = this;
    const { a, b, c } = this.view.triangle(index, this.triangle);
    const face = this.view.isA ? FIRST_THREE : LAST_ONE;
    const leaves = orientation.isInFront(a, b, c, end, face);
    if (leaves === orientation.isInFront(a, b, c, start, face)) return;
    if (orientation.pierces(start, end, this.triangle, this.view.isA, leaves)) this.winding += leaves ? 1 : -1;
  }
}
