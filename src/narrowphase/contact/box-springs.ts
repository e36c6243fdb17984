import { PARALLEL_EDGES } from '../../math/tolerances.js';
import { Vec3 } from '../../math/vec3.js';
import { clearanceOf, type ContactQuery } from './contact-query.js';

/** A box in the pair's frame. */
class Frame {
  readonly center = new Vec3();
  readonly axes = [new Vec3(1, 0, 0), new Vec3(0, 1, 0), new Vec3(0, 0, 1)];
  readonly half = new Float64Array(3);

  /** Its axis that is most in line with a direction. */
  nearestAxis(direction: Vec3): number {
    const x = Math.abs(this.axes[0].dot(direction));
    const y = Math.abs(this.axes[1].dot(direction));
    const z = Math.abs(this.axes[2].dot(direction));
    return x >= y && x >= z ? 0 : y >= z ? 1 : 2;
  }

  /** The middle of its edge along `axis` that lies furthest in a direction, or with `sense` -1 against it. */
  edgeCenter(axis: number, direction: Vec3, sense: number, out: Vec3): Vec3 {
    out.copy(this.center);
    for (let i = 0; i < 3; i++) {
      if (i !== axis)
        out.addScaled(this.axes[i], this.axes[i].dot(direction) * sense > 0 ? this.half[i] : -this.half[i]);
    }
    return out;
  }
}

/** A direction that may part the boxes. */
class Axis {
  /** From A to B. */
  readonly normal = new Vec3();
  gap = 0;
  /** How much of the gap the step will close. */
  closing = 0;
  score = 0;
  /** The axis of A and of B that it comes from, or -1. */
  ofA = 0;
  ofB = 0;
}

/** Faces whose normal is this near an edge contact's add their corners to it, which steadies a slight tilt. */
const NEARLY_FLAT_COSINE = 0.9;

/** The springs between two boxes, by separating axes and clipping. */
export class BoxSprings {
  private readonly a = new Frame();
  private readonly b = new Frame();
  private readonly face = new Axis();
  private readonly edge = new Axis();
  private readonly path = new Vec3();
  /** How far A is moved on, to where the boxes meet. */
  private readonly lead = new Vec3();
  private readonly normal = new Vec3();
  private readonly point = new Vec3();
  private readonly other = new Vec3();
  private polygon = Array.from({ length: 9 }, () => new Vec3());
  private clipped = Array.from({ length: 9 }, () => new Vec3());
  private cornerCount = 0;
  private reach = 0;

  constructor(private readonly query: ContactQuery) {}

  find(halfA: Vec3, halfB: Vec3): void {
    const { a, b, face, edge, query } = this;
    const { aInB } = query.frame;
    a.center.copy(aInB.position);
    for (let i = 0; i < 3; i++) aInB.rotation.column(i, a.axes[i]);
    halfA.write(a.half, 0);
    halfB.write(b.half, 0);
    query.motion.shiftAt(a.center, this.path);
    this.reach = query.margin + query.motion.angle * halfA.length();
    if (!this.findAxes()) return;

    const isEdgeFirst = edge.score > face.score + query.slop / 4;
    const { gap, closing } = isEdgeFirst ? edge : face;
    a.center.add(this.lead.copy(this.path).scale(gap > 0 && closing > gap ? gap / closing : 0));
    const edgesCross = isEdgeFirst && this.crossEdges();
    if (!isEdgeFirst || edge.normal.dot(face.normal) > NEARLY_FLAT_COSINE || (!edgesCross && face.gap > -query.slop)) {
      this.clipFaces();
    }
  }

  /** False if the boxes stay out of reach. */
  private findAxes(): boolean {
    const { a, b, face, edge, normal } = this;
    face.score = edge.score = -Infinity;
    for (let i = 0; i < 3; i++) if (!this.tryAxis(normal.copy(b.axes[i]), -1, i, face)) return false;
    // A face of A must do clearly better, so that the choice does not flicker between two that are flush.
    const bias = this.query.slop / 20;
    const scoreOfB = (face.score += bias);
    for (let i = 0; i < 3; i++) if (!this.tryAxis(normal.copy(a.axes[i]), i, -1, face)) return false;
    if (face.score === scoreOfB) face.score -= bias;
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j < 3; j++) {
        const sine = normal.cross(a.axes[i], b.axes[j]).length();
        if (sine > PARALLEL_EDGES && !this.tryAxis(normal.scale(1 / sine), i, j, edge)) return false;
      }
    }
    return true;
  }

  /**
   * The best axis is one that keeps the boxes apart all through the step, by the most; failing that, the one that does
   * for longest; failing that, the shallowest. So a box slides over a seam on the top of the next, not into its side.
   */
  private tryAxis(normal: Vec3, ofA: number, ofB: number, best: Axis): boolean {
    const { abs } = Math;
    const { a, b } = this;
    const { slop } = this.query;
    const offset = a.center.dot(normal);
    const spanA =
      a.half[0] * abs(a.axes[0].dot(normal)) +
      a.half[1] * abs(a.axes[1].dot(normal)) +
      a.half[2] * abs(a.axes[2].dot(normal));
    const spanB = b.half[0] * abs(normal.x) + b.half[1] * abs(normal.y) + b.half[2] * abs(normal.z);
    const sense = offset > 0 ? -1 : 1;
    const gap = abs(offset) - spanA - spanB;
    const closing = sense * this.path.dot(normal);
    const least = closing > 0 ? gap - closing : gap;
    if (least > this.reach) {
      this.query.clearance = gap;
      return false;
    }
    const clearance = Math.max(clearanceOf(gap, closing, slop), (least - 9 * slop) / 10);
    const score = least > -slop ? 2 * slop + clearance : gap > -slop ? (slop * (gap + slop)) / closing : gap + slop;
    if (score <= best.score) return true;
    best.normal.copy(normal).scale(sense);
    best.gap = gap;
    best.closing = closing;
    best.score = score;
    best.ofA = ofA;
    best.ofB = ofB;
    return true;
  }

  /** False if the two edges pass each other by. */
  private crossEdges(): boolean {
    const { a, b, point, other } = this;
    const { normal, ofA, ofB, gap } = this.edge;
    const alongA = a.axes[ofA];
    const alongB = b.axes[ofB];
    a.edgeCenter(ofA, normal, 1, point);
    b.edgeCenter(ofB, normal, -1, other);
    const cosine = alongA.dot(alongB);
    const onA = (other.heightOver(point, alongA) - cosine * other.heightOver(point, alongB)) / (1 - cosine * cosine);
    const onB = cosine * onA - other.heightOver(point, alongB);
    const beyond = Math.max(Math.abs(onA) - a.half[ofA], Math.abs(onB) - b.half[ofB]);
    if (beyond > this.query.slop && gap > 0) return false;
    point.addScaled(alongA, Math.max(-a.half[ofA], Math.min(onA, a.half[ofA])));
    other.copy(point).addScaled(normal, gap - this.lead.dot(normal));
    this.addSpring(point, other, normal);
    return true;
  }

  /** Cuts the nearest face of one box to the outline of the chosen face of the other. */
  private clipFaces(): void {
    const { face, normal, other } = this;
    const isOnA = face.ofA >= 0;
    const reference = isOnA ? this.a : this.b;
    const axis = isOnA ? face.ofA : face.ofB;
    normal.copy(face.normal).scale(isOnA ? 1 : -1);
    this.loadFace(isOnA ? this.b : this.a, normal);
    for (let side = 0; side < 4; side++) this.clip(reference, (axis + 1 + (side >> 1)) % 3, side & 1 ? 1 : -1);
    for (let i = 0; i < this.cornerCount; i++) {
      const corner = this.polygon[i];
      other.copy(corner).addScaled(normal, reference.half[axis] - corner.heightOver(reference.center, normal));
      this.addSpring(isOnA ? other : corner, isOnA ? corner : other, face.normal);
    }
  }

  /** The face of a box that looks most against `normal`. */
  private loadFace(box: Frame, normal: Vec3): void {
    const axis = box.nearestAxis(normal);
    const first = (axis + 1) % 3;
    const second = (axis + 2) % 3;
    const center = this.point.copy(box.center);
    center.addScaled(box.axes[axis], box.axes[axis].dot(normal) > 0 ? -box.half[axis] : box.half[axis]);
    for (let i = 0; i < 4; i++) {
      const corner = this.polygon[i].copy(center);
      corner.addScaled(box.axes[first], i === 0 || i === 3 ? box.half[first] : -box.half[first]);
      corner.addScaled(box.axes[second], i < 2 ? box.half[second] : -box.half[second]);
    }
    this.cornerCount = 4;
  }

  private clip(box: Frame, axis: number, sense: number): void {
    const { polygon, clipped, cornerCount } = this;
    if (cornerCount === 0) return;
    // A little wide, so that boxes in line keep their four corners whatever the rounding.
    const limit = box.half[axis] + this.query.slop / 4;
    let count = 0;
    let last = polygon[cornerCount - 1];
    let lastExcess = sense * last.heightOver(box.center, box.axes[axis]) - limit;
    for (let i = 0; i < cornerCount; i++) {
      const corner = polygon[i];
      const excess = sense * corner.heightOver(box.center, box.axes[axis]) - limit;
      if (excess > 0 !== lastExcess > 0) clipped[count++].lerp(last, corner, lastExcess / (lastExcess - excess));
      if (!(excess > 0)) clipped[count++].copy(corner);
      last = corner;
      lastExcess = excess;
    }
    this.polygon = clipped;
    this.clipped = polygon;
    this.cornerCount = count;
  }

  /** `onA` is where A has been moved on to, and is moved back. */
  private addSpring(onA: Vec3, onB: Vec3, normal: Vec3): void {
    const { motion, margin, springs } = this.query;
    const gap = onB.heightOver(onA.subtract(this.lead), normal);
    const closing = motion.shiftAt(onA, this.path).dot(normal);
    if (gap - Math.max(closing, 0) < margin) springs.next().between(onA, onB, normal);
  }
}
