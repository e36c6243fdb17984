import * as Body from '../body-slot.js';
import { SPRING_SIZE } from '../manifold.js';
import { Lanes, Places, Word } from '../simd/lanes.js';
import { F64, I32, Routine } from '../simd/routine.js';
import { Vector } from '../simd/vector.js';
import * as Layout from './layout.js';

const A = 0;
const B = 1;

/** One of a batch's two bodies. */
export class Side {
  constructor(
    readonly slot: Places,
    /** Where the batch keeps its numbers for this body. */
    readonly head: Word,
    readonly at: number,
  ) {}

  get arm(): Vector {
    return Vector.read(this.head, this.at + Layout.ARM);
  }

  get inverseMass(): Vector {
    return Vector.read(this.head, this.at + Layout.INVERSE_MASS);
  }

  /** The change of spin that an angular impulse makes. */
  spinFrom(moment: Vector): Vector {
    const [xx, yy, zz, xy, xz, yz] = Vector.read(this.head, this.at + Layout.INVERSE_INERTIA, 6).parts;
    return moment.along([new Vector([xx, xy, xz]), new Vector([xy, yy, yz]), new Vector([xz, yz, zz])]);
  }
}

/** Six numbers in the frame of a patch: how B moves against A at its centre, or an impulse on B there. */
export interface Freedoms {
  /** Along the normal, and about the two tangents. A lone spring has only the first. */
  rise: Vector;
  /** Along the two tangents. */
  slip: Vector;
  /** About the normal. */
  twist: Lanes;
}

/** The batch in hand, in a routine that goes through all of them. */
export class Batch {
  readonly routine: Routine;
  readonly sides: Side[];
  /** The length of a pass and of the step, in seconds. */
  readonly h: Lanes;
  readonly perH: Lanes;
  readonly dt: Lanes;
  /** As in `Softness`. */
  readonly keep: Lanes;
  readonly recovery: Lanes;

  private constructor(
    readonly kind: number,
    readonly entry: Word,
    readonly head: Word,
    private readonly fixedSlot: Word,
    /** What the routine returns. */
    readonly hasActed: Word,
    settings: Lanes[],
  ) {
    this.routine = entry.routine;
    [this.perH, this.h, this.dt, this.keep, this.recovery] = settings;
    this.sides = [Layout.BODY_A, Layout.BODY_B].map(
      (field, i) => new Side(this.places(field), head, i * Layout.SIDE_SIZE),
    );
  }

  /** A routine with the parameters of a `Stage`, which has `visit`'s code once for each kind. There must be a batch. */
  static stage(visit: (batch: Batch) => void): Routine {
    const routine = new Routine([I32, I32, I32, I32, F64, F64, F64, F64], [I32]);
    const hasActed = Word.of(routine, 0);
    const [entry, end, head, fixedSlot] = [0, 1, 2, 3].map((local) => new Word(routine, local));
    const settings = [4, 5, 6, 7].map((index) => Lanes.ofParameter(routine, index));
    settings.unshift(settings[0].inverse());
    routine.repeat(() => {
      const kindOfEntry = entry.wordAt(Layout.KIND);
      for (const kind of [Layout.POINT, Layout.FACE, Layout.SOFT]) {
        routine.when(kindOfEntry.equals(kind), () => {
          const batch = new Batch(kind, entry, head, fixedSlot, hasActed, settings);
          visit(batch);
          head.assign(batch.end());
        });
      }
      entry.assign(entry.plus(Layout.ENTRY_BYTES));
      return entry.isBelow(end);
    });
    routine.run([hasActed.local], []);
    return routine;
  }

  get isPoint(): boolean {
    return this.kind === Layout.POINT;
  }

  get axes(): Vector[] {
    return [0, 3, 6].map((offset) => Vector.read(this.head, Layout.AXES + offset));
  }

  constant(value: number): Lanes {
    return Lanes.of(this.routine, value);
  }

  zeros(length: number): Vector {
    return new Vector(Array.from({ length }, () => this.constant(0)));
  }

  places(field: number): Places {
    return new Places([this.entry.wordAt(field), this.entry.wordAt(field + 1)]);
  }

  eachRow(visit: (row: Word) => void): void {
    const row = this.head.plus(Layout.headBytes(this.kind));
    if (this.isPoint) return visit(row);
    const end = this.end();
    this.routine.repeat(() => {
      visit(row);
      row.assign(row.plus(Layout.rowBytes(this.kind)));
      return row.isBelow(end);
    });
  }

  /** Goes through the rows, each with its springs in their manifolds. */
  eachSpring(visit: (spring: Places, row: Word) => void): void {
    const spring = this.places(Layout.SPRING);
    this.eachRow((row) => {
      visit(spring, row);
      for (const address of spring.addresses) address.assign(address.plus(8 * SPRING_SIZE));
    });
  }

  /** How the bodies move by a field of their slots and the one after it: velocity and spin, or shift and turn. */
  measure(field: number): Freedoms {
    const spins = this.sides.map(({ slot }) => Vector.read(slot, field + 3));
    const atCenter = this.sides.map(({ slot, arm }, i) => Vector.read(slot, field).plus(spins[i].cross(arm)));
    const { axes } = this;
    const [parting, ...slip] = atCenter[B].minus(atCenter[A]).along(axes).parts;
    const [twist, ...tilts] = spins[B].minus(spins[A]).along(axes).parts;
    return { rise: new Vector(this.isPoint ? [parting] : [parting, ...tilts]), slip: new Vector(slip), twist };
  }

  /** What a rise comes to at one spring. */
  riseAt(row: Word, { parts: [parting, ...tilts] }: Vector): Lanes {
    return this.isPoint ? parting : parting.plus(Vector.read(row, Layout.LEVERS, 2).dot(new Vector(tilts)));
  }

  /** What an impulse in one spring comes to for the patch. */
  spread(row: Word, impulse: Lanes): Vector {
    return new Vector(this.isPoint ? [impulse] : [impulse, ...Vector.read(row, Layout.LEVERS, 2).times(impulse).parts]);
  }

  /** A spring's gap, given the rise of the bodies' shifts. */
  gapAt(row: Word, risen: Vector): Lanes {
    return row.get(Layout.FIRST_GAP).plus(this.riseAt(row, risen));
  }

  /** Applies an impulse to B, and its opposite to A. */
  apply({ rise, slip = this.zeros(2), twist = this.constant(0) }: Pick<Freedoms, 'rise'> & Partial<Freedoms>): void {
    const [push, ...tilts] = rise.parts;
    const { axes } = this;
    const force = new Vector([push, ...slip.parts]).combine(axes);
    const couple = new Vector([twist, ...tilts]).combine(axes);
    this.sides.forEach((side, i) => {
      this.change(i, Body.VELOCITY, force.times(side.inverseMass));
      this.change(i, Body.SPIN, side.spinFrom(couple.plus(side.arm.cross(force))));
    });
    this.keepFixed(Body.VELOCITY);
  }

  /** Adds to a field of B's slot, or takes from one of A's. */
  change(side: number, field: number, amount: Vector): void {
    const { slot } = this.sides[side];
    const old = Vector.read(slot, field);
    (side === B ? old.plus(amount) : old.minus(amount)).write(slot, field);
  }

  /** Even an impulse that has overflowed must not reach other bodies through the slot that all fixed ones share. */
  keepFixed(field: number): void {
    this.zeros(3).write(this.fixedSlot, field / 2);
  }

  private end(): Word {
    const { kind, head } = this;
    if (this.isPoint) return head.plus(Layout.headBytes(kind) + Layout.rowBytes(kind));
    return head.plus(this.entry.wordAt(Layout.BYTES));
  }
}
