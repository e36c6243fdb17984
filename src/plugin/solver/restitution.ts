import { SLOWEST_BOUNCE } from '../../math/tolerances.js';
import { Vec3 } from '../../math/vec3.js';
import { type BodyStates, SLOT_SIZE, VELOCITY } from './body-states.js';
import * as Row from './contact-rows.js';
import { APPROACH } from './manifold.js';
import { PatchVector } from './patch-vector.js';
import { HARD_GAIN } from './softness.js';
import { SpringBed } from './spring-bed.js';

/** Makes the rigid contacts that were struck in this step part again. A soft one bounces by its own spring. */
export class Restitution {
  private readonly motion = new PatchVector();
  private readonly impulse = new PatchVector();
  private readonly bed = new SpringBed();
  private readonly normal = new Vec3();
  private readonly first = new Vec3();
  private readonly second = new Vec3();

  constructor(
    private readonly bodies: BodyStates,
    private readonly contacts: Row.ContactRows,
  ) {}

  apply(dt: number): void {
    const { patches, patchCount } = this.contacts;
    for (let patch = 0; patch < patchCount; patch++) {
      if (patches[patch * Row.PATCH_SIZE + Row.RESTITUTION] > 0) this.bounce(patch, dt);
    }
  }

  private bounce(patch: number, dt: number): void {
    const { bodies, contacts, bed, impulse } = this;
    const { rows, links, patches } = contacts;
    const a = links[patch * Row.LINK_SIZE + Row.BODY_A];
    const b = links[patch * Row.LINK_SIZE + Row.BODY_B];
    const at = patch * Row.PATCH_SIZE;
    const first = contacts.firstRow(patch);
    const count = (contacts.endRow(patch) - first) / Row.ROW_SIZE;
    const struck = this.aim(patch, a, b, count, dt);
    if (struck === 0) return;
    patches[at + Row.LOADED_KEY] = -1;
    bed.change.set(0, 0, 0);
    bed.solve(contacts, at, first, count, struck);
    for (let i = 0; i < count; i++) rows[first + i * Row.ROW_SIZE + Row.TOTAL_IMPULSE] += bed.impulses[i];
    ({ x: impulse.parting, y: impulse.roll, z: impulse.pitch } = bed.change);
    impulse.apply(bodies.data, a, b, patches, at);
  }

  /** Gives the bed the speed at which each spring is to part, and returns a bit for each that was struck. */
  private aim(patch: number, a: number, b: number, count: number, dt: number): number {
    const { bodies, contacts, bed, motion } = this;
    const { rows, patches, manifolds, firstSprings } = contacts;
    const normal = this.normal.read(patches, patch * Row.PATCH_SIZE + Row.NORMAL);
    const pull = bodies
      .readAcceleration(a / SLOT_SIZE, this.first)
      .heightOver(bodies.readAcceleration(b / SLOT_SIZE, this.second), normal);
    // What the loads add in two steps is no impact: bouncing on it would never end.
    const slowest = Math.max(SLOWEST_BOUNCE, 2 * pull * dt);
    let struck = 0;
    for (let i = 0, row = contacts.firstRow(patch); i < count; i++, row += Row.ROW_SIZE) {
      const approach = manifolds[patch].get(firstSprings[patch] + i, APPROACH);
      bed.free[i] = bed.gain[i] = 0;
      if (approach < slowest || rows[row + Row.TOTAL_IMPULSE] === 0) continue;
      if (struck === 0) motion.measure(bodies.data, a + VELOCITY, b + VELOCITY, patches, patch * Row.PATCH_SIZE);
      struck |= 1 << i;
      // The mean speed over the gap that was left, so that a full bounce never gains height.
      const atImpact = Math.sqrt(Math.max(approach * approach + 2 * pull * Math.max(rows[row + Row.FIRST_GAP], 0), 0));
      const target = (manifolds[patch].restitution * Math.min(approach + atImpact, 2 * atImpact)) / 2;
      const speed = motion.parting + rows[row + Row.LEVER] * motion.roll + rows[row + Row.LEVER + 1] * motion.pitch;
      bed.gain[i] = HARD_GAIN * rows[row + Row.MASS];
      bed.free[i] = bed.gain[i] * (target - speed);
    }
    return struck;
  }
}
