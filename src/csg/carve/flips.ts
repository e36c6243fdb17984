import { FLIP_GAIN } from '../../math/tolerances.js';
import { Vec3 } from '../../math/vec3.js';
import { nextHalfEdge, previousHalfEdge, triangleOf } from '../mesh/mesh-topology.js';
import type { HalfEdges } from './half-edges.js';

/** Flips for each changed triangle after which the rest is left, in case rounding sends them round in circles. */
const MOST_FLIPS = 50;

/**
 * Brings flat faces back to Delaunay's rule about the triangles that have changed. Without it a face fills with long
 * slivers, each of which lies in the way of many later cuts, rays and contacts.
 */
export class EdgeFlips {
  private readonly tail = new Vec3();
  private readonly along = new Vec3();
  private readonly toNear = new Vec3();
  private readonly toFar = new Vec3();
  private readonly nearNormal = new Vec3();
  private readonly farNormal = new Vec3();

  constructor(private readonly edges: HalfEdges) {}

  /** Two triangles are in one plane if a corner is within `flatness` metres of it. */
  run(flatness: number): void {
    const pending: number[] = [];
    const { changedTriangles, twins } = this.edges;
    for (const triangle of changedTriangles) {
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        if (edge < twins[edge] || !changedTriangles.has(triangleOf(twins[edge]))) pending.push(edge);
      }
    }
    let budget = MOST_FLIPS * changedTriangles.size;
    for (let edge = pending.pop(); edge !== undefined && budget > 0; edge = pending.pop()) {
      if (!this.gains(edge, flatness)) continue;
      budget--;
      this.flip(edge, pending);
    }
  }

  private gains(edge: number, flatness: number): boolean {
    const { edges, tail, along, toNear, toFar, nearNormal, farNormal } = this;
    const { indices, positions, tags } = edges;
    const twin = edges.twins[edge];
    if (tags[triangleOf(edge)] !== tags[triangleOf(twin)]) return false;
    const near = indices[previousHalfEdge(edge)];
    const far = indices[previousHalfEdge(twin)];
    tail.load(positions, indices[edge]);
    along.load(positions, indices[twin]).subtract(tail);
    const nearArea = nearNormal.cross(along, toNear.load(positions, near).subtract(tail)).length();
    const farArea = farNormal.cross(toFar.load(positions, far).subtract(tail), along).length();
    if (Math.abs(nearNormal.dot(toFar)) > flatness * Math.max(nearArea, farArea)) return false;

    // The cotangents of the two angles that face the edge, each times both areas.
    const nearTerm = (toNear.lengthSquared() - toNear.dot(along)) * farArea;
    const farTerm = (toFar.lengthSquared() - toFar.dot(along)) * nearArea;
    if (nearTerm + farTerm >= -FLIP_GAIN * nearArea * farArea) return false;

    const normal = nearArea > farArea ? nearNormal : farNormal;
    if (tail.cross(toFar, toNear).dot(normal) <= 0) return false;
    if (tail.cross(toNear.subtract(along), toFar.subtract(along)).dot(normal) <= 0) return false;
    return near !== far && edges.spokesOf(near).every((spoke) => edges.head(spoke) !== far);
  }

  private flip(edge: number, pending: number[]): void {
    const { edges } = this;
    const { indices, twins } = edges;
    const twin = twins[edge];
    const sides = [previousHalfEdge(edge), nextHalfEdge(twin), previousHalfEdge(twin), nextHalfEdge(edge)];
    const [near, tail, far, head] = sides.map((side) => indices[side]);
    const outer = sides.map((side) => twins[side]);
    const [first, second] = [triangleOf(edge), triangleOf(twin)];
    edges.setTriangle(first, near, tail, far, edges.tags[first]);
    edges.setTriangle(second, far, head, near, edges.tags[first]);
    edges.pair(3 * first + 2, 3 * second + 2);
    [3 * first, 3 * first + 1, 3 * second, 3 * second + 1].forEach((side, i) => {
      edges.pair(side, outer[i]);
      pending.push(side);
    });
  }
}
