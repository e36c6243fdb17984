import { Matrix, Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { Quaternion as CannonQuaternion, Vec3 as CannonVec3 } from 'cannon-es';
import { type QuaternionLike, readQuaternion, readVector, type VectorLike } from '../../../math/input.js';
import type { Quaternion as Rotation } from '../../../math/mat3.js';
import { Pose } from '../../../math/pose.js';
import type { Point } from '../../../math/vec3.js';

/**
 * Where a body's frame is in the world. It is the frame of `absolutePosition` and `absoluteRotationQuaternion`, in which
 * Babylon has moved any mirror to the y axis and left it to the scale.
 */
export class Placement {
  readonly position = new CannonVec3();
  readonly rotation = new CannonQuaternion();

  /** Checks and copies the user's arguments. */
  static read(position: VectorLike, rotation: QuaternionLike): Placement {
    return new Placement().set(readVector(position, 'position'), readQuaternion(rotation, 'rotation'));
  }

  set(position: Readonly<Point>, { x, y, z, w }: Readonly<Rotation>): this {
    this.position.set(position.x, position.y, position.z);
    this.rotation.set(x, y, z, w).normalize();
    return this;
  }

  clone(): Placement {
    return new Placement().set(this.position, this.rotation);
  }

  isFinite(): boolean {
    const { x, y, z, w } = this.rotation;
    return Number.isFinite(this.position.lengthSquared() + x + y + z + w);
  }

  toPose(): Pose {
    const pose = new Pose();
    pose.position.copy(this.position);
    pose.rotation.fromQuaternion(this.rotation);
    return pose;
  }

  /** Whether the two differ by no more than rounding, as a share of the distance from the origin plus a metre. */
  isNear({ position, rotation }: Placement, rounding: number): boolean {
    const { x, y, z, w } = this.rotation;
    const sign = x * rotation.x + y * rotation.y + z * rotation.z + w * rotation.w < 0 ? -1 : 1;
    const turn = Math.abs(x - sign * rotation.x) + Math.abs(y - sign * rotation.y) + Math.abs(z - sign * rotation.z);
    return (
      turn + Math.abs(w - sign * rotation.w) <= rounding &&
      this.position.distanceTo(position) <= rounding * (1 + position.length())
    );
  }
}

/** The half turn between the own axes of a node that has no parent and its body's; null if they are the same. */
export function flipOf({ parent, scaling }: TransformNode): CannonQuaternion | null {
  if (parent || (scaling.x >= 0 && scaling.z >= 0)) return null;
  // Decomposing makes the scales of x and z positive.
  const [x, z] = [scaling.x < 0, scaling.z < 0];
  return new CannonQuaternion(+(z && !x), +(x && z), +(x && !z), 0);
}

/** Carries placements to and from nodes and thin-instance matrices. */
export class NodePoses {
  private readonly matrix = new Matrix();
  private readonly toParent = new Matrix();
  private readonly vector = new Vector3();
  private readonly axes = [new Vector3(), new Vector3(), new Vector3()];
  private readonly quaternion = new Quaternion();
  private readonly turned = new CannonQuaternion();

  read(node: TransformNode, out: Placement): Placement {
    if (node.parent) {
      node.computeWorldMatrix(true);
      return out.set(node.absolutePosition, node.absoluteRotationQuaternion);
    }
    out.set(node.position, node.rotationQuaternion ?? Quaternion.FromEulerVectorToRef(node.rotation, this.quaternion));
    const flip = flipOf(node);
    if (flip) out.rotation.mult(flip, out.rotation);
    return out;
  }

  /** The node keeps its scaling. One that is there already is not touched, so that its world matrix stays cached. */
  write(node: TransformNode, placement: Placement): void {
    if (node.parent) return this.writeUnderParent(node, placement);
    const flip = flipOf(node);
    const { x, y, z } = placement.position;
    if (!node.position.equalsToFloats(x, y, z)) node.position.set(x, y, z);
    this.writeRotation(node, flip ? placement.rotation.mult(flip, this.turned) : placement.rotation);
  }

  readInstance(matrices: Float32Array, index: number, out: Placement): Placement {
    Matrix.FromArrayToRef(matrices, 16 * index, this.matrix).decompose(undefined, this.quaternion, this.vector);
    return out.set(this.vector, this.quaternion);
  }

  /** As in Havok, the matrix is in world space and loses any scale. */
  writeInstance(matrices: Float32Array, index: number, { position, rotation: { x, y, z, w } }: Placement): void {
    const at = 16 * index;
    matrices[at] = 1 - 2 * (y * y + z * z);
    matrices[at + 1] = 2 * (x * y + z * w);
    matrices[at + 2] = 2 * (x * z - y * w);
    matrices[at + 4] = 2 * (x * y - z * w);
    matrices[at + 5] = 1 - 2 * (x * x + z * z);
    matrices[at + 6] = 2 * (y * z + x * w);
    matrices[at + 8] = 2 * (x * z + y * w);
    matrices[at + 9] = 2 * (y * z - x * w);
    matrices[at + 10] = 1 - 2 * (x * x + y * y);
    matrices[at + 12] = position.x;
    matrices[at + 13] = position.y;
    matrices[at + 14] = position.z;
    matrices[at + 15] = 1;
  }

  /** Takes the body's x and z axes into the parent's space, where they are the node's own, up to the signs of its scaling. */
  private writeUnderParent(node: TransformNode, { position, rotation }: Placement): void {
    const { toParent, quaternion, vector } = this;
    const [x, y, z] = this.axes;
    node.parent!.computeWorldMatrix(true).invertToRef(toParent);
    Vector3.TransformCoordinatesFromFloatsToRef(position.x, position.y, position.z, toParent, vector);
    if (!node.position.equals(vector)) node.position.copyFrom(vector);
    quaternion.set(rotation.x, rotation.y, rotation.z, rotation.w);
    x.set(node.scaling.x < 0 ? -1 : 1, 0, 0).applyRotationQuaternionInPlace(quaternion);
    z.set(0, 0, node.scaling.z < 0 ? -1 : 1).applyRotationQuaternionInPlace(quaternion);
    Vector3.TransformNormalToRef(x, toParent, x);
    Vector3.CrossToRef(Vector3.TransformNormalToRef(z, toParent, z), x, y);
    Quaternion.RotationQuaternionFromAxisToRef(x, y, Vector3.CrossToRef(x, y, z), quaternion).normalize();
    this.writeRotation(node, this.turned.set(quaternion.x, quaternion.y, quaternion.z, quaternion.w));
  }

  private writeRotation(node: TransformNode, { x, y, z, w }: CannonQuaternion): void {
    const now = node.rotationQuaternion;
    if (!now) this.quaternion.set(x, y, z, w).toEulerAnglesToRef(node.rotation);
    else if (now.x !== x || now.y !== y || now.z !== z || now.w !== w) now.set(x, y, z, w);
  }
}
