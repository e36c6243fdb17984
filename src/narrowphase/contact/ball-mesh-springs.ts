import type { BoxSearch, RangedSearch } from '../../broadphase/box-tree.js';
import { NO_TWIN, previousHalfEdge } from '../../csg/mesh/mesh-topology.js';
import type { TriangleMesh } from '../../csg/mesh/triangle-mesh.js';
import { Aabb } from '../../math/aabb.js';
import { FLAT_EDGE } from '../../math/tolerances.js';
import { Triangle } from '../../math/triangle.js';
import { Vec3 } from '../../math/vec3.js';
import type { WindingRay } from '../exact/winding-ray.js';
import type { BallPath, ConvexPiece } from './ball-path.js';
import type { ContactQuery } from './contact-query.js';
import { NearestTriangle } from '../../csg/mesh/nearest-triangle.js';

const FACE = 7;
/** The corner at which each feature of `Triangle.closestPoint` starts. */
const FIRST_CORNER = [0, 0, 1, 0, 2, 2, 1];

/** The springs between a ball and a mesh or a sheet: one for each face, ridge or peak that is locally nearest. */
export class BallMeshSprings implements BoxSearch, RangedSearch, ConvexPiece {
  /** A long path is searched as a thick ray, for one step. */
  range = 1;
  private mesh!: TriangleMesh;
  private isSheet = false;
  private feature = FACE;
  /** How near the surface comes to the ball's centre, among the triangles that face it and among the others. */
  private nearestFront = Infinity;
  private nearestBack = Infinity;
  private readonly triangle = new Triangle();
  private readonly nearest = new NearestTriangle();
  private readonly box = new Aabb();
  private readonly point = new Vec3();

  constructor(
    private readonly query: ContactQuery,
    private readonly path: BallPath,
    private readonly winding: WindingRay,
  ) {}

  /** The path must have begun, and `winding` must look at this mesh. */
  find(mesh: TriangleMesh, isSheet: boolean): void {
    const { start, path, radius } = this.path;
    const reach = radius + this.query.margin;
    this.mesh = mesh;
    this.isSheet = isSheet;
    this.nearestFront = this.nearestBack = Infinity;
    if (path.length() > radius) mesh.bvh.searchRay(start, path, reach, this);
    else mesh.bvh.searchBox(this.box.clear().include(start).grow(reach).sweep(path), this);
    const isSurelyOutside = isSheet || this.nearestFront < Math.min(this.nearestBack, reach);
    if (!isSurelyOutside && this.winding.windingAt(start) !== 0) this.leaveSolid();
  }

  visit(index: number): void {
    const { path, point } = this;
    this.mesh.triangle(index, this.triangle).closestPoint(path.start, point);
    const distance = Math.sqrt(point.distanceSquared(path.start));
    if (!this.isSheet && path.start.heightOver(this.triangle.a, point.load(this.mesh.normals, index)) <= 0) {
      this.nearestBack = Math.min(this.nearestBack, distance);
      // From behind, a face can be reached only past one of its edges, and only after the centre has crossed its plane.
      if (path.path.dot(point) <= 0) return;
    } else {
      this.nearestFront = Math.min(this.nearestFront, distance);
    }
    if (!path.approach(this)) return;
    if (!this.isLocallyNearest(index) && !this.isOverFaceAt(1) && !this.isOverFaceAt(0)) return;
    const faceNormal = point.load(this.mesh.normals, index);
    if (path.distance === 0) path.normal.copy(faceNormal).negate();
    if (this.isSheet || path.normal.dot(faceNormal) < 0) path.addSpring();
  }

  closestPoint(point: Vec3, out: Vec3): void {
    this.feature = this.triangle.closestPoint(point, out);
  }

  /** A path that skims a flat floor ends over a triangle too far ahead to be searched, so an earlier one stands in. */
  private isOverFaceAt(time: number): boolean {
    const { path } = this;
    if (path.time <= time) return false;
    path.time = time;
    path.look();
    return this.feature === FACE;
  }

  /** An edge or a corner counts only if no triangle beside it comes closer; that is what hides the seams of a floor. */
  private isLocallyNearest(index: number): boolean {
    const { feature } = this;
    if (feature === FACE) return true;
    const { topology } = this.mesh;
    const halfEdge = 3 * index + FIRST_CORNER[feature];
    if (feature & (feature - 1)) {
      const twin = topology.twins[halfEdge];
      return twin === NO_TWIN || this.liesBeyond(topology.tail(previousHalfEdge(twin)));
    }
    const vertex = topology.tail(halfEdge);
    for (let spoke = topology.spokeStart[vertex]; spoke < topology.spokeEnd[vertex]; spoke++) {
      if (!this.liesBeyond(topology.head(topology.spokes[spoke]))) return false;
    }
    return true;
  }

  private liesBeyond(vertex: number): boolean {
    const offset = this.point.load(this.mesh.positions, vertex).subtract(this.path.closest);
    return offset.dot(this.path.normal) >= -FLAT_EDGE * offset.length();
  }

  private leaveSolid(): void {
    const { path } = this;
    this.query.springs.clear();
    this.nearest.find(this.mesh, path.start).wayOut(true, path.normal).negate();
    path.closest.copy(this.nearest.point);
    path.addSpring();
  }
}
