import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { invalidArgument, readDirection, readVector } from '../../../math/input.js';
import { Mat3 } from '../../../math/mat3.js';
import { SAME_PLANE } from '../../../math/tolerances.js';
import { Vec3 } from '../../../math/vec3.js';
import { DISTANCE as CENTER_DISTANCE, type JointRow } from '../../solver/joint-row.js';
import type { RigidBody } from '../bodies/rigid-body.js';
import { ANGULAR, AXIS_COUNT, DISTANCE, isAngular } from './joint-settings.js';

/** One end of a joint: x is Babylon's `axis`, y its `perpAxis`. */
export class Anchor {
  /** In the frame of the body's node. */
  readonly pivot: Vec3;
  readonly localAxes: Vec3[];
  /** In world axes, after `follow`: from the centre of mass to the pivot, and x, y, z. */
  readonly arm = new Vec3();
  readonly axes = [new Vec3(), new Vec3(), new Vec3()];
  private readonly rotation = new Mat3();
  private readonly axis = new Vec3();
  private readonly across = new Vec3();

  constructor(side: 'A' | 'B', pivot = Vector3.Zero(), axis = Vector3.Right(), perpAxis?: Vector3) {
    this.pivot = readVector(pivot, `pivot${side}`);
    const x = readDirection(axis, `axis${side}`);
    const y = readDirection(perpAxis ?? new Vector3(x.x, x.y, x.z).getNormalToRef(new Vector3()), `perpAxis${side}`);
    if (y.addScaled(x, -y.dot(x)).length() < SAME_PLANE)
      throw invalidArgument(`perpAxis${side}`, `at an angle to axis${side}`, perpAxis);
    this.localAxes = [x, y.normalize(), new Vec3().cross(x, y)];
  }

  follow({ quaternion, center }: RigidBody): void {
    const { rotation, arm, pivot } = this;
    rotation.fromQuaternion(quaternion).apply(arm.set(pivot.x - center.x, pivot.y - center.y, pivot.z - center.z), arm);
    for (let i = 0; i < 3; i++) rotation.apply(this.localAxes[i], this.axes[i]);
  }

  /** Turns the arm as the body's spin will in `time` seconds. */
  swing({ angularVelocity }: RigidBody, time: number): void {
    const { arm, axis, across } = this;
    const angle = axis.copy(angularVelocity).length() * time;
    if (angle === 0) return;
    across.cross(axis.normalize(), arm);
    arm.addScaled(across, Math.sin(angle)).addScaled(across.cross(axis, across), 1 - Math.cos(angle));
  }
}

/**
 * Where the child's anchor is in the parent's, as seven coordinates with their Jacobians. The turn is split into a twist
 * about one axis and the swing of that axis, so that the twist can be any angle, and the swing anything below 180°.
 */
export class JointFrames {
  readonly values = new Float64Array(AXIS_COUNT);
  /** For each coordinate, the direction of relative velocity or spin that raises it, in world axes. */
  readonly gradients = Array.from({ length: AXIS_COUNT }, () => new Vec3());
  /** From the parent's pivot to the child's. */
  private readonly span = new Vec3();
  private readonly vector = new Vec3();
  private readonly across = new Vec3();

  constructor(
    readonly a: Anchor,
    readonly b: Anchor,
  ) {}

  /**
   * The coordinates are those of now, but the levers those of `lead` seconds on. A force acts along its lever for a whole
   * step, and with the lever that the step starts from, every pendulum would gain energy.
   */
  measure(parent: RigidBody, child: RigidBody, twistAxis: number, lead: number): void {
    const { a, b, span, values, gradients } = this;
    a.follow(parent);
    b.follow(child);
    this.measureSpan(parent, child, 0);
    for (let axis = 0; axis < 3; axis++) values[axis] = gradients[axis].copy(a.axes[axis]).dot(span);
    values[DISTANCE] = span.length();
    this.measureTurn(twistAxis, (twistAxis + 1) % 3, (twistAxis + 2) % 3);
    a.swing(parent, lead);
    b.swing(child, lead);
    this.measureSpan(parent, child, lead);
    gradients[DISTANCE].copy(span.lengthSquared() > 0 ? span : a.axes[0]).normalize();
  }

  /** Writes the Jacobian of motion along `direction`, which is the gradient of `axis` or a blend of its kind. */
  fill(row: JointRow, axis: number, direction: Vec3): void {
    if (isAngular(axis)) {
      row.linearB.set(0, 0, 0);
      row.angularB.copy(direction);
      row.angularA.copy(direction).negate();
    } else {
      row.linearB.copy(direction);
      row.angularB.cross(this.b.arm, direction);
      // The parent's axes turn with it, so it acts where the child's pivot is.
      row.angularA.cross(direction, this.vector.sum(this.a.arm, this.span));
    }
    row.linearA.copy(row.linearB).negate();
  }

  get joinsCenters(): boolean {
    return this.a.arm.lengthSquared() + this.b.arm.lengthSquared() === 0 && this.values[DISTANCE] > 0;
  }

  /** The distance between two centres, which the solver can follow by itself through the step. */
  fillRod(row: JointRow, parent: RigidBody, child: RigidBody): void {
    row.form = CENTER_DISTANCE;
    row.span.copy(child.position).subtract(this.vector.copy(parent.position));
    row.ofA.copy(row.ofB.set(0, 0, 0));
    row.linearA.copy(row.linearB.copy(row.span).normalize()).negate();
    row.angularA.copy(row.angularB.set(0, 0, 0));
  }

  private measureSpan(parent: RigidBody, child: RigidBody, lead: number): void {
    const { span, vector } = this;
    span.difference(this.b.arm, this.a.arm).add(vector.copy(child.position)).subtract(vector.copy(parent.position));
    span.addScaled(vector.copy(child.velocity), lead).addScaled(vector.copy(parent.velocity), -lead);
  }

  private measureTurn(i: number, j: number, k: number): void {
    const { values, gradients, vector: pivot, across } = this;
    const { axes: p } = this.a;
    const { axes: c } = this.b;
    const cosine = p[i].dot(c[i]);
    values[ANGULAR + i] = Math.atan2(p[k].dot(c[j]) - p[j].dot(c[k]), p[j].dot(c[j]) + p[k].dot(c[k]));
    gradients[ANGULAR + i].sum(p[i], c[i]).scale(1 / Math.max(1 + cosine, SAME_PLANE));

    // The swing is `angle` about `pivot`. Spin about the pivot adds to the angle; spin at right angles to it and to the
    // child's axis turns the pivot about the parent's axis, at 1/sine of its rate.
    const sine = pivot.cross(p[i], c[i]).length();
    const angle = Math.atan2(sine, cosine);
    if (sine > SAME_PLANE) pivot.scale(1 / sine);
    else pivot.copy(p[j]);
    across.cross(c[i], pivot).scale(sine > SAME_PLANE ? angle / sine : 1);
    const alongJ = pivot.dot(p[j]);
    const alongK = pivot.dot(p[k]);
    values[ANGULAR + j] = angle * alongJ;
    values[ANGULAR + k] = angle * alongK;
    gradients[ANGULAR + j].copy(pivot).scale(alongJ).addScaled(across, -alongK);
    gradients[ANGULAR + k].copy(pivot).scale(alongK).addScaled(across, alongJ);
  }
}
