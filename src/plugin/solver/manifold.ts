import { type Pool, withRoom } from '../../math/buffers.js';
import { SAME_CONTACT_COSINE, SAME_NORMAL_COSINE } from '../../math/tolerances.js';
import type { Vec3 } from '../../math/vec3.js';
import type { Spring } from '../../narrowphase/contact/spring.js';
import type { SpringStore } from './spring-store.js';

/** A spring's numbers, in world space, by their offset in it. The first six are those of `Spring`. */
export const POINT = 0;
export const SPAN = 3;
export const NORMAL = 6;
export const DEPTH = 9;
export const AREA = 10;
export const FILL = 11;
/** The normal force, friction force and torque about the normal on B as the last pass left them: the next warm start. */
export const LAST_FORCE = 12;
export const LAST_FRICTION = 13;
export const LAST_TWIST = 16;
/** The normal force, as a mean over the last step. */
export const FORCE = 17;
/** How fast the two points were closing when the last step began, in m/s. */
export const APPROACH = 18;
/** 1 if it has friction, and 0 if not. */
export const GRIPS = 19;
export const SPRING_SIZE = 20;

/** What the materials of a pair come to. */
export class ContactLaw {
  friction = 0;
  restitution = 0;
  /** κ in Pa/m; Infinity for a rigid pair. */
  stiffness = Infinity;
  /** The share by which closing at 1 m/s raises the force of a soft pair. */
  dissipation = 0;
}

const NO_LAW: Readonly<ContactLaw> = new ContactLaw();

/** The springs between two shapes and the forces in them, which last from step to step. */
export class Manifold {
  count = 0;
  law = NO_LAW;
  /** Whether it is rigid and one of the two cannot give way; and how deep the other may then be pressed in, in metres. */
  isOnWall = false;
  sinkLimit = 0;
  /** Whether the user keeps moving one of the two by hand, and at how many m/s. */
  isShoved = false;
  shoveSpeed = 0;
  /** Which of the two its springs move with until they are measured again. */
  ridesOnB = false;
  /** Where its springs lie in the store, and how many it has room for. */
  start = 0;
  private capacity = 0;

  constructor(readonly store: SpringStore) {}

  read(spring: number, field: number, out: Vec3): Vec3 {
    return out.read(this.store.data, this.start + spring * SPRING_SIZE + field);
  }

  get(spring: number, field: number): number {
    return this.store.data[this.start + spring * SPRING_SIZE + field];
  }

  /** Whether two springs can be solved as if they had the same normal. */
  areParallel(first: number, second: number): boolean {
    const { data } = this.store;
    const i = this.start + first * SPRING_SIZE + NORMAL;
    const j = this.start + second * SPRING_SIZE + NORMAL;
    return data[i] * data[j] + data[i + 1] * data[j + 1] + data[i + 2] * data[j + 2] > SAME_NORMAL_COSINE;
  }

  overlaps(): boolean {
    const { data } = this.store;
    for (let i = 0; i < this.count; i++) if (data[this.start + i * SPRING_SIZE + DEPTH] > 0) return true;
    return false;
  }

  isLoaded(): boolean {
    for (let i = 0; i < this.count; i++) if (this.get(i, FORCE) > 0) return true;
    return false;
  }

  /** Whether a spring that bore no load in the last step has a gap of less than a stride. */
  hasIdleWithin({ stride }: { stride: number }): boolean {
    const { data } = this.store;
    for (let i = 0, at = this.start; i < this.count; i++, at += SPRING_SIZE) {
      if (data[at + FORCE] === 0 && -data[at + DEPTH] < stride) return true;
    }
    return false;
  }

  /** Drops its springs, and gives their room back. */
  release(): void {
    if (this.capacity > 0) this.store.giveBack(this.start, this.capacity * SPRING_SIZE);
    this.count = this.capacity = 0;
  }

  unload(): void {
    for (let i = 0, at = this.start; i < this.count; i++, at += SPRING_SIZE) {
      this.store.data.fill(0, at + LAST_FORCE, at + APPROACH + 1);
    }
  }

  /** Takes new springs. Each old force goes to the nearest of them, so the load is carried on whatever their number. */
  replace(springs: Pool<Spring>): void {
    const loadedEnd = springs.count > 0 ? this.setAsideLoaded() : 0;
    if (springs.count > this.capacity) this.grow(springs.count);
    this.count = springs.count;
    for (let i = 0; i < this.count; i++) this.setSpring(this.start + i * SPRING_SIZE, springs.at(i));
    for (let from = 0; from < loadedEnd; from += SPRING_SIZE) this.inherit(this.store.spare, from);
  }

  private grow(count: number): void {
    this.release();
    this.capacity = 1;
    while (this.capacity < count) this.capacity *= 2;
    this.start = this.store.take(this.capacity * SPRING_SIZE);
  }

  /** Returns where the copies end. */
  private setAsideLoaded(): number {
    const { data } = this.store;
    const spare = (this.store.spare = withRoom(this.store.spare, this.count * SPRING_SIZE));
    let end = 0;
    for (let spring = 0, at = this.start; spring < this.count; spring++, at += SPRING_SIZE) {
      if (!(data[at + LAST_FORCE] > 0)) continue;
      for (let i = 0; i <= LAST_TWIST; i++) spare[end + i] = data[at + i];
      end += SPRING_SIZE;
    }
    return end;
  }

  private setSpring(at: number, { point, span, normal, depth, area, fill, grips }: Spring): void {
    const { data } = this.store;
    point.write(data, at + POINT);
    span.write(data, at + SPAN);
    normal.write(data, at + NORMAL);
    data[at + DEPTH] = depth;
    data[at + AREA] = area;
    data[at + FILL] = fill;
    data[at + GRIPS] = +grips;
    for (let i = LAST_FORCE; i <= APPROACH; i++) data[at + i] = 0;
  }

  private inherit(old: Float64Array, from: number): void {
    const { data } = this.store;
    let heir = -1;
    let least = Infinity;
    for (let spring = 0, at = this.start; spring < this.count; spring++, at += SPRING_SIZE) {
      let cosine = 0;
      let distance = 0;
      for (let axis = 0; axis < 3; axis++) {
        const offset = data[at + POINT + axis] - old[from + POINT + axis];
        distance += offset * offset;
        cosine += data[at + NORMAL + axis] * old[from + NORMAL + axis];
      }
      // A spring across a gap carries nothing, so a difference in depth counts for more than one in place.
      const sinking = DEPTH_WEIGHT * (data[at + DEPTH] - old[from + DEPTH]);
      distance += sinking * sinking;
      if (cosine < SAME_CONTACT_COSINE || distance >= least) continue;
      least = distance;
      heir = at;
    }
    if (heir < 0) return;
    for (let i = LAST_FORCE; i <= LAST_TWIST; i++) data[heir + i] += old[from + i];
  }
}

const DEPTH_WEIGHT = 20;
