import { SLOWEST_BOUNCE } from '../../math/tolerances.js';
import { Vec3 } from '../../math/vec3.js';
import { type BodyStates, SLOT_SIZE, VELOCITY } from './body-states.js';
import type { ContactLoader } from './contact-loader.js';
import * as Row from './contact-rows.js';
import { APPROACH } from './manifold.js';

/** Enough for the corners of a face to agree, so that a box that lands flat leaves flat. */
const SWEEPS = 8;

/** Makes the rigid contacts that were struck in this step part again. A soft one bounces by its own spring. */
export class Restitution {
  private readonly impulse = new Vec3();
  private readonly other = new Vec3();

  constructor(
    private readonly bodies: BodyStates,
    private readonly contacts: Row.ContactRows,
    private readonly loader: ContactLoader,
  ) {}

  apply(dt: number): void {
    const { contacts } = this;
    for (let group = 0; group < contacts.groupCount; group++) {
      const { restitution, stiffness, count } = contacts.manifolds[group];
      if (restitution === 0 || stiffness < Infinity) continue;
      const firstRow = this.loader.select(group);
      for (let sweep = 0; sweep < (count > 1 ? SWEEPS : 1); sweep++) {
        for (let spring = 0; spring < count; spring++) this.bounce(group, spring, firstRow + spring * Row.ROW_SIZE, dt);
      }
    }
  }

  private bounce(group: number, spring: number, row: number, dt: number): void {
    const { loader, bodies, impulse } = this;
    const { rows, links, manifolds } = this.contacts;
    const approach = manifolds[group].get(spring, APPROACH);
    if (approach < SLOWEST_BOUNCE || rows[row + Row.TOTAL_IMPULSE] === 0) return;
    const normal = loader.selectRow(row);
    bodies.readAcceleration(links[group * Row.LINK_SIZE + Row.BODY_A] / SLOT_SIZE, impulse);
    bodies.readAcceleration(links[group * Row.LINK_SIZE + Row.BODY_B] / SLOT_SIZE, this.other);
    const pull = impulse.heightOver(this.other, normal);
    // What the loads add in two steps is no impact: bouncing on it would never end.
    if (approach < 2 * pull * dt) return;

    // The mean speed over the gap that was left, so that a full bounce never gains height.
    const atImpact = Math.sqrt(Math.max(approach * approach + 2 * pull * Math.max(rows[row + Row.FIRST_GAP], 0), 0));
    const target = (manifolds[group].restitution * Math.min(approach + atImpact, 2 * atImpact)) / 2;
    const wanted = rows[row + Row.NORMAL_MASS] * (target - loader.parting(VELOCITY));
    // The total stays above zero, which marks the row as struck.
    const change = Math.max(wanted, -0.999 * rows[row + Row.TOTAL_IMPULSE]);
    rows[row + Row.TOTAL_IMPULSE] += change;
    loader.apply(impulse.copy(normal).scale(change));
  }
}
