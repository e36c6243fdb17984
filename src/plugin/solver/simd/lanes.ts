import { I32, type Routine, unsigned, V128 } from './routine.js';

// The methods here compute nothing. Each adds an instruction to a routine, and returns a name for its result.

const WORD = { load: 0x28, constant: 0x41, equal: 0x46, less: 0x49, add: 0x6a, and: 0x71 };
// prettier-ignore
const SIMD = {
  load: 0, store: 11, constant: 12, splat: 20, equal: 71, less: 73, and: 78, andNot: 79, or: 80, select: 82, any: 83,
  loadLane: 87, storeLane: 91, loadFirst: 93, abs: 236, negate: 237, sqrt: 239, add: 240, subtract: 241, multiply: 242,
  divide: 243, min: 246, max: 247,
};

const simd = (code: number, ...immediates: number[]): number[] => [0xfd, ...unsigned(code), ...immediates];
/** The alignment, as a power of two, and the offset of a memory access. */
const access = (alignment: number, bytes: number): number[] => [alignment, ...unsigned(bytes)];

/** A 32-bit count, condition or byte address. */
export class Word {
  constructor(
    readonly routine: Routine,
    readonly local: number,
  ) {}

  /** `value` must not be negative. */
  static of(routine: Routine, value: number): Word {
    return new Word(routine, routine.compute(I32, [], [WORD.constant, ...unsigned(value, 0x40)]));
  }

  plus(other: Word | number): Word {
    return this.with(other, WORD.add);
  }

  equals(other: Word | number): Word {
    return this.with(other, WORD.equal);
  }

  isBelow(other: Word | number): Word {
    return this.with(other, WORD.less);
  }

  and(other: Word): Word {
    return this.with(other, WORD.and);
  }

  /** Overwrites it. Every other method leaves it as it is. */
  assign(value: Word): void {
    this.routine.assign(this.local, value.local);
  }

  /** The `index`-th word from this address on. */
  wordAt(index: number): Word {
    return new Word(this.routine, this.routine.compute(I32, [this.local], [WORD.load, ...access(2, 4 * index)]));
  }

  /** The `index`-th pair of numbers from this address on. */
  get(index: number): Lanes {
    return new Lanes(this.routine, [this.local], simd(SIMD.load, ...access(4, 16 * index)));
  }

  set(index: number, value: Lanes): void {
    this.routine.run([this.local, value.local], simd(SIMD.store, ...access(4, 16 * index)));
  }

  private with(other: Word | number, code: number): Word {
    const { local } = typeof other === 'number' ? Word.of(this.routine, other) : other;
    return new Word(this.routine, this.routine.compute(I32, [this.local, local], [code]));
  }
}

/** Two addresses, one for each lane, of records of plain numbers. */
export class Places {
  constructor(readonly addresses: [Word, Word]) {}

  get(index: number): Lanes {
    const [{ routine, local }, second] = this.addresses;
    const first = new Lanes(routine, [local], simd(SIMD.loadFirst, ...access(3, 8 * index)));
    return new Lanes(routine, [second.local, first.local], simd(SIMD.loadLane, ...access(3, 8 * index), 1));
  }

  set(index: number, value: Lanes): void {
    this.addresses.forEach(({ routine, local }, lane) => {
      routine.run([local, value.local], simd(SIMD.storeLane, ...access(3, 8 * index), lane));
    });
  }
}

type Operand = Lanes | number;

/** Two doubles, worked on side by side. A comparison gives a mask, with all of a lane's bits set where it holds. */
export class Lanes {
  readonly local: number;

  constructor(
    readonly routine: Routine,
    operands: number[],
    instruction: number[],
  ) {
    this.local = routine.compute(V128, operands, instruction);
  }

  static of(routine: Routine, value: number): Lanes {
    const number = new DataView(new ArrayBuffer(8));
    number.setFloat64(0, value, true);
    const bytes = new Uint8Array(number.buffer);
    return new Lanes(routine, [], simd(SIMD.constant, ...bytes, ...bytes));
  }

  /** A parameter of type F64, in both lanes. */
  static ofParameter(routine: Routine, index: number): Lanes {
    return new Lanes(routine, [index], simd(SIMD.splat));
  }

  plus(other: Operand): Lanes {
    return this.with(SIMD.add, other);
  }

  minus(other: Operand): Lanes {
    return this.with(SIMD.subtract, other);
  }

  times(other: Operand): Lanes {
    return this.with(SIMD.multiply, other);
  }

  over(other: Operand): Lanes {
    return this.with(SIMD.divide, other);
  }

  atMost(other: Operand): Lanes {
    return this.with(SIMD.min, other);
  }

  atLeast(other: Operand): Lanes {
    return this.with(SIMD.max, other);
  }

  squared(): Lanes {
    return this.times(this);
  }

  sqrt(): Lanes {
    return this.with(SIMD.sqrt);
  }

  abs(): Lanes {
    return this.with(SIMD.abs);
  }

  negated(): Lanes {
    return this.with(SIMD.negate);
  }

  /** One over it where it is above 0, and 0 elsewhere. */
  inverse(): Lanes {
    return this.lanesOf(1).over(this).where(this.isAbove(0));
  }

  equals(other: Operand): Lanes {
    return this.with(SIMD.equal, other);
  }

  isBelow(other: Operand): Lanes {
    return this.with(SIMD.less, other);
  }

  isAbove(other: Operand): Lanes {
    return this.lanesOf(other).isBelow(this);
  }

  /** Itself where the mask holds, and 0 elsewhere. Of two masks, both. */
  where(mask: Lanes): Lanes {
    return this.with(SIMD.and, mask);
  }

  unless(mask: Lanes): Lanes {
    return this.with(SIMD.andNot, mask);
  }

  or(mask: Lanes): Lanes {
    return this.with(SIMD.or, mask);
  }

  /** Of a mask. */
  choose(ifTrue: Operand, ifFalse: Operand): Lanes {
    return this.lanesOf(ifTrue).with(SIMD.select, ifFalse, this);
  }

  holdsAnywhere(): Word {
    return new Word(this.routine, this.routine.compute(I32, [this.local], simd(SIMD.any)));
  }

  copy(): Lanes {
    return new Lanes(this.routine, [this.local], []);
  }

  /** Overwrites it. Every other method leaves it as it is. */
  assign(value: Lanes): void {
    this.routine.assign(this.local, value.local);
  }

  private lanesOf(value: Operand): Lanes {
    return typeof value === 'number' ? Lanes.of(this.routine, value) : value;
  }

  private with(code: number, ...others: Operand[]): Lanes {
    return new Lanes(
      this.routine,
      [this, ...others].map((value) => this.lanesOf(value).local),
      simd(code),
    );
  }
}
