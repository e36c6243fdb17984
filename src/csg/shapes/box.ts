import type { Aabb } from '../../math/aabb.js';
import type { Pool } from '../../math/buffers.js';
import { axisScales } from '../../math/linear-maps.js';
import { Mat3 } from '../../math/mat3.js';
import { Vec3 } from '../../math/vec3.js';
import { BoxCollider, type Collider } from '../collider.js';
import { TriangleMesh } from '../mesh/triangle-mesh.js';
import type { Moments } from '../moments.js';
import type { Line } from '../query/line.js';
import type { Spans } from '../query/spans.js';
import { Shape, type ShapeRecord } from './shape.js';

/** Corner i is at the high end of x, y and z if bits 0, 1 and 2 of i are set. */
// prettier-ignore
const BOX_TRIANGLES = [
  0, 4, 6, 0, 6, 2,  1, 3, 7, 1, 7, 5,
  0, 1, 5, 0, 5, 4,  2, 6, 7, 2, 7, 3,
  0, 2, 3, 0, 3, 1,  4, 5, 7, 4, 7, 6,
];

export function boxMesh({ min, max }: Aabb): TriangleMesh {
  const corner = (i: number): number[] => [(i & 1 ? max : min).x, (i & 2 ? max : min).y, (i & 4 ? max : min).z];
  return TriangleMesh.from([0, 1, 2, 3, 4, 5, 6, 7].flatMap(corner), BOX_TRIANGLES);
}

export class Box extends Shape {
  constructor(readonly halfSize: Vec3) {
    super();
    this.bounds.around(halfSize);
  }

  signedDistance(point: Vec3): number {
    const x = Math.abs(point.x) - this.halfSize.x;
    const y = Math.abs(point.y) - this.halfSize.y;
    const z = Math.abs(point.z) - this.halfSize.z;
    const furthest = Math.max(x, y, z);
    return furthest <= 0 ? furthest : Math.sqrt(Math.max(x, 0) ** 2 + Math.max(y, 0) ** 2 + Math.max(z, 0) ** 2);
  }

  addSpans(line: Line, spans: Spans): void {
    const { origin, direction } = line.widen();
    const { x, y, z } = this.halfSize;
    const reach = origin.length() + x + y + z;
    line.keepBelow(origin.x - x, direction.x, reach).keepBelow(-x - origin.x, -direction.x, reach);
    line.keepBelow(origin.z - z, direction.z, reach).keepBelow(-z - origin.z, -direction.z, reach);
    line.keepHeights(-y, y, reach).report(spans);
  }

  addFaces(point: Vec3, reach: number, normals: Pool<Vec3>): void {
    if (this.signedDistance(point) > reach) return;
    for (let axis = 0; axis < 3; axis++) {
      for (let side = -1; side <= 1; side += 2) {
        if (Math.abs(side * point.component(axis) - this.halfSize.component(axis)) > reach) continue;
        normals.next().set(axis === 0 ? side : 0, axis === 1 ? side : 0, axis === 2 ? side : 0);
      }
    }
  }

  buildMesh(): TriangleMesh {
    return boxMesh(this.bounds);
  }

  record(): ShapeRecord {
    const { x, y, z } = this.halfSize;
    return { type: 'box', size: [2 * x, 2 * y, 2 * z] };
  }

  override moments(): Moments {
    const { x, y, z } = this.halfSize;
    const volume = 8 * x * y * z;
    return { volume, centroid: new Vec3(), secondMoments: new Mat3().diagonal(x * x, y * y, z * z).scale(volume / 3) };
  }

  override area(): number {
    return 2 * this.bounds.halfArea();
  }

  override extent({ x, y, z }: Vec3): number {
    return Math.abs(x) * this.halfSize.x + Math.abs(y) * this.halfSize.y + Math.abs(z) * this.halfSize.z;
  }

  override mapped(linear: Mat3): Shape | undefined {
    const half = axisScales(linear)?.multiply(this.halfSize);
    return half && new Box(half.set(Math.abs(half.x), Math.abs(half.y), Math.abs(half.z)));
  }

  protected override buildCollider(): Collider {
    return new BoxCollider(this);
  }
}
