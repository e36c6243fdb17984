import { BodyStates, SLOT_SIZE } from './body-states.js';
import { ContactLoader } from './contact-loader.js';
import { ContactRows } from './contact-rows.js';
import { ContactSweep } from './contact-sweep.js';
import { JointRows } from './joint-rows.js';
import type { Manifold } from './manifold.js';
import { Restitution } from './restitution.js';
import { WallLimit } from './wall-limit.js';

/**
 * Takes bodies, contacts and joints through one step, in short passes that cost no geometry: normals stay as they were
 * measured, and gaps follow from how the bodies have moved. It leaves each body's velocity, shift and turn in its slot.
 */
export class Solver {
  readonly bodies = new BodyStates();
  readonly joints = new JointRows(this.bodies);
  private readonly contacts = new ContactRows();
  private readonly loader = new ContactLoader(this.bodies, this.contacts);
  private readonly restitution = new Restitution(this.bodies, this.contacts);
  private readonly sweep = new ContactSweep(this.bodies, this.contacts);
  private readonly walls = new WallLimit(this.bodies, this.contacts);
  private passes = 0;

  get springCount(): number {
    return this.contacts.rowCount;
  }

  /** Starts a step of `dt` seconds with nothing in it. Bodies must be added before their contacts. */
  begin(dt: number, passes: number): void {
    this.passes = passes;
    this.loader.dt = dt;
    this.loader.h = this.sweep.h = dt / passes;
    this.bodies.clear();
    this.contacts.clear();
    this.joints.clear();
  }

  addContact(manifold: Manifold, slotA: number, slotB: number): void {
    this.loader.add(manifold, slotA * SLOT_SIZE, slotB * SLOT_SIZE);
  }

  solve(): void {
    const { bodies, joints, loader, sweep, passes } = this;
    const { dt, h } = loader;
    joints.load(h);
    bodies.accelerate(h);
    loader.warmStart();
    joints.warmStart();
    bodies.leadDriven(h, passes);
    for (let pass = 0; pass < passes; pass++) {
      if (pass > 0) {
        bodies.repeatChange();
        joints.followMove();
      }
      joints.sweep();
      sweep.push();
      bodies.advance(h);
      joints.book(dt);
    }
    sweep.followMove();
    sweep.relax();
    this.restitution.apply(dt);
    if (this.walls.apply()) sweep.followMove();
    loader.save();
  }
}
