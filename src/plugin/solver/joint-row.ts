import { Vec3 } from '../../math/vec3.js';

/** J stays as it is given. */
export const FIXED = 0;
/** The offset, along the world axis `linearB`, between the points at the arms `ofA` and `ofB`. */
export const PIVOT = 1;
/** The length of `span`, which runs between the points at the arms `ofA` and `ofB`. */
export const DISTANCE = 2;
/** Less the cosine between the directions `ofA` and `ofB`. */
export const ANGLE = 3;

/**
 * One equation of a joint: a spring and a damper on the speed J·v. Its force is
 * −stiffness · error − damping · (J·v − targetSpeed), taken at the end of each pass.
 */
export class JointRow {
  slotA = 0;
  slotB = 0;
  /** J, in world axes. */
  readonly linearA = new Vec3();
  readonly angularA = new Vec3();
  readonly linearB = new Vec3();
  readonly angularB = new Vec3();
  /** How J changes as the bodies move. It is `FIXED` in a row that is handed out. */
  form = FIXED;
  readonly ofA = new Vec3();
  readonly ofB = new Vec3();
  readonly span = new Vec3();
  error = 0;
  targetSpeed = 0;
  /** Stiffness over damping, in 1/s, and one over damping: both stay finite for a rigid joint. */
  recoveryRate = 0;
  fluidity = 0;
  minForce = 0;
  maxForce = 0;
  /** Given as the warm start, and left as the force of the last pass. */
  lastForce = 0;
  /** The mean force of the step. */
  force = 0;
}
