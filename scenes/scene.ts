import type { Solid } from 'impinge';

export type Triple = [x: number, y: number, z: number];
export type Rotation = [x: number, y: number, z: number, w: number];

/** Closed and counter-clockwise outward. */
export interface Triangles {
  positions: ArrayLike<number>;
  indices: ArrayLike<number>;
}

/** Sizes are full lengths, and a plane is the points with y ≤ 0. Bodies that hold the same object share a collider. */
export type SceneShape =
  | { kind: 'box'; size: Triple }
  | { kind: 'ball'; radius: number }
  | { kind: 'plane' }
  | ({ kind: 'mesh' } & Triangles)
  | { kind: 'solid'; solid: Solid };

export interface SceneBody {
  shape: SceneShape;
  /** kg/m³. */
  density: number | 'static';
  /** With `quaternion`, places the shape's own frame. */
  position: Triple;
  quaternion?: Rotation;
  velocity?: Triple;
  angularVelocity?: Triple;
}

/** A world as plain data that any engine can build. There is no restitution, damping or sleep. */
export interface Scene {
  bodies: SceneBody[];
  /** Of every pair. */
  friction: number;
  steps: number;
}

/** m/s², along -y. */
export const GRAVITY = 9.81;

/** Seconds. */
export const TIME_STEP = 1 / 60;
