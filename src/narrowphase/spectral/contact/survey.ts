import { Pool } from '../../../math/buffers.js';
import { Vec3 } from '../../../math/vec3.js';
import type { BeadNode, BeadTree } from './bead-tree.js';
import type { Bead } from './beads.js';
import type { Level } from './contact-shape.js';
import { Placement } from './placement.js';
import { type Moment, Reading } from './reading.js';
import { MASK_ERROR, type Tiling } from './tiling.js';

// In blurs.
/** A bead is read where the mask puts it no further than this from the surface, so within what a tile can show. */
const NEAR = 1.6;
/** A bead's path ends where the mask is sure that it has gone in. */
const ENTERED = 0.9;
/** A bead that travels less than this is read only where it is. */
const SHORT_PATH = 0.5;

/** The entries of JᵀDJ that a pair needs at one placement of its smaller body in its larger one's frame. */
export class Survey {
  readonly placement = new Placement();
  readonly readings = new Pool(() => new Reading());
}

/** The two bodies of a pair as a survey sees them. */
export interface SurveyedPair {
  readonly smallLevel: Level;
  readonly largeLevel: Level;
  /** In metres: the deepest that a bead is followed. */
  readonly reach: number;
  readonly isRigid: boolean;
  readonly isSmallRound: boolean;
  readonly isLargeRound: boolean;
}

/** Masks the table: finds the beads that are near the other body or will be, and the tiles in which to read them. */
export class Surveyor {
  private survey!: Survey;
  private pair!: SurveyedPair;
  private tree!: BeadTree;
  private tiling!: Tiling;
  private isOfSmall = true;
  /** Of the beads' body in the tiles' body. */
  private readonly placement = new Placement();
  private readonly start = new Vec3();
  private readonly path = new Vec3();
  private readonly point = new Vec3();

  /** Lists the readings for `survey.placement`. */
  plan(survey: Survey, pair: SurveyedPair): void {
    this.survey = survey;
    this.pair = pair;
    survey.readings.clear();
    this.placement.copy(survey.placement);
    this.search(pair.smallLevel.beads, pair.largeLevel.tiling, true);
    // One body's beads cover the overlap. The other's restore the edges that the blur has rounded off in its tiles.
    if (!pair.isRigid || pair.isLargeRound) return;
    this.placement.inverse(survey.placement);
    this.search(pair.largeLevel.beads, pair.smallLevel.tiling, false);
  }

  private search(tree: BeadTree | undefined, tiling: Tiling, isOfSmall: boolean): void {
    if (!tree) return;
    this.tree = tree;
    this.tiling = tiling;
    this.isOfSmall = isOfSmall;
    if (isOfSmall && this.pair.isSmallRound) this.placement.turn.set(0, 0, 0);
    this.visit(tree.root);
  }

  private visit(node: BeadNode): void {
    const { placement, tiling, isOfSmall } = this;
    if (!isOfSmall && !node.hasSharpBeads) return;
    const center = placement.pose.apply(node.center, this.start);
    const travel = placement.travel(center, this.path).length() + placement.turn.length() * node.radius;
    const range = node.radius + travel + NEAR * tiling.blur;
    if (tiling.roughDistance(center, range) > range) return;

    const { children, beads } = this.tree.open(node);
    for (let index = 0; index < children.length; index++) this.visit(children[index]);
    for (let index = 0; index < beads.length; index++) if (isOfSmall || beads[index].isSharp) this.follow(beads[index]);
  }

  private follow(bead: Bead): void {
    const { placement, tiling, start, path, point } = this;
    const near = NEAR * tiling.blur;
    const length = placement.travel(placement.pose.apply(bead.point, start), path).length();
    const distance = tiling.roughDistance(start, near);
    if (distance < -near) return this.retreat(bead, distance);
    const isNear = distance <= near;
    if (length < SHORT_PATH * tiling.blur || (isNear && !this.pair.isRigid)) {
      if (isNear) this.add(bead, start, 'now');
      return;
    }

    if (isNear) this.add(bead, start, 'leaving');
    let ahead = distance;
    let gone = 0;
    do {
      gone = Math.min(gone + Math.max(ahead - MASK_ERROR * tiling.blur, tiling.blur), length);
      ahead = tiling.roughDistance(point.copy(start).addScaled(path, gone / length), near);
    } while (gone < length && ahead > -ENTERED * tiling.blur);
    if (ahead <= near) this.add(bead, point, 'arriving');
  }

  /** A bead that is too deep to feel the surface is read where a line back into its own body comes out. */
  private retreat(bead: Bead, startDistance: number): void {
    const { tiling, point } = this;
    const near = NEAR * tiling.blur;
    const outward = this.placement.pose.rotation.apply(bead.normal, this.path);
    let distance = startDistance;
    for (let gone = -distance; gone < this.pair.reach; gone -= distance) {
      distance = tiling.roughDistance(point.copy(this.start).addScaled(outward, -gone), near);
      if (distance >= -near) return this.add(bead, point, 'now');
    }
  }

  private add(bead: Bead, point: Vec3, moment: Moment): void {
    const reading = this.survey.readings.next();
    reading.bead = bead;
    reading.isOfSmall = this.isOfSmall;
    reading.moment = moment;
    reading.blur = this.tiling.blur;
    reading.tile = this.tiling.tileAt(reading.point.copy(point), reading.angles);
    this.placement.pose.rotation.apply(bead.normal, reading.beadNormal);
  }
}
