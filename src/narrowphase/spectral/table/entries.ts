import { Pose } from '../../../math/pose.js';
import { Vec3 } from '../../../math/vec3.js';
import type { Part } from './parts.js';
import type { Group, Meeting } from './planner.js';
import type { Column, Multiply } from './product.js';
import type { QuadratureRule } from './quadrature.js';

/** What JᵀDJ says of a meeting. */
export interface Entry {
  readonly meeting: Meeting;
  readonly volume: number;
  /** ∂volume/∂(translation of a), if asked for. */
  readonly byShift: Vec3;
  /** ∂volume/∂(rotation of a about the centre of its part), if asked for. */
  readonly byTurn: Vec3;
}

/** Takes the product of each group. With `withRates`, the smaller part of a meeting gets six more columns. */
export async function multiplyGroups(
  groups: readonly Group[],
  rule: QuadratureRule,
  multiply: Multiply,
  withRates: boolean,
): Promise<Entry[]> {
  const motions = [undefined, ...(withRates ? unitMotions() : [])];
  const entries: Entry[] = [];
  for (const group of groups) {
    const { meetings, band, span } = group;
    const layout = new ColumnLayout(group, motions);
    const pairs = new Uint32Array(2 * meetings.length * motions.length);
    motions.forEach((_, motion) => {
      meetings.forEach(({ a, b }, index) => {
        const pair = motion * meetings.length + index;
        pairs[2 * pair] = layout.columnOf(a, motion);
        pairs[2 * pair + 1] = layout.columnOf(b, 0);
      });
    });
    const values = await multiply({ quadrature: rule(band, span), columns: layout.columns, pairs });
    meetings.forEach((meeting, index) => {
      const [volume, ...rates] = motions.map((_, motion) => values[motion * meetings.length + index]);
      entries.push({ meeting, volume, byShift: new Vec3(...rates.slice(0, 3)), byTurn: new Vec3(...rates.slice(3)) });
    });
  }
  return entries;
}

/** Along each axis, then about each axis. */
function unitMotions(): Column['motion'][] {
  const axes = [new Vec3(1, 0, 0), new Vec3(0, 1, 0), new Vec3(0, 0, 1)];
  const still = new Vec3();
  return [...axes.map((shift) => ({ shift, turn: still })), ...axes.map((turn) => ({ shift: still, turn }))];
}

/** Numbers a group's columns as they are first asked for. */
class ColumnLayout {
  readonly columns: Column[] = [];
  private readonly numbers = new Map<Part, number[]>();

  constructor(
    private readonly group: Group,
    private readonly motions: readonly Column['motion'][],
  ) {}

  columnOf(part: Part, motion: number): number {
    if (!this.numbers.has(part)) this.numbers.set(part, []);
    return (this.numbers.get(part)![motion] ??= this.append(part, motion));
  }

  private append(part: Part, motion: number): number {
    const pose = new Pose().copy(part.pose);
    pose.position.subtract(this.group.meetings[0].a.pose.position);
    return this.columns.push({ form: this.group.forms.get(part)!, pose, motion: this.motions[motion] }) - 1;
  }
}
