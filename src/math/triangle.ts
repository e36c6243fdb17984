import { NEEDLE_WIDTH } from './tolerances.js';
import { Vec3 } from './vec3.js';

/** Three corners, counter-clockwise seen from the front. */
export class Triangle {
  readonly a = new Vec3();
  readonly b = new Vec3();
  readonly c = new Vec3();
  private readonly ab = new Vec3();
  private readonly ac = new Vec3();

  corner(index: number): Vec3 {
    return index === 0 ? this.a : index === 1 ? this.b : this.c;
  }

  /** The normal at a length of twice the area. */
  areaNormal(out: Vec3): Vec3 {
    return out.cross(this.ab.difference(this.b, this.a), this.ac.difference(this.c, this.a));
  }

  /** Zero if it has no area. A needle's is mostly rounding, and is turned so that its plane at least holds the needle. */
  unitNormal(out: Vec3): Vec3 {
    const { ab, ac } = this;
    const squaredArea = this.areaNormal(out).lengthSquared();
    const longer = ab.lengthSquared() > ac.lengthSquared() ? ab : ac;
    const squaredLength = longer.lengthSquared();
    if (squaredArea < NEEDLE_WIDTH * NEEDLE_WIDTH * squaredLength * squaredLength)
      out.addScaled(longer, -out.dot(longer) / squaredLength);
    return out.normalize();
  }

  /**
   * Writes the point of the triangle nearest to `point`, and returns the corners of the feature that holds it as bits:
   * a = 1, b = 2, c = 4. So 3 is the edge ab and 7 is the face.
   */
  closestPoint(point: Vec3, out: Vec3): number {
    const { a, b, c } = this;
    const ab = this.ab.difference(b, a);
    const ac = this.ac.difference(c, a);
    const abFromA = point.heightOver(a, ab);
    const acFromA = point.heightOver(a, ac);
    const abFromB = point.heightOver(b, ab);
    const acFromB = point.heightOver(b, ac);
    const abFromC = point.heightOver(c, ab);
    const acFromC = point.heightOver(c, ac);
    if (abFromA <= 0 && acFromA <= 0) return onFeature(1, out, a, a, 0);
    if (abFromB >= 0 && acFromB <= abFromB) return onFeature(2, out, b, b, 0);
    if (acFromC >= 0 && abFromC <= acFromC) return onFeature(4, out, c, c, 0);

    // Barycentric weights of the point's projection, not yet divided by their sum.
    const weightA = abFromB * acFromC - abFromC * acFromB;
    const weightB = abFromC * acFromA - abFromA * acFromC;
    const weightC = abFromA * acFromB - abFromB * acFromA;
    if (weightC <= 0 && abFromA > 0 && abFromB <= 0) return onFeature(3, out, a, b, abFromA / (abFromA - abFromB));
    if (weightB <= 0 && acFromA > 0 && acFromC <= 0) return onFeature(5, out, a, c, acFromA / (acFromA - acFromC));
    const pastB = acFromB - abFromB;
    const beforeC = abFromC - acFromC;
    if (weightA <= 0 && pastB > 0 && beforeC >= 0) return onFeature(6, out, b, c, pastB / (pastB + beforeC));

    const total = weightA + weightB + weightC;
    if (!(total > 0)) return onFeature(1, out, a, a, 0);
    out.copy(a);
    out.addScaled(ab, weightB / total).addScaled(ac, weightC / total);
    return 7;
  }
}

function onFeature(feature: number, out: Vec3, from: Vec3, to: Vec3, share: number): number {
  out.lerp(from, to, share);
  return feature;
}
