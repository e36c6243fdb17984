import type { Collider } from '../../csg/collider.js';
import { Triangle } from '../../math/triangle.js';
import { Vec3 } from '../../math/vec3.js';
import { radiusOf } from '../exact/pair-frame.js';

/** How thick colliders are, which sets how deep a contact may go before it matters. */
export class Thicknesses {
  private readonly known = new WeakMap<Collider, number>();

  /**
   * Twice the volume over the area, in metres: the thickness of a plate, and a third of a cube's side. A sheet has no
   * far side to be mistaken for its near one, so it counts by its size.
   */
  of(collider: Collider): number {
    if (collider.kind === 'halfSpace' || collider.kind === 'sheet') return radiusOf(collider) / 4;
    if (collider.kind === 'ball') return (2 * collider.radius) / 3;
    if (collider.kind === 'box')
      return 2 / (1 / collider.halfSize.x + 1 / collider.halfSize.y + 1 / collider.halfSize.z);
    let thickness = collider.thickness ?? this.known.get(collider);
    if (thickness !== undefined) return thickness;

    const { mesh } = collider;
    const [triangle, normal, origin] = [new Triangle(), new Vec3(), mesh.bounds.center(new Vec3())];
    let volume = 0;
    let area = 0;
    for (let index = 0; index < mesh.triangleCount; index++) {
      area += mesh.triangle(index, triangle).areaNormal(normal).length() / 2;
      volume += triangle.a.heightOver(origin, normal) / 6;
    }
    this.known.set(collider, (thickness = (2 * Math.abs(volume)) / area));
    return thickness;
  }
}
