import type { Collider } from '../../csg/collider.js';
import type { Pool } from '../../math/buffers.js';
import type { Pose } from '../../math/pose.js';
import type { Vec3 } from '../../math/vec3.js';
import type { Spring } from './spring.js';

/** A collider in the world, with the motion that is expected of it in the coming step. */
export interface MovingCollider {
  readonly collider: Collider;
  readonly pose: Pose;
  /** How far the collider's origin will move, in metres. */
  readonly shift: Vec3;
  /** How it will turn about that origin: the axis times the angle in radians. */
  readonly turn: Vec3;
}

/** Two colliders that may touch. The object lasts as long as they stay close, so a measure may cache under it. */
export interface ShapePair {
  readonly a: MovingCollider;
  readonly b: MovingCollider;
  /** κ in Pa/m; Infinity for a rigid pair. */
  readonly stiffness: number;
}

/** Gets a pair's springs, in world space. The list is only lent. */
export type SpringSink = (pair: ShapePair, springs: Pool<Spring>) => void;

/**
 * One world's use of a measure that works on all pairs at once. In each step the world offers its pairs, and then calls
 * `measure` or `measureAsync`, which hands every accepted pair to the sink, even with no springs, and forgets the batch.
 */
export interface BatchMeasure {
  /** False if this measure cannot resolve the pair, which then goes to the exact one. */
  accept(pair: ShapePair): boolean;
  measure(sink: SpringSink): void;
  measureAsync(sink: SpringSink): Promise<void>;
  dispose(): void;
}
