import type { Shape } from 'cannon-es';
import type { Solid } from '../../csg/solid.js';
import { Pose } from '../../math/pose.js';
import { Vec3 } from '../../math/vec3.js';
import type { BodyLink } from './body-link.js';
import type { Proxy } from './proxy.js';
import { readSizes, sourceOf } from './stock-solids.js';

/** One shape of one body, with what it was like when last seen. */
export class Fixture {
  /** In the shape's frame; null while the shape is unusable. */
  solid: Solid | null = null;
  /** The shape's frame in the body's. */
  readonly local = new Pose();
  proxies: Proxy[] = [];
  private source: unknown = null;
  /** Its offset, its orientation and its sizes. */
  private readonly seen = [NaN, NaN, NaN, NaN, NaN, NaN, NaN, NaN, NaN, NaN];

  constructor(
    readonly link: BodyLink,
    readonly shape: Shape,
    readonly serial: number,
  ) {}

  /** Whether it is of this shape, and no new geometry has been put in it. */
  isOf(shape: Shape): boolean {
    return shape === this.shape && sourceOf(shape) === this.source;
  }

  /** Whether the `index`-th shape of the body is still this one, of the same size and in the same place. */
  isCurrent(index: number, scratch: Vec3): boolean {
    const { shapes, shapeOffsets, shapeOrientations } = this.link.body;
    const { shape, seen } = this;
    if (!this.isOf(shapes[index])) return false;
    const { is } = Object;
    const offset = shapeOffsets[index];
    const { x, y, z, w } = shapeOrientations[index];
    const sizes = readSizes(shape, scratch);
    if (!is(offset.x, seen[0]) || !is(offset.y, seen[1]) || !is(offset.z, seen[2])) return false;
    if (!is(x, seen[3]) || !is(y, seen[4]) || !is(z, seen[5]) || !is(w, seen[6])) return false;
    return is(sizes.x, seen[7]) && is(sizes.y, seen[8]) && is(sizes.z, seen[9]);
  }

  /** Takes note of the shape as it is now, and returns its sizes. */
  read(index: number): Vec3 {
    const { body } = this.link;
    const offset = body.shapeOffsets[index];
    const orientation = body.shapeOrientations[index];
    const sizes = readSizes(this.shape, new Vec3());
    this.source = sourceOf(this.shape);
    this.seen.splice(0, 10, ...offset.toArray(), ...orientation.toArray(), sizes.x, sizes.y, sizes.z);
    this.local.position.copy(offset);
    this.local.rotation.fromQuaternion(orientation);
    return sizes;
  }
}
