import { triangleOf } from '../../../csg/mesh/mesh-topology.js';
import { flatten } from '../../../csg/shapes/revolved.js';
import { cosineOfTurns, sineOfTurns } from '../../../math/circle.js';
import { FLAT_EDGE, SAME_CONTACT_COSINE } from '../../../math/tolerances.js';
import { Vec3 } from '../../../math/vec3.js';
import { clearanceOf, willPush } from '../contact-query.js';
import { BORDER_SHARE, type FeatureSide } from '../feature-side.js';
import { type Crest, outwardOf } from './outline.js';
import type { RoundFrame } from './round-frame.js';

/** Sine of the tilt below which a crest may come to lie flat, and gets springs all round. */
const NEARLY_FLAT = 0.35;
const MOST_NEIGHBORS = 16;
const RING_SPRINGS = 6;
const RING_COSINE = cosineOfTurns(1 / RING_SPRINGS);
const RING_SINE = sineOfTurns(1 / RING_SPRINGS);

/** The springs between a round body and the face of the triangle in hand: at its outermost points towards the plane. */
export class FaceSprings {
  /** From the round body to the plane. */
  private readonly direction = new Vec3();
  /** 1 if the body is in front of the triangle, and -1 if it is behind a sheet. */
  private sense = 1;
  private gap = 0;
  private closing = 0;
  private readonly flat = new Vec3();
  private readonly outward = new Vec3();
  private readonly point = new Vec3();
  private readonly path = new Vec3();
  private readonly moved = new Vec3();
  private readonly across = new Vec3();

  constructor(
    private readonly round: RoundFrame,
    private readonly side: FeatureSide,
  ) {}

  /** False if the body stays out of reach of the triangle's plane, and so of its edges and corners too. */
  find(): boolean {
    const { round, direction, point, moved } = this;
    const { outline, motion, query } = round;
    const { triangle, normal, features } = this.side;
    const level = triangle.a.dot(normal);
    const top = outline.reach(normal) - level;
    const bottom = -outline.reach(direction.copy(normal).negate()) - level;
    const rise = -motion.shift.dot(normal);
    const reach = query.margin + motion.angle * outline.outerRadius;
    if (bottom + Math.min(rise, 0) > reach || top + Math.max(rise, 0) < -reach) return false;

    this.sense = top + bottom < 0 && features.isSheet ? -1 : 1;
    direction.scale(this.sense);
    if (Math.min(top, -bottom) < 0 && this.sense * (top + bottom) < 0) return true;
    if ((this.sense > 0 ? -bottom : top) <= Math.min(query.margin, (top - bottom) / 2)) this.addCrests();
    else {
      // Some point of the plane that is inside the body. If it is beside the triangle, an edge tells the depth.
      outline.support(normal, point);
      point.lerp(point, outline.support(moved.copy(normal).negate(), moved), top / (top - bottom));
      this.gap = this.closing = 0;
      if (this.isOver(point)) round.needsMeshes = true;
    }
    return true;
  }

  private addCrests(): void {
    const { direction, flat, outward } = this;
    const { crests } = this.round.outline;
    const leastCosine = 1 - (this.side.slack * this.side.slack) / 2;
    flatten(direction, flat);
    for (let i = 0; i < crests.length; i++) {
      const crest = crests[i];
      const own = crest.nearestTo(flat);
      if (own.dot(flat) < leastCosine) continue;
      // A body that lies flat must not take the turn of its springs from rounding.
      const isRing = flat.x < NEARLY_FLAT && crest.center.x > 0;
      if (isRing && flat.x < FLAT_EDGE) outward.set(1, 0, 0);
      else outwardOf(direction, outward);
      this.addPoint(crest.pointAt(own, outward, this.point));
      if (isRing) this.addRestOfRing(crest);
    }
  }

  private addRestOfRing(crest: Crest): void {
    const { outward, point } = this;
    for (let i = 1; i < RING_SPRINGS; i++) {
      const { x, z } = outward;
      outward.set(RING_COSINE * x - RING_SINE * z, 0, RING_SINE * x + RING_COSINE * z);
      point.copy(outward).scale(crest.center.x).y = crest.center.y;
      this.addPoint(point.addScaled(this.direction, crest.radius));
    }
  }

  /** The point must be over the face when the two meet; if they only slide level, now or when the step ends. */
  private addPoint(point: Vec3): void {
    const { round, direction, path, moved } = this;
    const gap = (this.gap = this.side.triangle.a.heightOver(point, direction));
    const closing = (this.closing = round.motion.shiftAt(point, path).negate().dot(direction));
    if (gap - Math.max(closing, 0) >= round.query.margin) return;
    const time = gap > 0 && closing > gap ? gap / closing : 0;
    const isOver =
      this.isOver(moved.copy(point).addScaled(path, time)) ||
      (time === 0 &&
        gap > -round.query.slop &&
        Math.abs(gap - closing) < round.query.margin &&
        this.isOver(moved.sum(point, path)));
    if (isOver) round.addSpring(point, direction, gap);
  }

  private isOver(point: Vec3): boolean {
    const { triangle, normal } = this.side;
    const { slop } = this.round.query;
    for (let corner = 0; corner < 3; corner++) {
      const tail = triangle.corner(corner);
      const across = this.across.cross(this.across.difference(triangle.corner((corner + 1) % 3), tail), normal);
      const beside = point.heightOver(tail, across.normalize());
      const allowed = BORDER_SHARE * slop;
      if (beside > allowed && beside > allowed + this.side.valleyReach(corner, this.sense, this.point, this.gap, slop))
        return false;
      if (beside > -slop && this.grazesPast(corner)) return false;
    }
    return true;
  }

  /** A sliding body sags a hair, and so aims at the side of the next piece of floor, though it clears the top. */
  private grazesPast(corner: number): boolean {
    if (!willPush(this.gap, this.closing, this.round.query.slop)) return false;
    const { topology } = this.side.view.mesh;
    for (let end = corner; end < corner + 2; end++) {
      const vertex = this.side.vertexAt(end);
      const last = Math.min(topology.spokeEnd[vertex], topology.spokeStart[vertex] + MOST_NEIGHBORS);
      for (let spoke = topology.spokeStart[vertex]; spoke < last; spoke++) {
        if (this.isHiddenBy(triangleOf(topology.spokes[spoke]), this.side.triangle.corner(end % 3))) return true;
      }
    }
    return false;
  }

  /** Whether the plane of a neighbour through `origin` has the body on one side, and the face in hand on the other. */
  private isHiddenBy(neighbor: number, origin: Vec3): boolean {
    const { view, triangle, normal, features } = this.side;
    const { outline, motion, query } = this.round;
    const down = view.normal(neighbor, this.across);
    if (Math.abs(down.dot(normal)) > SAME_CONTACT_COSINE) return false;
    if (!features.isSheet || origin.dot(down) < 0) down.negate();
    const level = Math.min(triangle.a.dot(down), triangle.b.dot(down), triangle.c.dot(down));
    const leastGap = level - outline.reach(down) + Math.min(motion.shift.dot(down), 0);
    return leastGap > Math.max(-query.slop, clearanceOf(this.gap, this.closing, query.slop));
  }
}
