import { type BodyStates, SHIFT, VELOCITY } from './body-states.js';
import * as Row from './contact-rows.js';
import { PatchVector } from './patch-vector.js';
import { FASTEST_PUSH_OUT, HARD_GAIN, PUSH_SHARE, RIGID_GAIN } from './softness.js';
import { SpringBed } from './spring-bed.js';

/** Gauss–Seidel sweeps over all patches. A patch's push and friction are found together and applied once. */
export class ContactSweep {
  /** The length of a pass, in seconds. */
  h = 0;
  private readonly motion = new PatchVector();
  private readonly impulse = new PatchVector();
  private readonly bed = new SpringBed();
  /** The patch's summed normal impulse, and the same weighted by each spring's lever against twist. */
  private load = 0;
  private twistLoad = 0;

  constructor(
    private readonly bodies: BodyStates,
    private readonly contacts: Row.ContactRows,
  ) {}

  /** Holds the bodies apart, and drives overlaps out. */
  push(): void {
    const { motion, impulse } = this;
    const { patches, links, patchCount } = this.contacts;
    const bodies = this.bodies.data;
    for (let link = 0, at = 0; link < patchCount * Row.LINK_SIZE; link += Row.LINK_SIZE, at += Row.PATCH_SIZE) {
      const a = links[link + Row.BODY_A];
      const b = links[link + Row.BODY_B];
      const first = links[link + Row.FIRST_ROW];
      const end = links[link + Row.END_ROW];
      this.followPatch(link, at);
      motion.measure(bodies, a + VELOCITY, b + VELOCITY, patches, at);
      this.aimPush(at, first, end);
      if (!this.press(at, first, end, Row.IMPULSE)) continue;
      this.book(first, end);
      this.grip(at);
      impulse.apply(bodies, a, b, patches, at);
    }
  }

  /** Ends a step: rigid springs take back, out of what they gave in it, the speed that pushing out has left behind. */
  relax(): void {
    const { motion, impulse } = this;
    const { rows, patches, links, patchCount } = this.contacts;
    const bodies = this.bodies.data;
    impulse.slip = impulse.sideSlip = impulse.twist = 0;
    for (let link = 0, at = 0; link < patchCount * Row.LINK_SIZE; link += Row.LINK_SIZE, at += Row.PATCH_SIZE) {
      const a = links[link + Row.BODY_A];
      const b = links[link + Row.BODY_B];
      const first = links[link + Row.FIRST_ROW];
      const end = links[link + Row.END_ROW];
      if (rows[first + Row.SPRING_RATE] > 0) continue;
      motion.measureRise(bodies, a + VELOCITY, b + VELOCITY, patches, at);
      this.aimRelax(at, first, end);
      if (this.press(at, first, end, Row.TOTAL_IMPULSE)) impulse.apply(bodies, a, b, patches, at);
    }
  }

  /** Brings every gap up to date with how far the bodies have moved. */
  followMove(): void {
    for (let patch = 0; patch < this.contacts.patchCount; patch++) this.followPatch(patch * Row.LINK_SIZE, patch * Row.PATCH_SIZE);
  }

  private followPatch(link: number, at: number): void {
    const { motion } = this;
    const { rows, patches, links } = this.contacts;
    motion.measureRise(this.bodies.data, links[link + Row.BODY_A] + SHIFT, links[link + Row.BODY_B] + SHIFT, patches, at);
    for (let row = links[link + Row.FIRST_ROW]; row < links[link + Row.END_ROW]; row += Row.ROW_SIZE) {
      const tilt = rows[row + Row.LEVER] * motion.roll + rows[row + Row.LEVER + 1] * motion.pitch;
      rows[row + Row.GAP] = rows[row + Row.FIRST_GAP] + motion.parting + tilt;
    }
  }

  private aimPush(at: number, first: number, end: number): void {
    const { motion, bed, h } = this;
    const { rows, patches } = this.contacts;
    const { free, gain } = bed;
    let regime = 0;
    for (let i = 0, row = first; row < end; i++, row += Row.ROW_SIZE) {
      const gap = rows[row + Row.GAP];
      const rate = rows[row + Row.SPRING_RATE];
      const speed = motion.parting + rows[row + Row.LEVER] * motion.roll + rows[row + Row.LEVER + 1] * motion.pitch;
      if (rate > 0) {
        const lookAhead = h * Math.min(LEAST_LOOK_AHEAD + (4 * rate * h * h) / rows[row + Row.MASS], 1);
        gain[i] = h * rate * (lookAhead + patches[at + Row.DISSIPATION] * Math.max(-gap, 0));
        free[i] = -h * rate * gap - gain[i] * speed;
        patches[at + Row.LOADED_KEY] = -1;
      } else if (gap > rows[row + Row.HARD_ABOVE]) {
        gain[i] = HARD_GAIN * rows[row + Row.MASS];
        free[i] = rows[row + Row.IMPULSE] - gain[i] * (speed + Math.max(gap, 0) / h);
        regime |= 1 << i;
      } else {
        gain[i] = RIGID_GAIN * rows[row + Row.MASS];
        free[i] = -gain[i] * (speed + Math.max((PUSH_SHARE * gap) / h, -FASTEST_PUSH_OUT));
      }
    }
    bed.regime = regime;
  }

  private aimRelax(at: number, first: number, end: number): void {
    const { motion, bed } = this;
    const { rows, patches } = this.contacts;
    bed.regime = 0;
    for (let i = 0, row = first; row < end; i++, row += Row.ROW_SIZE) {
      const speed = motion.parting + rows[row + Row.LEVER] * motion.roll + rows[row + Row.LEVER + 1] * motion.pitch;
      const isApart = rows[row + Row.GAP] > 0 && (speed < 0 || rows[row + Row.TOTAL_IMPULSE] === 0);
      bed.gain[i] = isApart ? 0 : RIGID_GAIN * rows[row + Row.MASS];
      bed.free[i] = rows[row + Row.TOTAL_IMPULSE] - bed.gain[i] * speed;
      if (isApart) patches[at + Row.LOADED_KEY] = -1;
    }
  }

  /** Solves the springs as they were aimed, for the impulses in `field`. False if they bore no load and still bear none. */
  private press(at: number, first: number, end: number, field: number): boolean {
    const { impulse, bed, contacts } = this;
    const { rows, patches } = contacts;
    const { free, impulses, change } = bed;
    if (end - first === Row.ROW_SIZE) {
      const old = rows[first + field];
      if (old === 0 && !(free[0] > 0)) return false;
      const response = bed.gain[0] * patches[at + Row.RESPONSE];
      impulse.parting = (rows[first + field] = Math.max((free[0] + response * old) / (1 + response), 0)) - old;
      impulse.roll = impulse.pitch = 0;
      return true;
    }

    let count = 0;
    let loaded = 0;
    let wanting = 0;
    change.x = change.y = change.z = 0;
    for (let row = first; row < end; row += Row.ROW_SIZE, count++) {
      const old = rows[row + field];
      if (free[count] > 0) wanting |= 1 << count;
      if (old === 0) continue;
      loaded |= 1 << count;
      change.x -= old;
      change.y -= old * rows[row + Row.LEVER];
      change.z -= old * rows[row + Row.LEVER + 1];
    }
    if ((loaded | wanting) === 0) return false;
    bed.solve(contacts, at, first, count, loaded || wanting);
    for (let i = 0; i < count; i++) rows[first + i * Row.ROW_SIZE + field] = impulses[i];
    impulse.parting = change.x;
    impulse.roll = change.y;
    impulse.pitch = change.z;
    return true;
  }

  private book(first: number, end: number): void {
    const { rows } = this.contacts;
    let load = 0;
    let twistLoad = 0;
    for (let row = first; row < end; row += Row.ROW_SIZE) {
      const impulse = rows[row + Row.IMPULSE];
      load += impulse;
      twistLoad += impulse * rows[row + Row.GRIP_RADIUS];
      rows[row + Row.TOTAL_IMPULSE] += impulse;
    }
    this.load = load;
    this.twistLoad = twistLoad;
  }

  /** Coulomb friction against the slip and the twist that are left after the push. */
  private grip(at: number): void {
    const { motion, impulse } = this;
    const { patches } = this.contacts;
    const { parting: push, roll, pitch } = impulse;
    const p = at + Row.SLIP_FROM_PUSH;
    const t = at + Row.SLIP_FROM_TILT;
    const slip = motion.slip + patches[p] * push + patches[t] * roll + patches[t + 3] * pitch;
    const sideSlip = motion.sideSlip + patches[p + 1] * push + patches[t + 1] * roll + patches[t + 4] * pitch;
    let twist = motion.twist + patches[p + 2] * push + patches[t + 2] * roll + patches[t + 5] * pitch;

    const limit = patches[at + Row.FRICTION] * this.load;
    const oldGrip = patches[at + Row.GRIP];
    const oldSideGrip = patches[at + Row.GRIP + 1];
    const m = at + Row.STICKING_MASS;
    let grip = oldGrip - patches[m] * slip - patches[m + 1] * sideSlip;
    let sideGrip = oldSideGrip - patches[m + 1] * slip - patches[m + 2] * sideSlip;
    if (grip * grip + sideGrip * sideGrip > limit * limit) {
      grip = oldGrip - patches[at + Row.SLIDING_MASS] * slip;
      sideGrip = oldSideGrip - patches[at + Row.SLIDING_MASS] * sideSlip;
      const size = Math.sqrt(grip * grip + sideGrip * sideGrip);
      const share = size > limit ? limit / size : 1;
      grip *= share;
      sideGrip *= share;
    }
    patches[at + Row.GRIP] = grip;
    patches[at + Row.GRIP + 1] = sideGrip;
    impulse.slip = grip - oldGrip;
    impulse.sideSlip = sideGrip - oldSideGrip;

    twist +=
      patches[at + Row.TWIST_FROM_GRIP] * impulse.slip + patches[at + Row.TWIST_FROM_GRIP + 1] * impulse.sideSlip;
    const most = patches[at + Row.FRICTION] * this.twistLoad;
    const oldMoment = patches[at + Row.GRIP + 2];
    const wanted = oldMoment - patches[at + Row.TWIST_MASS] * twist;
    impulse.twist = (patches[at + Row.GRIP + 2] = wanted > most ? most : wanted < -most ? -most : wanted) - oldMoment;
  }
}

/**
 * The share of a pass ahead at which a soft spring's force is taken. A whole one is backward Euler, which is always
 * stable but eats energy; a spring that the pass resolves well needs far less.
 */
const LEAST_LOOK_AHEAD = 0.25;
