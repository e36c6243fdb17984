import { Pool } from '../../../math/buffers.js';
import { Vec3 } from '../../../math/vec3.js';
import { Spring } from '../../contact/spring.js';
import type { Bead } from './beads.js';
import type { Touch } from './touches.js';
import type { TrackedPair } from './tracked-pair.js';

/** Touches whose normals are within about 20° of a patch's deepest belong to it. */
const SAME_PATCH = 0.94;
/** Those within 65° may be its rim. */
const SAME_RIM = 0.42;
const MOST_PATCHES = 8;
const MOST_SUPPORTS = 12;
/** Radians. A patch keeps the touches that would bear it if it were tilted by these, each way. */
const SLIGHT_TILT = 0.005;
const STEEP_TILT = 0.1;
const QUARTERS = 4;
// In blurs.
/** A spring stands in for a touch that is this near, and as deep. */
const SAME_PLACE = 4;
const SAME_DEPTH = 0.02;
/** Springs that come and go would rock a body. So one is replaced only by a touch this much better, and stays while flush. */
const LOYALTY = 0.03;
/** Touches this near a patch's plane are flush with it. */
const FLUSH = 0.2;

/** Reduces a pair's touches to a few springs for each way that they face. */
export class SpringPicker {
  readonly springs = new Pool(() => new Spring());
  private touches!: Pool<Touch>;
  /** The patch at hand is the touches from `first` up to `end`. Its deepest comes first. */
  private first = 0;
  private end = 0;
  private firstSpring = 0;
  private blur = 0;
  private supports!: Bead[];
  private readonly across = new Vec3();
  private readonly along = new Vec3();
  private readonly tilt = new Vec3();
  private readonly center = new Vec3();

  /** Reorders the touches, and updates the pair's supports. */
  pick(touches: Pool<Touch>, { placement, blur, isRigid, supports }: TrackedPair): Pool<Spring> {
    // The smaller body's axes keep the choice steady as the pair moves.
    const axes = placement.pose.rotation;
    this.touches = touches;
    this.blur = blur;
    this.supports = supports;
    for (let index = 0; index < touches.count; index++) {
      const touch = touches.at(index);
      touch.isSupport = supports.includes(touch.reading.bead);
    }
    supports.length = 0;
    this.springs.clear();
    this.end = 0;
    for (let patch = 0; patch < MOST_PATCHES && this.end < touches.count; patch++) {
      const { normal } = this.gatherPatch();
      const { across, along } = this;
      along.perpendicularTo(axes.applyTransposed(normal, along));
      across.cross(normal, axes.apply(along, along));
      this.firstSpring = this.springs.count;
      if (isRigid) {
        this.pickSupports();
        this.dropRim();
      } else {
        this.sumQuarters(true);
        this.sumQuarters(false);
      }
    }
    return this.springs;
  }

  private gatherPatch(): Touch {
    const { touches } = this;
    this.first = this.end;
    this.end = touches.count;
    touches.swap(this.first, this.deepest(this.tilt.set(0, 0, 0), 0, 0));
    const seed = touches.at(this.first);
    this.end = this.first + 1;
    for (let index = this.end; index < touches.count; index++) {
      if (touches.at(index).normal.dot(seed.normal) > SAME_PATCH) touches.swap(this.end++, index);
    }
    return seed;
  }

  /** The touch that would be deepest after a tilt and a share of the step's motion. */
  private deepest(tilt: Vec3, stepShare: number, loyalty: number): number {
    let best = this.first;
    let bestDepth = -Infinity;
    for (let index = this.first; index < this.end; index++) {
      const { depth, closing, point, isSupport } = this.touches.at(index);
      const reached = depth + stepShare * closing + point.dot(tilt) + (isSupport ? loyalty : 0);
      if (reached <= bestDepth) continue;
      best = index;
      bestDepth = reached;
    }
    return best;
  }

  private pickSupports(): void {
    const { touches, springs, tilt, blur } = this;
    for (let way = 0; way < 2 * QUARTERS; way++) {
      const isSlight = way < QUARTERS;
      // Off the body's axes, along which a face's whole edge would tie.
      const angle = (2 * Math.PI * (way + (isSlight ? 0.3 : 0.7))) / QUARTERS;
      tilt.copy(this.along).scale(Math.cos(angle)).addScaled(this.across, Math.sin(angle));
      tilt.scale(isSlight ? SLIGHT_TILT : STEEP_TILT);
      this.keep(this.deepest(tilt, isSlight ? 0 : 1, LOYALTY * blur), SAME_PLACE * blur);
    }
    this.keep(this.first, Infinity);
    this.keep(this.deepest(tilt.set(0, 0, 0), 1, LOYALTY * blur), Infinity);
    const flush = Math.min(touches.at(this.first).depth, 0) - FLUSH * blur;
    for (let index = this.first; index < this.end && springs.count - this.firstSpring < MOST_SUPPORTS; index++) {
      if (touches.at(index).isSupport && touches.at(index).depth > flush) this.keep(index, blur);
    }

    let area = touches.at(this.first).area;
    for (let index = this.first + 1; index < this.end; index++) {
      if (touches.at(index).depth > -FLUSH * blur) area += touches.at(index).area;
    }
    const count = springs.count - this.firstSpring;
    for (let index = this.firstSpring; index < springs.count; index++) springs.at(index).area = area / count;
  }

  /** Makes a spring of a touch, unless one within `reach` stands in for it. */
  private keep(touchIndex: number, reach: number): void {
    const { springs, blur } = this;
    const touch = this.touches.at(touchIndex);
    for (let index = this.firstSpring; index < springs.count; index++) {
      const { point, depth } = springs.at(index);
      if (point.distanceSquared(touch.point) < reach * reach && Math.abs(depth - touch.depth) < SAME_DEPTH * blur)
        return;
    }
    springs.next().set(touch.point, touch.normal, touch.depth);
    this.supports.push(touch.reading.bead);
  }

  /** Around a flat patch, beads that are flush with it see the rounded edge of its face. That is no second patch. */
  private dropRim(): void {
    const { touches, blur } = this;
    const seed = touches.at(this.first);
    for (let index = touches.count - 1; index >= this.end; index--) {
      const { reading, depth, normal, point } = touches.at(index);
      const isRim = reading.isOnEdge && depth < seed.depth && normal.dot(seed.normal) > SAME_RIM;
      if (isRim && Math.abs(point.heightOver(seed.point, seed.normal)) < FLUSH * blur) touches.removeAt(index);
    }
  }

  /** A soft patch's four quarters keep its area, its volume and its centre of pressure. */
  private sumQuarters(isPressing: boolean): void {
    const { touches, springs, center } = this;
    let area = 0;
    center.set(0, 0, 0);
    for (let index = this.first; index < this.end; index++) {
      const touch = touches.at(index);
      if (!takesPart(touch, isPressing)) continue;
      area += touch.area;
      center.addScaled(touch.point, touch.area);
    }
    if (area === 0) return;
    center.scale(1 / area);

    for (let quarter = 0; quarter < QUARTERS; quarter++) {
      const spring = springs.next();
      let weights = 0;
      spring.area = spring.depth = 0;
      spring.point.set(0, 0, 0);
      spring.normal.set(0, 0, 0);
      for (let index = this.first; index < this.end; index++) {
        const touch = touches.at(index);
        if (!takesPart(touch, isPressing) || this.quarterOf(touch.point) !== quarter) continue;
        const weight = isPressing ? touch.area * touch.depth : touch.area;
        weights += weight;
        spring.area += touch.area;
        spring.depth += touch.area * touch.depth;
        spring.point.addScaled(touch.point, weight);
        spring.normal.addScaled(touch.normal, weight);
      }
      if (weights === 0) springs.count--;
      else {
        spring.depth /= spring.area;
        spring.point.scale(1 / weights);
        spring.normal.normalize();
      }
    }
  }

  private quarterOf(point: Vec3): number {
    return (
      (point.heightOver(this.center, this.along) > 0 ? 1 : 0) + (point.heightOver(this.center, this.across) > 0 ? 2 : 0)
    );
  }
}

/** Whether the touch presses now, or else will within the step. */
function takesPart({ depth, closing }: Touch, isPressing: boolean): boolean {
  return isPressing ? depth > 0 : depth <= 0 && depth + closing > 0;
}
