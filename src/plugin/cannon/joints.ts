import type { Constraint, Equation, World } from 'cannon-es';
import type { Pool } from '../../math/buffers.js';
import { Vec3 } from '../../math/vec3.js';
import type { JointRow } from '../solver/joint-row.js';
import type { Solver } from '../solver/solver.js';
import type { ActiveBodies } from './active-bodies.js';
import type { BodyLink } from './body-link.js';
import { stirs } from './detection.js';
import { probe, readForm } from './equation-rows.js';
import type { Integrator } from './integrator.js';
import type { ShapeIndex } from './shape-index.js';
import { SAME_CONTACT_COSINE } from '../../math/tolerances.js';
import { ImpingeError } from '../../math/errors.js';

/**
 * A constraint that writes the solver's rows itself, in place of equations.
 * @internal
 */
export interface RowSource {
  /** Fills all but the slots of each row that it takes from the list. `dt` and `h` are the step and one pass. */
  addRows(list: Pool<JointRow>, dt: number, h: number): void;
  /** Its rows now hold the forces of the step. */
  takeForces(): void;
}

/** What an equation did in the last step. */
class Memory {
  force = 0;
  step = -1;
  /** Its Jacobian for B. A hinge may swap two equations' axes, and their forces are then no guide. */
  readonly linear = new Vec3();
  readonly angular = new Vec3();
}

/** Takes the rows of any cannon-es constraint to the solver, by asking its equations what the stock solver would. */
export class Joints {
  private readonly memories = new WeakMap<Equation, Memory>();
  private readonly equations: Equation[] = [];
  private equationCount = 0;
  private readonly sources: RowSource[] = [];
  private readonly exempted: BodyLink[] = [];
  private readonly reported = new WeakSet<Constraint>();

  constructor(
    private readonly world: World,
    private readonly index: ShapeIndex,
    private readonly active: ActiveBodies,
    private readonly solver: Solver,
    private readonly integrator: Integrator,
  ) {}

  /** Notes which bodies their joints keep from colliding. */
  exempt(): void {
    const { exempted, index } = this;
    this.forgetExempt();
    for (const { collideConnected, bodyA, bodyB } of this.world.constraints) {
      const a = collideConnected ? undefined : index.linkOf(bodyA);
      const b = a && index.linkOf(bodyB);
      if (!a || !b) continue;
      a.exempt.push(b);
      b.exempt.push(a);
      exempted.push(a, b);
    }
  }

  /** Wakes the sleepers that are joined to a body which stirs. True if there were any. */
  wakeJoined(): boolean {
    const { active, index } = this;
    const before = active.count;
    for (const { bodyA, bodyB } of this.world.constraints) {
      const a = index.linkOf(bodyA);
      const b = index.linkOf(bodyB);
      if (!a || !b) continue;
      if (stirs(a) || index.disturbed.has(a) || a.shovedStep === index.step) active.wake(b);
      if (stirs(b) || index.disturbed.has(b) || b.shovedStep === index.step) active.wake(a);
    }
    return active.count > before;
  }

  load(dt: number, passes: number): void {
    for (const constraint of this.world.constraints) {
      constraint.update();
      for (const equation of constraint.equations)
        if (!this.loadEquation(constraint, equation, dt)) this.report(constraint);
    }
    this.equationCount = this.solver.joints.list.count;
    for (const constraint of this.world.constraints) {
      if ('addRows' in constraint) this.loadSource(constraint as Constraint & RowSource, dt, dt / passes);
    }
  }

  /** Sets each equation's `multiplier` to its force, as cannon-es does. */
  save(): void {
    const { list } = this.solver.joints;
    while (this.sources.length > 0) this.sources.pop()?.takeForces();
    for (let i = 0; i < this.equationCount; i++) {
      const memory = this.memories.get(this.equations[i]) as Memory;
      this.equations[i].multiplier = list.at(i).force;
      memory.force = list.at(i).lastForce;
      memory.step = this.index.step;
    }
  }

  trim(): void {
    this.equations.length = 0;
    this.forgetExempt();
  }

  private forgetExempt(): void {
    const { exempted } = this;
    for (let link = exempted.pop(); link; link = exempted.pop()) while (link.exempt.length > 0) link.exempt.pop();
  }

  private loadSource(source: Constraint & RowSource, dt: number, h: number): void {
    const a = this.index.linkOf(source.bodyA);
    const b = this.index.linkOf(source.bodyB);
    if (!a || !b || a.isBroken || b.isBroken || !(this.active.has(a) || this.active.has(b))) return;
    const { list } = this.solver.joints;
    const [first, slotA, slotB] = [list.count, this.integrator.slotOf(a), this.integrator.slotOf(b)];
    source.addRows(list, dt, h);
    for (let i = first; i < list.count; i++) {
      list.at(i).slotA = slotA;
      list.at(i).slotB = slotB;
    }
    this.sources.push(source);
  }

  /** False if the equation gives numbers that are not finite. */
  private loadEquation(constraint: Constraint, equation: Equation, dt: number): boolean {
    const { bi, bj, jacobianElementA: ofA, jacobianElementB: ofB } = equation;
    if (!equation.enabled || bi.isTrigger || bj.isTrigger) return true;
    // A body that is not in the world still serves as a fixed anchor.
    const a = this.index.linkOf(bi);
    const b = this.index.linkOf(bj);
    if (a?.isBroken || b?.isBroken || !((a && this.active.has(a)) || (b && this.active.has(b)))) return true;

    const { list } = this.solver.joints;
    const row = list.next();
    if (!probe(equation, dt, row)) {
      list.removeAt(list.count - 1);
      return false;
    }
    this.equations[list.count - 1] = equation;
    row.slotA = this.integrator.slotOf(a);
    row.slotB = this.integrator.slotOf(b);
    row.linearA.copy(ofA.spatial);
    row.angularA.copy(ofA.rotational);
    row.linearB.copy(ofB.spatial);
    row.angularB.copy(ofB.rotational);
    readForm(constraint, equation, row);
    this.recall(equation, row);
    return true;
  }

  private recall(equation: Equation, row: JointRow): void {
    let memory = this.memories.get(equation);
    if (!memory) this.memories.set(equation, (memory = new Memory()));
    const isLinear = row.linearB.lengthSquared() > 0;
    const now = isLinear ? row.linearB : row.angularB;
    const before = isLinear ? memory.linear : memory.angular;
    const isAlike = now.dot(before) > SAME_CONTACT_COSINE * now.length() * before.length();
    row.lastForce = isAlike && memory.step === this.index.step - 1 ? memory.force : 0;
    memory.linear.copy(row.linearB);
    memory.angular.copy(row.angularB);
  }

  private report(constraint: Constraint): void {
    if (this.reported.has(constraint)) return;
    this.reported.add(constraint);
    const names = [constraint.bodyA, constraint.bodyB].map((body) => this.index.linkOf(body)?.name ?? 'an anchor');
    const message = `The constraint between ${names.join(' and ')} gives an equation that is not finite, and it is skipped.`;
    this.index.faults.push(new ImpingeError('INVALID_STATE', `${message} Check its pivots, axes and limits.`));
  }
}
