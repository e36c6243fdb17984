import type { World } from 'cannon-es';
import { ImpingeError } from '../../math/errors.js';
import { readNonNegative } from '../../math/input.js';
import { ExactContacts } from '../../narrowphase/contact/exact-contacts.js';
import type { BatchMeasure } from '../../narrowphase/contact/shape-pair.js';
import { Solver } from '../solver/solver.js';
import { ActiveBodies } from './active-bodies.js';
import { ContactEquations } from './contact-equations.js';
import { ContactEvents } from './contact-events.js';
import { ContactReport } from './contact-report.js';
import { Detection } from './detection.js';
import { Fluids } from './fluids.js';
import { Integrator } from './integrator.js';
import { JointWatch } from './joint-watch.js';
import { Joints } from './joints.js';
import { Materials } from './materials.js';
import { PairTable } from './pair-table.js';
import { CHUNK, Prefetch } from './prefetch.js';
import { ShapeIndex } from './shape-index.js';
import { Sleep } from './sleep.js';
import { Stopwatch } from './stats.js';
import { TunnelGuard } from './tunnel-guard.js';

const PASSES_PER_SUBSTEP = 2;
/** A step that is longer than this many seconds gets more passes, up to this many times more, so that it is no softer. */
const USUAL_STEP = 1 / 60;
const MOST_STRETCH = 8;

/** The inside of one world's step, in the order in which cannon-es does things. */
export class Step {
  readonly index: ShapeIndex;
  readonly materials: Materials;
  readonly fluids: Fluids;
  readonly detection: Detection;
  readonly equations = new ContactEquations();
  readonly report = new ContactReport(this);
  readonly stopwatch = new Stopwatch();
  /** Whether the pairs hold the forces of the step, and counts each change to them. */
  isSolved = false;
  contactStamp = 0;
  private isRunning = false;
  private readonly deferred: (() => void)[] = [];
  private readonly prefetch = new Prefetch();
  private readonly solver = new Solver();
  private readonly active: ActiveBodies;
  private readonly events: ContactEvents;
  private readonly pairs: PairTable;
  private readonly integrator: Integrator;
  private readonly joints: Joints;
  private readonly jointWatch: JointWatch;
  private readonly guard: TunnelGuard;
  private readonly sleep: Sleep;
  private readonly preStep = { type: 'preStep' };
  private readonly postStep = { type: 'postStep' };

  constructor(
    private readonly world: World,
    private readonly batch: BatchMeasure | null,
    private readonly substeps: number,
  ) {
    const exact = new ExactContacts();
    const index = (this.index = new ShapeIndex(world));
    const active = (this.active = new ActiveBodies(world, index));
    this.materials = new Materials(world);
    this.fluids = new Fluids(world, index, active);
    this.events = new ContactEvents(world, this.equations);
    this.pairs = new PairTable(index, this.events, this.solver.springs);
    this.detection = new Detection(world, index, active, this.materials, this.events, exact);
    this.integrator = new Integrator(index, active, this.solver.bodies);
    this.joints = new Joints(world, index, active, this.solver, this.integrator);
    this.jointWatch = new JointWatch(world, index);
    this.guard = new TunnelGuard(index, this.solver.bodies, this.materials, exact);
    this.sleep = new Sleep(world, index, active, this.detection);
  }

  run(dt: number): void {
    if (!this.start(dt)) return;
    try {
      this.prepare(dt);
      this.batch?.measure(this.detection.takeFromBatch);
      this.complete(dt, false);
    } finally {
      this.stop();
    }
  }

  async runAsync(dt: number): Promise<void> {
    if (!this.start(dt)) return;
    try {
      this.prepare(dt);
      await this.batch?.measureAsync(this.detection.takeFromBatch);
      this.complete(dt, true);
    } finally {
      this.stop();
    }
  }

  /** Runs `action` now, or when the step that is under way has ended. */
  whenIdle(action: () => void): void {
    if (this.isRunning) this.deferred.push(action);
    else action();
  }

  /** Undoes what was done to the bodies, and lets go of them. */
  release(): void {
    this.pairs.update(false);
    this.events.discard();
    this.jointWatch.forget();
    this.index.release();
    this.active.count = this.detection.count = 0;
    this.trim();
  }

  /** Empties the work spaces of what they last held, so that bodies which have left the world can be collected. */
  private trim(): void {
    const { index, active, detection, pairs, events, equations, guard, joints, report } = this;
    index.hasRemoved = false;
    for (const part of [index.roster, active, detection, pairs, events, equations, guard, joints, report]) part.trim();
  }

  private stop(): void {
    this.isRunning = false;
    if (this.index.hasRemoved) this.trim();
    while (this.deferred.length > 0) this.deferred.shift()?.();
  }

  /** Throws, with nothing changed, if the step cannot be taken or a body has gone wrong. False if no time passes. */
  private start(dt: number): boolean {
    const { index, world } = this;
    if (this.isRunning) {
      throw new ImpingeError(
        'INVALID_STATE',
        'The world is in the middle of a step. Step it outside listeners, and await stepAsync.',
      );
    }
    if (readNonNegative(dt, 'dt') === 0) return false;
    if (!Number.isFinite(world.gravity.length()))
      throw new ImpingeError('INVALID_STATE', 'world.gravity is not finite.');
    this.stopwatch.start();
    index.scan();
    this.active.gather(dt);
    if (index.faults.length > 0) throw index.takeFaults();
    return (this.isRunning = true);
  }

  private prepare(dt: number): void {
    const { world, active } = this;
    world.dt = dt;
    this.isSolved = false;
    this.equations.recycle();
    this.detection.measuredCount = 0;
    active.weigh();
    for (let i = 0; i < world.subsystems.length; i++) world.subsystems[i].update();
    if (world.subsystems.length > 0) this.lookAgain(dt);
    this.detect(this.batch);
  }

  private complete(dt: number, hasWaited: boolean): void {
    const { world, index, events, detection, stopwatch } = this;
    detection.finish();
    this.contactStamp++;
    stopwatch.lap('narrowphase');
    const hasCalledOut = events.dispatch(index.step, false);
    world.dispatchEvent(this.preStep);
    stopwatch.lap('listeners');
    if (hasWaited || hasCalledOut || world.hasAnyEventListener(this.preStep.type)) {
      this.lookAgain(dt);
      this.detect(null);
      detection.finish();
      stopwatch.lap('narrowphase');
    }

    this.solve(dt);
    this.isSolved = true;
    this.contactStamp++;
    world.stepnumber++;
    stopwatch.lap('bodies');
    try {
      events.dispatch(index.step, true);
      world.dispatchEvent(this.postStep);
      stopwatch.lap('listeners');
      world.hasActiveBodies = !world.allowSleep || this.sleep.tick();
    } finally {
      index.nextStep();
    }
    stopwatch.lap('bodies');
    stopwatch.finish(world, this.active.count, this.pairs.count, detection, this.solver);
  }

  /** The user's code has run, and may have changed anything. */
  private lookAgain(dt: number): void {
    this.index.scan();
    this.active.gather(dt);
    this.active.weigh();
  }

  private detect(batch: BatchMeasure | null): void {
    const { index, active, detection, joints, stopwatch } = this;
    index.look++;
    this.jointWatch.look();
    joints.exempt();
    active.predictAll();
    stopwatch.lap('bodies');
    this.pairs.update(this.batch === null);
    stopwatch.lap('broadphase');
    if (index.disturbed.size > 0) for (const link of index.disturbed) active.wake(link);
    detection.begin(batch);
    do detection.proceed();
    while (joints.wakeJoined());
    if (index.disturbed.size > 0) index.disturbed.clear();
  }

  private solve(dt: number): void {
    const { solver, integrator, active, detection, stopwatch } = this;
    const stretch = Math.max(1, Math.min(dt / USUAL_STEP, MOST_STRETCH));
    const passes = Math.round(PASSES_PER_SUBSTEP * this.substeps * stretch);
    solver.clear();
    this.fluids.apply(dt);
    integrator.load(dt);
    stopwatch.lap('bodies');
    for (let i = 0; i < detection.count; i++) {
      if (i % CHUNK === 0) this.prefetch.pairs(detection.pairs, i, Math.min(i + CHUNK, detection.count), null);
      const { a, b, manifold, isSensor, disabledStep } = detection.pairs[i];
      if (isSensor || disabledStep === this.index.step) detection.pairs[i].unload();
      else solver.contacts.add(manifold, integrator.slotOf(a.link), integrator.slotOf(b.link));
    }
    this.joints.load(dt, passes);
    solver.solve(dt, passes);
    this.joints.save();
    stopwatch.lap('solver');
    for (let i = 0; i < active.count; i++) if (active.list[i].isDynamic) this.guard.check(active.list[i]);
    detection.confirm();
    stopwatch.lap('narrowphase');
    integrator.save();
  }
}
