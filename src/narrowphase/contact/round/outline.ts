import { Arc, type Profile } from '../../../csg/shapes/profile.js';
import { flatten } from '../../../csg/shapes/revolved.js';
import { Vec3 } from '../../../math/vec3.js';

/**
 * A rim or a rounded part of an outline: the balls of `radius` on a circle about the axis. It is outermost for the
 * directions from `from` up to `to`. All three vectors are in the half-plane of the profile, with x away from the axis.
 */
export class Crest {
  constructor(
    readonly center: Vec3,
    readonly radius: number,
    readonly from: Vec3,
    readonly to: Vec3,
  ) {}

  /** The direction among its own that is nearest to a unit one in the half-plane. */
  nearestTo(direction: Vec3): Vec3 {
    return direction.y < this.from.y ? this.from : direction.y > this.to.y ? this.to : direction;
  }

  /** Its outermost point along such a direction, on the side of the axis that the unit vector `outward` points to. */
  pointAt({ x, y }: Vec3, outward: Vec3, out: Vec3): Vec3 {
    const distance = this.center.x + this.radius * x;
    return out.set(distance * outward.x, this.center.y + this.radius * y, distance * outward.z);
  }
}

/** The convex hull of a solid that is round about the y axis: crests from bottom to top, joined by straight sides. */
export class Outline {
  readonly crests: Crest[] = [];
  /** Within this distance of the axis the hull only spans a hole. */
  readonly holeRadius: number;
  /** The radii of a ball about the origin that holds it, and of about the largest that fits in it. */
  readonly outerRadius: number;
  readonly innerRadius: number;
  private readonly flat = new Vec3();

  constructor(profile: Profile) {
    const [down, up] = [new Vec3(0, -1), new Vec3(0, 1)];
    let direction = down;
    let end = new Vec3();
    const addCrest = (center: Vec3, radius: number, to: Vec3): void => {
      if (to.y > direction.y) this.crests.push(new Crest(center, radius, direction, (direction = to)));
    };
    let holeRadius = Infinity;
    for (const piece of profile) {
      const [start, normal] = [new Vec3(), new Vec3()];
      piece.sample(0, start, normal);
      if (piece instanceof Arc && piece.from.distanceSquared(piece.to) === 0) {
        addCrest(piece.center, piece.radius, up);
        holeRadius = piece.center.x;
        break;
      }
      holeRadius = Math.min(holeRadius, start.x);
      if (!(piece instanceof Arc) && normal.x <= 0) continue;
      addCrest(start, 0, normal);
      if (piece instanceof Arc) addCrest(piece.center, piece.radius, piece.to);
      piece.sample(1, (end = new Vec3()), new Vec3());
    }
    addCrest(end, 0, up);
    this.holeRadius = holeRadius;
    this.outerRadius = Math.max(...this.crests.map(({ center, radius }) => center.length() + radius));
    this.innerRadius = -this.measure(new Vec3(0, (this.reach(up) - this.reach(down)) / 2), new Vec3());
  }

  /** How far it reaches along a unit direction. */
  reach({ x, y, z }: Vec3): number {
    const outward = Math.sqrt(x * x + z * z);
    const { center, radius } = this.crestToward(y);
    return center.x * outward + center.y * y + radius;
  }

  /** Its outermost point along a unit direction. */
  support(direction: Vec3, out: Vec3): Vec3 {
    return this.crestToward(direction.y).pointAt(flatten(direction, this.flat), outwardOf(direction, out), out);
  }

  /** A point's distance, negative inside, and the normal there. For a convex body that is its height over the best plane. */
  measure(point: Vec3, normal: Vec3): number {
    const { crests } = this;
    const distance = Math.sqrt(point.x * point.x + point.z * point.z);
    let best = -Infinity;
    let bestX = 0;
    let bestY = 0;
    for (let i = 0; i < crests.length; i++) {
      const { center, radius, from, to } = crests[i];
      const x = distance - center.x;
      const y = point.y - center.y;
      const length = Math.sqrt(x * x + y * y);
      const isBetween = x >= 0 && y > from.y * length && y < to.y * length;
      const end = x * from.x + y * from.y > x * to.x + y * to.y ? from : to;
      const height = (isBetween ? length : x * end.x + y * end.y) - radius;
      if (height <= best) continue;
      best = height;
      bestX = isBetween ? x / length : end.x;
      bestY = isBetween ? y / length : end.y;
    }
    normal.x = distance > 0 ? (bestX * point.x) / distance : bestX;
    normal.z = distance > 0 ? (bestX * point.z) / distance : 0;
    normal.y = bestY;
    return best;
  }

  private crestToward(rise: number): Crest {
    const { crests } = this;
    let index = 0;
    while (index < crests.length - 1 && crests[index].to.y < rise) index++;
    return crests[index];
  }
}

/** The unit vector that points from the axis towards `vector`. */
export function outwardOf({ x, z }: Vec3, out: Vec3): Vec3 {
  return x === 0 && z === 0 ? out.set(1, 0, 0) : out.set(x, 0, z).normalize();
}
