import type { Solid } from 'impinge';

export type Triple = [x: number, y: number, z: number];
export type Rotation = [x: number, y: number, z: number, w: number];

/** Counter-clockwise outward. */
export interface Triangles {
  positions: ArrayLike<number>;
  indices: ArrayLike<number>;
}

/**
 * Sizes are full lengths, a cylinder's axis is y, and a plane is the points with y ≤ 0. A mesh is closed and a sheet is
 * not. Bodies that hold the same object share a collider.
 */
export type SceneShape =
  | { kind: 'box'; size: Triple }
  | { kind: 'ball'; radius: number }
  | { kind: 'cylinder'; radius: number; height: number }
  | { kind: 'plane' }
  | ({ kind: 'mesh' | 'sheet' } & Triangles)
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
  /** Starts asleep. No other body ever sleeps. */
  asleep?: boolean;
}

/** A world as plain data that any engine can build. There is no restitution or damping. */
export interface Scene {
  bodies: SceneBody[];
  /** Of every pair. */
  friction: number;
  steps: number;
}

/** The pose is that of the shape's own frame, as in the scene. The velocity is that of the centre of mass. */
export interface BodyState {
  position: Triple;
  quaternion: Rotation;
  velocity: Triple;
}

/** m/s², along -y. */
export const GRAVITY = 9.81;

/** Seconds. */
export const TIME_STEP = 1 / 60;

export function fixed(shape: SceneShape, position: Triple = [0, 0, 0], quaternion?: Rotation): SceneBody {
  return { shape, density: 'static', position, quaternion };
}

/** A body as dense as water, unless `more` says otherwise. */
export function free(shape: SceneShape, position: Triple, more?: Partial<SceneBody>): SceneBody {
  return { shape, density: 1000, position, ...more };
}

export function cubeShape(side = 1): SceneShape {
  return { kind: 'box', size: [side, side, side] };
}

/** A static slab whose top is at y = 0. */
export function ground(width: number): SceneBody {
  return fixed({ kind: 'box', size: [width, 1, width] }, [0, -0.5, 0]);
}

/** The rotation by `radians` about a unit axis. */
export function turn([x, y, z]: Triple, radians: number): Rotation {
  const sine = Math.sin(radians / 2);
  return [x * sine, y * sine, z * sine, Math.cos(radians / 2)];
}
