import { Aabb } from '../../math/aabb.js';
import { Pool } from '../../math/buffers.js';
import { LONGEST, ROUNDING, SURFACE_THICKNESS } from '../../math/tolerances.js';
import { Vec3 } from '../../math/vec3.js';
import { isInitialized } from '../boolean/load-manifold.js';
import { NearestTriangle } from '../mesh/nearest-triangle.js';
import { TriangleMesh } from '../mesh/triangle-mesh.js';
import type { Shape } from '../shapes/shape.js';
import { measureSags } from './fit.js';
import { type Containment, Neighborhood } from './neighborhood.js';

/** A mesh is nowhere further from the true surface than this many times its largest sag. */
const SAG_ALLOWANCE = 8;

/** The thickness of the shape's surface for a question about a point `distance` from the origin of any frame in use. */
export function toleranceOf(shape: Shape, distance: number): number {
  const { size } = shape;
  return SURFACE_THICKNESS * Math.min(size, 1) + ROUNDING * (size + distance);
}

/** Answers questions about a point, in a shape's own frame. */
export class PointQuery {
  /** Results of `closestPoint`. */
  readonly point = new Vec3();
  readonly normal = new Vec3();
  private readonly around = new Neighborhood();
  private readonly nearest = new NearestTriangle();
  private readonly faces = new Pool(() => new Vec3());
  private largestSags: WeakMap<Shape, number> | undefined;

  classify(shape: Shape, point: Vec3, tolerance: number): Containment {
    return this.classifyAt(shape, point, shape.signedDistance(point), tolerance);
  }

  /** Negative inside, 0 on the surface, and never larger in size than the distance to it. */
  safety(shape: Shape, point: Vec3, tolerance: number): number {
    const distance = shape.signedDistance(point);
    if (Math.abs(distance) > tolerance) return distance;
    const containment = this.classifyAt(shape, point, distance, tolerance);
    if (containment === 'surface') return 0;
    const clearance = Math.max(this.clearanceOfMesh(shape, point), tolerance);
    return containment === 'inside' ? -clearance : clearance;
  }

  /** For a point that is known to be on the surface. */
  surfaceNormal(shape: Shape, point: Vec3, tolerance: number): Vec3 {
    this.around.classify(shape, point, tolerance);
    return this.around.normal;
  }

  /** Sets `point` and `normal`, and returns the distance, negative inside. It is Infinity if there is no surface. */
  closestPoint(shape: Shape, from: Vec3, tolerance: number): number {
    const { point, normal } = this;
    const bound = shape.signedDistance(from);
    const containment = this.classifyAt(shape, from, bound, tolerance);
    if (containment === 'surface') {
      point.copy(from);
      normal.copy(this.surfaceNormal(shape, from, tolerance));
      return 0;
    }
    let mesh: TriangleMesh | undefined;
    if (shape.closestPoint) shape.closestPoint(from, point);
    else if (shape.operands.length === 0 || !this.stepOntoFace(shape, from, bound, tolerance)) {
      mesh = shape.isBounded ? shape.mesh : this.meshAround(shape, from, bound);
      if (this.nearest.find(mesh, from).index < 0) return Infinity;
      point.copy(this.nearest.point);
    }
    const distance = (containment === 'inside' ? -1 : 1) * normal.difference(from, point).length();
    if (Math.abs(distance) > tolerance) normal.scale(1 / distance);
    else if (mesh) normal.load(mesh.normals, this.nearest.index);
    else normal.copy(this.surfaceNormal(shape, point, tolerance));
    return distance;
  }

  private classifyAt(shape: Shape, point: Vec3, distance: number, tolerance: number): Containment {
    if (Math.abs(distance) > tolerance) return distance < 0 ? 'inside' : 'outside';
    return shape.leafCount === 1 ? 'surface' : this.around.classify(shape, point, tolerance);
  }

  /** No surface is nearer than the tree's bound, so a step of that length which lands on the surface is exact. */
  private stepOntoFace(shape: Shape, from: Vec3, bound: number, tolerance: number): boolean {
    const { faces, point } = this;
    if (!Number.isFinite(bound)) return false;
    faces.clear();
    shape.addFaces(from, Math.abs(bound) + tolerance, faces);
    for (let i = 0; i < faces.count; i++) {
      if (this.classify(shape, point.copy(from).addScaled(faces.at(i), -bound), tolerance) === 'surface') return true;
    }
    return false;
  }

  /** Enough of an infinite shape's mesh to hold the point of it that is nearest to `from`. */
  private meshAround(shape: Shape, from: Vec3, bound: number): TriangleMesh {
    for (let reach = 2 * Math.abs(bound) + 1; reach < LONGEST; reach *= 16) {
      const mesh = shape.buildMesh(1, new Aabb().include(from).grow(reach));
      if (this.nearest.find(mesh, from).range < reach) return mesh;
    }
    return TriangleMesh.from([], []);
  }

  /** On a buried face the tree's bound is 0, but the mesh has no such face. */
  private clearanceOfMesh(shape: Shape, point: Vec3): number {
    if (!isInitialized() || !shape.bounds.isFinite || shape.isEmpty) return 0;
    const sags = (this.largestSags ??= new WeakMap());
    const sag = sags.get(shape) ?? measureSags(shape, shape.mesh).sags.reduce((a, b) => Math.max(a, b), 0);
    sags.set(shape, sag);
    const { range } = this.nearest.find(shape.mesh, point);
    return range - SAG_ALLOWANCE * sag;
  }
}
