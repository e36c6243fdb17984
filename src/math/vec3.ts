/** A point or direction, as results give it. */
export interface Point {
  x: number;
  y: number;
  z: number;
}

/** A mutable vector. Every method that makes a vector writes it to `this`, which may also be an argument. */
export class Vec3 implements Point {
  x: number;
  y: number;
  z: number;

  constructor(x = 0, y = 0, z = 0) {
    this.x = x;
    this.y = y;
    this.z = z;
  }

  set(x: number, y: number, z: number): this {
    this.x = x;
    this.y = y;
    this.z = z;
    return this;
  }

  copy(v: Readonly<Point>): this {
    return this.set(v.x, v.y, v.z);
  }

  /** Reads the `index`-th triple of a flat array. */
  load(triples: Float64Array, index: number): this {
    return this.set(triples[3 * index], triples[3 * index + 1], triples[3 * index + 2]);
  }

  /** Writes the `index`-th triple of a flat array. */
  store(triples: Float64Array, index: number): void {
    triples[3 * index] = this.x;
    triples[3 * index + 1] = this.y;
    triples[3 * index + 2] = this.z;
  }

  /** Reads the three numbers that start at `offset`. */
  read(numbers: Float64Array, offset: number): this {
    return this.set(numbers[offset], numbers[offset + 1], numbers[offset + 2]);
  }

  write(numbers: Float64Array, offset: number): void {
    numbers[offset] = this.x;
    numbers[offset + 1] = this.y;
    numbers[offset + 2] = this.z;
  }

  sum(a: Vec3, b: Vec3): this {
    return this.set(a.x + b.x, a.y + b.y, a.z + b.z);
  }

  difference(a: Vec3, b: Vec3): this {
    return this.set(a.x - b.x, a.y - b.y, a.z - b.z);
  }

  cross(a: Vec3, b: Vec3): this {
    return this.set(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
  }

  lerp(a: Vec3, b: Vec3, t: number): this {
    return this.set(a.x + (b.x - a.x) * t, a.y + (b.y - a.y) * t, a.z + (b.z - a.z) * t);
  }

  add(v: Vec3): this {
    return this.set(this.x + v.x, this.y + v.y, this.z + v.z);
  }

  subtract(v: Vec3): this {
    return this.set(this.x - v.x, this.y - v.y, this.z - v.z);
  }

  addScaled(v: Vec3, factor: number): this {
    return this.set(this.x + v.x * factor, this.y + v.y * factor, this.z + v.z * factor);
  }

  scale(factor: number): this {
    return this.set(this.x * factor, this.y * factor, this.z * factor);
  }

  /** Component by component. */
  multiply(v: Readonly<Point>): this {
    return this.set(this.x * v.x, this.y * v.y, this.z * v.z);
  }

  negate(): this {
    return this.set(-this.x, -this.y, -this.z);
  }

  /** Leaves a zero vector as it is. */
  normalize(): this {
    const length = this.length();
    return length > 0 ? this.scale(1 / length) : this;
  }

  /** Some unit vector at right angles to `unit`. */
  perpendicularTo(unit: Vec3): this {
    return (Math.abs(unit.x) > 0.6 ? this.set(unit.y, -unit.x, 0) : this.set(0, unit.z, -unit.y)).normalize();
  }

  dot(v: Vec3): number {
    return this.x * v.x + this.y * v.y + this.z * v.z;
  }

  lengthSquared(): number {
    return this.x * this.x + this.y * this.y + this.z * this.z;
  }

  length(): number {
    return Math.sqrt(this.lengthSquared());
  }

  distanceSquared(v: Readonly<Point>): number {
    const x = this.x - v.x;
    const y = this.y - v.y;
    const z = this.z - v.z;
    return x * x + y * y + z * z;
  }

  /** How far this point lies in front of the plane through `origin`, in lengths of `normal`. */
  heightOver(origin: Vec3, normal: Vec3): number {
    return (this.x - origin.x) * normal.x + (this.y - origin.y) * normal.y + (this.z - origin.z) * normal.z;
  }

  component(axis: number): number {
    return axis === 0 ? this.x : axis === 1 ? this.y : this.z;
  }

  /** A plain copy for the user to keep. */
  toPoint(): Point {
    return { x: this.x, y: this.y, z: this.z };
  }
}
