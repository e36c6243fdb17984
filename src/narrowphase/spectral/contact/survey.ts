import type { Collider } from '../../../csg/collider.js';
import { Pool } from '../../../math/buffers.js';
import { Vec3 } from '../../../math/vec3.js';
import type { BeadNode, BeadTree } from './bead-tree.js';
import type { Bead } from './beads.js';
import type { ContactShape, Level } from './contact-shape.js';
import { Placement } from './placement.js';
import { type Moment, Reading } from './reading.js';
import type { Tiling } from './tiling.js';

// In blurs.
/** A bead is read where it may be within this gap of the surface. */
export const WIDEST_GAP = 0.75;
/** A bead that the mask puts deeper than this may be beyond what a tile can show. */
const DEEPEST = 1.6;
/** A bead's path ends where the mask is sure that it has gone in. */
const ENTERED = 0.9;
/** A bead that travels less than this is read only where it is. */
const SHORT_PATH = 0.5;

/** The entries of JᵀDJ that a pair needs at one placement of its smaller body in its larger one's frame. */
export class Survey {
  readonly placement = new Placement();
  readonly inverse = new Placement();
  readonly readings = new Pool(() => new Reading());
}

/** The two bodies of a pair as a survey sees them. */
export interface SurveyedPair {
  readonly smallLevel: Level;
  readonly largeLevel: Level;
  readonly small: ContactShape;
  readonly isRigid: boolean;
  /** In metres. A bead this near makes a spring even if it is not closing, since other contacts may push it. */
  readonly margin: number;
  /** The kind of the larger body's collider. */
  readonly largeKind: Collider['kind'];
}

/** Masks the table: finds the beads that are near the other body or will be, and the tiles in which to read them. */
export class Surveyor {
  private survey!: Survey;
  private pair!: SurveyedPair;
  private tree!: BeadTree;
  private tiling!: Tiling;
  private isOfSmall = true;
  /** Of the beads' body in the tiles' body. */
  private placement!: Placement;
  /** Whether one bead will do for a flat stretch of any size: all that can poke it has sharp beads of its own. */
  private mergesFlats = false;
  /** In metres from the other body: beads within `near` are read where they are, and those beyond `reach` not at all. */
  private near = 0;
  private reach = 0;
  /** Where the centre of the smaller body is in the larger one's frame, and how far it will go. */
  private readonly smallCenter = new Vec3();
  private readonly smallPath = new Vec3();
  private readonly start = new Vec3();
  private readonly path = new Vec3();
  private readonly point = new Vec3();

  /** Lists the readings for `survey.placement`. */
  plan(survey: Survey, pair: SurveyedPair): void {
    this.survey = survey;
    this.pair = pair;
    survey.readings.clear();
    const { placement, inverse } = survey;
    placement.travel(placement.pose.apply(pair.small.proportions.center, this.smallCenter), this.smallPath);
    this.mergesFlats = pair.isRigid && (pair.largeKind === 'box' || pair.largeKind === 'halfSpace');
    this.search(pair.smallLevel.beads!, pair.largeLevel.tiling, placement);
    // One body's beads cover the overlap. The other's restore the edges that the blur has rounded off in its tiles.
    if (!pair.isRigid || !pair.largeLevel.beads || pair.largeKind === 'ball') return;
    this.search(pair.largeLevel.beads, pair.smallLevel.tiling, inverse.inverse(placement));
  }

  private search(tree: BeadTree, tiling: Tiling, placement: Placement): void {
    this.tree = tree;
    this.tiling = tiling;
    this.placement = placement;
    this.isOfSmall = placement === this.survey.placement;
    this.near = (WIDEST_GAP + tiling.maskError) * tiling.blur;
    this.reach = Math.max(this.near, this.pair.margin);
    this.visit(tree.root);
  }

  /** Whether the ball that holds the smaller body passes a node of the larger one. Its spin cannot bring it nearer. */
  private isOnPath({ center, radius }: BeadNode): boolean {
    const { smallCenter, smallPath, point } = this;
    const share = center.heightOver(smallCenter, smallPath) / smallPath.lengthSquared();
    point.copy(smallCenter).addScaled(smallPath, share > 0 ? Math.min(share, 1) : 0);
    return point.distanceSquared(center) < (radius + this.pair.small.radius + this.reach) ** 2;
  }

  private visit(node: BeadNode): void {
    const { placement, tiling, isOfSmall } = this;
    if (!isOfSmall && !(node.hasSharpBeads && this.isOnPath(node))) return;
    const center = placement.pose.apply(node.center, this.start);
    const travel = placement.travel(center, this.path).length() + placement.turn.length() * node.radius;
    const range = node.radius + travel + this.reach;
    if (tiling.roughDistance(center, range) > range) return;
    if (node.flatBead && this.mergesFlats) return this.follow(node.flatBead);

    const { children, beads } = this.tree.open(node);
    for (let index = 0; index < children.length; index++) this.visit(children[index]);
    for (let index = 0; index < beads.length; index++) if (isOfSmall || beads[index].isSharp) this.follow(beads[index]);
  }

  private follow(bead: Bead): void {
    const { placement, tiling, start, path, point, near } = this;
    const length = placement.travel(placement.pose.apply(bead.point, start), path).length();
    const distance = tiling.roughDistance(start, Math.max(DEEPEST * tiling.blur, this.reach));
    if (distance < -DEEPEST * tiling.blur) return this.retreat(bead, distance);
    const isNear = distance <= near;
    if (length < SHORT_PATH * tiling.blur || (isNear && !this.pair.isRigid)) {
      return isNear ? this.add(bead, start, 'now') : this.reachOut(bead, distance);
    }

    if (isNear) this.add(bead, start, 'leaving');
    let ahead = distance;
    let gone = 0;
    do {
      gone = Math.min(gone + Math.max(ahead - tiling.maskError * tiling.blur, tiling.blur), length);
      ahead = tiling.roughDistance(point.copy(start).addScaled(path, gone / length), near);
    } while (gone < length && ahead > -ENTERED * tiling.blur);
    if (ahead <= near) this.add(bead, point, 'arriving');
    else if (!isNear && length < this.reach) this.reachOut(bead, distance);
  }

  /** A small body's margin is many blurs wide. Across it, a bead is read where its own normal comes near the surface. */
  private reachOut(bead: Bead, startDistance: number): void {
    const { tiling, point, near, reach } = this;
    if (startDistance >= reach || !this.pair.isRigid || bead.normal.lengthSquared() === 0) return;
    const outward = this.placement.pose.rotation.apply(bead.normal, this.path);
    let distance = startDistance;
    for (let gone = distance; gone < 2 * reach; gone += distance) {
      distance = tiling.roughDistance(point.copy(this.start).addScaled(outward, gone), near);
      if (distance <= near) return this.add(bead, point, 'arriving');
    }
  }

  /** A bead that is too deep to feel the surface is read where a line back into its own body comes out. */
  private retreat(bead: Bead, startDistance: number): void {
    const { tiling, point } = this;
    const deepest = DEEPEST * tiling.blur;
    const outward = this.placement.pose.rotation.apply(bead.normal, this.path);
    let distance = startDistance;
    for (let gone = -distance; gone < this.pair.small.radius; gone -= distance) {
      distance = tiling.roughDistance(point.copy(this.start).addScaled(outward, -gone), deepest);
      if (distance >= -deepest) return this.add(bead, point, 'now');
    }
  }

  private add(bead: Bead, point: Vec3, moment: Moment): void {
    const reading = this.survey.readings.next();
    reading.bead = bead;
    reading.isOfSmall = this.isOfSmall;
    reading.moment = moment;
    reading.blur = this.tiling.blur;
    reading.tile = this.tiling.tileAt(reading.point.copy(point), reading.angles);
    reading.axes = this.placement.pose.rotation;
  }
}
