import { ROUNDING, TOUCHING_GAP } from '../../../math/tolerances.js';
import * as Body from '../body-slot.js';
import * as Spring from '../manifold.js';
import type { Lanes } from '../simd/lanes.js';
import { Vector } from '../simd/vector.js';
import { HARD_BLOW } from '../softness.js';
import type { Batch, Side } from './batch.js';
import * as Layout from './layout.js';

/** The squared mean distance from the centre of a disc, over its area. */
const SQUARED_MEAN_RADIUS = 4 / (9 * Math.PI);
/** Share of the larger eigenvalue of the slips' response below which the smaller one is that of a locked axis. */
const LOCKED_SHARE = 1e-6;
/** Radians within which a normal lies along a locked axis. */
const LOCKED_ANGLE = 0.01;

// A patch's freedoms: along its three axes, and then about them.
const [PARTING, SLIP, SIDE_SLIP, TWIST, ROLL, PITCH] = [0, 1, 2, 3, 4, 5];

/** The speed of one freedom that a unit impulse along another causes: J·M⁻¹·Jᵀ. */
type Response = (first: number, second: number) => Lanes;

/** Fills a batch from its springs, and applies the impulses that they start with. */
export function load(batch: Batch): void {
  const center = loadFrame(batch);
  const response = responseOf(batch);
  const rise = batch.isPoint ? [PARTING] : [PARTING, ROLL, PITCH];
  const block = (rows: number[], columns: number[]): Vector[] =>
    rows.map((row) => new Vector(columns.map((column) => response(row, column))));
  block(rise, [SLIP, SIDE_SLIP, TWIST]).forEach((row, i) => row.write(batch.head, Layout.SLIP_FROM_RISE + 3 * i));
  block([TWIST], [SLIP, SIDE_SLIP])[0].write(batch.head, Layout.TWIST_FROM_GRIP);
  loadGripMasses(batch, response);
  batch.apply({ rise: loadRows(batch, center, block(rise, rise)), ...loadGrip(batch) });
}

/** Returns the centre, on A. */
function loadFrame(batch: Batch): Vector {
  const { head, sides } = batch;
  const { center, span } = findCenter(batch);
  sides.forEach(({ slot, at }, i) => {
    const arm = center.minus(Vector.read(slot, Body.CENTER));
    (i === 0 ? arm : arm.plus(span)).write(head, at + Layout.ARM);
    Vector.read(slot, Body.INVERSE_MASS).write(head, at + Layout.INVERSE_MASS);
    Vector.read(slot, Body.INVERSE_INERTIA, 6).write(head, at + Layout.INVERSE_INERTIA);
  });
  const normal = Vector.read(batch.places(Layout.SPRING), Spring.NORMAL);
  const [x, y, z] = normal.parts;
  const isAlongX = x.abs().isAbove(0.6);
  const across = new Vector([y.where(isAlongX), isAlongX.choose(x.negated(), z), y.negated().unless(isAlongX)]);
  const tangent = across.times(across.dot(across).sqrt().inverse());
  [normal, tangent, normal.cross(tangent)].forEach((axis, i) => axis.write(head, Layout.AXES + 3 * i));
  return center;
}

/** Friction acts in the middle of the springs that touch, or else of those that are nearest to it. */
function findCenter(batch: Batch): { center: Vector; span: Vector } {
  const first = batch.places(Layout.SPRING);
  const origin = Vector.read(first, Spring.POINT);
  if (batch.isPoint) return { center: origin, span: Vector.read(first, Spring.SPAN) };
  const deepest = first.get(Spring.DEPTH);
  batch.eachSpring((spring) => deepest.assign(deepest.atLeast(spring.get(Spring.DEPTH))));
  const [offset, span, total] = [batch.zeros(3), batch.zeros(3), batch.constant(0)];
  batch.eachSpring((spring) => {
    const lag = deepest.atMost(0).minus(spring.get(Spring.DEPTH)).atLeast(0);
    const weight = lag.plus(TOUCHING_GAP).squared().inverse();
    total.assign(total.plus(weight));
    offset.assign(offset.plus(Vector.read(spring, Spring.POINT).minus(origin).times(weight)));
    span.assign(span.plus(Vector.read(spring, Spring.SPAN).times(weight)));
  });
  const perTotal = total.inverse();
  return { center: origin.plus(offset.times(perTotal)), span: span.times(perTotal) };
}

function responseOf({ sides, axes }: Batch): Response {
  const inverseMass = sides[0].inverseMass.plus(sides[1].inverseMass);
  const velocities = axes.map((axis) => axis.times(inverseMass));
  const moments = sides.map(({ arm }) => [...axes.map((axis) => arm.cross(axis)), ...axes]);
  const spins = sides.map((side, i) => moments[i].map((moment) => side.spinFrom(moment)));
  return (first, second) => {
    const turning = spins[0][first].dot(moments[0][second]).plus(spins[1][first].dot(moments[1][second]));
    return first < TWIST && second < TWIST ? turning.plus(velocities[first].dot(axes[second])) : turning;
  };
}

function loadGripMasses({ head }: Batch, response: Response): void {
  const [xx, xy, yy] = [response(SLIP, SLIP), response(SLIP, SIDE_SLIP), response(SIDE_SLIP, SIDE_SLIP)];
  const spread = xx.minus(yy).squared().plus(xy.squared().times(4)).sqrt();
  const largest = xx.plus(yy).plus(spread).times(0.5);
  const mass = largest.inverse();
  const determinant = xx.times(yy).minus(xy.squared());
  const isRegular = determinant.isAbove(largest.squared().times(LOCKED_SHARE));
  new Vector([yy, xy.negated(), xx])
    .times(determinant.inverse())
    .map((entry, i) => isRegular.choose(entry, i === 1 ? 0 : mass))
    .write(head, Layout.STICKING_MASS);
  head.set(Layout.SLIDING_MASS, mass);
  head.set(Layout.TWIST_MASS, response(TWIST, TWIST).inverse());
}

/** Returns the sum of the springs' first impulses. */
function loadRows(batch: Batch, center: Vector, riseResponse: Vector[]): Vector {
  const speeds = batch.measure(Body.PREVIOUS).rise;
  const sum = batch.zeros(riseResponse.length);
  const leastYielding = batch.sides.map(leastYieldingOf).reduce((ofA, ofB) => ofA.plus(ofB));
  batch.eachSpring((spring, row) => {
    const area = spring.get(Spring.AREA);
    let squaredRadius = area.times(SQUARED_MEAN_RADIUS);
    let yielding = riseResponse[0].parts[0];
    if (!batch.isPoint) {
      const [, along, across] = Vector.read(spring, Spring.POINT).minus(center).along(batch.axes).parts;
      const levers = new Vector([across, along.negated()]);
      const response = riseResponse[0].plus(levers.combine(riseResponse.slice(1)));
      levers.write(row, Layout.LEVERS);
      response.write(row, Layout.RESPONSE);
      yielding = batch.riseAt(row, response);
      squaredRadius = squaredRadius.plus(levers.dot(levers));
    }
    const approach = batch.riseAt(row, speeds).negated();
    const impulse = spring.get(Spring.LAST_FORCE).times(batch.h);
    spring.set(Spring.APPROACH, approach);
    row.set(Layout.MASS, yielding.inverse().where(yielding.isAbove(leastYielding)));
    row.set(Layout.GRIP_RADIUS, squaredRadius.sqrt());
    row.set(Layout.FIRST_GAP, spring.get(Spring.DEPTH).negated());
    row.set(Layout.IMPULSE, impulse);
    row.set(Layout.TOTAL_IMPULSE, batch.constant(0));
    if (batch.kind === Layout.SOFT) row.set(Layout.SPRING_RATE, batch.entry.get(Layout.STIFFNESS).times(area));
    else row.set(Layout.HARD_ABOVE, batch.constant(-Infinity).where(approach.isAbove(HARD_BLOW)));
    sum.assign(sum.plus(batch.spread(row, impulse)));
  });
  return sum;
}

/** A spring along an axis that is locked can move nothing, and would push with no bound. It gets no mass. */
function leastYieldingOf({ head, at, arm, inverseMass }: Side): Lanes {
  const traceOf = ({ parts }: Vector): Lanes => parts.reduce((sum, part) => sum.plus(part));
  const turning = traceOf(Vector.read(head, at + Layout.INVERSE_INERTIA)).times(arm.dot(arm));
  return traceOf(inverseMass)
    .times(LOCKED_ANGLE * LOCKED_ANGLE)
    .plus(turning.times(ROUNDING));
}

function loadGrip(batch: Batch): { slip: Vector; twist: Lanes } {
  const [force, torque] = [batch.zeros(3), batch.constant(0)];
  batch.eachSpring((spring) => {
    force.assign(force.plus(Vector.read(spring, Spring.LAST_FRICTION)));
    torque.assign(torque.plus(spring.get(Spring.LAST_TWIST)));
  });
  const slip = force.along(batch.axes.slice(1)).times(batch.h);
  const twist = torque.times(batch.h);
  slip.write(batch.head, Layout.GRIP);
  batch.head.set(Layout.GRIP_MOMENT, twist);
  return { slip, twist };
}
