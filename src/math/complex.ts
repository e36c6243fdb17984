/** A mutable complex number. Methods write to `this`, as in `Vec3`. */
export class Complex {
  re = 0;
  im = 0;

  set(re: number, im: number): this {
    this.re = re;
    this.im = im;
    return this;
  }

  scale(factor: number): this {
    return this.set(this.re * factor, this.im * factor);
  }

  addScaled(z: Complex, factor: number): this {
    return this.set(this.re + z.re * factor, this.im + z.im * factor);
  }

  multiply(re: number, im: number): this {
    return this.set(this.re * re - this.im * im, this.re * im + this.im * re);
  }

  /** Multiplies by exp(i · angle). */
  turn(angle: number): this {
    return this.multiply(Math.cos(angle), Math.sin(angle));
  }
}
