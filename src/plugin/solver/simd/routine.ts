// Writes WebAssembly's binary format: https://webassembly.github.io/spec/core/binary/

export const I32 = 0x7f;
export const F64 = 0x7c;
export const V128 = 0x7b;

const OP = { loop: 0x03, if: 0x04, end: 0x0b, branchIf: 0x0d, get: 0x20, set: 0x21 };
const NO_RESULT = 0x40;
const SECTION = { types: 1, functions: 3, memories: 5, exports: 7, code: 10 };
const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const FUNCTION_TYPE = 0x60;
const EXPORT = { function: 0, memory: 2 };

/** One function in the making. Every value gets a local of its own, and the engine's compiler makes registers of them. */
export class Routine {
  private readonly code: number[] = [];
  private readonly localTypes: number[] = [];

  /** The parameters are the first locals. The results are the operands of a last `run` with no instruction. */
  constructor(
    readonly parameterTypes: readonly number[],
    readonly resultTypes: readonly number[] = [],
  ) {}

  /** Applies an instruction to some locals, and returns the new one that holds its result. */
  compute(type: number, operands: number[], instruction: number[]): number {
    const local = this.parameterTypes.length + this.localTypes.push(type) - 1;
    this.run(operands, instruction);
    this.withLocal(OP.set, local);
    return local;
  }

  run(operands: number[], instruction: number[]): void {
    for (let i = 0; i < operands.length; i++) this.withLocal(OP.get, operands[i]);
    this.code.push(...instruction);
  }

  assign(target: number, source: number): void {
    this.withLocal(OP.get, source);
    this.withLocal(OP.set, target);
  }

  when(condition: { local: number }, body: () => void): void {
    this.run([condition.local], [OP.if, NO_RESULT]);
    body();
    this.run([], [OP.end]);
  }

  /** Runs the body, and again for as long as the condition that it gives holds. */
  repeat(body: () => { local: number }): void {
    this.run([], [OP.loop, NO_RESULT]);
    this.run([body().local], [OP.branchIf, 0, OP.end]);
  }

  encode(): number[] {
    return sized(list(this.localTypes.map((type) => [1, type])).concat(this.code, OP.end));
  }

  private withLocal(operation: number, local: number): void {
    this.code.push(operation, ...unsigned(local));
  }
}

/** A module that exports these functions and its `memory`. */
export function assemble(routines: Record<string, Routine>): Uint8Array<ArrayBuffer> {
  const all = Object.values(routines);
  const nameOf = (text: string): number[] => sized(Array.from(text, (letter) => letter.charCodeAt(0)));
  const section = (id: number, entries: number[][]): number[] => [id].concat(sized(list(entries)));
  const exports = Object.keys(routines).map((name, index) => [...nameOf(name), EXPORT.function, index]);
  const types = all.map(({ parameterTypes, resultTypes }) => [
    FUNCTION_TYPE,
    ...sized([...parameterTypes]),
    ...sized([...resultTypes]),
  ]);
  const indices = all.map((_, index) => [index]);
  const bodies = all.map((routine) => routine.encode());
  const sections = [
    section(SECTION.types, types),
    section(SECTION.functions, indices),
    section(SECTION.memories, [[0, 1]]),
    section(SECTION.exports, [...exports, [...nameOf('memory'), EXPORT.memory, 0]]),
    section(SECTION.code, bodies),
  ];
  return new Uint8Array(HEADER.concat(...sections));
}

/** In base 128, lowest digit first. A signed number that is not negative needs one more bit clear at the top. */
export function unsigned(value: number, lastLimit = 0x80): number[] {
  return value < lastLimit ? [value] : [(value & 0x7f) | 0x80, ...unsigned(value >>> 7, lastLimit)];
}

function sized(bytes: number[]): number[] {
  return unsigned(bytes.length).concat(bytes);
}

function list(entries: number[][]): number[] {
  return unsigned(entries.length).concat(...entries);
}
