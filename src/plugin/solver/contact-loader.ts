import { TOUCHING_GAP } from '../../math/tolerances.js';
import { Vec3 } from '../../math/vec3.js';
import * as Body from './body-states.js';
import * as Row from './contact-rows.js';
import * as Saved from './manifold.js';
import { PatchResponse } from './patch-response.js';
import { PatchVector } from './patch-vector.js';
import { HARD_BLOW } from './softness.js';

/** The mean distance from the centre of a disc, over the square root of its area. */
const MEAN_RADIUS = 2 / (3 * Math.sqrt(Math.PI));

/** Moves contacts between their manifolds and the solver's patches. */
export class ContactLoader {
  /** The step and the substep, in seconds. */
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
  private readonly second = new Vec3();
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

  /** Fills every patch and its rows. */
  load(): void {
    const { patches, patchCount } = this.contacts;
    const bodies = this.bodies.data;
    for (let patch = 0; patch < patchCount; patch++) {
      const manifold = this.select(patch);
      const { at, a, b } = this;
      this.findCenter(manifold.data);
      this.loadFrame(manifold.data);
      this.response.load(bodies, a, b, patches, at, this.count > 1);
      this.motion.measure(bodies, a + Body.VELOCITY, b + Body.VELOCITY, patches, at);
      this.loadRows(manifold);
      this.loadGrip(manifold);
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
    for (let patch = 0; patch < this.contacts.patchCount; patch++) {
      const { data, ridesOnB } = this.select(patch);
      this.saveForces(data);
      this.carryAlong(data, ridesOnB ? this.b : this.a);
    }
  }

  private select(patch: number): Saved.Manifold {
    const { links, firstSprings, manifolds } = this.contacts;
    const link = patch * Row.LINK_SIZE;
    this.at = patch * Row.PATCH_SIZE;
    this.a = links[link + Row.BODY_A];
    this.b = links[link + Row.BODY_B];
    this.row = links[link + Row.FIRST_ROW];
    this.count = ((links[link + Row.END_ROW] - this.row) / Row.ROW_SIZE) | 0;
    this.spring = firstSprings[patch] * Saved.SPRING_SIZE;
    return manifolds[patch];
  }

  /** Friction acts in the middle of the springs that touch, or else of those that are nearest to it. */
  private findCenter(data: Float64Array): void {
    const { center, span, first, spring, count } = this;
    center.read(data, spring + Saved.POINT);
    span.read(data, spring + Saved.SPAN);
    if (count === 1) return;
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

  private loadFrame(data: Float64Array): void {
    const { center, normal, tangent, first, at } = this;
    const { patches } = this.contacts;
    const bodies = this.bodies.data;
    first.difference(center, first.read(bodies, this.a + Body.CENTER)).write(patches, at + Row.ARM_A);
    first
      .difference(center, first.read(bodies, this.b + Body.CENTER))
      .add(this.span)
      .write(patches, at + Row.ARM_B);
    normal.read(data, this.spring + Saved.NORMAL).write(patches, at + Row.NORMAL);
    tangent.perpendicularTo(normal).write(patches, at + Row.TANGENT);
    this.bitangent.cross(normal, tangent).write(patches, at + Row.BITANGENT);
  }

  private loadRows({ data, stiffness }: Saved.Manifold): void {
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

  private loadGrip({ data, friction, dissipation }: Saved.Manifold): void {
    const { first: force, second, at, h } = this;
    const { patches } = this.contacts;
    force.read(data, this.spring + Saved.LAST_FRICTION);
    let torque = data[this.spring + Saved.LAST_TWIST];
    for (let i = 1; i < this.count; i++) {
      force.add(second.read(data, this.spring + i * Saved.SPRING_SIZE + Saved.LAST_FRICTION));
      torque += data[this.spring + i * Saved.SPRING_SIZE + Saved.LAST_TWIST];
    }
    patches[at + Row.GRIP] = h * force.dot(this.tangent);
    patches[at + Row.GRIP + 1] = h * force.dot(this.bitangent);
    patches[at + Row.GRIP + 2] = h * torque;
    patches[at + Row.FRICTION] = friction;
    patches[at + Row.DISSIPATION] = dissipation;
  }

  /** Friction is shared out by load, so that it survives whatever becomes of the springs. */
  private saveForces(data: Float64Array): void {
    const { at, h } = this;
    const { rows, patches } = this.contacts;
    const grip = patches[at + Row.GRIP];
    const sideGrip = patches[at + Row.GRIP + 1];
    let load = 0;
    for (let i = 0; i < this.count; i++) load += rows[this.row + i * Row.ROW_SIZE + Row.IMPULSE];
    for (let i = 0, { row, spring } = this; i < this.count; i++, row += Row.ROW_SIZE, spring += Saved.SPRING_SIZE) {
      const share = load > 0 ? rows[row + Row.IMPULSE] / (load * h) : 0;
      data[spring + Saved.DEPTH] = -rows[row + Row.GAP];
      data[spring + Saved.FORCE] = rows[row + Row.TOTAL_IMPULSE] / this.dt;
      data[spring + Saved.LAST_FORCE] = share * load;
      data[spring + Saved.LAST_TWIST] = share * patches[at + Row.GRIP + 2];
      for (let axis = 0; axis < 3; axis++) {
        const along = grip * patches[at + Row.TANGENT + axis] + sideGrip * patches[at + Row.BITANGENT + axis];
        data[spring + Saved.LAST_FRICTION + axis] = share * along;
      }
    }
  }

  /** Moves the springs with a body to the end of the step, so that they can serve again. A ball's do not roll with it. */
  private carryAlong(data: Float64Array, body: number): void {
    const shift = this.span.read(this.bodies.data, body + Body.SHIFT);
    for (let i = 0, { spring } = this; i < this.count; i++, spring += Saved.SPRING_SIZE) {
      this.first.read(data, spring + Saved.POINT).add(shift).write(data, spring + Saved.POINT);
    }
  }
}
