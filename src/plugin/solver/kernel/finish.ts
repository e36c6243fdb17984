import { SLOWEST_BOUNCE } from '../../../math/tolerances.js';
import { ACCELERATION, SHIFT, VELOCITY } from '../body-slot.js';
import * as Spring from '../manifold.js';
import { type Lanes, Word } from '../simd/lanes.js';
import { Vector } from '../simd/vector.js';
import type { Batch } from './batch.js';
import * as Layout from './layout.js';
import { press } from './press.js';

// The stages that end a step, in their order.

/** m/s at which a patch is still relaxed after the first sweep. */
const SLOWEST_RELAXED_AGAIN = 0.05;

/** Rigid springs take back, out of what they gave in the step, the speed that pushing out has left behind. */
export function relax(batch: Batch): void {
  if (batch.kind === Layout.SOFT) return;
  const risen = batch.measure(SHIFT).rise;
  const speeds = batch.measure(VELOCITY).rise;
  batch.routine.when(isRestless(batch, speeds).holdsAnywhere(), () => batch.hasActed.assign(Word.of(batch.routine, 1)));
  takeBack(batch, risen, speeds, batch.keep);
  liftFromWall(batch, risen);
}

/** A blow that has passed through a resting body comes back through it, and one sweep takes back only part of that. */
export function relaxAgain(batch: Batch): void {
  if (batch.kind === Layout.SOFT) return;
  const speeds = batch.measure(VELOCITY).rise;
  const acts = isRestless(batch, speeds);
  batch.routine.when(acts.holdsAnywhere(), () => {
    takeBack(batch, batch.measure(SHIFT).rise, speeds, batch.constant(1).where(acts));
    batch.hasActed.assign(Word.of(batch.routine, 1));
  });
}

function isRestless(batch: Batch, speeds: Vector): Lanes {
  const fastest = batch.constant(0);
  batch.eachRow((row) => {
    fastest.assign(fastest.atLeast(batch.riseAt(row, speeds).where(row.get(Layout.TOTAL_IMPULSE).isAbove(0))));
  });
  return fastest.isAbove(SLOWEST_RELAXED_AGAIN);
}

function takeBack(batch: Batch, risen: Vector, speeds: Vector, share: Lanes): void {
  const rise = press(batch, Layout.TOTAL_IMPULSE, speeds, (row) => {
    const total = row.get(Layout.TOTAL_IMPULSE);
    const isIdle = batch.riseAt(row, speeds).isBelow(0).or(total.equals(0));
    const keep = share.unless(isIdle.where(batch.gapAt(row, risen).isAbove(0)));
    return { keep, offset: total.minus(keep.times(total)) };
  });
  batch.apply({ rise });
}

/** A heavy body can press a light one further than its contacts hold. What cannot give way has the last word. */
function liftFromWall(batch: Batch, risen: Vector): void {
  const deepest = batch.entry.get(Layout.SINK_LIMIT).negated();
  const missing = batch.constant(0);
  batch.eachRow((row) => {
    missing.assign(missing.atLeast(deepest.atMost(row.get(Layout.FIRST_GAP)).minus(batch.gapAt(row, risen))));
  });
  batch.routine.when(missing.isAbove(0).holdsAnywhere(), () => {
    const inverseMass = batch.sides[0].inverseMass.plus(batch.sides[1].inverseMass);
    const largest = inverseMass.parts.reduce((most, part) => most.atLeast(part));
    const lift = batch.axes[0].times(missing.times(largest.inverse()));
    batch.sides.forEach((side, i) => batch.change(i, SHIFT, lift.times(side.inverseMass)));
    batch.keepFixed(SHIFT);
  });
}

/** Makes the rigid springs that were struck in this step part again. A soft one bounces by itself. */
export function bounce(batch: Batch): void {
  if (batch.kind === Layout.SOFT) return;
  const restitution = batch.entry.get(Layout.RESTITUTION);
  const [ofA, ofB] = batch.sides.map(({ slot }) => Vector.read(slot, ACCELERATION));
  const pull = ofA.minus(ofB).dot(batch.axes[0]);
  // What the loads add in two steps is no impact: bouncing on it would never end.
  const slowest = pull.times(batch.dt).times(2).atLeast(SLOWEST_BOUNCE);
  const [targets, blow] = batch.zeros(2).parts;
  batch.eachSpring((spring, row) => {
    const approach = spring.get(Spring.APPROACH);
    const isStruck = approach.isAbove(slowest).where(row.get(Layout.TOTAL_IMPULSE).isAbove(0));
    // The mean speed over the gap that was left, so that a full bounce never gains height.
    const gained = pull.times(row.get(Layout.FIRST_GAP).atLeast(0)).times(2);
    const atImpact = approach.squared().plus(gained).atLeast(0).sqrt();
    const target = approach.plus(atImpact).times(0.5).atMost(atImpact).times(restitution).where(isStruck);
    row.set(Layout.REBOUND, target);
    blow.assign(blow.plus(row.get(Layout.TOTAL_IMPULSE)));
    targets.assign(targets.plus(target));
  });
  batch.routine.when(targets.isAbove(0).holdsAnywhere(), () => {
    const speeds = batch.measure(VELOCITY).rise;
    const closings = batch.constant(0);
    const rise = press(batch, Layout.REBOUND, speeds, (row) => {
      const target = row.get(Layout.REBOUND);
      const isStruck = target.isAbove(0);
      row.set(Layout.REBOUND, batch.constant(0));
      closings.assign(closings.minus(batch.riseAt(row, speeds).atMost(0).where(isStruck)));
      return { keep: batch.constant(1).where(isStruck), offset: target.times(row.get(Layout.MASS)) };
    });
    // With friction, or with other contacts in the way, that speed can cost more energy than the blow brought. So it
    // gets no more than its share of the blow's impulse, of which some may still be to come.
    const stopping = closings.times(closings.plus(targets).inverse());
    const share = blow.times(rise.parts[0].inverse()).plus(stopping).times(restitution).plus(stopping).atMost(1);
    batch.apply({ rise: rise.times(share) });
    batch.eachRow((row) => {
      row.set(Layout.TOTAL_IMPULSE, row.get(Layout.TOTAL_IMPULSE).plus(row.get(Layout.REBOUND).times(share)));
    });
  });
}

/**
 * Writes the springs back. Friction is shared out by load, so that it survives whatever becomes of them. They move with
 * their carrier, so that they can serve again, but do not turn with it: a ball's must not roll.
 */
export function save(batch: Batch): void {
  const { head, perH } = batch;
  const risen = batch.measure(SHIFT).rise;
  const carried = Vector.read(batch.places(Layout.CARRIER), SHIFT);
  const friction = Vector.read(head, Layout.GRIP, 2).combine(batch.axes.slice(1));
  const load = batch.constant(0);
  batch.eachRow((row) => load.assign(load.plus(row.get(Layout.IMPULSE))));
  const perLoad = load.inverse();
  batch.eachSpring((spring, row) => {
    const force = row.get(Layout.IMPULSE).times(perH);
    const share = force.times(perLoad);
    spring.set(Spring.DEPTH, batch.gapAt(row, risen).negated());
    spring.set(Spring.FORCE, row.get(Layout.TOTAL_IMPULSE).over(batch.dt));
    spring.set(Spring.LAST_FORCE, force);
    spring.set(Spring.LAST_TWIST, share.times(head.get(Layout.GRIP_MOMENT)));
    friction.times(share).write(spring, Spring.LAST_FRICTION);
    Vector.read(spring, Spring.POINT).plus(carried).write(spring, Spring.POINT);
  });
}
