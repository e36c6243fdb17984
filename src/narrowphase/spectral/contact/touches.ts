import { Pool } from '../../../math/buffers.js';
import { Vec3 } from '../../../math/vec3.js';
import { Spring } from '../../contact/spring.js';
import type { BodyCollider } from '../proportions.js';
import { BEAD_SPACING } from './bead-tree.js';
import { Placement } from './placement.js';
import type { Reading } from './reading.js';
import { isRound, swing } from './round.js';
import type { TrackedPair } from './tracked-pair.js';

/** In blurs. A moving bead's present reading counts only within this gap, or a rounded edge would trip it. */
const TOUCHING = 0.02;

/** The spring of one bead, in the larger body's frame. Its normal points at the smaller body. */
export class Touch extends Spring {
  reading!: Reading;
  /** How much deeper the step's motion would take it, in metres. */
  closing = 0;
  /** Whether its bead made a spring in the step before. */
  isSupport = false;
}

/** Turns readings into touches. Each reading is a plane, so it holds to first order at any placement near its own. */
export class TouchFinder {
  readonly touches = new Pool(() => new Touch());
  private margin = 0;
  private readonly inverse = new Placement();
  private readonly travel = new Vec3();

  find({ survey: { readings }, placement, isRigid, small, margin }: TrackedPair): Pool<Touch> {
    const { touches, inverse } = this;
    const round = isRigid && isRound(small.collider) ? small.collider : undefined;
    this.margin = margin;
    touches.clear();
    inverse.inverse(placement);
    for (let index = 0; index < readings.count; index++) {
      const reading = readings.at(index);
      if (!reading.hasSurface) continue;
      const { isOfSmall } = reading;
      const touch = touches.next();
      if (!this.place(reading, isOfSmall ? placement : inverse, isOfSmall ? round : undefined, touch)) touches.count--;
      else if (!isOfSmall) {
        placement.pose.apply(touch.point, touch.point);
        placement.pose.rotation.apply(touch.normal, touch.normal).negate();
      }
    }
    return touches;
  }

  /** In the frame of the tile's body. False if the reading makes no touch. */
  private place(reading: Reading, placement: Placement, round: BodyCollider | undefined, touch: Touch): boolean {
    const { bead, normal, blur, moment } = reading;
    const { point } = touch;
    const { pose } = placement;
    if (round?.kind === 'ball') {
      // The beads next to the ball's nearest point give the plane, and the ball itself gives the point.
      if (reading.facing < 1 - ((BEAD_SPACING * blur) / round.radius) ** 2) return false;
      point.copy(pose.position).addScaled(normal, -round.radius);
    } else if (round) {
      const inward = pose.rotation.applyTransposed(normal, point).negate();
      if (!swing(bead, inward, BEAD_SPACING * blur, point)) return false;
      pose.apply(point, point);
    } else pose.apply(bead.point, point);

    const depth = reading.offset - normal.dot(point);
    if (moment === 'leaving' && depth < -TOUCHING * blur) return false;
    // A surface that lies ahead cannot be pressing yet, wherever its plane passes.
    touch.depth = moment === 'arriving' ? Math.min(depth, 0) : depth;
    touch.closing = -placement.travel(point, this.travel).dot(normal);
    if (touch.depth + Math.max(touch.closing, 0) < -this.margin) return false;

    point.addScaled(normal, Math.max(touch.depth, 0) / 2);
    touch.normal.copy(normal);
    touch.reading = reading;
    // Seen along the normal, so that areas times depths add up to the overlap's volume.
    touch.area = reading.area;
    return true;
  }
}
