import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import {
  type IPhysicsEnginePluginV2,
  PhysicsActivationControl,
  PhysicsMotionType,
} from '@babylonjs/core/Physics/v2/IPhysicsEnginePlugin.js';
import { PhysicsBody } from '@babylonjs/core/Physics/v2/physicsBody.js';
import type { PhysicsEngine } from '@babylonjs/core/Physics/v2/physicsEngine.js';
import '@babylonjs/core/Physics/v2/physicsEngineComponent.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { halfSpace, type Solid, spectral, type SpectralMeasure } from 'impinge';
import { gpuSpectral, ImpingePlugin, type ImpingePluginOptions, PhysicsShapeSolid } from 'impinge/babylon';
import { GRAVITY, type SceneBody, TIME_STEP } from '../../scenes/scene.js';

/** Changes a held body's velocity by so many m/s, with an impulse at a point of the world. */
export type Grip = (change: Vector3, point: Vector3) => void;

/** What the sandbox needs of an engine. */
export interface Physics {
  /** Set if impinge does the work. */
  readonly impinge?: ImpingePlugin;
  /** The mesh is in the solid's frame, and follows the body from now on. */
  add(mesh: Mesh, solid: Solid, density: SceneBody['density']): void;
  /** Fills all that is under y = 0. */
  addGround(): void;
  step(): void | Promise<void>;
  /** Undefined unless the node's body can move. */
  grip(node: TransformNode): Grip | undefined;
  /** Of the bodies that can move, in m/s. */
  speeds(): number[];
  dispose(): void;
}

/** Loads what it needs, and gives what makes an empty world. If loading fails, the old world stays. */
export type Engine = () => Promise<(scene: Scene) => Physics>;

/** The share of a held body's spin that each step leaves. */
export const HELD_SPIN = 0.9;

/** Any plugin of Babylon's Physics V2, stepped by the sandbox in place of the scene. */
export class PluginPhysics implements Physics {
  readonly impinge?: ImpingePlugin;
  private readonly bodies: PhysicsBody[];

  constructor(
    private readonly scene: Scene,
    private readonly plugin: IPhysicsEnginePluginV2,
    private readonly waitsForGpu = false,
  ) {
    scene.enablePhysics(new Vector3(0, -GRAVITY, 0), plugin);
    scene.physicsEnabled = false;
    this.bodies = (scene.getPhysicsEngine() as PhysicsEngine).getBodies();
    if (plugin instanceof ImpingePlugin) this.impinge = plugin;
  }

  add(node: TransformNode, solid: Solid, density: SceneBody['density']): void {
    const shape = new PhysicsShapeSolid(solid, this.scene);
    if (density !== 'static') shape.density = density;
    const motion = density === 'static' ? PhysicsMotionType.STATIC : PhysicsMotionType.DYNAMIC;
    new PhysicsBody(node, motion, false, this.scene).shape = shape;
  }

  addGround(): void {
    this.add(new TransformNode('ground', this.scene), halfSpace({ normal: [0, 1, 0], offset: 0 }), 'static');
  }

  step(): void | Promise<void> {
    return this.waitsForGpu ? this.impinge!.stepAsync(TIME_STEP) : this.plugin.executeStep(TIME_STEP, this.bodies);
  }

  grip({ physicsBody: body }: TransformNode): Grip | undefined {
    if (!body || !isFree(body)) return undefined;
    return (change, point) => {
      body.applyImpulse(change.scale(body.getMassProperties().mass!), point);
      body.setAngularVelocity(body.getAngularVelocity().scale(HELD_SPIN));
    };
  }

  speeds(): number[] {
    return this.bodies.filter(isFree).map((body) => body.getLinearVelocity().length());
  }

  dispose(): void {
    this.scene.disablePhysicsEngine();
  }
}

const isFree = (body: PhysicsBody): boolean => body.getMotionType() === PhysicsMotionType.DYNAMIC;

/** impinge with one measure. */
export function impingeEngine(measure?: ImpingePluginOptions['measure']): Engine {
  const waitsForGpu = typeof measure === 'object' && measure.backend === 'webgpu';
  return async () => (scene) => new PluginPhysics(scene, new ImpingePlugin({ measure }), waitsForGpu);
}

/** impinge with each measure that the browser allows. A spectral one is kept, with what it has baked. */
export function measureEngines(scene: Scene): Record<string, Engine> {
  const engines: Record<string, Engine> = { Exact: impingeEngine(), 'Spectral, CPU': impingeEngine(spectral()) };
  if (!scene.getEngine().isWebGPU) return engines;
  let onGpu: SpectralMeasure | undefined;
  engines['Spectral, WebGPU'] = async () => impingeEngine((onGpu ??= await gpuSpectral(scene.getEngine())))();
  return engines;
}

/** A body that sleeps reports no contacts. */
export function keepAwake(plugin: ImpingePlugin, body: PhysicsBody): void {
  plugin.setActivationControl(body, PhysicsActivationControl.ALWAYS_ACTIVE);
}
