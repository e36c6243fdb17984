import type { Pool } from '../../../math/buffers.js';
import { Vec3 } from '../../../math/vec3.js';
import type { JointRow } from '../../solver/joint-row.js';
import type { RigidBody } from '../bodies/rigid-body.js';
import type { RowBlock } from './row-block.js';

/** Two rows across each body's arm. */
export const BRACE_COUNT = 4;

/**
 * A step is stable while stiffness · dt² / inertia is under about 3. A link of a chain has two joints, and its neighbours
 * swing against it, which makes that up to four times what one joint sees.
 */
const SAFE_SHARE = 0.5;
/** Past that limit it takes a damping of stiffness · dt. This leaves room for a rise of the load. */
const DAMPING_MARGIN = 1.5;

/**
 * An arm under tension springs back when it is turned, with a stiffness of force times length. The solver keeps its arms
 * for a whole step, so it takes that spring explicitly, and a light link under a heavy load would buzz for ever. This
 * damps the turn of such an arm, by as much as it is over the limit and no more.
 */
export class Bracing {
  /** The joint's force on the child in the last step. */
  readonly force = new Vec3();
  private readonly along = new Vec3();
  private readonly across = new Vec3();

  constructor(
    private readonly block: RowBlock,
    private readonly firstKey: number,
  ) {}

  /** `side` is 0 for the parent and 1 for the child. */
  addRows(list: Pool<JointRow>, side: 0 | 1, { inverseInertia }: RigidBody, arm: Vec3, dt: number): void {
    const { along, across, block } = this;
    const stiffness = (2 * side - 1) * this.force.dot(arm);
    if (stiffness * dt * dt * (inverseInertia.xx + inverseInertia.yy + inverseInertia.zz) <= SAFE_SHARE) return;
    across.perpendicularTo(along.copy(arm).normalize());
    for (let i = 0; i < 2; i++, across.cross(along, across)) {
      const row = block.next(list, this.firstKey + 2 * side + i);
      row.lastForce = 0;
      row.linearA.copy(row.linearB.set(0, 0, 0));
      row.angularA.copy(across).scale(1 - side);
      row.angularB.copy(across).scale(side);
      const damping = DAMPING_MARGIN * (stiffness * dt - SAFE_SHARE / (block.separate(false) * dt));
      if (damping > 0) row.fluidity = 1 / damping;
      else block.dropLast(list);
    }
  }
}
