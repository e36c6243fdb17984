import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { NullEngine } from '@babylonjs/core/Engines/nullEngine.js';
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateBox } from '@babylonjs/core/Meshes/Builders/boxBuilder.js';
import { CreateSphere } from '@babylonjs/core/Meshes/Builders/sphereBuilder.js';
import '@babylonjs/core/Meshes/thinInstanceMesh.js';
import { Logger } from '@babylonjs/core/Misc/logger.js';
import '@babylonjs/core/Physics/joinedPhysicsEngineComponent.js';
import { PhysicsShapeType } from '@babylonjs/core/Physics/v2/IPhysicsEnginePlugin.js';
import { PhysicsAggregate } from '@babylonjs/core/Physics/v2/physicsAggregate.js';
import type { PhysicsEngine } from '@babylonjs/core/Physics/v2/physicsEngine.js';
import { HavokPlugin } from '@babylonjs/core/Physics/v2/Plugins/havokPlugin.js';
import { Scene } from '@babylonjs/core/scene.js';
import HavokPhysics from '@babylonjs/havok';

Logger.LogLevels = Logger.WarningLogLevel | Logger.ErrorLogLevel;

export const v = (x = 0, y = 0, z = 0) => new Vector3(x, y, z);
export const turn = (axis: Vector3, angle: number) => Quaternion.RotationAxis(axis, angle);

let havok;

export async function havokPlugin() {
  const wasm = createRequire(import.meta.url).resolve('@babylonjs/havok/lib/esm/HavokPhysics.wasm');
  havok ??= await HavokPhysics({ wasmBinary: new Uint8Array(readFileSync(wasm)).buffer });
  return new HavokPlugin(true, havok, { maxQueryCollectorHits: 16 });
}

/** A scene with physics under NullEngine, and the few moves that most tests make in one. */
export class Stage<Plugin = HavokPlugin> {
  readonly scene = new Scene(new NullEngine());
  readonly physics: PhysicsEngine;

  constructor(readonly plugin: Plugin) {
    // Thin instances ask for this.
    this.scene.getEngine().getCaps().instancedArrays = true;
    this.scene.enablePhysics(v(0, -9.81, 0), plugin as never);
    this.physics = this.scene.getPhysicsEngine() as PhysicsEngine;
  }

  weightless() {
    this.physics.setGravity(v());
  }

  /** Whole steps of 1/60 s, each a frame of its own, so that world matrices follow. */
  run(seconds: number, beforeStep?: (time: number) => void) {
    for (let step = 0; step < Math.round(60 * seconds); step++) {
      beforeStep?.(step / 60);
      this.scene._advancePhysicsEngineStep(1000 / 60);
      this.scene.incrementRenderId();
      (this.scene as unknown as { _frameId: number })._frameId++;
    }
  }

  add(mesh, type, at: Vector3, options = {}) {
    mesh.position.copyFrom(at);
    return new PhysicsAggregate(mesh, type, { mass: 1, friction: 0.5, restitution: 0, ...options }, this.scene);
  }

  box(at: Vector3, { size = v(1, 1, 1), rotation = Quaternion.Identity(), ...options }: Record<string, unknown> = {}) {
    const { x: width, y: height, z: depth } = size as Vector3;
    const mesh = CreateBox('box', { width, height, depth }, this.scene);
    mesh.rotationQuaternion = rotation as Quaternion;
    return this.add(mesh, PhysicsShapeType.BOX, at, options);
  }

  ball(at: Vector3, { radius = 0.5, ...options }: Record<string, unknown> = {}) {
    const mesh = CreateSphere('ball', { diameter: 2 * (radius as number), segments: 4 }, this.scene);
    return this.add(mesh, PhysicsShapeType.SPHERE, at, { radius, ...options });
  }

  /** Its top is at y = 0. */
  floor(options = {}) {
    return this.box(v(0, -0.5, 0), { size: v(60, 1, 60), mass: 0, ...options });
  }

  dispose() {
    this.scene.getEngine().dispose();
  }
}
