import type { Mat3 } from '../../math/mat3.js';

/**
 * What a subclass of `Body` may add, for hosts that can say more about a body than cannon-es can.
 * @internal
 */
export interface BodyExtras {
  /** Scales the world's gravity for this body. */
  readonly gravityFactor?: number;
  /** The inverse inertia tensor in the body's axes, in place of any other. Call `BodyLink.updateInertia` after a change. */
  readonly inverseInertia?: Mat3;
}
