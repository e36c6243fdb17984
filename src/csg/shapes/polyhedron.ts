import type { BoxSearch } from '../../broadphase/box-tree.js';
import { Aabb } from '../../math/aabb.js';
import type { Pool } from '../../math/buffers.js';
import { Mat3 } from '../../math/mat3.js';
import { Triangle } from '../../math/triangle.js';
import { Vec3 } from '../../math/vec3.js';
import type { Collider } from '../collider.js';
import { MeshDistance } from '../mesh/mesh-distance.js';
import type { MeshIntegrals } from '../mesh/mesh-integrals.js';
import { MeshLine } from '../mesh/mesh-line.js';
import type { TriangleMesh } from '../mesh/triangle-mesh.js';
import type { Moments } from '../moments.js';
import type { Line } from '../query/line.js';
import type { Spans } from '../query/spans.js';
import { integrateCovered } from '../repair/covered-integrals.js';
import type { Repair } from '../repair/repair.js';
import { Shape, type ShapeRecord } from './shape.js';

/** A shape that is its triangles. */
export abstract class Faceted extends Shape implements BoxSearch {
  readonly caster = new MeshLine();
  protected readonly nearest = new MeshDistance();
  private normals!: Pool<Vec3>;
  private reach = 0;
  private readonly asked = new Vec3();
  private readonly around = new Aabb();
  private readonly triangle = new Triangle();
  private readonly point = new Vec3();

  constructor(
    private readonly triangles: TriangleMesh,
    readonly repairs: readonly Repair[] = [],
  ) {
    super();
    this.bounds.copy(triangles.bounds);
  }

  addFaces(point: Vec3, reach: number, normals: Pool<Vec3>): void {
    this.asked.copy(point);
    this.reach = reach;
    this.normals = normals;
    this.mesh.bvh.searchBox(this.around.clear().include(point).grow(reach), this);
  }

  visit(index: number): void {
    const { mesh: triangles, point, asked } = this;
    triangles.triangle(index, this.triangle).closestPoint(asked, point);
    if (point.distanceSquared(asked) > this.reach * this.reach) return;
    if (point.load(triangles.normals, index).lengthSquared() > 0) this.normals.next().copy(point);
  }

  buildMesh(): TriangleMesh {
    return this.triangles;
  }

  override get isEmpty(): boolean {
    return this.triangles.triangleCount === 0;
  }

  protected recordAs(type: string): ShapeRecord {
    const { positions, indices } = this.mesh;
    const repairs = this.repairs.map((repair) => ({ ...repair }));
    return { type, positions: Array.from(positions), indices: Array.from(indices), repairs };
  }
}

/** The inside of a closed mesh. */
export class Polyhedron extends Faceted {
  /** Repair has found out whether it passes through itself. If so, all that it wraps either way is inside, once. */
  override readonly canBeOperand: boolean = !this.repairs.some(({ kind }) => kind === 'self-crossing');

  signedDistance(point: Vec3): number {
    const { distance, side } = this.nearest.find(this.mesh, point);
    const isInside = side !== 0 && this.canBeOperand ? side < 0 : this.caster.windingAt(this.mesh, point) !== 0;
    return isInside ? -distance : distance;
  }

  addSpans(line: Line, spans: Spans): void {
    const { crossings } = this.caster;
    if (this.caster.findAll(this.mesh, line.origin, line.direction, line.tolerance)) spans.isDoubtful = true;
    // The far end of the line is outside, which gives the winding at its start.
    let winding = 0;
    for (let i = 0; i < crossings.count; i++) winding += crossings.at(i).sense;
    let enter = -Infinity;
    for (let i = 0; i < crossings.count; i++) {
      const { distance, sense } = crossings.at(i);
      if (winding === 0) enter = distance;
      winding -= sense;
      if (line.wantsAllEnds) spans.push(distance, distance);
      else if (winding === 0) spans.push(enter, distance);
    }
  }

  record(): ShapeRecord {
    return this.recordAs('mesh');
  }

  override mapped(linear: Mat3): Shape {
    return new Polyhedron(this.mesh.mapped(linear), this.repairs);
  }

  protected override integrate(): MeshIntegrals {
    return this.canBeOperand ? super.integrate() : integrateCovered(this.mesh);
  }
}

/** A two-sided surface with no inside. */
export class Sheet extends Faceted {
  override readonly canBeOperand: boolean = false;

  signedDistance(point: Vec3): number {
    return this.nearest.find(this.mesh, point).distance;
  }

  /** Each crossing is a stretch of no length. */
  addSpans(line: Line, spans: Spans): void {
    const { crossings } = this.caster;
    const start = spans.count;
    this.caster.findAll(this.mesh, line.origin, line.direction, line.tolerance);
    for (let i = 0; i < crossings.count; i++) spans.push(crossings.at(i).distance, crossings.at(i).distance);
    spans.unite(start, line.tolerance);
  }

  record(): ShapeRecord {
    return this.recordAs('sheet');
  }

  override moments(): Moments {
    return { volume: 0, centroid: this.bounds.center(new Vec3()), secondMoments: new Mat3().scale(0) };
  }

  override mapped(linear: Mat3): Shape {
    return new Sheet(this.mesh.mapped(linear), this.repairs);
  }

  protected override buildCollider(): Collider {
    return { kind: 'sheet', bounds: this.bounds, mesh: this.mesh };
  }
}
