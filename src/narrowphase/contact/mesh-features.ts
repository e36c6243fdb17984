import { NO_TWIN, previousHalfEdge, triangleOf } from '../../csg/mesh/mesh-topology.js';
import type { TriangleMesh } from '../../csg/mesh/triangle-mesh.js';
import { FLAT_EDGE } from '../../math/tolerances.js';
import { Vec3 } from '../../math/vec3.js';
import type { BoundedCollider } from '../exact/pair-frame.js';

/** How a surface bends at an edge, seen from its front. From behind, a ridge is a valley. */
const UNKNOWN = 0;
const RIDGE = 1;
export const VALLEY = -1;
export const FLAT = 2;
const RIM = 3;

const CORNER_BITS = 0b000111;
const FIRST_EDGE_BIT = 0b001000;
const EDGE_BITS = 0b111000;
const KNOWN_BIT = 0b1000000;

/**
 * The corners and edges of a mesh that can be the first to touch something. Each belongs to one of its triangles, so
 * that a walk over pairs of triangles meets each pair of features once. They are worked out where something comes near.
 */
export class MeshFeatures {
  private readonly bends: Int8Array;
  private readonly owned: Uint8Array;
  private readonly first = new Vec3();
  private readonly second = new Vec3();
  private readonly third = new Vec3();
  private readonly sum = new Vec3();

  constructor(
    readonly mesh: TriangleMesh,
    readonly isSheet: boolean,
  ) {
    this.bends = new Int8Array(mesh.indices.length);
    this.owned = new Uint8Array(mesh.triangleCount);
  }

  bendOf(halfEdge: number): number {
    return this.bends[halfEdge] === UNKNOWN ? this.findBend(halfEdge) : this.bends[halfEdge];
  }

  ownsCorner(triangle: number, corner: number): boolean {
    return (this.ownedBy(triangle) & (1 << corner)) !== 0;
  }

  ownsEdge(triangle: number, corner: number): boolean {
    return (this.ownedBy(triangle) & (FIRST_EDGE_BIT << corner)) !== 0;
  }

  ownsCorners(triangle: number): boolean {
    return (this.ownedBy(triangle) & CORNER_BITS) !== 0;
  }

  ownsEdges(triangle: number): boolean {
    return (this.ownedBy(triangle) & EDGE_BITS) !== 0;
  }

  private ownedBy(triangle: number): number {
    return this.owned[triangle] || this.findOwned(triangle);
  }

  private findOwned(triangle: number): number {
    const { topology } = this.mesh;
    let owned = KNOWN_BIT;
    for (let corner = 0; corner < 3; corner++) {
      const halfEdge = 3 * triangle + corner;
      const vertex = topology.tail(halfEdge);
      if (topology.edgeOf(halfEdge) === halfEdge && this.sticksOut(halfEdge)) owned |= FIRST_EDGE_BIT << corner;
      if (topology.spokes[topology.spokeStart[vertex]] === halfEdge && this.isCorner(vertex)) owned |= 1 << corner;
    }
    return (this.owned[triangle] = owned);
  }

  private sticksOut(halfEdge: number): boolean {
    return this.isSheet ? this.bendOf(halfEdge) !== FLAT : this.bendOf(halfEdge) === RIDGE;
  }

  private findBend(halfEdge: number): number {
    const { topology, normals, positions } = this.mesh;
    const edge = topology.edgeOf(halfEdge);
    const twin = topology.twins[edge];
    if (twin === NO_TWIN) return (this.bends[edge] = RIM);
    const normal = this.first.load(normals, triangleOf(edge));
    const isFlat = normal.distanceSquared(this.second.load(normals, triangleOf(twin))) < FLAT_EDGE * FLAT_EDGE;
    const wing = this.second.load(positions, topology.tail(previousHalfEdge(twin)));
    const rise = wing.heightOver(this.third.load(positions, topology.tail(edge)), normal);
    return (this.bends[edge] = this.bends[twin] = isFlat ? FLAT : rise > 0 ? VALLEY : RIDGE);
  }

  /** A vertex in the midst of a flat face or of a straight edge is no corner: others touch whenever it does. */
  private isCorner(vertex: number): boolean {
    const { topology, positions } = this.mesh;
    const { first: direction, second: origin, sum } = this;
    let edgeCount = 0;
    sum.set(0, 0, 0);
    for (let spoke = topology.spokeStart[vertex]; spoke < topology.spokeEnd[vertex]; spoke++) {
      const halfEdge = topology.spokes[spoke];
      if (!this.sticksOut(halfEdge)) continue;
      if (this.bends[halfEdge] === RIM || ++edgeCount > 2) return true;
      sum.add(direction.load(positions, topology.head(halfEdge)).subtract(origin.load(positions, vertex)).normalize());
    }
    return sum.length() >= FLAT_EDGE;
  }
}

/** The features of each mesh that has come near something. */
export class FeatureCache {
  private readonly ofSolids = new WeakMap<TriangleMesh, MeshFeatures>();
  private readonly ofSheets = new WeakMap<TriangleMesh, MeshFeatures>();

  of({ kind, mesh }: BoundedCollider): MeshFeatures {
    const cache = kind === 'sheet' ? this.ofSheets : this.ofSolids;
    let features = cache.get(mesh);
    if (!features) cache.set(mesh, (features = new MeshFeatures(mesh, kind === 'sheet')));
    return features;
  }
}
