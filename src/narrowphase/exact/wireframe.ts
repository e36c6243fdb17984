import { Pool } from '../../math/buffers.js';
import { DisjointSets } from '../../math/disjoint-sets.js';
import { Vec3 } from '../../math/vec3.js';

/** Triangle t of mesh A is face t, and triangle t of mesh B is face ~t, which is negative. */
export function faceOf(isA: boolean, triangle: number): number {
  return isA ? triangle : ~triangle;
}

/** An edge of an overlap's boundary. Seen from outside, it has `leftFace` on its left. */
export class Wire {
  readonly from = new Vec3();
  readonly to = new Vec3();
  leftFace = 0;
  rightFace = 0;
  /** How many times it counts: 1, unless a surface passes through itself. */
  weight = 1;
  /** One of its two ends, as a member of `Wireframe.joints`. */
  joint = 0;
  /** The number of the region that it bounds, once that is known. */
  region = 0;
}

/** The edges of an overlap in no order, which is all that the divergence theorem needs. */
export class Wireframe {
  readonly wires = new Pool(() => new Wire());
  /** The ends of the wires, joined into one set for each connected region. */
  readonly joints = new DisjointSets();

  clear(): void {
    this.wires.clear();
    this.joints.clear();
  }

  /** The caller places the ends. */
  connect(fromJoint: number, toJoint: number, leftFace: number, rightFace: number, weight: number): Wire {
    this.joints.join(fromJoint, toJoint);
    const wire = this.wires.next();
    wire.leftFace = leftFace;
    wire.rightFace = rightFace;
    wire.weight = weight;
    wire.joint = fromJoint;
    return wire;
  }
}
