import { Arena } from './arena.js';
import { BatchPlan } from './batch-plan.js';
import { SLOT_SIZE } from './body-slot.js';
import { BodyStates } from './body-states.js';
import { JointRows } from './joint-rows.js';
import { ENTRY_BYTES } from './kernel/layout.js';
import { createKernel, type Move, type Stage } from './kernel/kernel.js';
import { Softness } from './softness.js';
import { SpringStore } from './spring-store.js';

const MOST_EXTRA_RELAXING = 6;

/**
 * Takes bodies, contacts and joints through one step, in short passes that cost no geometry: normals stay as they were
 * measured, and gaps follow from how the bodies have moved. It leaves each body's velocity, shift and turn in its slot.
 */
export class Solver {
  private readonly kernel = createKernel();
  private readonly arena = new Arena(this.kernel.memory);
  readonly springs = new SpringStore(this.arena.createRegion());
  readonly bodies = new BodyStates(this.arena.createRegion());
  readonly contacts = new BatchPlan(this.arena, this.springs.region, this.bodies.region);
  readonly joints = new JointRows(this.bodies);
  private readonly softness = new Softness();
  private dt = 0;
  private h = 0;

  clear(): void {
    this.bodies.clear();
    this.contacts.clear();
    this.joints.clear();
  }

  solve(dt: number, passes: number): void {
    const { kernel, bodies, contacts, joints } = this;
    const h = (this.h = (this.dt = dt) / passes);
    this.softness.follow(h);
    contacts.close();
    joints.load(h);
    this.move(kernel.accelerate);
    this.sweep(kernel.load);
    joints.warmStart();
    bodies.leadDriven(h, passes);
    for (let pass = 1; pass <= passes; pass++) {
      joints.sweep();
      this.sweep(kernel.push);
      joints.book(dt);
      this.move(pass < passes ? kernel.advanceAndRepeat : kernel.advance);
      if (pass < passes) joints.followMove();
    }
    let isRestless = this.sweep(kernel.relax);
    for (let i = 0; isRestless && i < MOST_EXTRA_RELAXING; i++) isRestless = this.sweep(kernel.relaxAgain);
    if (contacts.hasBounce) this.sweep(kernel.bounce);
    this.sweep(kernel.save);
  }

  private move(move: Move): void {
    const { region, count } = this.bodies;
    move(region.address, region.address + 8 * SLOT_SIZE * count, this.h);
  }

  private sweep(stage: Stage): boolean {
    const { entries, heads, count } = this.contacts;
    const { keep, recovery } = this.softness;
    const end = entries.address + ENTRY_BYTES * count;
    const fixedSlot = this.bodies.region.address;
    return count > 0 && stage(entries.address, end, heads.address, fixedSlot, this.h, this.dt, keep, recovery) > 0;
  }
}
