import { Aabb } from '../../math/aabb.js';
import type { Pool } from '../../math/buffers.js';
import { ImpingeError } from '../../math/errors.js';
import type { Pose } from '../../math/pose.js';
import type { Vec3 } from '../../math/vec3.js';
import type { Collider } from '../collider.js';
import type { TriangleMesh } from '../mesh/triangle-mesh.js';
import type { Line } from '../query/line.js';
import type { Spans } from '../query/spans.js';
import { boxMesh } from './box.js';
import { Shape, type ShapeRecord } from './shape.js';

/** Metres along which a line must stay within the surface to count as lying in it. */
const SCRATCH_LENGTH = 1000;

/** The error for asking an infinite solid for something that only a finite one has. */
export function unbounded(what: string): ImpingeError {
  return new ImpingeError('UNSUPPORTED', `An infinite solid has no ${what}. Intersect it with a box first.`);
}

/** The points with y ≤ 0. */
export class HalfSpace extends Shape {
  constructor() {
    super();
    this.bounds.fill().max.y = 0;
  }

  signedDistance(point: Vec3): number {
    return point.y;
  }

  addSpans(line: Line, spans: Spans): void {
    line.widen().keepBelow(line.origin.y, line.direction.y, SCRATCH_LENGTH).report(spans);
  }

  addFaces(point: Vec3, reach: number, normals: Pool<Vec3>): void {
    if (Math.abs(point.y) <= reach) normals.next().set(0, 1, 0);
  }

  buildMesh(_leastSegments: number, region: Aabb): TriangleMesh {
    if (!region.isFinite) throw unbounded('mesh');
    const margin = region.diagonal() / 8;
    const box = new Aabb().copy(region).grow(margin);
    box.max.y = Math.min(box.max.y, 0);
    box.min.y = Math.min(box.min.y, -margin);
    return boxMesh(box);
  }

  record(): ShapeRecord {
    return { type: 'halfSpace' };
  }

  override closestPoint(point: Vec3, out: Vec3): void {
    out.set(point.x, 0, point.z);
  }

  override extent({ x, y, z }: Vec3): number {
    return x === 0 && z === 0 && y > 0 ? 0 : Infinity;
  }

  override roughBoundsAt(pose: Pose, out: Aabb): Aabb {
    return this.boundsAt(pose, out);
  }

  protected override buildCollider(): Collider {
    return { kind: 'halfSpace' };
  }
}
