import type { Profile } from '../../../csg/shapes/profile.js';
import { Vec3 } from '../../../math/vec3.js';
import type { Orientation } from '../../exact/orientation.js';
import type { BoundedCollider } from '../../exact/pair-frame.js';
import type { ContactQuery } from '../contact-query.js';
import type { FeatureCache } from '../mesh-features.js';
import { MeshOnRound } from './mesh-on-round.js';
import { Outline } from './outline.js';
import { RoundFrame } from './round-frame.js';
import { RoundOnRound } from './round-on-round.js';
import { WirePath } from './wire-path.js';

/**
 * The springs of a rigid pair with a cylinder, cone, capsule, torus or sliced ball in it, from the true surface. Their
 * normals pass through the axis, so the body rolls without the bumps of its mesh.
 */
export class RoundSprings {
  private readonly outlines = new WeakMap<Profile, Outline>();
  private readonly round: RoundFrame;
  private readonly wirePath: WirePath;
  private readonly meshes: MeshOnRound;
  private readonly rounds: RoundOnRound;
  private readonly vector = new Vec3();

  constructor(
    private readonly query: ContactQuery,
    private readonly features: FeatureCache,
    orientation: Orientation,
  ) {
    this.round = new RoundFrame(query);
    this.wirePath = new WirePath(this.round);
    this.meshes = new MeshOnRound(this.round, this.wirePath, orientation);
    this.rounds = new RoundOnRound(this.round, this.wirePath);
  }

  /** False, with no springs added, if neither is round or the pair needs its meshes. */
  find(): boolean {
    const { round, query } = this;
    const { a, b } = query.frame;
    const ofA = this.outlineOf(a);
    const ofB = this.outlineOf(b);
    if (!ofA && !ofB) return false;
    round.needsMeshes = false;
    round.enter((ofB ?? ofA) as Outline, ofB !== undefined);
    if (a.kind === 'ball') this.findBall(a.radius);
    else if (ofA && ofB) this.findRounds(ofA, ofB);
    else this.meshes.find(this.features.of(ofB ? a : b), (ofB ? b : a).bounds);
    if (round.needsMeshes) query.springs.clear();
    return !round.needsMeshes;
  }

  private findBall(radius: number): void {
    const { wirePath, round } = this;
    const center = round.partner.position;
    // The nearest surface is the way out for a ball however deep, unless it is over a hole.
    if (round.outline.holeRadius === 0) round.deepest = Infinity;
    wirePath.wire.set(center, center, radius);
    if (wirePath.begin() && wirePath.follow()) wirePath.addSpring(wirePath.nearest);
  }

  private findRounds(ofA: Outline, ofB: Outline): void {
    const { round, rounds, query } = this;
    const travel = round.motion.shiftAt(round.partner.position, this.vector).length();
    const gap = ofB.measure(round.partner.position, this.vector) - ofA.outerRadius * (1 + round.motion.angle);
    if (gap > travel + query.margin) return;
    rounds.findCrests(ofA);
    rounds.findSides(ofA);
    round.enter(ofA, false);
    rounds.findCrests(ofB);
    rounds.findSides(ofB);

    // From far off, the points that are nearest now are no guide to where two rims will meet.
    if (travel < Math.min(ofA.innerRadius, ofB.innerRadius)) return;
    for (let i = 0; i < query.springs.count; i++) if (query.springs.at(i).depth > -query.margin) return;
    round.needsMeshes = true;
  }

  private outlineOf(collider: BoundedCollider): Outline | undefined {
    if (collider.kind !== 'mesh' || !collider.round) return undefined;
    let outline = this.outlines.get(collider.round);
    if (!outline) this.outlines.set(collider.round, (outline = new Outline(collider.round)));
    return outline;
  }
}
