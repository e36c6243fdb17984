import { Vec3 } from '../../math/vec3.js';
import { BodyStates, INVERSE_MASS, SHIFT, SLOT_SIZE } from './body-states.js';
import { ContactLoader } from './contact-loader.js';
import * as Row from './contact-rows.js';
import { sweepContacts } from './contact-sweep.js';
import { JointRows } from './joint-rows.js';
import type { Manifold } from './manifold.js';
import { Restitution } from './restitution.js';
import { Softness } from './softness.js';

/**
 * Takes bodies, contacts and joints through one step, in substeps that cost no geometry: normals stay as they were
 * measured, and gaps follow from how the bodies have moved. It leaves each body's velocity, shift and turn in its slot.
 */
export class Solver {
  readonly bodies = new BodyStates();
  readonly joints = new JointRows(this.bodies);
  private readonly contacts = new Row.ContactRows();
  private readonly loader = new ContactLoader(this.bodies, this.contacts);
  private readonly restitution = new Restitution(this.bodies, this.contacts, this.loader);
  private readonly softness = new Softness();
  private readonly freedom = new Vec3();
  private readonly shift = new Vec3();

  get springCount(): number {
    return this.contacts.rowCount;
  }

  clear(): void {
    this.bodies.clear();
    this.contacts.clear();
    this.joints.list.clear();
  }

  addContact(manifold: Manifold, slotA: number, slotB: number): void {
    this.contacts.add(manifold, slotA * SLOT_SIZE, slotB * SLOT_SIZE);
  }

  solve(dt: number, substeps: number): void {
    const { bodies, contacts, joints, loader, softness } = this;
    const h = dt / substeps;
    softness.set(h);
    loader.load(h);
    joints.load(h);
    bodies.accelerate(h);
    loader.warmStart();
    joints.warmStart();
    for (let substep = 0; substep < substeps; substep++) {
      if (substep > 0) bodies.repeatChange();
      joints.sweep();
      sweepContacts(contacts, bodies.data, softness, true);
      bodies.advance(h);
      joints.sweep();
      sweepContacts(contacts, bodies.data, softness, false);
      joints.settle(h, dt);
    }
    this.restitution.apply(dt);
    if (this.holdOutOfWalls()) this.updateGaps();
    loader.save(h, dt);
  }

  /** A heavy body can press a light one further than its contacts hold. What cannot give way has the last word. */
  private holdOutOfWalls(): boolean {
    const { rows, links, manifolds, groupCount } = this.contacts;
    let hasMoved = false;
    for (let group = 0; group < groupCount; group++) {
      const { sinkLimit } = manifolds[group];
      if (sinkLimit === Infinity) continue;
      const end = links[group * Row.LINK_SIZE + Row.END_ROW];
      for (let row = links[group * Row.LINK_SIZE + Row.FIRST_ROW]; row < end; row += Row.ROW_SIZE) {
        const least = Math.min(-sinkLimit, rows[row + Row.FIRST_GAP]);
        if (rows[row + Row.GAP] >= least) continue;
        this.lift(group, row, least);
        hasMoved = true;
      }
    }
    return hasMoved;
  }

  private lift(group: number, row: number, gap: number): void {
    const { bodies, loader, freedom, shift } = this;
    const { rows, links } = this.contacts;
    loader.select(group);
    const normal = loader.selectRow(row);
    const missing = gap - rows[row + Row.FIRST_GAP] - loader.parting(SHIFT);
    const slotA = links[group * Row.LINK_SIZE + Row.BODY_A] / SLOT_SIZE;
    const liftsA = bodies.read(slotA, INVERSE_MASS, freedom).lengthSquared() > 0;
    const slot = liftsA ? slotA : links[group * Row.LINK_SIZE + Row.BODY_B] / SLOT_SIZE;
    const { x, y, z } = bodies.read(slot, INVERSE_MASS, freedom);
    if (!(missing > 0 && x + y + z > 0)) return;
    freedom.multiply(normal).scale((liftsA ? -missing : missing) / Math.max(x, y, z));
    bodies.write(slot, SHIFT, bodies.read(slot, SHIFT, shift).add(freedom));
  }

  private updateGaps(): void {
    const { loader } = this;
    const { rows, links, groupCount } = this.contacts;
    for (let group = 0; group < groupCount; group++) {
      const end = links[group * Row.LINK_SIZE + Row.END_ROW];
      for (let row = loader.select(group); row < end; row += Row.ROW_SIZE) {
        loader.selectRow(row);
        rows[row + Row.GAP] = rows[row + Row.FIRST_GAP] + loader.parting(SHIFT);
      }
    }
  }
}
