import { StaticBvh } from '../../../broadphase/static-bvh.js';
import type { PlacedCollider } from '../../../csg/collider.js';
import { Aabb } from '../../../math/aabb.js';
import { ROUNDING } from '../../../math/tolerances.js';
import { Vec3 } from '../../../math/vec3.js';
import type { BodyCollider } from '../proportions.js';
import { Part, tileAround, WholeShape } from './parts.js';
import { type Form, SPECTRUM_BUDGET } from './product.js';
import { CLEAR_WAVELENGTHS, type Span } from './quadrature.js';

/** A solid more than this many times the size of its partner is cut down to the partner's surroundings. */
const LARGEST_RATIO = 3;
/** The most that band × size may be, in radians: a shape's spectrum grows with its cube. */
const LARGEST_PHASE = 136;
/** The side, in sizes of its solids, of the region that a group may spread over. It bounds the phases sent as f32. */
const REGION = 32;
/** Keeps a group's columns and entries well within one buffer and one dispatch. */
const MOST_PARTS = 512;

/** Two solids whose bounds meet, by their numbers in the table. `a` is the smaller, and is always whole. */
export interface Meeting {
  readonly indexA: number;
  readonly indexB: number;
  readonly a: Part;
  readonly b: Part;
  /** The band that the pair asks for, in rad/m. */
  readonly band: number;
  /** Both have a few flat faces, and ask for a much wider band than their neighbours may. */
  readonly isFaceted: boolean;
}

/** Meetings of like size that lie near each other, and so share a quadrature and their columns. */
export interface Group {
  readonly meetings: readonly Meeting[];
  readonly band: number;
  readonly span: Span;
  readonly forms: ReadonlyMap<Part, Form>;
}

interface Body {
  readonly index: number;
  readonly placed: PlacedCollider;
  readonly shape: WholeShape;
  readonly part: Part;
}

/** Decides which entries of a table can be other than zero, and at which band each is taken. */
export class TablePlanner {
  private readonly shapes = new WeakMap<BodyCollider, WholeShape>();

  constructor(private readonly resolution: number) {}

  /** An empty solid is `undefined`. None may be a sheet, and at most one a half-space. */
  plan(solids: readonly (PlacedCollider | undefined)[]): Group[] {
    const meetings = this.findMeetings(solids);
    const buckets = new Map<string, Meeting[]>();
    const offset = new Vec3();
    for (const meeting of meetings) {
      // Counted from the first meeting, so that neither the scene's place nor its unit of length matters.
      const first = meetings[0].a;
      const octave = Math.round(Math.log2(meeting.a.size / first.size));
      const { x, y, z } = offset.difference(meeting.a.pose.position, first.pose.position);
      const key = [
        octave,
        meeting.isFaceted,
        ...[x, y, z].map((far) => Math.round(far / (REGION * first.size * 2 ** octave))),
      ].join();
      if (!buckets.has(key)) buckets.set(key, []);
      buckets.get(key)!.push(meeting);
    }
    return [...buckets.values()].flatMap((bucket) => groupsOf(bucket, bandOf(bucket), spanOf(bucket)));
  }

  private findMeetings(solids: readonly (PlacedCollider | undefined)[]): Meeting[] {
    const bodies: Body[] = [];
    solids.forEach((placed, index) => {
      if (!placed || placed.collider.kind === 'halfSpace' || placed.collider.kind === 'sheet') return;
      const shape = this.shapeOf(placed.collider);
      bodies.push({ index, placed, shape, part: new Part(shape, placed.pose, shape.center) });
    });
    const boxes = new Float64Array(6 * bodies.length);
    bodies.forEach(({ part }, item) => part.bounds.store(boxes, item));
    const tree = new StaticBvh(boxes);

    const meetings: Meeting[] = [];
    const meet = (small: Body, indexB: number, placed: PlacedCollider, partner?: Body): void => {
      const { index: indexA, part: a, shape } = small;
      const whole = partner && partner.part.size <= LARGEST_RATIO * a.size ? partner : undefined;
      const isFaceted = shape.facetedBand > 0 && partner?.shape.facetedBand !== 0;
      const band = isFaceted ? shape.facetedBand : Math.max(shape.band, whole?.shape.band ?? 0);
      const b = whole?.part ?? tileAround(a, placed, (CLEAR_WAVELENGTHS * 2 * Math.PI) / band);
      if (b && shareVolume(a.bounds, b.bounds)) meetings.push({ indexA, indexB, a, b, band, isFaceted });
    };
    const ground = solids.findIndex((placed) => placed?.collider.kind === 'halfSpace');
    for (const body of bodies) {
      const partners: Body[] = [];
      tree.searchBox(body.part.bounds, { visit: (item) => void partners.push(bodies[item]) });
      for (const partner of partners.sort((p, q) => p.index - q.index)) {
        const ratio = partner.part.size / body.part.size;
        if (ratio > 1 || (ratio === 1 && partner.index > body.index))
          meet(body, partner.index, partner.placed, partner);
      }
      if (ground >= 0) meet(body, ground, solids[ground]!);
    }
    return meetings;
  }

  private shapeOf(collider: BodyCollider): WholeShape {
    if (!this.shapes.has(collider)) this.shapes.set(collider, new WholeShape(collider, this.resolution));
    return this.shapes.get(collider)!;
  }
}

/** False for boxes that only touch, however their corners were rounded. */
function shareVolume(a: Aabb, b: Aabb): boolean {
  const rounding = ROUNDING * (a.min.length() + a.max.length());
  return !new Aabb().copy(a).intersect(b).grow(-rounding).isEmpty;
}

function bandOf(meetings: readonly Meeting[]): number {
  let wanted = 0;
  let largest = 0;
  for (const { band, a, b } of meetings) {
    wanted = Math.max(wanted, band);
    largest = Math.max(largest, a.size, b.size);
  }
  return Math.min(wanted, LARGEST_PHASE / largest);
}

function spanOf(meetings: readonly Meeting[]): Span {
  const reach = new Aabb();
  const offset = new Vec3();
  let distance = 0;
  for (const { a, b } of meetings) {
    reach.include(offset.difference(a.bounds.max, b.bounds.min)).include(offset.difference(b.bounds.max, a.bounds.min));
    distance = Math.max(
      distance,
      offset.difference(a.pose.position, b.pose.position).length() + a.shape.radius + b.shape.radius,
    );
  }
  return { alongAxes: reach.max, distance };
}

/** One group if it fits a backend's budget, or else blocks of the table that do. */
function groupsOf(meetings: readonly Meeting[], band: number, span: Span): Group[] {
  const forms = new Map<Part, Form>();
  for (const { a, b } of meetings) {
    for (const part of [a, b]) if (!forms.has(part)) forms.set(part, part.shape.form(band));
  }
  let bytes = 0;
  for (const form of new Set(forms.values())) bytes += form.kind === 'spectrum' ? form.bytes : 0;
  if (meetings.length === 1 || (bytes <= SPECTRUM_BUDGET && forms.size <= MOST_PARTS)) {
    return [{ meetings, band, span, forms }];
  }

  const rows = [...new Set(meetings.map(({ a }) => a))];
  const columns = [...new Set(meetings.map(({ b }) => b))];
  const [side, parts] = rows.length >= columns.length ? (['a', rows] as const) : (['b', columns] as const);
  const firstHalf = new Set(parts.slice(0, parts.length >> 1));
  return [true, false].flatMap((isFirst) => {
    const block = meetings.filter((meeting) => firstHalf.has(meeting[side]) === isFirst);
    return groupsOf(block, band, span);
  });
}
