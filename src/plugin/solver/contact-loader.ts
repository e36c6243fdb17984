import { TOUCHING_GAP } from '../../math/tolerances.js';
import { Vec3 } from '../../math/vec3.js';
import * as Body from './body-states.js';
import * as Row from './contact-rows.js';
import * as Saved from './manifold.js';
import { PatchResponse } from './patch-response.js';
import { PatchVector } from './patch-vector.js';
import { HARD_BLOW } from './softness.js';
import type { SpringStore } from './spring-store.js';

/** The mean distance from the centre of a disc, over the square root of its area. */
const MEAN_RADIUS = 2 / (3 * Math.sqrt(Math.PI));

/** Moves contacts between their manifolds and the solver's patches. */
export class ContactLoader {
  /** The step and the pass, in seconds. */
  dt = 0;
  h = 0;
  private readonly response = new PatchResponse();
  private readonly motion = new PatchVector();
  private readonly impulse = new PatchVector();
  private readonly center = new Vec3();
  private readonly span = new Vec3();
  private readonly normal = new Vec3();
  private readonly tangent = new Vec3();
  private readonly bitangent = new Vec3();
  private readonly first = new Vec3();
  private store!: SpringStore;
  // The patch in hand: where its numbers, its bodies' slots, its rows and its springs start, and how many those are.
  private at = 0;
  private a = 0;
  private b = 0;
  private row = 0;
  private spring = 0;
  private count = 0;

  constructor(
    private readonly bodies: Body.BodyStates,
    private readonly contacts: Row.ContactRows,
  ) {}

  /** Adds a manifold between the slots that start at `a` and `b`, as a patch for each run of springs that share a normal. */
  add(manifold: Saved.Manifold, a: number, b: number): void {
    this.store = manifold.store;
    for (let first = 0, end = 1; first < manifold.count; first = end++) {
      while (end < manifold.count && end - first < Row.MOST_ROWS && manifold.areParallel(first, end)) end++;
      this.select(this.contacts.add(manifold, first, end - first, a, b));
      this.load(manifold);
    }
  }

  /** Applies the impulses that the patches start with. */
  warmStart(): void {
    const { impulse } = this;
    const { rows, patches, patchCount } = this.contacts;
    for (let patch = 0; patch < patchCount; patch++) {
      this.select(patch);
      impulse.parting = impulse.roll = impulse.pitch = 0;
      for (let i = 0, { row } = this; i < this.count; i++, row += Row.ROW_SIZE) {
        impulse.parting += rows[row + Row.IMPULSE];
        impulse.roll += rows[row + Row.IMPULSE] * rows[row + Row.LEVER];
        impulse.pitch += rows[row + Row.IMPULSE] * rows[row + Row.LEVER + 1];
      }
      if (impulse.parting === 0) continue;
      impulse.slip = patches[this.at + Row.GRIP];
      impulse.sideSlip = patches[this.at + Row.GRIP + 1];
      impulse.twist = patches[this.at + Row.GRIP + 2];
      impulse.apply(this.bodies.data, this.a, this.b, patches, this.at);
    }
  }

  save(): void {
    const { links, patchCount } = this.contacts;
    for (let patch = 0; patch < patchCount; patch++) {
      this.select(patch);
      this.saveSprings(links[patch * Row.LINK_SIZE + Row.CARRIER]);
    }
  }

  private select(patch: number): void {
    const { links } = this.contacts;
    const link = patch * Row.LINK_SIZE;
    this.at = patch * Row.PATCH_SIZE;
    this.a = links[link + Row.BODY_A];
    this.b = links[link + Row.BODY_B];
    this.row = links[link + Row.FIRST_ROW];
    this.count = ((links[link + Row.END_ROW] - this.row) / Row.ROW_SIZE) | 0;
    this.spring = links[link + Row.SPRING];
  }

  private load(manifold: Saved.Manifold): void {
    const { at, a, b } = this;
    const { patches } = this.contacts;
    const { data } = this.store;
    const bodies = this.bodies.data;
    this.center.read(data, this.spring + Saved.POINT);
    this.span.read(data, this.spring + Saved.SPAN);
    if (this.count > 1) this.findCenter(data);
    this.loadArms(patches, bodies);
    this.loadAxes(patches, data);
    this.response.load(bodies, a, b, patches, at, this.count > 1);
    this.motion.measureRise(bodies, a + Body.VELOCITY, b + Body.VELOCITY, patches, at);
    this.loadRows(manifold, data);
    this.loadGrip(manifold, data);
  }

  /** Friction acts in the middle of the springs that touch, or else of those that are nearest to it. */
  private findCenter(data: Float64Array): void {
    const { center, span, first, spring, count } = this;
    const end = spring + count * Saved.SPRING_SIZE;
    let deepest = -Infinity;
    for (let at = spring; at < end; at += Saved.SPRING_SIZE) deepest = Math.max(deepest, data[at + Saved.DEPTH]);
    for (let at = spring, total = 0; at < end; at += Saved.SPRING_SIZE) {
      const lag = 1 + Math.max(Math.min(deepest, 0) - data[at + Saved.DEPTH], 0) / TOUCHING_GAP;
      const weight = 1 / (lag * lag);
      total += weight;
      center.lerp(center, first.read(data, at + Saved.POINT), weight / total);
      span.lerp(span, first.read(data, at + Saved.SPAN), weight / total);
    }
  }

  private loadArms(patches: Float64Array, bodies: Float64Array): void {
    const { center, span, at, a, b } = this;
    patches[at + Row.ARM_A] = center.x - bodies[a + Body.CENTER];
    patches[at + Row.ARM_A + 1] = center.y - bodies[a + Body.CENTER + 1];
    patches[at + Row.ARM_A + 2] = center.z - bodies[a + Body.CENTER + 2];
    patches[at + Row.ARM_B] = center.x - bodies[b + Body.CENTER] + span.x;
    patches[at + Row.ARM_B + 1] = center.y - bodies[b + Body.CENTER + 1] + span.y;
    patches[at + Row.ARM_B + 2] = center.z - bodies[b + Body.CENTER + 2] + span.z;
  }

  private loadAxes(patches: Float64Array, data: Float64Array): void {
    const { normal, tangent, at } = this;
    normal.read(data, this.spring + Saved.NORMAL).write(patches, at + Row.NORMAL);
    tangent.perpendicularTo(normal).write(patches, at + Row.TANGENT);
    this.bitangent.cross(normal, tangent).write(patches, at + Row.BITANGENT);
  }

  private loadRows({ stiffness }: Saved.Manifold, data: Float64Array): void {
    const { first: offset, motion } = this;
    const { rows, patches } = this.contacts;
    const w = this.at + Row.RESPONSE;
    for (let i = 0, { row, spring } = this; i < this.count; i++, row += Row.ROW_SIZE, spring += Saved.SPRING_SIZE) {
      offset.read(data, spring + Saved.POINT).subtract(this.center);
      const roll = (rows[row + Row.LEVER] = offset.dot(this.bitangent));
      const pitch = (rows[row + Row.LEVER + 1] = -offset.dot(this.tangent));
      const yielding =
        patches[w] +
        roll * (2 * patches[w + 1] + roll * patches[w + 3] + 2 * pitch * patches[w + 4]) +
        pitch * (2 * patches[w + 2] + pitch * patches[w + 5]);
      const area = data[spring + Saved.AREA];
      rows[row + Row.MASS] = yielding > 0 ? 1 / yielding : 0;
      rows[row + Row.GRIP_RADIUS] = Math.sqrt(roll * roll + pitch * pitch + MEAN_RADIUS * MEAN_RADIUS * area);
      rows[row + Row.FIRST_GAP] = rows[row + Row.GAP] = -data[spring + Saved.DEPTH];
      rows[row + Row.SPRING_RATE] = stiffness < Infinity ? stiffness * area : 0;
      rows[row + Row.TOTAL_IMPULSE] = 0;
      rows[row + Row.IMPULSE] = this.h * data[spring + Saved.LAST_FORCE];
      const approach = (data[spring + Saved.APPROACH] = -(motion.parting + roll * motion.roll + pitch * motion.pitch));
      rows[row + Row.HARD_ABOVE] = approach > HARD_BLOW ? -Infinity : 0;
    }
  }

  private loadGrip(manifold: Saved.Manifold, data: Float64Array): void {
    const { first: force, at, h } = this;
    const { patches } = this.contacts;
    let grip = 0;
    let sideGrip = 0;
    let torque = 0;
    for (let i = 0, { spring } = this; i < this.count; i++, spring += Saved.SPRING_SIZE) {
      grip += force.read(data, spring + Saved.LAST_FRICTION).dot(this.tangent);
      sideGrip += force.dot(this.bitangent);
      torque += data[spring + Saved.LAST_TWIST];
    }
    patches[at + Row.GRIP] = h * grip;
    patches[at + Row.GRIP + 1] = h * sideGrip;
    patches[at + Row.GRIP + 2] = h * torque;
    patches[at + Row.FRICTION] = manifold.friction;
    patches[at + Row.DISSIPATION] = manifold.dissipation;
    patches[at + Row.RESTITUTION] = manifold.stiffness === Infinity ? manifold.restitution : 0;
    patches[at + Row.SINK_LIMIT] = manifold.sinkLimit;
  }

  /**
   * Friction is shared out by load, so that it survives whatever becomes of the springs. They move with the body in the
   * slot `carrier`, so that they can serve again, but do not turn with it: a ball's must not roll.
   */
  private saveSprings(carrier: number): void {
    const { at, h } = this;
    const { rows, patches } = this.contacts;
    const { data } = this.store;
    const bodies = this.bodies.data;
    const grip = patches[at + Row.GRIP];
    const sideGrip = patches[at + Row.GRIP + 1];
    let load = 0;
    for (let i = 0; i < this.count; i++) load += rows[this.row + i * Row.ROW_SIZE + Row.IMPULSE];
    const perLoad = load > 0 ? 1 / (load * h) : 0;
    for (let i = 0, { row, spring } = this; i < this.count; i++, row += Row.ROW_SIZE, spring += Saved.SPRING_SIZE) {
      const share = rows[row + Row.IMPULSE] * perLoad;
      data[spring + Saved.DEPTH] = -rows[row + Row.GAP];
      data[spring + Saved.FORCE] = rows[row + Row.TOTAL_IMPULSE] / this.dt;
      data[spring + Saved.LAST_FORCE] = share * load;
      data[spring + Saved.LAST_TWIST] = share * patches[at + Row.GRIP + 2];
      for (let axis = 0; axis < 3; axis++) {
        const along = grip * patches[at + Row.TANGENT + axis] + sideGrip * patches[at + Row.BITANGENT + axis];
        data[spring + Saved.LAST_FRICTION + axis] = share * along;
        data[spring + Saved.POINT + axis] += bodies[carrier + Body.SHIFT + axis];
      }
    }
  }
}
