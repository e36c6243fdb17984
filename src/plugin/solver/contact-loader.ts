import { Vec3 } from '../../math/vec3.js';
import * as Body from './body-states.js';
import * as Row from './contact-rows.js';
import * as Saved from './manifold.js';

/** The mean distance from the centre of a disc, over the square root of its area. */
const MEAN_RADIUS = 2 / (3 * Math.sqrt(Math.PI));

/** Moves contacts between their manifolds and the solver's rows. */
export class ContactLoader {
  private readonly point = new Vec3();
  private readonly normal = new Vec3();
  private readonly tangent = new Vec3();
  private readonly armA = new Vec3();
  private readonly armB = new Vec3();
  private readonly response = new Vec3();
  private readonly impulse = new Vec3();
  private readonly first = new Vec3();
  private readonly second = new Vec3();
  private slotA = 0;
  private slotB = 0;

  constructor(
    private readonly bodies: Body.BodyStates,
    private readonly contacts: Row.ContactRows,
  ) {}

  /** Fills every group's rows for substeps of `h` seconds. */
  load(h: number): void {
    const { contacts } = this;
    for (let group = 0; group < contacts.groupCount; group++) {
      const manifold = contacts.manifolds[group];
      const firstRow = this.select(group);
      for (let i = 0; i < manifold.count; i++) this.loadRow(manifold, i, firstRow + i * Row.ROW_SIZE, h);
      this.loadGroup(manifold, group * Row.GROUP_SIZE, h);
    }
  }

  /** Applies the impulses that the rows start with. */
  warmStart(): void {
    const { contacts, impulse } = this;
    const { rows } = contacts;
    for (let group = 0; group < contacts.groupCount; group++) {
      const end = contacts.links[group * Row.LINK_SIZE + Row.END_ROW];
      for (let row = this.select(group); row < end; row += Row.ROW_SIZE) {
        if (rows[row + Row.IMPULSE] === 0) continue;
        this.selectRow(row);
        this.apply(impulse.read(rows, row + Row.FRICTION_IMPULSE).addScaled(this.normal, rows[row + Row.IMPULSE]));
      }
      const twist = contacts.groups[group * Row.GROUP_SIZE + Row.TWIST_IMPULSE];
      if (twist === 0) continue;
      this.addSpin(this.slotB, impulse.copy(this.normal).scale(twist));
      this.addSpin(this.slotA, impulse.negate());
    }
  }

  /** Saves the forces, and carries each spring along with A to the end of the step. */
  save(h: number, dt: number): void {
    const { contacts, bodies, first, second, point, normal, armA } = this;
    const { rows } = contacts;
    for (let group = 0; group < contacts.groupCount; group++) {
      const manifold = contacts.manifolds[group];
      const { data } = manifold;
      let row = this.select(group);
      const turn = bodies.read(this.slotA, Body.TURN, second);
      for (let at = 0; at < manifold.count * Saved.SPRING_SIZE; at += Saved.SPRING_SIZE, row += Row.ROW_SIZE) {
        data[at + Saved.DEPTH] = -rows[row + Row.GAP];
        data[at + Saved.FORCE] = rows[row + Row.TOTAL_IMPULSE] / dt;
        data[at + Saved.LAST_FORCE] = rows[row + Row.IMPULSE] / h;
        for (let i = 0; i < 3; i++) data[at + Saved.LAST_FRICTION + i] = rows[row + Row.FRICTION_IMPULSE + i] / h;
        point.read(data, at + Saved.POINT).add(bodies.read(this.slotA, Body.SHIFT, first));
        point.add(first.cross(turn, armA.read(rows, row + Row.ARM_A))).write(data, at + Saved.POINT);
        normal.read(data, at + Saved.NORMAL);
        normal
          .add(first.cross(turn, normal))
          .normalize()
          .write(data, at + Saved.NORMAL);
      }
      manifold.lastTwist = contacts.groups[group * Row.GROUP_SIZE + Row.TWIST_IMPULSE] / h;
    }
  }

  /** Takes up a group's two bodies, and returns where its first row starts. */
  select(group: number): number {
    const { links } = this.contacts;
    this.slotA = links[group * Row.LINK_SIZE + Row.BODY_A] / Body.SLOT_SIZE;
    this.slotB = links[group * Row.LINK_SIZE + Row.BODY_B] / Body.SLOT_SIZE;
    return links[group * Row.LINK_SIZE + Row.FIRST_ROW];
  }

  /** Takes up a row of the selected group, and returns its normal. */
  selectRow(row: number): Vec3 {
    const { rows } = this.contacts;
    this.armA.read(rows, row + Row.ARM_A);
    this.armB.read(rows, row + Row.ARM_B);
    return this.normal.read(rows, row + Row.AXIS);
  }

  /** The speed at which the selected row's two points part, or with `Body.SHIFT` how far they have. */
  parting(field: typeof Body.VELOCITY | typeof Body.SHIFT): number {
    return this.along(this.slotB, field, this.armB) - this.along(this.slotA, field, this.armA);
  }

  /** Applies an impulse to B at the selected row, and its opposite to A. */
  apply(impulse: Vec3): void {
    const { data } = this.bodies;
    const a = this.slotA * Body.SLOT_SIZE;
    const b = this.slotB * Body.SLOT_SIZE;
    data[a + Body.VELOCITY] -= data[a + Body.INVERSE_MASS] * impulse.x;
    data[a + Body.VELOCITY + 1] -= data[a + Body.INVERSE_MASS + 1] * impulse.y;
    data[a + Body.VELOCITY + 2] -= data[a + Body.INVERSE_MASS + 2] * impulse.z;
    data[b + Body.VELOCITY] += data[b + Body.INVERSE_MASS] * impulse.x;
    data[b + Body.VELOCITY + 1] += data[b + Body.INVERSE_MASS + 1] * impulse.y;
    data[b + Body.VELOCITY + 2] += data[b + Body.INVERSE_MASS + 2] * impulse.z;
    this.addSpin(this.slotA, this.first.cross(impulse, this.armA));
    this.addSpin(this.slotB, this.first.cross(this.armB, impulse));
  }

  private loadRow(manifold: Saved.Manifold, spring: number, row: number, h: number): void {
    const { bodies, point, normal, tangent, response, armA, armB } = this;
    const { rows } = this.contacts;
    const { data } = manifold;
    const at = spring * Saved.SPRING_SIZE;
    point.read(data, at + Saved.POINT);
    armA.difference(point, bodies.read(this.slotA, Body.CENTER, armA)).write(rows, row + Row.ARM_A);
    point.add(tangent.read(data, at + Saved.SPAN));
    armB.difference(point, bodies.read(this.slotB, Body.CENTER, armB)).write(rows, row + Row.ARM_B);
    normal.read(data, at + Saved.NORMAL).write(rows, row + Row.AXIS);

    const yielding = this.respond(normal).dot(normal);
    response.addScaled(normal, -yielding).write(rows, row + Row.COUPLING);
    rows[row + Row.NORMAL_MASS] = yielding > 0 ? 1 / yielding : 0;
    // The larger eigenvalue of the response in the plane.
    const first = this.respond(tangent.perpendicularTo(normal)).dot(tangent);
    const mixed = response.dot(tangent.cross(normal, tangent));
    const second = this.respond(tangent).dot(tangent);
    const largest = (first + second + Math.sqrt((first - second) * (first - second) + 4 * mixed * mixed)) / 2;
    rows[row + Row.SLIDING_MASS] = largest > 0 ? 1 / largest : 0;

    rows[row + Row.FIRST_GAP] = rows[row + Row.GAP] = -data[at + Saved.DEPTH];
    rows[row + Row.SPRING_RATE] = manifold.stiffness < Infinity ? manifold.stiffness * data[at + Saved.AREA] : 0;
    rows[row + Row.TOTAL_IMPULSE] = 0;
    rows[row + Row.IMPULSE] = h * data[at + Saved.LAST_FORCE];
    tangent.read(data, at + Saved.LAST_FRICTION).scale(h);
    tangent.addScaled(normal, -tangent.dot(normal)).write(rows, row + Row.FRICTION_IMPULSE);
    data[at + Saved.APPROACH] = -this.parting(Body.VELOCITY);
  }

  /** Follows `loadRow`, whose normal it uses. */
  private loadGroup(manifold: Saved.Manifold, at: number, h: number): void {
    const { bodies, normal, first } = this;
    const { groups } = this.contacts;
    groups[at + Row.FRICTION] = manifold.friction;
    groups[at + Row.DISSIPATION] = manifold.dissipation;
    groups[at + Row.TWIST_ARM] = groups[at + Row.TWIST_IMPULSE] = 0;
    if (manifold.count > 1 || manifold.get(0, Saved.LAST_FORCE) === 0) return;
    const yielding =
      bodies.spinFrom(this.slotA, normal, first).dot(normal) + bodies.spinFrom(this.slotB, normal, first).dot(normal);
    if (!(yielding > 0)) return;
    groups[at + Row.TWIST_ARM] = MEAN_RADIUS * Math.sqrt(manifold.get(0, Saved.AREA));
    groups[at + Row.TWIST_MASS] = 1 / yielding;
    if (groups[at + Row.TWIST_ARM] > 0) groups[at + Row.TWIST_IMPULSE] = h * manifold.lastTwist;
  }

  /** The relative velocity that a unit impulse along `direction` causes at the selected row. */
  private respond(direction: Vec3): Vec3 {
    const { bodies, response, first, second, armA, armB } = this;
    bodies.read(this.slotA, Body.INVERSE_MASS, response).add(bodies.read(this.slotB, Body.INVERSE_MASS, first));
    response.multiply(direction);
    response.add(second.cross(bodies.spinFrom(this.slotA, first.cross(armA, direction), first), armA));
    return response.add(second.cross(bodies.spinFrom(this.slotB, first.cross(armB, direction), first), armB));
  }

  /** `field` is a linear quantity, and the angular one follows it. */
  private along(slot: number, field: number, arm: Vec3): number {
    const { bodies, first, second } = this;
    return first
      .cross(bodies.read(slot, field + 3, first), arm)
      .add(bodies.read(slot, field, second))
      .dot(this.normal);
  }

  private addSpin(slot: number, angularImpulse: Vec3): void {
    const { bodies, second } = this;
    const at = slot * Body.SLOT_SIZE + Body.SPIN;
    bodies.spinFrom(slot, angularImpulse, second);
    bodies.data[at] += second.x;
    bodies.data[at + 1] += second.y;
    bodies.data[at + 2] += second.z;
  }
}
