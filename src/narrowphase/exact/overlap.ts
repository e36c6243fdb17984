import { readSolid, type Solid } from '../../csg/solid.js';
import { ImpingeError } from '../../math/errors.js';
import { type Point, Vec3 } from '../../math/vec3.js';
import { ExactMeasure } from './exact-measure.js';
import { PairFrame } from './pair-frame.js';

/** What two solids share. */
export interface Overlap {
  /** In cubic metres. */
  volume: number;
  /** The centre of the shared volume; the origin if there is none. */
  centroid: Point;
  /**
   * ∂volume/∂(translation of the first solid), in square metres; zero if nothing is shared. Where faces coincide
   * exactly the volume has a kink, and this is the mean of the slopes on two opposite sides of it.
   */
  gradient: Point;
}

/**
 * Measures the overlap of two solids: exactly for polyhedra, whole spheres and half-spaces, and by its mesh for any other
 * curved solid. A sheet has no inside, and shares nothing.
 */
export function overlap(a: Solid, b: Solid): Overlap {
  const first = readSolid(a, 'a').placedCollider();
  const second = readSolid(b, 'b').placedCollider();
  if (!first || !second || first.collider.kind === 'sheet' || second.collider.kind === 'sheet') return nothingShared();
  const frame = new PairFrame();
  if (!frame.set(first, second, 0)) {
    throw new ImpingeError('UNSUPPORTED', 'Two half-spaces share no finite volume. Intersect one with a box first.');
  }

  const measure = new ExactMeasure();
  const { volume, centroid, gradient } = sumRegions(measure, frame);
  if (!(volume > 0)) return nothingShared();
  if (measure.orientation.hasTied) {
    measure.orientation.nudge = -1;
    const otherSide = sumRegions(measure, frame);
    if (!(otherSide.volume > 0)) return nothingShared();
    gradient.lerp(gradient, otherSide.gradient, 0.5);
  }
  frame.bInWorld.apply(centroid, centroid);
  frame.bInWorld.rotation.apply(frame.isSwapped ? gradient.negate() : gradient, gradient);
  return { volume, centroid: centroid.toPoint(), gradient: gradient.toPoint() };
}

/** How alike two solids are where they stand: their overlap over √(volume of a · volume of b), from 0 to 1. */
export function similarity(a: Solid, b: Solid): number {
  const { volume } = overlap(a, b);
  return volume === 0 ? 0 : Math.min(volume / Math.sqrt(a.volume() * b.volume()), 1);
}

function sumRegions(measure: ExactMeasure, frame: PairFrame): { volume: number; centroid: Vec3; gradient: Vec3 } {
  const regions = measure.measure(frame);
  const centroid = new Vec3();
  const gradient = new Vec3();
  let volume = 0;
  for (let i = 0; i < regions.count; i++) {
    const region = regions.at(i);
    volume += region.volume;
    centroid.addScaled(region.centroid, region.volume);
    gradient.add(region.gradient);
  }
  return { volume, centroid: centroid.scale(1 / volume), gradient };
}

function nothingShared(): Overlap {
  return { volume: 0, centroid: { x: 0, y: 0, z: 0 }, gradient: { x: 0, y: 0, z: 0 } };
}
