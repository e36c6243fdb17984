import { NO_TWIN, previousHalfEdge, triangleOf } from '../../csg/mesh/mesh-topology.js';
import type { TriangleMesh } from '../../csg/mesh/triangle-mesh.js';
import { FLAT_EDGE } from '../../math/tolerances.js';
import { Vec3 } from '../../math/vec3.js';

/** How a surface bends at an edge, seen from its front. From behind, a ridge is a valley. */
export const FLAT = 0;
export const RIDGE = 1;
export const VALLEY = -1;
export const RIM = 2;

const CORNER_BITS = 0b000111;
const FIRST_EDGE_BIT = 0b001000;

/**
 * The corners and edges of a mesh that can be the first to touch something. Each belongs to one of its triangles, so
 * that a walk over pairs of triangles meets each pair of features once.
 */
export class MeshFeatures {
  /** For each half-edge. */
  readonly bends: Int8Array;
  private readonly owned: Uint8Array;

  constructor(
    private readonly mesh: TriangleMesh,
    readonly isSheet: boolean,
  ) {
    this.bends = new Int8Array(mesh.indices.length);
    this.owned = new Uint8Array(mesh.triangleCount);
    this.classifyEdges();
    this.classifyVertices();
  }

  ownsCorner(triangle: number, corner: number): boolean {
    return (this.owned[triangle] & (1 << corner)) !== 0;
  }

  ownsEdge(triangle: number, corner: number): boolean {
    return (this.owned[triangle] & (FIRST_EDGE_BIT << corner)) !== 0;
  }

  ownsCorners(triangle: number): boolean {
    return (this.owned[triangle] & CORNER_BITS) !== 0;
  }

  ownsEdges(triangle: number): boolean {
    return this.owned[triangle] >= FIRST_EDGE_BIT;
  }

  private sticksOut(halfEdge: number): boolean {
    return this.isSheet ? this.bends[halfEdge] !== FLAT : this.bends[halfEdge] === RIDGE;
  }

  private classifyEdges(): void {
    const { topology, normals, positions } = this.mesh;
    const [normal, otherNormal, wing, tail] = [new Vec3(), new Vec3(), new Vec3(), new Vec3()];
    for (let edge = 0; edge < this.bends.length; edge++) {
      const twin = topology.twins[edge];
      if (twin === NO_TWIN) this.bends[edge] = RIM;
      else if (twin < edge) continue;
      else {
        normal.load(normals, triangleOf(edge));
        otherNormal.load(normals, triangleOf(twin));
        wing.load(positions, topology.tail(previousHalfEdge(twin)));
        const rise = wing.heightOver(tail.load(positions, topology.tail(edge)), normal);
        const isFlat = normal.distanceSquared(otherNormal) < FLAT_EDGE * FLAT_EDGE;
        this.bends[edge] = this.bends[twin] = isFlat ? FLAT : rise > 0 ? VALLEY : RIDGE;
      }
      if (this.sticksOut(edge)) this.owned[triangleOf(edge)] |= FIRST_EDGE_BIT << (edge % 3);
    }
  }

  /** A vertex in the midst of a flat face or of a straight edge is no corner: others touch whenever it does. */
  private classifyVertices(): void {
    const { topology, positions, vertexCount } = this.mesh;
    const [origin, direction, sum] = [new Vec3(), new Vec3(), new Vec3()];
    for (let vertex = 0; vertex < vertexCount; vertex++) {
      let edgeCount = 0;
      let isOnRim = false;
      origin.load(positions, vertex);
      sum.set(0, 0, 0);
      for (let spoke = topology.firstSpoke[vertex]; spoke < topology.firstSpoke[vertex + 1]; spoke++) {
        const halfEdge = topology.spokes[spoke];
        if (!this.sticksOut(halfEdge)) continue;
        edgeCount++;
        isOnRim ||= this.bends[halfEdge] === RIM;
        sum.add(direction.load(positions, topology.head(halfEdge)).subtract(origin).normalize());
      }
      if (edgeCount === 0 || (edgeCount === 2 && !isOnRim && sum.length() < FLAT_EDGE)) continue;
      const owner = topology.spokes[topology.firstSpoke[vertex]];
      this.owned[triangleOf(owner)] |= 1 << (owner % 3);
    }
  }
}
