import { Quaternion } from '@babylonjs/core/Maths/math.vector.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { Body, World } from 'cannon-es';
import { attach } from 'impinge/cannon';
import { TIME_STEP } from '../../scenes/scene.js';

export type Measure = NonNullable<Parameters<typeof attach>[1]>['measure'];

/** Milliseconds of each frame for physics. A machine that needs more runs in slow motion. */
const FRAME_BUDGET = 12;

/** Seconds: the most that one frame catches up on. */
const LONGEST_LAG = 0.25;

/** Steps a cannon-es world in real time, and moves a mesh with each body. */
export class Simulation {
  plugin: ReturnType<typeof attach>;
  isPaused = false;
  /** Smoothed over the last steps. */
  stepMs = 0;
  private readonly meshes = new Map<Body, Mesh>();
  private waitsForGpu = false;
  private lag = 0;
  private pendingTasks = 0;
  private lastTask: Promise<unknown> = Promise.resolve();

  constructor(readonly world: World) {
    this.plugin = attach(world);
  }

  /** Runs `task` when no step is under way: one that waits for the GPU spans several frames. */
  betweenSteps<Result>(task: () => Result | Promise<Result>): Promise<Result> {
    this.pendingTasks++;
    const result = this.lastTask.then(task).finally(() => this.pendingTasks--);
    this.lastTask = result.catch(() => {});
    return result;
  }

  setMeasure(measure: Measure): Promise<void> {
    return this.betweenSteps(() => {
      this.plugin.detach();
      this.plugin = attach(this.world, { measure });
      this.waitsForGpu = measure?.backend === 'webgpu';
      this.stepMs = 0;
    });
  }

  /** The mesh must be in the frame of the body's solid. */
  add(body: Body, mesh: Mesh): void {
    this.world.addBody(body);
    this.meshes.set(body, mesh);
    follow(body, mesh);
  }

  remove(body: Body): void {
    this.world.removeBody(body);
    this.meshes.get(body)?.dispose(false, true);
    this.meshes.delete(body);
  }

  /** Call once a frame, with the frame's length. */
  async advance(seconds: number): Promise<void> {
    if (this.isPaused) return;
    this.lag = Math.min(this.lag + seconds, LONGEST_LAG);
    if (this.pendingTasks > 0) return;
    await this.betweenSteps(async () => {
      const deadline = performance.now() + FRAME_BUDGET;
      for (; this.lag >= TIME_STEP && performance.now() < deadline; this.lag -= TIME_STEP) await this.step();
      this.moveMeshes();
    });
  }

  /** Pauses, and takes one step. */
  stepOnce(): Promise<void> {
    this.isPaused = true;
    return this.betweenSteps(() => this.step().then(() => this.moveMeshes()));
  }

  private moveMeshes(): void {
    this.meshes.forEach((mesh, body) => follow(body, mesh));
  }

  private async step(): Promise<void> {
    const start = performance.now();
    if (this.waitsForGpu) await this.plugin.stepAsync(TIME_STEP);
    else this.world.step(TIME_STEP);
    const elapsed = performance.now() - start;
    this.stepMs += (elapsed - this.stepMs) * (this.stepMs === 0 ? 1 : 0.1);
  }
}

/** A body's position is its centre of mass, and its shape's offset leads back to the solid's origin. */
function follow(body: Body, mesh: Mesh): void {
  mesh.position.set(...body.pointToWorldFrame(body.shapeOffsets[0]).toArray());
  (mesh.rotationQuaternion ??= new Quaternion()).set(...body.quaternion.toArray());
}
