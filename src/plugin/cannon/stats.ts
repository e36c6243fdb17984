import type { World } from 'cannon-es';
import type { Solver } from '../solver/solver.js';
import type { Detection } from './detection.js';

/** Milliseconds spent in each stage of a step. */
export interface StepTimes {
  /** Reading the bodies and writing them back, with their boxes, fluids and sleep. */
  bodies: number;
  /** Finding new pairs. */
  broadphase: number;
  /** Measuring pairs, and waiting for the measure in `stepAsync`. */
  narrowphase: number;
  solver: number;
  /** Events, and the listeners to them. */
  listeners: number;
  total: number;
}

/** What the last step did. */
export interface StepStats {
  bodies: number;
  awakeBodies: number;
  /** Pairs of shapes whose boxes overlap; those of them that were measured, not reused; and those with springs. */
  pairs: number;
  measuredPairs: number;
  contactPairs: number;
  springs: number;
  jointRows: number;
  milliseconds: StepTimes;
}

type Stage = Exclude<keyof StepTimes, 'total'>;

const noTimes = (): StepTimes => ({ bodies: 0, broadphase: 0, narrowphase: 0, solver: 0, listeners: 0, total: 0 });

/** Collects the stats of a step. */
export class Stopwatch {
  readonly stats: StepStats = {
    bodies: 0,
    awakeBodies: 0,
    pairs: 0,
    measuredPairs: 0,
    contactPairs: 0,
    springs: 0,
    jointRows: 0,
    milliseconds: noTimes(),
  };
  private readonly running = noTimes();
  private readonly zero = noTimes();
  private last = 0;

  start(): void {
    Object.assign(this.running, this.zero);
    this.last = performance.now();
  }

  /** Books the time since the last lap. */
  lap(stage: Stage): void {
    const now = performance.now();
    this.running[stage] += now - this.last;
    this.running.total += now - this.last;
    this.last = now;
  }

  finish(world: World, awakeBodies: number, pairs: number, detection: Detection, solver: Solver): void {
    const { stats, running } = this;
    stats.bodies = world.bodies.length;
    stats.awakeBodies = awakeBodies;
    stats.pairs = pairs;
    stats.measuredPairs = detection.measuredCount;
    stats.contactPairs = detection.count;
    stats.springs = solver.contacts.springCount;
    stats.jointRows = solver.joints.list.count;
    Object.assign(stats.milliseconds, running);
    world.profile.broadphase = running.broadphase;
    world.profile.narrowphase = running.narrowphase;
    world.profile.solve = running.solver;
    world.profile.integrate = running.bodies;
  }
}
