import { type Lanes, Word } from '../simd/lanes.js';
import { Vector } from '../simd/vector.js';
import type { Batch } from './batch.js';
import * as Layout from './layout.js';

/**
 * What a spring is to do. With the impulse λ so far, its mass m and the speed v at which it parts, its new impulse is
 * max(0, keep · (λ − m·v) + offset). A hard spring keeps all, and one that gives keeps less.
 */
export interface Aim {
  keep: Lanes;
  offset: Lanes;
}

/**
 * A patch's springs are swept again while any changes by more than this share of their sum. After one sweep the first
 * corner of a box has more than its share of a blow, and the box would spin.
 */
const SETTLED_SHARE = 1e-3;
const MOST_SWEEPS = 8;

/** Solves a patch's springs for the impulses in `field`, from the speeds of its rise. Returns the change in their sum. */
export function press(batch: Batch, field: number, speeds: Vector, aim: (row: Word) => Aim): Vector {
  const change = batch.zeros(speeds.parts.length);
  if (batch.isPoint) {
    batch.eachRow((row) => {
      const aimed = aim(row);
      const old = row.get(field);
      const impulse = impulseOf(row, aimed, old, speeds.parts[0]);
      row.set(field, impulse);
      change.assign(batch.spread(row, impulse.minus(old)));
    });
    return change;
  }

  batch.eachRow((row) => {
    const { keep, offset } = aim(row);
    row.set(Layout.KEEP, keep);
    row.set(Layout.OFFSET, offset);
  });
  const rise = speeds.map((speed) => speed.copy());
  const sweeps = Word.of(batch.routine, 0);
  // A patch that has settled waits for the other lane, so that no result depends on what it is batched with.
  const hasSettled = batch.constant(0);
  batch.routine.repeat(() => {
    const [largest, sum] = batch.zeros(2).parts;
    batch.eachRow((row) => {
      const old = row.get(field);
      const aimed = { keep: row.get(Layout.KEEP), offset: row.get(Layout.OFFSET) };
      const impulse = hasSettled.choose(old, impulseOf(row, aimed, old, batch.riseAt(row, rise)));
      const step = impulse.minus(old);
      row.set(field, impulse);
      rise.assign(rise.plus(Vector.read(row, Layout.RESPONSE).times(step)));
      change.assign(change.plus(batch.spread(row, step)));
      largest.assign(largest.atLeast(step.abs()));
      sum.assign(sum.plus(impulse));
    });
    const isBusy = largest.isAbove(sum.times(SETTLED_SHARE));
    hasSettled.assign(isBusy.equals(0));
    sweeps.assign(sweeps.plus(1));
    return isBusy.holdsAnywhere().and(sweeps.isBelow(MOST_SWEEPS));
  });
  return change;
}

/** The speed comes in last, since it is what a sweep waits for. */
function impulseOf(row: Word, { keep, offset }: Aim, old: Lanes, speed: Lanes): Lanes {
  return keep
    .times(old)
    .plus(offset)
    .minus(keep.times(row.get(Layout.MASS)).times(speed))
    .atLeast(0);
}
