import type { Collider } from '../../../csg/collider.js';
import { Aabb } from '../../../math/aabb.js';
import { CONTACT_MARGIN, CONTACT_MARGIN_SHARE } from '../../../math/tolerances.js';
import { Vec3 } from '../../../math/vec3.js';
import type { MovingCollider, ShapePair } from '../../contact/shape-pair.js';
import type { Bead } from './beads.js';
import type { ContactShape, Level } from './contact-shape.js';
import { Placement } from './placement.js';
import { Survey, type SurveyedPair, WIDEST_GAP } from './survey.js';
import { TILE_SIDE } from './tile.js';

/** What the spectral measure keeps of a pair from step to step. */
export class TrackedPair implements SurveyedPair {
  /** Of the smaller body in the larger one's frame, in this step and the one before. */
  readonly placement = new Placement();
  readonly lastPlacement = new Placement();
  /** The survey that the springs come from, and the step in which it was read; -1 before the first. */
  survey = new Survey();
  surveyStep = -1;
  isFromGpu = false;
  /** The survey that is being planned, or is with the GPU. */
  pending = new Survey();
  smallLevel!: Level;
  largeLevel!: Level;
  isRigid = true;
  /** The beads that made the last step's springs. */
  readonly supports: Bead[] = [];
  readonly margin: number;
  readonly largeKind: Collider['kind'];
  readonly colliderA: Collider;
  readonly colliderB: Collider;
  private readonly largeBlur: number;
  private readonly core = new Vec3();

  /** `large` is `undefined` for a half-space. */
  constructor(
    readonly pair: ShapePair,
    readonly isASmall: boolean,
    readonly small: ContactShape,
    private readonly large: ContactShape | undefined,
    ground: Level | undefined,
  ) {
    this.colliderA = pair.a.collider;
    this.colliderB = pair.b.collider;
    this.margin = Math.max(WIDEST_GAP * small.blur, Math.min(CONTACT_MARGIN, CONTACT_MARGIN_SHARE * small.radius));
    this.largeKind = large?.collider.kind ?? 'halfSpace';
    this.largeBlur = large?.blurBeside(small) ?? 0;
    if (ground) this.largeLevel = ground;
    this.place();
  }

  get largeBody(): MovingCollider {
    return this.isASmall ? this.pair.b : this.pair.a;
  }

  /** The finer of its two blurs, in metres. */
  get blur(): number {
    return Math.min(this.smallLevel.tiling.blur, this.largeLevel.tiling.blur);
  }

  /** Takes in the bodies' present poses. */
  update(): void {
    const { small, large } = this;
    this.lastPlacement.copy(this.placement);
    this.place();
    this.smallLevel = small.levelAt(small.blur);
    if (large) this.largeLevel = large.levelAt(this.largeBlur);
    const isRigid = this.pair.stiffness === Infinity;
    if (isRigid !== this.isRigid) this.surveyStep = -1;
    this.isRigid = isRigid;
  }

  /** Whether the smaller body is so far in that its surface no longer shows the way out. */
  isSwallowed(): boolean {
    const core = this.placement.pose.apply(this.small.core, this.core);
    return this.largeLevel.tiling.roughDistance(core, 0) < 0;
  }

  /** Whether `survey` was read within so many blurs of `placement`, in its pose and in its travel. */
  isSurveyed(placement: Placement, poseBlurs: number, travelBlurs: number): boolean {
    const { radius, proportions } = this.small;
    return (
      this.surveyStep >= 0 &&
      placement.poseDrift(this.survey.placement, proportions.center, radius) < poseBlurs * this.blur &&
      placement.travelDrift(this.survey.placement, proportions.center, radius) < travelBlurs * this.blur
    );
  }

  /** Takes over the survey from before a cut in the larger body, if the cut is out of its reach. */
  inherit(older: TrackedPair): void {
    const { small, large } = this;
    const before = older.large?.collider;
    const changes = older.small === small && large && before?.kind === 'mesh' && before.changesUntil?.(large.collider);
    if (!changes) return;
    const { placement } = older.survey;
    const center = placement.pose.apply(small.proportions.center, new Vec3());
    const travel = placement.travel(center, new Vec3()).length();
    const reach = new Aabb()
      .include(center)
      .grow(small.radius + travel + 2 * this.margin + TILE_SIDE * older.largeBlur);
    if (changes.some((change) => change.overlaps(reach))) return;
    this.survey = older.survey;
    this.surveyStep = older.surveyStep;
    this.isFromGpu = older.isFromGpu;
    this.isRigid = older.isRigid;
    this.supports.push(...older.supports);
  }

  /** Makes the pending survey the present one. */
  adopt(step: number): void {
    const { survey } = this;
    this.survey = this.pending;
    this.pending = survey;
    this.surveyStep = step;
    this.isFromGpu = true;
  }

  private place(): void {
    this.placement.relative(this.isASmall ? this.pair.a : this.pair.b, this.largeBody);
  }
}
