import type { Vec3 } from './vec3.js';

/** A rotation, as results give it. */
export interface Quaternion {
  x: number;
  y: number;
  z: number;
  w: number;
}

/** A 3 × 3 matrix that starts as the identity; `xy` is row x, column y. Methods write to `this`, as in `Vec3`. */
export class Mat3 {
  xx = 1;
  xy = 0;
  xz = 0;
  yx = 0;
  yy = 1;
  yz = 0;
  zx = 0;
  zy = 0;
  zz = 1;

  // prettier-ignore
  set(
    xx: number, xy: number, xz: number,
    yx: number, yy: number, yz: number,
    zx: number, zy: number, zz: number,
  ): this {
    this.xx = xx; this.xy = xy; this.xz = xz;
    this.yx = yx; this.yy = yy; this.yz = yz;
    this.zx = zx; this.zy = zy; this.zz = zz;
    return this;
  }

  copy(m: Mat3): this {
    return this.set(m.xx, m.xy, m.xz, m.yx, m.yy, m.yz, m.zx, m.zy, m.zz);
  }

  diagonal(x: number, y: number, z: number): this {
    return this.set(x, 0, 0, 0, y, 0, 0, 0, z);
  }

  /** The quaternion need not be of unit length. */
  fromQuaternion({ x, y, z, w }: Readonly<Quaternion>): this {
    const s = 2 / (x * x + y * y + z * z + w * w);
    // prettier-ignore
    return this.set(
      1 - s * (y * y + z * z), s * (x * y - z * w), s * (x * z + y * w),
      s * (x * y + z * w), 1 - s * (x * x + z * z), s * (y * z - x * w),
      s * (x * z - y * w), s * (y * z + x * w), 1 - s * (x * x + y * y),
    );
  }

  transpose(m: Mat3): this {
    return this.set(m.xx, m.yx, m.zx, m.xy, m.yy, m.zy, m.xz, m.yz, m.zz);
  }

  /** a·b. Written out, because nine arguments to a call that is not inlined are nine allocations. */
  product(a: Mat3, b: Mat3): this {
    const { xx, xy, xz, yx, yy, yz, zx, zy, zz } = b;
    const { xx: a0, xy: a1, xz: a2, yx: a3, yy: a4, yz: a5, zx: a6, zy: a7, zz: a8 } = a;
    this.xx = a0 * xx + a1 * yx + a2 * zx;
    this.xy = a0 * xy + a1 * yy + a2 * zy;
    this.xz = a0 * xz + a1 * yz + a2 * zz;
    this.yx = a3 * xx + a4 * yx + a5 * zx;
    this.yy = a3 * xy + a4 * yy + a5 * zy;
    this.yz = a3 * xz + a4 * yz + a5 * zz;
    this.zx = a6 * xx + a7 * yx + a8 * zx;
    this.zy = a6 * xy + a7 * yy + a8 * zy;
    this.zz = a6 * xz + a7 * yz + a8 * zz;
    return this;
  }

  add(m: Mat3): this {
    // prettier-ignore
    return this.set(
      this.xx + m.xx, this.xy + m.xy, this.xz + m.xz,
      this.yx + m.yx, this.yy + m.yy, this.yz + m.yz,
      this.zx + m.zx, this.zy + m.zy, this.zz + m.zz,
    );
  }

  scale(factor: number): this {
    this.xx *= factor;
    this.xy *= factor;
    this.xz *= factor;
    this.yx *= factor;
    this.yy *= factor;
    this.yz *= factor;
    this.zx *= factor;
    this.zy *= factor;
    this.zz *= factor;
    return this;
  }

  determinant(): number {
    const { xx, xy, xz, yx, yy, yz, zx, zy, zz } = this;
    return xx * (yy * zz - yz * zy) - xy * (yx * zz - yz * zx) + xz * (yx * zy - yy * zx);
  }

  /** A singular matrix gives zero. */
  inverse(m: Mat3): this {
    const { xx, xy, xz, yx, yy, yz, zx, zy, zz } = m;
    const determinant = m.determinant();
    const s = determinant === 0 ? 0 : 1 / determinant;
    // prettier-ignore
    return this.set(
      s * (yy * zz - yz * zy), s * (xz * zy - xy * zz), s * (xy * yz - xz * yy),
      s * (yz * zx - yx * zz), s * (xx * zz - xz * zx), s * (xz * yx - xx * yz),
      s * (yx * zy - yy * zx), s * (xy * zx - xx * zy), s * (xx * yy - xy * yx),
    );
  }

  /** Adds factor·v·vᵀ. */
  addOuter({ x, y, z }: Vec3, factor: number): this {
    this.xx += factor * x * x;
    this.yy += factor * y * y;
    this.zz += factor * z * z;
    this.xy += factor * x * y;
    this.yx += factor * x * y;
    this.xz += factor * x * z;
    this.zx += factor * x * z;
    this.yz += factor * y * z;
    this.zy += factor * y * z;
    return this;
  }

  column(axis: number, out: Vec3): Vec3 {
    if (axis === 0) return out.set(this.xx, this.yx, this.zx);
    return axis === 1 ? out.set(this.xy, this.yy, this.zy) : out.set(this.xz, this.yz, this.zz);
  }

  apply({ x, y, z }: Vec3, out: Vec3): Vec3 {
    out.x = this.xx * x + this.xy * y + this.xz * z;
    out.y = this.yx * x + this.yy * y + this.yz * z;
    out.z = this.zx * x + this.zy * y + this.zz * z;
    return out;
  }

  applyTransposed({ x, y, z }: Vec3, out: Vec3): Vec3 {
    out.x = this.xx * x + this.yx * y + this.zx * z;
    out.y = this.xy * x + this.yy * y + this.zy * z;
    out.z = this.xz * x + this.yz * y + this.zz * z;
    return out;
  }
}
