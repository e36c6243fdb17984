import { Aabb } from '../../math/aabb.js';
import type { Pool } from '../../math/buffers.js';
import type { Mat3 } from '../../math/mat3.js';
import type { Pose } from '../../math/pose.js';
import { Vec3 } from '../../math/vec3.js';
import type { Operation } from '../boolean/mesh-boolean.js';
import type { Collider } from '../collider.js';
import { integrateMesh, type MeshIntegrals } from '../mesh/mesh-integrals.js';
import type { TriangleMesh } from '../mesh/triangle-mesh.js';
import type { Moments } from '../moments.js';
import type { Line } from '../query/line.js';
import type { Spans } from '../query/spans.js';

/** A shape, moved rigidly. */
export interface PlacedShape {
  readonly shape: Shape;
  readonly pose: Pose;
}

/** A shape as it is saved: its type and its own numbers. Its operands are saved beside it. */
export type ShapeRecord = { type: string } & Record<string, unknown>;

/** A node of a solid's tree, in a frame of its own. Its geometry never changes; what derives from it is cached. */
export abstract class Shape {
  /** Encloses it, perhaps loosely, and may be infinite. */
  readonly bounds = new Aabb();
  /** The segments of its coarsest curve. */
  fewestSegments = Infinity;
  /** How deep a query recurses, and how many primitives it may meet. */
  depth = 0;
  leafCount = 1;
  operands: readonly PlacedShape[] = [];
  readonly operation: Operation | undefined = undefined;
  /** Whether it has a well-defined surface around an inside, as a boolean needs. */
  readonly canBeOperand: boolean = true;
  private knownSize = 0;
  private builtMesh: TriangleMesh | undefined;
  private builtCollider: Collider | undefined;
  private builtIntegrals: MeshIntegrals | undefined;

  /** Negative inside, and never larger in size than the distance to the surface. */
  abstract signedDistance(point: Vec3): number;

  /** Pushes the stretches of the line that are inside, in order. Those behind the origin may be left out. */
  abstract addSpans(line: Line, spans: Spans): void;

  /** Adds the outward normal of each face of a primitive within `reach`, even if a boolean has removed that face. */
  abstract addFaces(point: Vec3, reach: number, normals: Pool<Vec3>): void;

  /** With at least `leastSegments` to a circle, so as it was given for 1. An infinite shape needs to be right only within `region`. */
  abstract buildMesh(leastSegments: number, region: Aabb): TriangleMesh;

  abstract record(): ShapeRecord;

  get mesh(): TriangleMesh {
    return (this.builtMesh ??= this.buildMesh(1, this.bounds));
  }

  /** Whether its mesh only approaches it. */
  get isCurved(): boolean {
    return this.fewestSegments < Infinity;
  }

  /** A length typical of it. */
  get size(): number {
    const { bounds } = this;
    return (this.knownSize ||= bounds.isFinite && !bounds.isEmpty ? bounds.diagonal() : 1);
  }

  get hasMesh(): boolean {
    return this.builtMesh !== undefined;
  }

  get collider(): Collider {
    return (this.builtCollider ??= this.buildCollider());
  }

  get isEmpty(): boolean {
    return false;
  }

  /** Whether its volume is finite. */
  get isBounded(): boolean {
    return this.bounds.isFinite;
  }

  moments(): Moments {
    return this.integrals();
  }

  area(): number {
    return this.integrals().area;
  }

  /** Writes the nearest point of the surface, if the shape knows it better than its mesh does. */
  closestPoint?(point: Vec3, out: Vec3): void;

  /** Its image under a linear map, if that is a shape of the same kind. */
  mapped?(linear: Mat3): Shape | undefined;

  /** The most that `direction` · p is for any p of the shape. */
  extent(direction: Vec3): number {
    const { positions, vertexCount } = this.mesh;
    const vertex = new Vec3();
    let most = -Infinity;
    for (let i = 0; i < vertexCount; i++) most = Math.max(most, vertex.load(positions, i).dot(direction));
    return most;
  }

  /** No less than `extent`, without meshing a boolean. */
  roughExtent(direction: Vec3): number {
    return this.extent(direction);
  }

  /** Encloses it at `pose`, in constant time. */
  roughBoundsAt(pose: Pose, out: Aabb): Aabb {
    if (this.bounds.isEmpty) return out.clear();
    return this.bounds.isFinite ? out.placed(this.bounds, pose) : out.fill();
  }

  /** Its tight bounds at `pose`. */
  boundsAt({ rotation: r, position }: Pose, out: Aabb): Aabb {
    const rows = [new Vec3(r.xx, r.xy, r.xz), new Vec3(r.yx, r.yy, r.yz), new Vec3(r.zx, r.zy, r.zz)];
    const [maxX, maxY, maxZ] = rows.map((row) => this.extent(row));
    const [minX, minY, minZ] = rows.map((row) => -this.extent(row.negate()));
    out.min.set(minX, minY, minZ).add(position);
    out.max.set(maxX, maxY, maxZ).add(position);
    return out;
  }

  protected integrate(): MeshIntegrals {
    return integrateMesh(this.mesh);
  }

  /** Frees the mesh, which is built again if it is asked for. */
  protected dropMesh(): void {
    this.builtMesh = this.builtCollider = undefined;
  }

  protected buildCollider(): Collider {
    return { kind: 'mesh', bounds: this.mesh.bounds, mesh: this.mesh };
  }

  private integrals(): MeshIntegrals {
    return (this.builtIntegrals ??= this.integrate());
  }
}
