import type { Collider } from '../../csg/collider.js';
import type { TriangleMesh } from '../../csg/mesh/triangle-mesh.js';
import { Triangle } from '../../math/triangle.js';
import { Vec3 } from '../../math/vec3.js';

/** A collider with a finite inside. */
export type BodyCollider = Extract<Collider, { kind: 'ball' | 'box' | 'mesh' }>;

/** The lengths of a collider, in metres, from which its bands are chosen. */
export class Proportions {
  /** Of its bounds, in its own frame. */
  readonly center = new Vec3();
  /** The longest side of its bounds. */
  readonly size: number;
  readonly volume: number;
  /** In its own frame. */
  readonly barycenter = new Vec3();
  /** Twice its volume over its area: the thickness of a plate, the radius of a rod. */
  readonly thickness: number;

  constructor(collider: BodyCollider) {
    collider.bounds.center(this.center);
    const { x, y, z } = collider.bounds.halfSize(new Vec3());
    this.size = 2 * Math.max(x, y, z);
    const [area, volume] =
      collider.kind === 'mesh'
        ? areaAndVolume(collider.mesh, this.center, this.barycenter)
        : collider.kind === 'box'
          ? [8 * (x * y + y * z + z * x), 8 * x * y * z]
          : [4 * Math.PI * x * x, (4 / 3) * Math.PI * x ** 3];
    this.volume = volume;
    this.thickness = area > 0 ? (2 * volume) / area : 0;
  }
}

function areaAndVolume(mesh: TriangleMesh, center: Vec3, barycenter: Vec3): [number, number] {
  const triangle = new Triangle();
  const normal = new Vec3();
  let area = 0;
  let volume = 0;
  for (let index = 0; index < mesh.triangleCount; index++) {
    area += mesh.triangle(index, triangle).areaNormal(normal).length() / 2;
    const cone = triangle.a.heightOver(center, normal) / 6;
    volume += cone;
    barycenter.addScaled(normal.sum(triangle.a, triangle.b).add(triangle.c).add(center), cone / 4);
  }
  barycenter.scale(volume > 0 ? 1 / volume : 0);
  return [area, volume];
}
