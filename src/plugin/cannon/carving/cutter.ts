import { checkOperand } from '../../../csg/boolean/combine.js';
import { CarvedShape } from '../../../csg/carve/carved-shape.js';
import { applyTool, joinPieces, partedPieces, toolFor } from '../../../csg/carve/edits.js';
import { shatter, shatterCells } from '../../../csg/carve/shatter.js';
import { ToolRack } from '../../../csg/carve/tool-rack.js';
import { unbounded } from '../../../csg/shapes/half-space.js';
import { Sheet } from '../../../csg/shapes/polyhedron.js';
import { readSolid, type Solid } from '../../../csg/solid.js';
import { Aabb } from '../../../math/aabb.js';
import type { DisjointSets } from '../../../math/disjoint-sets.js';
import { ImpingeError } from '../../../math/errors.js';
import { Pose } from '../../../math/pose.js';
import { Vec3 } from '../../../math/vec3.js';
import { type CarveOptions, type FractureOptions, readImpact } from './options.js';
import { groupBy, type Part, Touching, volumeOf } from './parts.js';

/** Cubic metres, and the share of a small body, below which a piece is dropped by default. */
const CRUMB_VOLUME = 1e-6;
const CRUMB_SHARE = 1e-3;

/** A body as the cutter sees it, whichever engine it is of. */
export interface Workpiece<Owner> {
  /** For messages. */
  name: string;
  parts: Part<Owner>[];
  isDynamic: boolean;
  /** For the faces that the cut leaves. */
  tag: number;
  /** Whether two shapes differ in nothing but their geometry, and so may become one. */
  areAlike: (a: Owner, b: Owner) => boolean;
  /** The triangles of a part, with their tags. */
  meshOf: (part: Part<Owner>) => CarvedShape;
}

/** What is to become of a body. Nothing has happened to it yet. */
export interface Outcome<Owner> {
  kept: Part<Owner>[];
  /** The parts of each piece that comes loose. */
  loose: Part<Owner>[][];
  /** Whether nothing anchors a body that was not dynamic. */
  falls: boolean;
  /** Before the change, in m³. */
  volume: number;
  /** A box in world space, outside which nothing has changed. */
  region: Aabb;
}

/** A connected piece of one of the body's parts. */
interface Fragment<Owner> {
  part: Part<Owner>;
  /** The number of the part that it is from. */
  source: number;
  /** Fragments of one source and one kin were one before. */
  kin: number;
  /** Fragments of different cells never hold on to each other. */
  cell: number;
  isTouched: boolean;
}

/** Cuts, shatters and fills the parts of a body, and works out what then still holds together. Null if nothing changes. */
export class Cutter {
  private readonly touching = new Touching();
  private readonly rack = new ToolRack();

  carve<Owner>(work: Workpiece<Owner>, tool: Solid, options: CarveOptions): Outcome<Owner> | null {
    checkOperand(readSolid(tool, 'tool'), 'The tool');
    const { parts, reached, volume } = this.reach(work, tool);
    if (reached.length === 0) return null;
    const before = this.touching.connect(parts);
    const fragments = parts.flatMap((part, source): Fragment<Owner>[] => {
      const shape = reached.includes(part) ? CarvedShape.of(part.shape) : undefined;
      const cut = shape && applyTool('subtraction', shape, toolFor(part, tool, work.tag, this.rack));
      if (!cut || cut === shape) return [{ part, source, kin: 0, cell: 0, isTouched: false }];
      return partedPieces(cut).map((piece) => ({ ...piece, part: part.with(piece.shape), source, cell: 0 }));
    });
    if (!fragments.some(({ isTouched }) => isTouched)) return null;
    const outcome = this.sort(work, fragments, before, volume, options);
    outcome.region.merge(tool.shape.roughBoundsAt(tool.pose, new Aabb()));
    return outcome;
  }

  fracture<Owner>(work: Workpiece<Owner>, impact: FractureOptions, options: CarveOptions): Outcome<Owner> | null {
    const { point, pieces, seed } = readImpact(impact);
    const parts = this.fuse(work, work.parts);
    const volume = volumeBefore(work.parts, parts);
    if (volume === 0) return null;
    // In the first part's frame, so that a seed breaks a body in the same way wherever it is.
    const shapes = parts.map(({ shape, pose }) => ({
      shape: CarvedShape.of(shape),
      pose: new Pose().relative(pose, parts[0].pose),
    }));
    const cells = shatterCells(shapes, parts[0].pose.applyInverse(point, new Vec3()), pieces, seed);
    const fragments = shapes.flatMap(({ shape, pose }, source) =>
      shatter(shape, pose, cells, work.tag).flatMap((shards, cell) =>
        shards.map((shard) => ({ part: parts[source].with(shard), source, kin: 0, cell, isTouched: true })),
      ),
    );
    const before = this.touching.connect(parts, () => false);
    parts.forEach((_, source) => before.join(0, source));
    return this.sort(work, fragments, before, volume, options);
  }

  /** The material goes to the first part that it touches, less what the others hold. */
  fill<Owner>(work: Workpiece<Owner>, solid: Solid): Outcome<Owner> | null {
    if (!checkOperand(readSolid(solid, 'solid'), 'The solid').isBounded) throw unbounded('volume to add');
    const { parts, reached, volume } = this.reach(work, solid);
    const [target = parts.find(hasInside), ...others] = reached;
    if (!target || solid.isEmpty) return null;
    const addition = others.reduce(
      (rest, other) => applyTool('subtraction', rest, toolFor(solid, other, work.tag)),
      CarvedShape.of(solid.shape),
    );
    const shape = reached.length > 0 ? CarvedShape.of(target.shape) : work.meshOf(target);
    const filled = applyTool('union', shape, toolFor(target, { shape: addition, pose: solid.pose }, work.tag));
    if (filled === shape) return null;
    const kept = parts.map((part) => (part === target ? part.with(filled) : part));
    return { kept, loose: [], falls: false, volume, region: solid.shape.roughBoundsAt(solid.pose, new Aabb()) };
  }

  /** The body's parts, and those among them that a tool may change. Only those are fused, or lose their true curves. */
  private reach<Owner>(
    work: Workpiece<Owner>,
    tool: Solid,
  ): { parts: Part<Owner>[]; reached: Part<Owner>[]; volume: number } {
    const bounds = tool.shape.roughBoundsAt(tool.pose, new Aabb());
    const isReached = (part: Part<Owner>): boolean =>
      work.parts.length === 1 ? part.bounds.overlaps(bounds) : this.touching.test(part, tool);
    if (!work.parts.some(hasInside)) checkInsides(work, work.parts);
    const near = work.parts.filter(isReached);
    const reached = this.fuse(work, near);
    const parts = work.parts.flatMap((part) =>
      near.includes(part) ? reached.filter(({ owner }) => owner === part.owner) : part,
    );
    return { parts, reached, volume: volumeBefore(work.parts, parts) };
  }

  /** Makes one of parts that are alike and touch, so that what they share is cut, and counted, once. */
  private fuse<Owner>(work: Workpiece<Owner>, given: Part<Owner>[]): Part<Owner>[] {
    const { areAlike, meshOf } = work;
    const parts = checkInsides(work, given).map((part) => part.with(meshOf(part)));
    const sets = this.touching.connect(parts, (i, j) => areAlike(parts[i].owner, parts[j].owner));
    return groupBy(parts, (_, i) => sets.find(i)).map((group) => {
      const [largest, ...others] = group.sort((a, b) => b.volume - a.volume);
      return others.reduce((whole, { shape, pose }) => {
        const { mesh, tags } = CarvedShape.of(shape);
        const tool = { mesh, tags, pose: new Pose().relative(pose, whole.pose) };
        return whole.with(applyTool('union', CarvedShape.of(whole.shape), tool));
      }, largest);
    });
  }

  /** Decides which fragments stay, which fall and which are dropped. `before` connects the parts as they were. */
  private sort<Owner>(
    { isDynamic }: Workpiece<Owner>,
    fragments: Fragment<Owner>[],
    before: DisjointSets,
    volume: number,
    options: CarveOptions,
  ): Outcome<Owner> {
    const { minVolume = Math.min(CRUMB_VOLUME, CRUMB_SHARE * volume) } = options;
    const anchor = isDynamic ? 'largest' : (options.anchor ?? 'largest');
    const isHeld = (lump: Fragment<Owner>[], rank: number): boolean =>
      typeof anchor === 'string'
        ? anchor === 'largest' && rank === 0
        : lump.some(({ part }) => this.touching.test(part, anchor));
    const staying: Fragment<Owner>[] = [];
    const loose: Fragment<Owner>[][] = [];
    const region = new Aabb();
    for (const lumps of this.families(fragments, before)) {
      if (!lumps.flat().some(({ isTouched }) => isTouched)) staying.push(...lumps.flat());
      else {
        lumps.sort(largestFirst).forEach((lump, rank) => {
          const isCrumb = !(sizeOf(lump) > 0 && sizeOf(lump) >= minVolume);
          if (!isCrumb && isHeld(lump, rank)) return staying.push(...lump);
          if (!isCrumb) loose.push(lump);
          for (const { part } of lump) region.merge(part.bounds);
        });
      }
    }
    loose.sort(largestFirst);
    const falls = staying.length === 0 && !isDynamic;
    return {
      kept: join(staying.length > 0 ? staying : (loose.shift() ?? [])),
      loose: loose.map(join),
      falls,
      volume,
      region,
    };
  }

  /** Each family was connected before the cut, and is now in one or more lumps. What was apart already stays as it was. */
  private families<Owner>(fragments: Fragment<Owner>[], before: DisjointSets): Fragment<Owner>[][][] {
    const areSiblings = (a: Fragment<Owner>, b: Fragment<Owner>): boolean => a.source === b.source && a.kin === b.kin;
    const sets = this.touching.connect(
      fragments.map(({ part }) => part),
      (i, j) => fragments[i].cell === fragments[j].cell && !areSiblings(fragments[i], fragments[j]),
    );
    const lumps = groupBy(fragments, (_, i) => sets.find(i));
    fragments.forEach((a, i) => {
      for (const [j, b] of fragments.slice(0, i).entries()) {
        if (a.source === b.source ? a.kin === b.kin : before.find(a.source) === before.find(b.source)) sets.join(i, j);
      }
    });
    return groupBy(lumps, ([first]) => sets.find(fragments.indexOf(first)));
  }
}

/** The true volume of round parts, which their meshes fall short of; but what fused parts share counts once. */
function volumeBefore<Owner>(given: Part<Owner>[], fused: Part<Owner>[]): number {
  return volumeOf(fused.length < given.length ? fused : given);
}

function hasInside({ shape }: Part<unknown>): boolean {
  return shape.isBounded && !(shape instanceof Sheet);
}

function checkInsides<Owner>({ name }: Workpiece<Owner>, parts: Part<Owner>[]): Part<Owner>[] {
  const faulty = parts.find((part) => !hasInside(part));
  if (!faulty) return parts;
  const fault = faulty.shape.isBounded
    ? 'a sheet, which has no inside. Give it a closed mesh, or make it with mesh()'
    : 'a plane or another infinite solid. Use a large box in its place';
  throw new ImpingeError('UNSUPPORTED', `The shape of ${name} cannot be carved: it is ${fault}.`);
}

function sizeOf(lump: readonly Fragment<unknown>[]): number {
  return volumeOf(lump.map(({ part }) => part));
}

function largestFirst(a: readonly Fragment<unknown>[], b: readonly Fragment<unknown>[]): number {
  return sizeOf(b) - sizeOf(a);
}

/** One part for each source, in the body's own order. Shards of different cells share faces, and stay shapes of their own. */
function join<Owner>(fragments: Fragment<Owner>[]): Part<Owner>[] {
  const inOrder = fragments.sort((a, b) => a.source - b.source || b.part.volume - a.part.volume);
  return groupBy(inOrder, ({ source, cell }) => `${source} ${cell}`).map((group) => {
    const { part } = group[0];
    return group.length === 1 ? part : part.with(joinPieces(group.map(({ part }) => CarvedShape.of(part.shape))));
  });
}
