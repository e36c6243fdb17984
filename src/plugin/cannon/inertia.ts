import type { Body, Quaternion as CannonQuaternion } from 'cannon-es';
import type { Solid } from '../../csg/solid.js';
import { Mat3 } from '../../math/mat3.js';
import { ROUNDING, SAME_INERTIA } from '../../math/tolerances.js';
import { type Point, Vec3 } from '../../math/vec3.js';
import type { BodyExtras } from './body-extras.js';

const CLEARLY_MORE = 1.002;

/**
 * A body's full inertia. cannon-es gives every body the diagonal inertia of its bounding box; where a body still has
 * that, it gets the true one of its shapes, and where the user has written another, that is kept.
 */
export class Inertia {
  /** The inverse tensor, in the body's axes and in the world's. */
  readonly local = new Mat3();
  readonly world = new Mat3();
  isIsotropic = false;
  /** The tensor itself, in the body's axes; zero if an axis is locked. */
  private readonly tensor = new Mat3();
  /** The body's numbers when they were last read or written, to notice a change. */
  private readonly seen = new Float64Array(8).fill(NaN);
  private isTrue = false;
  /** What cannon-es had worked out. */
  private stock: Vec3 | null = null;

  constructor(private readonly body: Body) {}

  get isStale(): boolean {
    const { seen } = this;
    const { inertia, invInertia, mass, fixedRotation } = this.body;
    if (seen[0] !== inertia.x || seen[1] !== inertia.y || seen[2] !== inertia.z) return true;
    if (seen[3] !== invInertia.x || seen[4] !== invInertia.y || seen[5] !== invInertia.z) return true;
    return seen[6] !== mass || seen[7] !== (fixedRotation ? 1 : 0);
  }

  /** Decides anew, after a change to the body's mass, inertia or shapes. `solids` has one for each shape. */
  update(solids: readonly (Solid | null)[]): void {
    const { body, seen } = this;
    const { inertia, invInertia } = body;
    const given = (body as BodyExtras).inverseInertia;
    if (given) return this.useInverse(given);
    const tensor = tensorOf(body, solids);
    const inverse = invert(inertia, body.fixedRotation);
    const isUntouched =
      this.isTrue && isNear(inertia, new Vec3().read(seen, 0)) && isNear(invInertia, new Vec3().read(seen, 3));
    const isDefault =
      isNear(invInertia, inverse) && ((tensor && isNear(inertia, diagonalOf(tensor))) || isOfBounds(body, inertia));
    if (isDefault && !isUntouched) this.stock = new Vec3().copy(inertia);
    if (tensor && (isUntouched || isDefault)) return this.useTensor(tensor);

    // cannon-es itself reads only the inverse, but a user who wrote `inertia` alone meant that.
    const isInverseStale = isNear(invInertia, new Vec3().read(seen, 3)) || isOfBounds(body, invert(invInertia, false));
    const hasNewInertia = !isNear(inertia, new Vec3().read(seen, 0)) && !isOfBounds(body, inertia);
    if (isInverseStale && hasNewInertia) invInertia.set(inverse.x, inverse.y, inverse.z);
    this.local.diagonal(invInertia.x, invInertia.y, invInertia.z);
    this.isTrue = false;
    this.remember();
  }

  /** Gives the body the true inertia of its shapes, whatever it had. */
  useShapes(solids: readonly Solid[]): void {
    const tensor = tensorOf(this.body, solids);
    if (tensor) this.useTensor(tensor);
    this.turnTo(new Mat3().fromQuaternion(this.body.quaternion), new Mat3());
  }

  /** Follows the body's rotation. cannon-es applies impulses through `invInertiaWorld`, so that is written too. */
  turnTo(rotation: Mat3, scratch: Mat3): void {
    if (!this.isIsotropic)
      this.publish(this.world.product(rotation, this.local).product(this.world, scratch.transpose(rotation)));
  }

  /** Whether one spin, in the body's axes, has clearly more energy than another. */
  hasMoreEnergy(spin: Vec3, than: Vec3, scratch: Vec3): boolean {
    return this.tensor.apply(spin, scratch).dot(spin) > CLEARLY_MORE * this.tensor.apply(than, scratch).dot(than);
  }

  /** Gives a body of stock shapes back the inertia that cannon-es gave it. */
  restore(): void {
    const { body, stock } = this;
    if (!this.isTrue || this.isStale || !stock) return;
    const { x, y, z } = invert(body.inertia.set(stock.x, stock.y, stock.z), body.fixedRotation);
    body.invInertia.set(x, y, z);
    body.updateInertiaWorld(true);
  }

  /** `tensor` is the true one of its shapes, in the body's axes, in kg·m². */
  private useTensor(tensor: Mat3): void {
    const { inertia, invInertia, fixedRotation } = this.body;
    const { x, y, z } = invert(inertia.set(tensor.xx, tensor.yy, tensor.zz), fixedRotation);
    invInertia.set(x, y, z);
    this.local.inverse(tensor);
    this.isTrue = true;
    this.remember();
  }

  private useInverse(inverse: Mat3): void {
    const { x, y, z } = invert(this.body.invInertia.set(inverse.xx, inverse.yy, inverse.zz), false);
    this.body.inertia.set(x, y, z);
    this.local.copy(inverse);
    this.remember();
  }

  private remember(): void {
    const { local } = this;
    const { inertia, invInertia, mass, fixedRotation } = this.body;
    if (fixedRotation) local.diagonal(0, 0, 0);
    this.seen.set([inertia.x, inertia.y, inertia.z, invInertia.x, invInertia.y, invInertia.z, mass, +fixedRotation]);
    const { xx, yy, zz, xy, xz, yz } = local;
    this.isIsotropic = [xx - yy, xx - zz, xy, xz, yz].every((part) => Math.abs(part) <= ROUNDING * xx);
    this.tensor.inverse(local);
    this.publish(this.world.copy(local));
  }

  private publish({ xx, xy, xz, yy, yz, zz }: Mat3): void {
    const { elements } = this.body.invInertiaWorld;
    elements[0] = xx;
    elements[4] = yy;
    elements[8] = zz;
    elements[1] = elements[3] = xy;
    elements[2] = elements[6] = xz;
    elements[5] = elements[7] = yz;
  }
}

/** About the body's origin, with its mass spread evenly through its solids; null if they have no finite volume. */
function tensorOf(body: Body, solids: readonly (Solid | null)[]): Mat3 | null {
  const tensor = new Mat3().diagonal(0, 0, 0);
  let volume = 0;
  solids.forEach((solid, index) => {
    volume += solid?.volume() ?? 0;
    if (!(solid && solid.volume() > 0 && volume < Infinity)) return;
    const { mass, centerOfMass, inertia } = solid.massProperties(1);
    const rotation = new Mat3().fromQuaternion(body.shapeOrientations[index]);
    const part = new Mat3().set(...(Array.from(inertia) as Parameters<Mat3['set']>));
    part.product(rotation, part).product(part, new Mat3().transpose(rotation));
    const arm = rotation
      .apply(new Vec3().copy(centerOfMass), new Vec3())
      .add(new Vec3().copy(body.shapeOffsets[index]));
    const shift = mass * arm.lengthSquared();
    tensor
      .add(part)
      .add(part.diagonal(shift, shift, shift))
      .addOuter(arm, -mass);
  });
  // A body that cannon-es gives no inertia, as it does a particle, does not turn.
  const hasInertia = body.inertia.x > 0 || body.inertia.y > 0 || body.inertia.z > 0;
  return volume > 0 && volume < Infinity && body.mass > 0 && hasInertia ? tensor.scale(body.mass / volume) : null;
}

/** Whether `inertia` is what cannon-es works out for the body as it is turned now, or as it may have been when made. */
function isOfBounds(body: Body, inertia: Readonly<Point>): boolean {
  const now = body.quaternion;
  const fitsBounds = (): boolean => {
    const { x, y, z } = body.aabb.upperBound.vsub(body.aabb.lowerBound);
    return isNear(inertia, new Vec3(y * y + z * z, x * x + z * z, x * x + y * y).scale(body.mass / 12));
  };
  // The bounds that it used are still there, unless something has asked for them since.
  if (fitsBounds()) return true;
  const matches = (quaternion: CannonQuaternion): boolean => {
    body.quaternion = quaternion;
    body.updateAABB();
    return fitsBounds();
  };
  const found = [now, body.previousQuaternion, body.initQuaternion, now.clone().set(0, 0, 0, 1)].some(matches);
  body.quaternion = now;
  body.aabbNeedsUpdate = true;
  return found;
}

function invert({ x, y, z }: Readonly<Point>, isLocked: boolean): Vec3 {
  return isLocked ? new Vec3() : new Vec3(x > 0 ? 1 / x : 0, y > 0 ? 1 / y : 0, z > 0 ? 1 / z : 0);
}

function diagonalOf({ xx, yy, zz }: Mat3): Vec3 {
  return new Vec3(xx, yy, zz);
}

function isNear(a: Readonly<Point>, b: Readonly<Point>): boolean {
  return (['x', 'y', 'z'] as const).every((axis) => Math.abs(a[axis] - b[axis]) <= SAME_INERTIA * Math.abs(b[axis]));
}
