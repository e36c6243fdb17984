import { NO_TWIN, previousHalfEdge, triangleOf } from '../../csg/mesh/mesh-topology.js';
import { FACING_SLACK } from '../../math/tolerances.js';
import { Triangle } from '../../math/triangle.js';
import { Vec3 } from '../../math/vec3.js';
import type { MeshView } from '../exact/mesh-view.js';
import type { RelativeMotion } from '../exact/relative-motion.js';
import { type MeshFeatures, VALLEY } from './mesh-features.js';

/** Whether a feature faces a direction, the opposite one, both (as a flat part of a sheet does) or neither. */
export const FACES = 1;
export const FACES_AWAY = 2;

/** Share of the slop by which a point may lie beside a face or past an edge's end, so that none falls between two. */
export const BORDER_SHARE = 0.05;

/** Radians by which a feature may miss facing its partner: more in a pair that turns during the step. */
export function facingSlack({ angle }: RelativeMotion): number {
  return FACING_SLACK + Math.min(angle, 0.6);
}

/** One mesh of a pair with a triangle in hand, and the questions that contact asks about its features. */
export class FeatureSide {
  features!: MeshFeatures;
  /** Radians by which a feature may miss facing a direction. */
  slack = 0;
  index = -1;
  readonly triangle = new Triangle();
  readonly normal = new Vec3();
  private readonly local = new Vec3();
  private readonly first = new Vec3();
  private readonly second = new Vec3();

  constructor(readonly view: MeshView) {}

  load(index: number): void {
    if (index === this.index) return;
    this.index = index;
    this.view.triangle(index, this.triangle);
    this.view.normal(index, this.normal);
  }

  vertexAt(corner: number): number {
    return this.view.mesh.indices[3 * this.index + (corner % 3)];
  }

  /**
   * How far beside an edge a point may be and still meet the face in hand, from `gap` away on its front or, with `side`
   * -1, its back. Under a valley there is a wedge that is behind neither face, and a point in the valley slides into it.
   */
  valleyReach(corner: number, side: number, point: Vec3, gap: number, slop: number): number {
    const halfEdge = 3 * this.index + corner;
    if (this.features.bendOf(halfEdge) !== side * VALLEY) return 0;
    const neighbor = this.view.normal(triangleOf(this.view.mesh.topology.twins[halfEdge]), this.first);
    const isInValley = gap < 0 || side * point.heightOver(this.triangle.corner(corner), neighbor) > -slop;
    return isInValley ? 2 * Math.abs(gap) : 0;
  }

  /** A vertex faces a direction if none of its neighbours lies further that way. */
  vertexFacing(vertex: number, direction: Vec3): number {
    const { topology, positions, normals } = this.view.mesh;
    const { first: origin, second: spoke, slack } = this;
    const local = this.view.localDirection(direction, this.local);
    origin.load(positions, vertex);
    let facing = FACES | FACES_AWAY;
    for (let i = topology.spokeStart[vertex]; i < topology.spokeEnd[vertex] && facing !== 0; i++) {
      const halfEdge = topology.spokes[i];
      // At a rim, one neighbour is reached only by the edge that arrives.
      const count = topology.twins[previousHalfEdge(halfEdge)] === NO_TWIN ? 2 : 1;
      for (let end = 0; end < count; end++) {
        const neighbor = end === 0 ? topology.head(halfEdge) : topology.tail(previousHalfEdge(halfEdge));
        const rise = spoke.load(positions, neighbor).subtract(origin).dot(local);
        if (rise * rise > slack * slack * spoke.lengthSquared()) facing &= rise > 0 ? FACES_AWAY : FACES;
      }
    }
    if (facing !== (FACES | FACES_AWAY) || this.features.isSheet) return facing;
    const owner = triangleOf(topology.spokes[topology.spokeStart[vertex]]);
    return spoke.load(normals, owner).dot(local) > 0 ? FACES : FACES_AWAY;
  }

  /** An edge of the triangle in hand, along the unit vector `along`, faces a direction if both its triangles fall away. */
  edgeFacing(corner: number, along: Vec3, direction: Vec3): number {
    const { first: across, second: otherNormal, slack } = this;
    const twin = this.view.mesh.topology.twins[3 * this.index + corner];
    const fall = across.cross(direction, along).dot(this.normal);
    const otherFall = twin === NO_TWIN ? fall : -across.dot(this.view.normal(triangleOf(twin), otherNormal));
    const faces = fall > -slack && otherFall > -slack;
    const facesAway = fall < slack && otherFall < slack;
    if (!faces || !facesAway || this.features.isSheet) return (faces ? FACES : 0) | (facesAway ? FACES_AWAY : 0);
    return otherNormal.add(this.normal).dot(direction) > 0 ? FACES : FACES_AWAY;
  }
}

/** The same facing, asked of the opposite direction. */
export function reversed(facing: number): number {
  return ((facing & FACES) << 1) | (facing >> 1);
}
