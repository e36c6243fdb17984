import { Quaternion } from '@babylonjs/core/Maths/math.vector.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { Scene } from '@babylonjs/core/scene.js';
import type { Solid } from 'impinge';
import { DebugOverlay, type ImpingePlugin, meshFromSolid } from 'impinge/babylon';
import GUI from 'lil-gui';
import { type SceneBody, TIME_STEP } from '../../scenes/scene.js';
import { Dragging } from './dragging.js';
import { type Engine, impingeEngine, type Physics } from './physics.js';
import { type Stage, STONE } from './stage.js';
import { showError } from './status.js';

export interface BodyOptions extends Partial<Pick<SceneBody, 'density' | 'position' | 'quaternion'>> {
  color?: string;
  alpha?: number;
}

/** Milliseconds that each frame may give to physics, at least. A machine that needs more runs in slow motion. */
const FRAME_BUDGET = 12;

/** Seconds: the most that one frame catches up on. */
const LONGEST_LAG = 0.25;

/** What every demo runs in: a world that is stepped in real time, drawn, dragged at, and made anew on a reset. */
export class Sandbox {
  readonly scene: Scene;
  readonly panel = new GUI({ container: document.querySelector<HTMLElement>('#panel')!, title: 'Controls' });
  readonly dragging: Dragging;
  /** What the debug overlay draws. */
  readonly shown = { patches: false, forces: false, boxes: false };
  /** A demo's own work in each step. */
  beforeStep?: () => void | Promise<void>;
  afterStep?: () => void;
  /** Makes the world of the next reset. */
  engine: Engine = impingeEngine();
  physics!: Physics;
  isPaused = false;
  /** Seconds since the last reset. */
  time = 0;
  /** Smoothed over the last steps. */
  stepMs = 0;
  private build!: () => void;
  private overlay?: DebugOverlay;
  private lag = 0;
  private pendingTasks = 0;
  private lastTask: Promise<unknown> = Promise.resolve();

  constructor(readonly stage: Stage) {
    this.scene = stage.scene;
    this.dragging = new Dragging(stage.scene, (node) => this.physics.grip(node));
  }

  /** For demos whose every engine is impinge. */
  get plugin(): ImpingePlugin {
    return this.physics.impinge!;
  }

  async start(build: () => void): Promise<void> {
    this.build = build;
    await this.reset();
    await this.scene.whenReadyAsync();
    const { engine } = this.stage;
    engine.runRenderLoop(() => {
      if (this.overlay) Object.assign(this.overlay, this.shown);
      this.scene.render();
      if (!this.isPaused) this.advance(engine.getDeltaTime());
    });
  }

  /** Adds a solid as a mesh with a body. */
  add(solid: Solid, { color = STONE, alpha, density = 1000, position, quaternion }: BodyOptions = {}): Mesh {
    const mesh = this.stage.paint(meshFromSolid('body', solid, this.scene), color, alpha);
    if (position) mesh.position.set(...position);
    mesh.rotationQuaternion = quaternion ? new Quaternion(...quaternion) : Quaternion.Identity();
    this.physics.add(mesh, solid, density);
    return mesh;
  }

  /** Runs `task` when no step is under way: one that waits for the GPU spans several frames. */
  betweenSteps<Result>(task: () => Result | Promise<Result>): Promise<Result> {
    this.pendingTasks++;
    const result = this.lastTask.then(task).finally(() => this.pendingTasks--);
    this.lastTask = result.catch(() => {});
    return result;
  }

  reset(build = this.build): Promise<void> {
    return this.betweenSteps(async () => {
      const makePhysics = await this.engine();
      this.dragging.reset();
      this.overlay?.dispose();
      this.overlay = undefined;
      this.stage.clear();
      this.physics?.dispose();
      this.physics = makePhysics(this.scene);
      this.time = this.stepMs = this.lag = 0;
      if (this.physics.impinge) this.overlay = new DebugOverlay(this.scene, this.shown);
      build();
    });
  }

  /** Pauses, and takes one step. */
  stepOnce(): Promise<void> {
    this.isPaused = true;
    return this.betweenSteps(() => this.step());
  }

  private advance(frameMs: number): void {
    this.lag = Math.min(this.lag + frameMs / 1000, LONGEST_LAG);
    if (this.pendingTasks > 0) return;
    const deadline = performance.now() + Math.max(FRAME_BUDGET, Math.min(frameMs, 1000 * LONGEST_LAG) / 2);
    this.betweenSteps(async () => {
      for (; this.lag >= TIME_STEP && performance.now() < deadline; this.lag -= TIME_STEP) await this.step();
    }).catch((error) => {
      this.isPaused = true;
      showError('The simulation stopped', error);
    });
  }

  private async step(): Promise<void> {
    this.dragging.pull();
    await this.beforeStep?.();
    const start = performance.now();
    await this.physics.step();
    this.stepMs += (performance.now() - start - this.stepMs) * (this.stepMs === 0 ? 1 : 0.1);
    this.time += TIME_STEP;
    this.afterStep?.();
  }
}
