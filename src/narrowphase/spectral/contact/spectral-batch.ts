import type { Pool } from '../../../math/buffers.js';
import type { BatchMeasure, ShapePair, SpringSink } from '../../contact/shape-pair.js';
import type { Accelerator } from '../accelerator.js';
import type { ContactShapes } from './contact-shapes.js';
import { Placement } from './placement.js';
import type { Reading } from './reading.js';
import { SpringPicker } from './spring-picker.js';
import { Surveyor } from './survey.js';
import { TouchFinder } from './touches.js';
import type { TrackedPair } from './tracked-pair.js';

// In blurs.
/** A pair that has moved less than this since it was read is not read again. */
const STILL = 0.05;
const STEADY_TRAVEL = 0.25;
/** A reading from the GPU is used, corrected by its gradient, if its prediction was this good. */
const PREDICTED = 0.5;

/** What a batch needs of its measure. */
export interface ContactServices {
  readonly shapes: ContactShapes;
  /** `undefined` when the CPU has to do it all. */
  readonly gpu: Accelerator | undefined;
  readOnCpu(readings: Pool<Reading>): void;
}

/** One world's contacts from JᵀDJ. */
export class SpectralBatch implements BatchMeasure {
  private readonly tracked = new WeakMap<ShapePair, TrackedPair | undefined>();
  private accepted: TrackedPair[] = [];
  private step = 0;
  /** The GPU's present job. There is one at most, so that a slow GPU builds up no queue. */
  private job: Promise<void> | undefined;
  private readonly surveyor = new Surveyor();
  private readonly finder = new TouchFinder();
  private readonly picker = new SpringPicker();
  private readonly predicted = new Placement();

  constructor(private readonly services: ContactServices) {}

  accept(pair: ShapePair): boolean {
    let tracked = this.tracked.get(pair);
    if (!tracked || tracked.colliderA !== pair.a.collider || tracked.colliderB !== pair.b.collider) {
      const older = tracked;
      this.tracked.set(pair, (tracked = this.services.shapes.track(pair)));
      if (older) tracked?.inherit(older);
    }
    if (!tracked) return false;
    tracked.update();
    if (tracked.isSwallowed()) return false;
    this.accepted.push(tracked);
    return true;
  }

  /** Uses what the GPU has delivered, measures the rest on the CPU, and asks the GPU for the next step. */
  measure(sink: SpringSink): void {
    const { gpu } = this.services;
    this.deliver(sink, gpu ? PREDICTED : STILL);
    if (gpu && !this.job) this.dispatch(gpu, true);
    this.finishStep();
  }

  async measureAsync(sink: SpringSink): Promise<void> {
    await this.job;
    const { gpu } = this.services;
    if (gpu) this.dispatch(gpu, false);
    await this.job;
    this.deliver(sink, STILL);
    this.finishStep();
  }

  dispose(): void {
    this.accepted = [];
  }

  private finishStep(): void {
    this.accepted.length = 0;
    this.step++;
  }

  /** Sends the pairs that have moved, and those that the CPU has read, so that their tiles are baked when they do. */
  private dispatch(gpu: Accelerator, isAhead: boolean): void {
    const { accepted, step } = this;
    const sent: TrackedPair[] = [];
    let hasWork = false;
    for (const pair of accepted) {
      const placement = isAhead ? this.predicted.extrapolate(pair.lastPlacement, pair.placement) : pair.placement;
      if (pair.isFromGpu && pair.isSurveyed(placement, STILL, STEADY_TRAVEL)) continue;
      const { pending } = pair;
      pending.placement.copy(placement);
      this.surveyor.plan(pending, pair);
      // Even a list that finds no room may have queued tiles to bake.
      hasWork ||= pending.readings.count > 0;
      if (pending.readings.count === 0) pair.adopt(step);
      else if (gpu.reserve(pending.readings)) sent.push(pair);
    }
    if (!hasWork) return;
    this.job = gpu.read(sent.map((pair) => pair.pending.readings)).then((isRead) => {
      this.job = undefined;
      // The CPU may have measured a pair since, at a later pose.
      for (const pair of sent) if (isRead && pair.surveyStep <= step) pair.adopt(step);
    });
  }

  private deliver(sink: SpringSink, poseBlurs: number): void {
    for (const pair of this.accepted) {
      const { placement, survey } = pair;
      if (!pair.isSurveyed(placement, poseBlurs, Math.max(poseBlurs, STEADY_TRAVEL))) {
        survey.placement.copy(placement);
        this.surveyor.plan(survey, pair);
        this.services.readOnCpu(survey.readings);
        pair.surveyStep = this.step;
        pair.isFromGpu = false;
      }
      const touches = this.finder.find(pair);
      const springs = this.picker.pick(touches, pair);
      const { pose } = pair.largeBody;
      for (let index = 0; index < springs.count; index++) {
        const { point, normal } = springs.at(index);
        pose.apply(point, point);
        pose.rotation.apply(normal, normal).scale(pair.isASmall ? -1 : 1);
      }
      sink(pair.pair, springs);
    }
  }
}
