import type { Body, Material, World } from 'cannon-es';
import type { Solid } from '../../csg/solid.js';
import { ImpingeError } from '../../math/errors.js';
import { invalidArgument, readInteger } from '../../math/input.js';
import type { BatchMeasure } from '../../narrowphase/contact/shape-pair.js';
import type { SpectralMeasure } from '../../narrowphase/spectral/spectral.js';
import { BodyCarver } from './carving/body-carver.js';
import type { CarveOptions, CarveResult, FillResult, FractureOptions } from './carving/options.js';
import type { Contact } from './contact-report.js';
import type { Fluid, FluidOptions } from './fluids.js';
import type { Compliance } from './materials.js';
import type { StepStats } from './stats.js';
import { Step } from './step.js';
import { hookWorld } from './world-hooks.js';
import { type WorldNavigator, worldNavigator } from './world-navigator.js';

/** What `attach` takes. */
export interface AttachOptions {
  /** What measures the overlaps: `'exact'`, the default, or the result of `spectral()` or `gpuSpectral()`. */
  measure?: 'exact' | SpectralMeasure;
  /** Solver substeps to a step, from 1 to 64. The default is 4; twice as many make rigid contact four times as stiff. */
  substeps?: number;
}

const DEFAULT_SUBSTEPS = 4;
const MOST_SUBSTEPS = 64;
/** Marks an attached world, also for another copy of this library. */
const ATTACHED = Symbol.for('impinge.plugin');

/** The plugin on one cannon-es world, as `attach` returns it. */
export class CannonPlugin {
  /** Ray, safety, sweep and overlap queries on the world as it is now. */
  readonly navigator: WorldNavigator;
  /** @internal */
  readonly step: Step;
  private readonly carver: BodyCarver;
  private readonly batch: BatchMeasure | null;
  private unhook: (() => void) | null;

  /** @internal */
  constructor(
    readonly world: World,
    { measure = 'exact', substeps = DEFAULT_SUBSTEPS }: AttachOptions,
  ) {
    readInteger(substeps, 'substeps', 1, MOST_SUBSTEPS);
    if (measure !== 'exact' && typeof measure?.createBatch !== 'function') {
      throw invalidArgument('measure', "'exact', spectral() or the awaited gpuSpectral()", measure);
    }
    this.batch = measure === 'exact' ? null : measure.createBatch();
    this.step = new Step(world, this.batch, substeps);
    this.carver = new BodyCarver(world, this.step);
    this.navigator = worldNavigator(this.step.index);
    this.unhook = hookWorld(world, this.step);
    Object.defineProperty(world, ATTACHED, { value: this, configurable: true });
  }

  /** The patches of the last step. Bodies that are asleep have none. */
  get contacts(): Contact[] {
    return this.step.report.contacts;
  }

  /** The joules stored in all contacts. */
  get contactEnergy(): number {
    return this.step.report.energy;
  }

  /** Counts and times of the last step. */
  get stats(): StepStats {
    const { stats } = this.step.stopwatch;
    return { ...stats, milliseconds: { ...stats.milliseconds } };
  }

  /** Makes a material soft. Two soft materials combine in series, and one that was never set is rigid. */
  setMaterial(material: Material, compliance: Compliance): void {
    this.checkAttached();
    this.step.materials.set(material, compliance);
    const { defaultMaterial } = this.world;
    for (const link of this.step.index.links) {
      const { body } = link;
      if (body.shapes.some((shape) => (shape.material ?? body.material ?? defaultMaterial) === material))
        this.step.index.disturb(link);
    }
  }

  /** Fills a solid, given in world space, with a fluid that lifts each body by its submerged volume. */
  addFluid(solid: Solid, options: FluidOptions): Fluid {
    this.checkAttached();
    return this.step.fluids.add(solid, options);
  }

  /** Cuts `tool`, a solid in world space, out of a body. Pieces that come loose become bodies of their own. */
  carve(body: Body, tool: Solid, options?: CarveOptions): CarveResult<Body> {
    this.checkAttached();
    return this.carver.carve(body, tool, options);
  }

  /** Shatters a body about a point in world space, with the smallest pieces nearest to it. */
  fracture(body: Body, options: FractureOptions): CarveResult<Body> {
    this.checkAttached();
    return this.carver.fracture(body, options);
  }

  /** Adds `solid`, given in world space, to a body, at the body's own density. */
  fill(body: Body, solid: Solid): FillResult {
    this.checkAttached();
    return this.carver.fill(body, solid);
  }

  /** As `world.step(dt)`, but it waits for the measure's results. `dt` is in seconds. */
  async stepAsync(dt: number): Promise<void> {
    this.checkAttached();
    await this.step.runAsync(dt);
    this.world.time += dt;
  }

  /** Gives the world its own step back. The bodies stay where they are. */
  detach(): void {
    if (!this.unhook) return;
    this.unhook();
    this.unhook = null;
    Reflect.deleteProperty(this.world, ATTACHED);
    this.step.whenIdle(() => {
      this.step.release();
      this.batch?.dispose();
    });
  }

  /** @internal */
  checkAttached(): void {
    if (!this.unhook)
      throw new ImpingeError('INVALID_STATE', 'This plugin has been detached. Call attach(world) again.');
  }
}

/** Takes over collision and contact for one world. Its bodies, shapes, constraints and `step()` work as before. */
export function attach(world: World, options: AttachOptions = {}): CannonPlugin {
  if (typeof world?.internalStep !== 'function') throw invalidArgument('world', 'a cannon-es World', world);
  if (typeof options !== 'object' || options === null) throw invalidArgument('options', 'an object', options);
  if (ATTACHED in world) {
    throw new ImpingeError('INVALID_STATE', 'The plugin is attached to this world already. Call detach() on it first.');
  }
  return new CannonPlugin(world, options);
}
