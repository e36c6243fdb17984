import type { Constraint, DistanceConstraint, Equation, PointToPointConstraint, RotationalEquation } from 'cannon-es';
import { ANGLE, DISTANCE, type JointRow, PIVOT } from '../solver/joint-row.js';

/**
 * An equation gives only B = −a·error − b·(J·v − target) − dt·J·M⁻¹·f, and fills in J as it does. Asking again with a = 0
 * parts the terms. The stock solver's row is then a spring of stiffness a/(eps·dt) and damping b/(eps·dt).
 */
export function probe(equation: Equation, dt: number, row: JointRow): boolean {
  const { a, b, eps } = equation;
  const stock = equation as unknown as { computeB(dt: number): number };
  equation.bi.updateSolveMassProperties();
  equation.bj.updateSolveMassProperties();
  const whole = stock.computeB(dt);
  equation.a = 0;
  const withoutError = stock.computeB(dt);
  equation.a = a;
  const weight = b > 0 ? b : 1;
  row.error = a === 0 ? 0 : (withoutError - whole) / a;
  row.targetSpeed = (withoutError + b * equation.computeGW() + dt * equation.computeGiMf()) / weight;
  row.recoveryRate = a / weight;
  row.fluidity = (eps * dt) / weight;
  // cannon-es holds these to the impulse of a step, and programs are tuned to that.
  row.minForce = equation.minForce / dt;
  row.maxForce = equation.maxForce / dt;
  return Number.isFinite(row.error + row.targetSpeed + row.recoveryRate + row.fluidity) && row.minForce <= row.maxForce;
}

/** Recognises the equations of the stock constraints, whose Jacobians the solver can then keep true by itself. */
export function readForm(constraint: Constraint, equation: Equation, row: JointRow): void {
  const { equationX, equationY, equationZ } = constraint as PointToPointConstraint;
  if (equation === equationX || equation === equationY || equation === equationZ) {
    row.form = PIVOT;
    row.ofA.copy((equation as typeof equationX).ri);
    row.ofB.copy((equation as typeof equationX).rj);
  } else if (equation === (constraint as DistanceConstraint).distanceEquation) {
    row.form = DISTANCE;
    readRod(constraint as DistanceConstraint, row);
  } else if (equationX && ('maxAngle' in equation || 'angle' in equation)) {
    row.form = ANGLE;
    row.ofA.copy((equation as RotationalEquation).axisA);
    row.ofB.copy((equation as RotationalEquation).axisB);
  }
}

/** The equation's arms meet at the middle of the rod. Its ends are the centres, unless a cut has moved those. */
function readRod({ distance, distanceEquation }: DistanceConstraint, { ofA, ofB, span }: JointRow): void {
  const { bi, bj, ni, ri, rj } = distanceEquation;
  span.copy(bj.position).subtract(ofA.copy(bi.position));
  const half = ofB.copy(ni).scale(distance / 2);
  ofA.copy(ri).subtract(half);
  ofB.set(rj.x + half.x, rj.y + half.y, rj.z + half.z);
  span.add(ofB).subtract(ofA);
}
