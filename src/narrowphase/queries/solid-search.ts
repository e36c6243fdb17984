import { isInitialized } from '../../csg/boolean/load-manifold.js';
import type { Candidate, Scene, SceneSearch } from '../../csg/navigator/scene-search.js';
import { toleranceOf } from '../../csg/query/point-query.js';
import { Box } from '../../csg/shapes/box.js';
import { unbounded } from '../../csg/shapes/half-space.js';
import { Sheet } from '../../csg/shapes/polyhedron.js';
import type { PlacedShape } from '../../csg/shapes/shape.js';
import { Solid } from '../../csg/solid.js';
import { Aabb } from '../../math/aabb.js';
import { SAME_PLANE } from '../../math/tolerances.js';
import { Vec3 } from '../../math/vec3.js';
import { overlap } from '../exact/overlap.js';
import { grazeOf } from './piece-pairs.js';
import { Sweep } from './sweep.js';
import { Touch } from './touch.js';

/** Asks a scene about a whole solid. */
export class SolidSearch {
  private readonly pair = new Sweep();
  private readonly box = new Aabb();

  constructor(
    private readonly scene: Scene,
    private readonly search: SceneSearch,
  ) {}

  sweep(solid: Solid, direction: Vec3, maxDistance: number): { item: number; touch: Touch } | undefined {
    if (solid.isEmpty) return undefined;
    if (!solid.shape.isBounded) throw unbounded('sweep');
    const box = this.boundsOf(solid);
    const { x, y, z } = box.halfSize(new Vec3());
    const tried = new Set<PlacedShape>();
    let first: { item: number; touch: Touch } | undefined;
    const search = {
      range: maxDistance,
      visit: (item: number): void => {
        const placed = this.scene.placedAt(item);
        if (!placed || tried.has(placed)) return;
        tried.add(placed);
        const touch = this.pair.first(solid, placed, direction, search.range);
        if (!touch) return;
        const found = { item, touch: new Touch().copy(touch) };
        const graze = grazeOf(solid, placed);
        const isTie = first !== undefined && touch.distance > first.touch.distance - graze;
        if (isTie && !this.blocksSlide(solid, placed, direction, first!.touch)) return;
        first = found;
        search.range = Math.min(found.touch.distance + graze, maxDistance);
      },
    };
    this.scene.currentTree().searchRay(box.center(new Vec3()), direction, Math.max(x, y, z), search);
    return first;
  }

  /** What the solid may overlap. */
  near(solid: Solid): Candidate[] {
    return solid.isEmpty ? [] : this.search.inBox(this.boundsOf(solid));
  }

  /** The volume that a solid shares with the union of some shapes; nothing if it overlaps none of them. */
  sharedVolume(solid: Solid, shapes: readonly PlacedShape[]): number | undefined {
    const parts = shapes
      .map(({ shape, pose }) => new Solid(shape, pose))
      .map((part) => ({ part, volume: volumeBeyondRounding(solid, part) }))
      .filter(({ volume }) => volume > 0);
    if (parts.length === 0) return shapes.some((placed) => this.isCutBySheet(solid, placed)) ? 0 : undefined;
    const sum = parts.reduce((total, { volume }) => total + volume, 0);
    const canUnite = parts.length > 1 && isInitialized() && parts.every(({ part }) => part.shape.canBeOperand);
    if (!canUnite || sum === Infinity) return sum;
    const [first, ...others] = parts.map(({ part }) => (part.shape.isBounded ? part : this.cutNear(solid, part)));
    return overlap(solid, first.union(...others)).volume;
  }

  /** A finite part of an infinite solid, with all of it that `solid` can reach. */
  private cutNear(solid: Solid, infinite: Solid): Solid {
    const bounds = this.boundsOf(solid);
    const cutter = new Solid(new Box(bounds.halfSize(new Vec3()).scale(2)));
    return cutter.translate(bounds.center(new Vec3())).intersect(infinite);
  }

  /** Of two shapes that are hit at once, as at a seam, the one that counts is the one that stops a slide along the other. */
  private blocksSlide(solid: Solid, placed: PlacedShape, direction: Vec3, { distance, normal }: Touch): boolean {
    const slide = new Vec3().copy(direction).addScaled(normal, -direction.dot(normal));
    if (slide.length() < SAME_PLANE) return false;
    const arrived = solid.translate(new Vec3().addScaled(direction, distance));
    return this.pair.first(arrived, placed, slide.normalize(), grazeOf(solid, placed)) !== undefined;
  }

  private isCutBySheet(solid: Solid, placed: PlacedShape): boolean {
    if (!(placed.shape instanceof Sheet || solid.shape instanceof Sheet)) return false;
    const [mover, target] = solid.shape.isBounded ? [solid, placed] : [placed, solid];
    return (this.pair.proximity.nearest(mover, target, 0)?.distance ?? 0) < -grazeOf(mover, target);
  }

  private boundsOf({ shape, pose }: Solid): Aabb {
    const box = shape.roughBoundsAt(pose, this.box);
    if (!box.isFinite && shape.isBounded) shape.boundsAt(pose, box);
    return box.grow(toleranceOf(shape, pose.position.length()));
  }
}

/** Faces that are flush but for rounding share a sliver, which is no overlap. */
function volumeBeyondRounding(a: Solid, b: Solid): number {
  if (!a.shape.isBounded && !b.shape.isBounded) return Infinity;
  const { volume, gradient } = overlap(a, b);
  const thickness = toleranceOf(a.shape, a.pose.position.length() + b.pose.position.length());
  return volume > thickness * Math.hypot(gradient.x, gradient.y, gradient.z) ? volume : 0;
}
