import type { Pool } from '../../math/buffers.js';
import { Mat3 } from '../../math/mat3.js';
import { Quat, turnQuaternion, UNTURNED } from '../../math/rotation.js';
import { Vec3 } from '../../math/vec3.js';
import type { Spring } from '../../narrowphase/contact/spring.js';
import type { ContactPair } from './contact-pair.js';
import type { Proxy } from './proxy.js';

/** Radians in a step up to which a point's path is as good as straight. */
const STRAIGHT_ENOUGH = 0.05;
const SAMPLES = 6;

/**
 * The solver moves each point along a straight line, but the tip of a spinning rod curves away from a wall that its
 * tangent would strike. This widens the gap of such a spring by the difference, so that the rod spins on untouched.
 */
export class Arcs {
  private readonly quaternion = new Quat();
  private readonly rotation = new Mat3();
  private readonly arm = new Vec3();
  private readonly moved = new Vec3();

  allowFor({ a, b, slop }: ContactPair, springs: Pool<Spring>): void {
    if (a.turn.length() + b.turn.length() < STRAIGHT_ENOUGH) return;
    for (let i = 0; i < springs.count; i++) {
      const spring = springs.at(i);
      if (spring.depth > -slop / 2) continue;
      const straight = this.advance(a, spring, 1, false) - this.advance(b, spring, 1, false);
      if (straight <= -spring.depth) continue;
      let curved = 0;
      for (let sample = 1; sample <= SAMPLES; sample++) {
        const time = sample / SAMPLES;
        curved = Math.max(curved, this.advance(a, spring, time, true) - this.advance(b, spring, time, true));
      }
      if (curved + spring.depth < slop) spring.depth = Math.min(spring.depth, spring.depth + curved - straight);
    }
  }

  /** How far the proxy's point at the spring will have moved along the normal after a share of the step. */
  private advance(
    { link, turn, collider, pose, shift }: Proxy,
    spring: Spring,
    time: number,
    isCurved: boolean,
  ): number {
    const { arm, moved, quaternion, rotation } = this;
    if (collider.kind === 'ball') return time * shift.dot(spring.normal);
    // The proxy's own turn may lack a spin that changes nothing, so its origin is carried by the body's.
    const center = pose === link.pose || turn.distanceSquared(link.turn) === 0 ? link : null;
    arm.difference(spring.point, (center?.pose ?? pose).position);
    if (isCurved) {
      turnQuaternion(UNTURNED, moved.copy(turn).scale(time), quaternion);
      rotation.fromQuaternion(quaternion).apply(arm, moved).subtract(arm);
    } else {
      moved.cross(turn, arm).scale(time);
    }
    return moved.addScaled(center?.shift ?? shift, time).dot(spring.normal);
  }
}
