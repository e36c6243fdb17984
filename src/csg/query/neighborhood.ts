import { Pool } from '../../math/buffers.js';
import { PROBE_DISTANCE, SAME_PLANE } from '../../math/tolerances.js';
import { Vec3 } from '../../math/vec3.js';
import type { Shape } from '../shapes/shape.js';

/** Where a point is, relative to a solid. */
export type Containment = 'inside' | 'surface' | 'outside';

/** Planes through one point beyond this many are ignored. */
const MOST_PLANES = 12;
/** How far a sample leans off the line in which two planes meet. */
const LEAN = 0.1;

/**
 * Regularises a point that lies on faces of a tree's primitives. Those faces cut its surroundings into cells; a face is
 * real if the solid fills the cell on just one side of it, and otherwise is buried, or is the skin of a flush cut.
 */
export class Neighborhood {
  /** The outward normal, after a point has been found to be on the surface. At an edge it is the mean of the faces'. */
  readonly normal = new Vec3();
  private readonly faces = new Pool(() => new Vec3());
  private readonly sample = new Vec3();

  classify(shape: Shape, point: Vec3, tolerance: number): Containment {
    const { faces } = this;
    faces.clear();
    shape.addFaces(point, 2 * tolerance, faces);
    this.normal.set(0, 1, 0);
    if (faces.count === 1) this.normal.copy(faces.at(0));
    return faces.count <= 1 ? 'surface' : this.classifyAmongFaces(shape, point, tolerance);
  }

  private classifyAmongFaces(shape: Shape, point: Vec3, tolerance: number): Containment {
    const { faces } = this;
    this.dropRepeats(1);
    if (faces.count === 1 || shape.leafCount === 1) {
      this.average(Array.from({ length: faces.count }, (_, i) => faces.at(i)));
      return 'surface';
    }
    this.dropRepeats(-1);
    const planes = Array.from({ length: Math.min(faces.count, MOST_PLANES) }, (_, i) => faces.at(i));
    const cells = this.sampleCells(shape, point, tolerance, planes);
    const filled = [...cells.values()].filter(Boolean).length;
    if (cells.size > 0 && filled === 0) return 'outside';
    if (cells.size > 0 && filled === cells.size) return 'inside';
    const real = planes.flatMap((plane, i) => {
      const filledSide = [...cells].find(([cell, isFilled]) => isFilled && cells.get(cell ^ (1 << i)) === false);
      return filledSide ? [filledSide[0] & (1 << i) ? plane.negate() : plane] : [];
    });
    this.average(real.length > 0 ? real : planes);
    return 'surface';
  }

  /** Keeps one of each set of normals that are equal, or with a `sense` of -1, opposite. */
  private dropRepeats(sense: number): void {
    const { faces, sample } = this;
    for (let i = 0; i < faces.count; i++) {
      for (let j = faces.count - 1; j > i; j--) {
        if (sample.copy(faces.at(i)).addScaled(faces.at(j), -sense).length() <= SAME_PLANE) faces.removeAt(j);
      }
    }
  }

  private average(normals: Vec3[]): void {
    const sum = this.normal.set(0, 0, 0);
    for (const normal of normals) sum.add(normal);
    if (sum.length() <= SAME_PLANE) sum.copy(normals[0]);
    sum.normalize();
  }

  /** Whether each cell is filled. Bit i of a cell's number is set if it is in front of plane i. */
  private sampleCells(shape: Shape, point: Vec3, tolerance: number, planes: Vec3[]): Map<number, boolean> {
    const cells = new Map<number, boolean>();
    for (const direction of cellDirections(planes)) {
      const heights = planes.map((plane) => plane.dot(direction) * PROBE_DISTANCE);
      if (heights.some((height) => Math.abs(height) <= 4)) continue;
      const cell = heights.reduce((bits, height, i) => (height > 0 ? bits | (1 << i) : bits), 0);
      if (cells.has(cell)) continue;
      cells.set(
        cell,
        shape.signedDistance(this.sample.copy(point).addScaled(direction, PROBE_DISTANCE * tolerance)) < 0,
      );
    }
    return cells;
  }
}

/** Every cell has an edge in which two planes meet, so the four wedges about each such edge reach them all. */
function* cellDirections(planes: Vec3[]): Generator<Vec3> {
  const direction = new Vec3();
  yield direction.copy(planes[0]);
  yield direction.negate();
  for (const [i, first] of planes.entries()) {
    for (const second of planes.slice(i + 1)) {
      const edge = new Vec3().cross(first, second).normalize();
      const between = new Vec3().sum(first, second).normalize();
      const across = new Vec3().cross(edge, between);
      for (const along of [0, 1, -1]) {
        for (const lean of [LEAN, -LEAN]) {
          yield direction.copy(between).scale(lean).addScaled(edge, along).normalize();
          yield direction.copy(across).scale(lean).addScaled(edge, along).normalize();
        }
      }
    }
  }
}
