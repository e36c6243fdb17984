import { SHIFT, VELOCITY } from '../body-slot.js';
import type { Lanes, Word } from '../simd/lanes.js';
import { Vector } from '../simd/vector.js';
import type { Batch, Freedoms } from './batch.js';
import * as Layout from './layout.js';
import { type Aim, press } from './press.js';

/**
 * The share of a pass ahead at which a soft spring's force is taken. A whole one is backward Euler, which is always
 * stable but eats energy; a spring that the pass resolves well needs far less.
 */
const LEAST_LOOK_AHEAD = 0.25;

/** One pass: holds the bodies apart and drives overlaps out. Push and friction are found together and applied once. */
export function push(batch: Batch): void {
  const risen = batch.measure(SHIFT).rise;
  const speeds = batch.measure(VELOCITY);
  const aim = batch.kind === Layout.SOFT ? aimSoft : aimRigid;
  const rise = press(batch, Layout.IMPULSE, speeds.rise, (row) => aim(batch, row, batch.gapAt(row, risen)));

  const [load, twistLoad] = batch.zeros(2).parts;
  batch.eachRow((row) => {
    const impulse = row.get(Layout.IMPULSE);
    load.assign(load.plus(impulse));
    twistLoad.assign(twistLoad.plus(impulse.times(row.get(Layout.GRIP_RADIUS))));
    row.set(Layout.TOTAL_IMPULSE, row.get(Layout.TOTAL_IMPULSE).plus(impulse));
  });

  const isLoaded = load.or(rise.parts[0]).holdsAnywhere();
  batch.routine.when(isLoaded, () => gripAndApply(batch, speeds, rise, load, twistLoad));
}

/** Coulomb friction works against the slip and the twist that are left after the push. */
function gripAndApply(batch: Batch, speeds: Freedoms, rise: Vector, load: Lanes, twistLoad: Lanes): void {
  const { head, entry } = batch;
  const columns = rise.parts.map((_, i) => Vector.read(head, Layout.SLIP_FROM_RISE + 3 * i));
  const [ofSlip, ofSideSlip, ofTwist] = rise.combine(columns).parts;
  const friction = entry.get(Layout.FRICTION);
  const slip = grip(batch, speeds.slip.plus(new Vector([ofSlip, ofSideSlip])), friction.times(load));
  const twisting = speeds.twist.plus(ofTwist).plus(slip.dot(Vector.read(head, Layout.TWIST_FROM_GRIP, 2)));
  batch.apply({ rise, slip, twist: resistTwist(batch, twisting, friction.times(twistLoad)) });
}

/** Across a gap, a spring lets the bodies close just that gap in the pass. */
function aimRigid({ entry, perH, keep, recovery }: Batch, row: Word, gap: Lanes): Aim {
  const isHard = gap.isAbove(row.get(Layout.HARD_ABOVE));
  const closing = isHard.choose(
    gap.times(perH).atLeast(0),
    gap.times(recovery).atLeast(entry.get(Layout.PUSH_OUT)).times(keep),
  );
  return { keep: isHard.choose(1, keep), offset: closing.negated().times(row.get(Layout.MASS)) };
}

/** The impulse is −h·rate·gap − gain·speed, with the speed as it will be after the impulse. */
function aimSoft({ h, entry }: Batch, row: Word, gap: Lanes): Aim {
  const inverseMass = row.get(Layout.MASS).inverse();
  const perDepth = row.get(Layout.SPRING_RATE).times(h);
  const lookAhead = perDepth.times(h).times(inverseMass).times(4).plus(LEAST_LOOK_AHEAD).atMost(1).times(h);
  const depth = gap.negated();
  const gain = perDepth.times(lookAhead.plus(entry.get(Layout.DISSIPATION).times(depth.atLeast(0))));
  const ratio = gain.times(inverseMass);
  const share = ratio.plus(1).inverse();
  return { keep: ratio.times(share), offset: perDepth.times(depth).times(share) };
}

/** Returns the change in the friction impulse. */
function grip({ head, routine }: Batch, slip: Vector, limit: Lanes): Vector {
  const old = Vector.read(head, Layout.GRIP, 2);
  const [xx, xy, yy] = Vector.read(head, Layout.STICKING_MASS).parts;
  const impulse = old.minus(slip.along([new Vector([xx, xy]), new Vector([xy, yy])]));
  const slides = impulse.dot(impulse).isAbove(limit.squared());
  routine.when(slides.holdsAnywhere(), () => {
    const wanted = old.minus(slip.times(head.get(Layout.SLIDING_MASS)));
    const size = wanted.dot(wanted).sqrt();
    const { parts } = wanted.times(size.isAbove(limit).choose(limit.over(size), 1));
    impulse.assign(impulse.map((sticking, i) => slides.choose(parts[i], sticking)));
  });
  impulse.write(head, Layout.GRIP);
  return impulse.minus(old);
}

function resistTwist({ head }: Batch, twist: Lanes, limit: Lanes): Lanes {
  const old = head.get(Layout.GRIP_MOMENT);
  const moment = old.minus(head.get(Layout.TWIST_MASS).times(twist)).atMost(limit).atLeast(limit.negated());
  head.set(Layout.GRIP_MOMENT, moment);
  return moment.minus(old);
}
