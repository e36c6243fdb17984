import { Pool } from '../../../math/buffers.js';
import { Vec3 } from '../../../math/vec3.js';
import { Spring } from '../../contact/spring.js';
import { BEAD_SPACING } from './bead-tree.js';
import type { Bead } from './beads.js';
import { Placement } from './placement.js';
import type { Reading } from './reading.js';
import type { Survey } from './survey.js';

/** A bead whose own surface faces away from what it meets, by a cosine beyond this, has come in from behind. */
const LEAST_FACING = -0.15;
// In blurs.
/** A bead that will still be further away than this at the end of the step makes no spring. */
const WIDEST_GAP = 0.75;
/** A moving bead's present reading counts only within this gap, or a rounded edge that it passes over would trip it. */
const TOUCHING = 0.02;

/** The spring of one bead, in the larger body's frame. Its normal points at the smaller body. */
export class Touch extends Spring {
  bead!: Bead;
  /** How much deeper the step's motion would take it, in metres. */
  closing = 0;
}

/** Turns readings into touches. Each reading is a plane, so it holds to first order at any placement near its own. */
export class TouchFinder {
  readonly touches = new Pool(() => new Touch());
  private readonly inverse = new Placement();
  private readonly travel = new Vec3();

  /** `ballRadius` is that of a smaller body that is to touch as a true ball, or 0. */
  find({ readings }: Survey, placement: Placement, ballRadius: number): Pool<Touch> {
    const { touches, inverse } = this;
    touches.clear();
    inverse.inverse(placement);
    for (let index = 0; index < readings.count; index++) {
      const reading = readings.at(index);
      if (!reading.hasSurface) continue;
      const { isOfSmall } = reading;
      const touch = touches.next();
      if (!this.place(reading, isOfSmall ? placement : inverse, isOfSmall ? ballRadius : 0, touch)) touches.count--;
      else if (!isOfSmall) {
        placement.pose.apply(touch.point, touch.point);
        placement.pose.rotation.apply(touch.normal, touch.normal).negate();
      }
    }
    return touches;
  }

  /** In the frame of the tile's body. False if the reading makes no touch. */
  private place(reading: Reading, placement: Placement, ballRadius: number, touch: Touch): boolean {
    const { bead, normal, blur, moment } = reading;
    const { point } = touch;
    const facing = -reading.beadNormal.dot(normal);
    if (facing < LEAST_FACING) return false;
    if (ballRadius > 0) {
      // The beads next to the ball's nearest point give the plane, and the ball itself gives the point.
      if (facing < 1 - ((BEAD_SPACING * blur) / ballRadius) ** 2) return false;
      point.copy(placement.pose.position).addScaled(normal, -ballRadius);
    } else placement.pose.apply(bead.point, point);

    const depth = reading.offset - normal.dot(point);
    if (moment === 'leaving' && depth < -TOUCHING * blur) return false;
    // A surface that lies ahead cannot be pressing yet, wherever its plane passes.
    touch.depth = moment === 'arriving' ? Math.min(depth, 0) : depth;
    touch.closing = -placement.travel(point, this.travel).dot(normal);
    if (touch.depth + Math.max(touch.closing, 0) < -WIDEST_GAP * blur) return false;

    point.addScaled(normal, Math.max(touch.depth, 0) / 2);
    touch.normal.copy(normal);
    touch.bead = bead;
    // Seen along the normal, so that areas times depths add up to the overlap's volume.
    touch.area = bead.area * (bead.normal.lengthSquared() > 0 ? Math.max(facing, 0) : 0.5);
    return true;
  }
}
