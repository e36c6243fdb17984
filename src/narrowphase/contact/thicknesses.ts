import type { Collider } from '../../csg/collider.js';
import { integrateMesh } from '../../csg/mesh/mesh-integrals.js';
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

    const { volume, area } = integrateMesh(collider.mesh);
    this.known.set(collider, (thickness = (2 * Math.abs(volume)) / area));
    return thickness;
  }
}
