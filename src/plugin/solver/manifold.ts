import { type Pool, withRoom } from '../../math/buffers.js';
import { SAME_CONTACT_COSINE, SAME_NORMAL_COSINE } from '../../math/tolerances.js';
import type { Vec3 } from '../../math/vec3.js';
import type { Spring } from '../../narrowphase/contact/spring.js';

/** A spring's numbers, in world space, by their offset in it. The first six are those of `Spring`. */
export const POINT = 0;
export const SPAN = 3;
export const NORMAL = 6;
export const DEPTH = 9;
export const AREA = 10;
export const FILL = 11;
/** The normal force, friction force and torque about the normal on B as the last substep left them: the next warm start. */
export const LAST_FORCE = 12;
export const LAST_FRICTION = 13;
export const LAST_TWIST = 16;
/** The normal force, as a mean over the last step. */
export const FORCE = 17;
/** How fast the two points were closing when the last step began, in m/s. */
export const APPROACH = 18;
export const SPRING_SIZE = 19;

/** The springs between two shapes and the forces in them, which last from step to step. */
export class Manifold {
  count = 0;
  data = new Float64Array(SPRING_SIZE);
  friction = 0;
  restitution = 0;
  /** κ in Pa/m; Infinity for a rigid pair. */
  stiffness = Infinity;
  /** The share by which closing at 1 m/s raises the force of a soft pair. */
  dissipation = 0;
  /** How deep a rigid pair may be pressed into something that cannot give way, in metres. */
  sinkLimit = Infinity;
  /** Which of the two its springs move with until they are measured again. */
  ridesOnB = false;

  read(spring: number, field: number, out: Vec3): Vec3 {
    return out.read(this.data, spring * SPRING_SIZE + field);
  }

  get(spring: number, field: number): number {
    return this.data[spring * SPRING_SIZE + field];
  }

  /** Whether two springs can be solved as if they had the same normal. */
  areParallel(first: number, second: number): boolean {
    const { data } = this;
    const i = first * SPRING_SIZE + NORMAL;
    const j = second * SPRING_SIZE + NORMAL;
    return data[i] * data[j] + data[i + 1] * data[j + 1] + data[i + 2] * data[j + 2] > SAME_NORMAL_COSINE;
  }

  /** The least gap among the springs that bore no load in the last step, in metres. */
  idleGap(): number {
    const { data } = this;
    let least = Infinity;
    for (let at = 0; at < this.count * SPRING_SIZE; at += SPRING_SIZE) {
      if (data[at + FORCE] === 0 && -data[at + DEPTH] < least) least = -data[at + DEPTH];
    }
    return least;
  }

  clear(): void {
    this.count = 0;
  }

  unload(): void {
    for (let at = 0; at < this.count * SPRING_SIZE; at += SPRING_SIZE)
      this.data.fill(0, at + LAST_FORCE, at + SPRING_SIZE);
  }

  /** Takes new springs. Each old force goes to the nearest of them, so the load is carried on whatever their number. */
  replace(springs: Pool<Spring>, old: Manifold): void {
    old.copySprings(this);
    this.count = springs.count;
    this.data = withRoom(this.data, this.count * SPRING_SIZE);
    for (let i = 0; i < this.count; i++) this.setSpring(i * SPRING_SIZE, springs.at(i));
    for (let i = 0; i < old.count; i++) if (old.get(i, LAST_FORCE) > 0) this.inherit(old.data, i * SPRING_SIZE);
  }

  private copySprings({ count, data }: Manifold): void {
    this.count = count;
    const copy = (this.data = withRoom(this.data, count * SPRING_SIZE));
    for (let i = 0; i < count * SPRING_SIZE; i++) copy[i] = data[i];
  }

  private setSpring(at: number, { point, span, normal, depth, area, fill }: Spring): void {
    const { data } = this;
    point.write(data, at + POINT);
    span.write(data, at + SPAN);
    normal.write(data, at + NORMAL);
    data[at + DEPTH] = depth;
    data[at + AREA] = area;
    data[at + FILL] = fill;
    for (let i = LAST_FORCE; i < SPRING_SIZE; i++) data[at + i] = 0;
  }

  private inherit(old: Float64Array, from: number): void {
    const { data } = this;
    let heir = -1;
    let least = Infinity;
    for (let at = 0; at < this.count * SPRING_SIZE; at += SPRING_SIZE) {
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
