import {
  type Box,
  type ConvexPolyhedron,
  RAY_MODES,
  RaycastResult,
  type RayOptions,
  Shape,
  type Trimesh,
  Vec3 as CannonVec3,
} from 'cannon-es';
import type { RangedSearch } from '../../broadphase/box-tree.js';
import { MeshLine } from '../../csg/mesh/mesh-line.js';
import { TriangleMesh } from '../../csg/mesh/triangle-mesh.js';
import { toleranceOf } from '../../csg/query/point-query.js';
import { SolidQuery } from '../../csg/query/solid-query.js';
import type { Solid } from '../../csg/solid.js';
import { ROUNDING, SURFACE_THICKNESS } from '../../math/tolerances.js';
import { type Point, Vec3 } from '../../math/vec3.js';
import { passFilters } from './filters.js';
import type { Proxy } from './proxy.js';
import type { ShapeIndex } from './shape-index.js';
import { trianglesOfTrimesh } from './stock-meshes.js';
import { WorldScenery } from './world-navigator.js';

type Callback = (result: RaycastResult) => void;

interface Hit {
  proxy: Proxy;
  distance: number;
  normal: Point;
  face: number;
}

const { BOX, CONVEXPOLYHEDRON, CYLINDER, HEIGHTFIELD, PARTICLE, TRIMESH } = Shape.types;

/** `world.raycastAll`, `raycastAny` and `raycastClosest` by the rules of cannon-es, against every shape. */
export class WorldRays implements RangedSearch {
  range = 0;
  private mode: number = RAY_MODES.ANY;
  private options: RayOptions = {};
  private hits: Hit[] = [];
  private readonly filters = { collisionFilterGroup: -1, collisionFilterMask: -1 };
  private readonly scenery: WorldScenery;
  private readonly query = new SolidQuery();
  /** A `Trimesh` is hit as it was given, since repair renumbers and turns its triangles. */
  private readonly givenMeshes = new WeakMap<Solid, TriangleMesh>();
  private readonly line = new MeshLine();
  private readonly origin = new Vec3();
  private readonly local = new Vec3();

  constructor(private readonly index: ShapeIndex) {
    this.scenery = new WorldScenery(index);
  }

  all(from?: CannonVec3, to?: CannonVec3, options: RayOptions = {}, callback?: Callback): boolean {
    return this.cast(RAY_MODES.ALL, from, to, options, options.result, callback);
  }

  any(from?: CannonVec3, to?: CannonVec3, options: RayOptions = {}, result?: RaycastResult): boolean {
    return this.cast(RAY_MODES.ANY, from, to, options, result);
  }

  closest(from?: CannonVec3, to?: CannonVec3, options: RayOptions = {}, result?: RaycastResult): boolean {
    return this.cast(RAY_MODES.CLOSEST, from, to, options, result);
  }

  visit(item: number): void {
    const { query } = this;
    const proxy = this.index.proxyAt(item);
    const { body, shape } = proxy;
    const responds = body.collisionResponse && shape.collisionResponse;
    if (!responds && (this.options.checkCollisionResponse ?? true)) return;
    if (shape.type === PARTICLE || !passFilters(this.filters, body)) return;
    if (shape.type === TRIMESH) return this.visitTrimesh(proxy);
    const placed = this.scenery.placedAt(item);
    query.eachHit(placed.shape, placed.pose, this.range, (distance) => {
      const normal = proxy.solidPose.rotation.applyTransposed(query.normal, this.local);
      // A heightfield has no sides and no bottom.
      if (shape.type !== HEIGHTFIELD || normal.z > ROUNDING)
        this.keep(proxy, distance, query.normal, faceOf(shape, normal));
    });
  }

  /** All hits are found before the first callback, which may therefore cast rays and change the world. */
  private cast(
    mode: number,
    start: CannonVec3 | undefined,
    end: CannonVec3 | undefined,
    options: RayOptions,
    result = new RaycastResult(),
    callback?: Callback,
  ): boolean {
    const [from, to] = [start, end].map((point) => new CannonVec3(point?.x, point?.y, point?.z));
    const hits = this.find(mode, from, to, options);
    const direction = new Vec3().copy(this.query.direction);
    result.reset();
    for (const { proxy, distance, normal, face } of hits) {
      const point = new Vec3().copy(from).addScaled(direction, distance);
      result.set(from, to, normal as CannonVec3, point as Point as CannonVec3, proxy.shape, proxy.body, distance);
      result.hasHit = true;
      result.hitFaceIndex = face;
      result.shouldStop = mode === RAY_MODES.ANY;
      callback?.(result);
      if (result.shouldStop) break;
    }
    return hits.length > 0;
  }

  private find(mode: number, from: Point, to: Point, options: RayOptions): Hit[] {
    const { origin, direction } = this.query;
    const hits: Hit[] = (this.hits = []);
    this.mode = mode;
    this.options = options;
    this.filters.collisionFilterGroup = options.collisionFilterGroup ?? -1;
    this.filters.collisionFilterMask = options.collisionFilterMask ?? -1;
    const length = direction.copy(to).subtract(origin.copy(from)).length();
    if (!(length > 0 && length < Infinity)) return hits;
    // A ray that ends on a surface hits it.
    this.range = length * (1 + ROUNDING);
    this.scenery
      .currentTree()
      .searchRay(origin, direction.normalize(), SURFACE_THICKNESS + ROUNDING * origin.length(), this);
    return hits.sort((a, b) => a.distance - b.distance || a.proxy.serial - b.proxy.serial);
  }

  private visitTrimesh(proxy: Proxy): void {
    const { query, origin, local } = this;
    const { solid, solidPose } = proxy;
    let mesh = this.givenMeshes.get(solid);
    if (!mesh) {
      const { positions, indices } = trianglesOfTrimesh(proxy.shape as Trimesh);
      this.givenMeshes.set(solid, (mesh = new TriangleMesh(positions, indices)));
    }
    const { normals } = mesh;
    solidPose.applyInverse(query.origin, origin);
    solidPose.rotation.applyTransposed(query.direction, local);
    const tolerance = toleranceOf(solid.shape, query.origin.length() + origin.length());
    const sense = this.options.skipBackfaces ? -1 : 0;
    this.line.eachDistinct(mesh, origin, local, tolerance, this.range, sense, ({ distance, triangle }) => {
      this.keep(proxy, Math.max(distance, 0), solidPose.rotation.apply(local.load(normals, triangle), local), triangle);
    });
  }

  private keep(proxy: Proxy, distance: number, normal: Vec3, face: number): void {
    if (distance > this.range || (this.options.skipBackfaces && normal.dot(this.query.direction) > 0)) return;
    if (this.mode !== RAY_MODES.ALL) {
      this.hits.length = 0;
      this.range = this.mode === RAY_MODES.ANY ? -1 : distance;
    }
    this.hits.push({ proxy, distance, normal: normal.toPoint(), face });
  }
}

/** The `hitFaceIndex` that cannon-es gives for a normal in the shape's frame. */
function faceOf(shape: Shape, normal: Vec3): number {
  if (shape.type === HEIGHTFIELD) return 0;
  if (shape.type === BOX) return faceOf((shape as Box).convexPolyhedronRepresentation, normal);
  if (shape.type !== CONVEXPOLYHEDRON && shape.type !== CYLINDER) return -1;
  const cosines = (shape as ConvexPolyhedron).faceNormals.map(
    ({ x, y, z }) => x * normal.x + y * normal.y + z * normal.z,
  );
  return cosines.reduce((best, cosine, face) => (cosine > cosines[best] ? face : best), 0);
}
