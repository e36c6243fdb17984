import { Body } from 'cannon-es';
import { CarvedShape } from '../../../csg/carve/carved-shape.js';
import type { Aabb } from '../../../math/aabb.js';
import { CONTACT_MARGIN } from '../../../math/tolerances.js';
import { Vec3 } from '../../../math/vec3.js';
import type { ShapeIndex } from '../shape-index.js';
import type { SolidShape } from '../solid-shape.js';

/**
 * Takes a cut in a static body into its proxies, where the index would replace them. All that rests on it away from
 * `region` then keeps its contacts, and its sleep. Whatever this leaves, the index finds at its next look.
 * `cut` changes the shapes.
 */
export function followCut(index: ShapeIndex, body: Body, region: Aabb, cut: () => void): void {
  const link = index.linkOf(body);
  const scratch = new Vec3();
  const current = link?.fixtures.filter((fixture, i) => fixture.isCurrent(i, scratch)) ?? [];
  cut();
  if (link?.type !== Body.STATIC || body.type !== Body.STATIC || !link.hasSamePose()) return;
  region.grow(CONTACT_MARGIN);
  for (const fixture of current) {
    const [proxy] = fixture.proxies;
    const place = body.shapes.indexOf(fixture.shape);
    const { solid } = fixture.shape as SolidShape;
    if (place < 0 || !(proxy?.solid.shape instanceof CarvedShape) || solid === proxy.solid) continue;
    if (!proxy.solid.shape.bounds.encloses(solid.shape.bounds)) continue;
    fixture.read(place);
    fixture.solid = proxy.solid = solid;
    proxy.collider = solid.shape.collider;
    for (const pair of proxy.pairs) {
      const other = pair.other(proxy);
      if (!other.bounds.overlaps(region)) continue;
      pair.revisions = -1;
      index.disturbed.add(other.link);
    }
  }
}
