import type { Solid } from 'impinge';
import type { Scene, Triangles, Triple } from '../../scenes/scene.js';
import type { Simulation } from '../../scenes/trial.js';
import type { Ray } from '../../scenes/wall.js';

/** A scene as an engine has built it, with the queries that the engine has. */
export interface EngineWorld extends Simulation {
  /** The distance to the closest hit through the world's own query, or Infinity. */
  raycast?(ray: Ray): number;
  /** A radius about the point that is free of everything. */
  safety?(point: Triple): number;
  /** Ours: cuts a tool from the first body, and gives what is left of it. */
  carve?(tool: Solid): void;
  carved?(): Solid;
  /** A peer's: gives a static body another mesh. */
  setMesh?(body: number, triangles: Triangles): void;
  /** Only for an engine that keeps its world in WASM memory. */
  dispose?(): void;
}

export interface Engine {
  simulate(scene: Scene): EngineWorld;
}

/** Loaded on demand, so that a process holds only the engine it measures. */
export const ENGINES = {
  impinge: () => import('./impinge.js'),
  'cannon-es': () => import('./cannon.js'),
  havok: () => import('./havok.js'),
  rapier: () => import('./rapier.js'),
  jolt: () => import('./jolt.js'),
  'three-mesh-bvh': () => import('./three-mesh-bvh.js'),
} satisfies Record<string, () => Promise<Engine>>;

export type EngineName = keyof typeof ENGINES;
