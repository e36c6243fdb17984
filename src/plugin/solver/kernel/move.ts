import { ACCELERATION, PREVIOUS, SHIFT, SLOT_SIZE, VELOCITY } from '../body-slot.js';
import { Lanes, Word } from '../simd/lanes.js';
import { F64, I32, Routine } from '../simd/routine.js';
import { Vector } from '../simd/vector.js';

/** Six numbers of one slot, such as its velocity and spin, two to a part. */
const read = (slot: Word, field: number): Vector => Vector.read(slot, field / 2);
const write = (slot: Word, field: number, value: Vector): void => value.write(slot, field / 2);

/** A routine with the parameters of a `Move`. There must be a slot. */
export function eachSlot(...steps: ((slot: Word, h: Lanes) => void)[]): Routine {
  const routine = new Routine([I32, I32, F64]);
  const [slot, end, h] = [new Word(routine, 0), new Word(routine, 1), Lanes.ofParameter(routine, 2)];
  routine.repeat(() => {
    for (const step of steps) step(slot, h);
    slot.assign(slot.plus(8 * SLOT_SIZE));
    return slot.isBelow(end);
  });
  return routine;
}

/** Starts the first pass: the loads act for its length. */
export function accelerate(slot: Word, h: Lanes): void {
  const velocity = read(slot, VELOCITY);
  write(slot, PREVIOUS, velocity);
  write(slot, VELOCITY, velocity.plus(read(slot, ACCELERATION).times(h)));
}

export function advance(slot: Word, h: Lanes): void {
  write(slot, SHIFT, read(slot, SHIFT).plus(read(slot, VELOCITY).times(h)));
}

/**
 * Starts a later pass. The last one changed each velocity by the loads plus every row's impulse, so making that change
 * again both applies the loads and warm starts all rows, without a sweep over them.
 */
export function repeatChange(slot: Word): void {
  const velocity = read(slot, VELOCITY);
  write(slot, VELOCITY, velocity.plus(velocity.minus(read(slot, PREVIOUS))));
  write(slot, PREVIOUS, velocity);
}
