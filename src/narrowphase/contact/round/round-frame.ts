import { Pose } from '../../../math/pose.js';
import { Vec3 } from '../../../math/vec3.js';
import { RelativeMotion } from '../../exact/relative-motion.js';
import type { ContactQuery } from '../contact-query.js';
import type { Outline } from './outline.js';

/** A pair as its round body sees it. Normals here point from that body to its partner. */
export class RoundFrame {
  outline!: Outline;
  /** Where the partner is, and how it will move. */
  readonly partner = new Pose();
  readonly motion = new RelativeMotion();
  /** The pair overlaps too deeply for the outline to tell the way out, or touches where the outline spans a hole. */
  needsMeshes = false;
  /** How deep is too deep, in metres. */
  deepest = 0;
  private isB = false;
  private readonly identity = new Pose();
  private readonly onRound = new Vec3();
  private readonly onPartner = new Vec3();
  private readonly normal = new Vec3();
  private readonly path = new Vec3();

  constructor(readonly query: ContactQuery) {}

  /** `isB` says which of the query's two colliders has this outline. */
  enter(outline: Outline, isB: boolean): void {
    const { motion, partner } = this;
    const { frame, motion: ofA, margin } = this.query;
    this.outline = outline;
    this.isB = isB;
    this.deepest = Math.min(margin, outline.innerRadius / 2);
    motion.angle = ofA.angle;
    if (isB) {
      partner.copy(frame.aInB);
      motion.shift.copy(ofA.shift);
      motion.turn.copy(ofA.turn);
      return;
    }
    const { position, rotation } = frame.aInB;
    partner.relative(this.identity, frame.aInB);
    rotation.applyTransposed(ofA.shiftAt(position, motion.shift), motion.shift).negate();
    rotation.applyTransposed(ofA.turn, motion.turn).negate();
  }

  /** Adds a spring at a point of the outline, if the partner, which is `gap` away along `direction`, comes within reach. */
  addSpring(point: Vec3, direction: Vec3, gap: number): void {
    const { onRound, onPartner, normal, path } = this;
    const { frame, margin, slop, springs } = this.query;
    const closing = -this.motion.shiftAt(point, path).dot(direction);
    if (gap - Math.max(closing, 0) >= margin) return;
    if (Math.sqrt(point.x * point.x + point.z * point.z) < this.outline.holeRadius - slop) this.needsMeshes = true;
    normal.copy(direction);
    // What strikes in this step does so with the point that is on its way here.
    onPartner.copy(onRound.copy(point)).addScaled(path, gap > 0 && closing > gap ? -gap / closing : 0);
    onPartner.addScaled(normal, gap - onPartner.heightOver(point, normal));
    if (this.isB) return void springs.next().between(onPartner, onRound, normal.negate());
    const { aInB } = frame;
    aInB.rotation.apply(normal, normal);
    springs.next().between(aInB.apply(onRound, onRound), aInB.apply(onPartner, onPartner), normal);
  }
}
