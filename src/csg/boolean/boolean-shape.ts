import { Aabb } from '../../math/aabb.js';
import type { Pool } from '../../math/buffers.js';
import type { Pose } from '../../math/pose.js';
import { Triangle } from '../../math/triangle.js';
import { Vec3 } from '../../math/vec3.js';
import { integrateMesh, type MeshIntegrals } from '../mesh/mesh-integrals.js';
import type { TriangleMesh } from '../mesh/triangle-mesh.js';
import { type Fit, FINEST_CIRCLE, fitMesh } from '../query/fit.js';
import type { Line } from '../query/line.js';
import type { Spans } from '../query/spans.js';
import { unbounded } from '../shapes/half-space.js';
import { type PlacedShape, Shape, type ShapeRecord } from '../shapes/shape.js';
import { showsAnInside, withoutArtifacts } from './facet-artifacts.js';
import { flatOperands, isSpliced } from './flatten.js';
import type { Operation } from './mesh-boolean.js';
import { finiteRegion, meshOperands } from './mesh-operands.js';
import { OperandProbe, OperandSet } from './operand-set.js';
import { rebalanced } from './rebalance.js';

/** Where two curved faces meet at a sharp rim, the true one reaches this many sags past the mesh's. */
const RIM_SAGS = 6;

/** What a query runs on: the shapes that must all hold a point, and the union that must hold it, or must not. */
interface Plan {
  required: readonly PlacedShape[];
  others: OperandSet;
  probe: OperandProbe;
}

/** A union, subtraction or intersection. Making one costs only its own operands; the rest is done on first use. */
export class BooleanShape extends Shape {
  private plan: Plan | undefined;
  private builtFit: Fit | undefined;
  private region: Aabb | undefined;
  private meshedFrom: BooleanShape[] = [];

  constructor(
    override readonly operation: Operation,
    operands: readonly PlacedShape[],
  ) {
    super();
    this.operands = operands;
    this.leafCount = 0;
    const box = new Aabb();
    operands.forEach(({ shape, pose }, index) => {
      this.fewestSegments = Math.min(this.fewestSegments, shape.fewestSegments);
      this.leafCount += shape.leafCount;
      this.depth = Math.max(this.depth, shape.depth + (isSpliced(operation, index, shape) ? 0 : 1));
      shape.roughBoundsAt(pose, box);
      if (index === 0 || operation === 'union') this.bounds.merge(box);
      else if (operation === 'intersection') this.bounds.intersect(box);
    });
    if (this.bounds.isEmpty) this.bounds.clear();
  }

  signedDistance(point: Vec3): number {
    const { required, others, probe } = (this.plan ??= this.buildPlan());
    if (this.operation === 'union') return others.signedDistance(point, Infinity);
    let most = -Infinity;
    for (const operand of required) most = Math.max(most, probe.signedDistance(operand, point));
    return -others.signedDistance(point, -most);
  }

  addSpans(line: Line, spans: Spans): void {
    const { required, others, probe } = (this.plan ??= this.buildPlan());
    if (this.operation === 'union') return others.addSpans(line, line.range, spans);
    const start = spans.count;
    for (const operand of required) {
      const next = spans.count;
      probe.addSpans(operand, line, spans);
      if (line.wantsAllEnds) continue;
      if (next > start) spans.intersect(start, next, line.tolerance);
      if (spans.count === start) return;
    }
    if (this.operation === 'intersection') return;
    if (line.wantsAllEnds) return others.addSpans(line, line.range, spans);
    const cuts = spans.count;
    others.addSpans(line, Math.min(line.range, Math.max(spans.exit(cuts - 1), 0)), spans);
    if (spans.count === cuts) return;
    spans.invert(cuts);
    spans.intersect(start, cuts, line.tolerance);
  }

  addFaces(point: Vec3, reach: number, normals: Pool<Vec3>): void {
    const { required, others, probe } = (this.plan ??= this.buildPlan());
    for (const operand of required) probe.addFaces(operand, point, reach, normals);
    const start = normals.count;
    others.addFaces(point, reach, normals);
    if (this.operation === 'subtraction') for (let i = start; i < normals.count; i++) normals.at(i).negate();
  }

  buildMesh(leastSegments: number, region: Aabb): TriangleMesh {
    const within = this.bounds.isFinite ? this.bounds : region.isFinite ? region : this.finiteRegion();
    if (!within.isFinite) throw unbounded('mesh');
    const isKept = (shape: Shape): boolean => shape.hasMesh && (leastSegments === 1 || !shape.isCurved);
    const tree = rebalanced(this, isKept, (operation, operands) => new BooleanShape(operation, operands)) ?? this;
    const operands = flatOperands(tree, isKept);
    const mesh = meshOperands(tree, operands, leastSegments, within);
    if (leastSegments === 1 && tree === this) this.dropOlderMeshes(operands);
    if (!this.isCurved || !this.bounds.isFinite || this.bounds.isEmpty) return mesh;
    const real = withoutArtifacts(this, mesh);
    const finer = 2 * Math.max(leastSegments, this.fewestSegments);
    return real.triangleCount === 0 && finer <= FINEST_CIRCLE && showsAnInside(this)
      ? this.buildMesh(finer, region)
      : real;
  }

  record(): ShapeRecord {
    return { type: this.operation };
  }

  override get isBounded(): boolean {
    return this.bounds.isFinite || this.finiteRegion().isFinite;
  }

  override get isEmpty(): boolean {
    return this.bounds.isEmpty || (this.isBounded && this.mesh.triangleCount === 0);
  }

  override extent(direction: Vec3): number {
    if (this.operation === 'union') return this.extentOfOperands(direction, 'extent');
    return Math.min(this.roughExtent(direction), this.isBounded ? this.meshExtent(direction) : Infinity);
  }

  override roughExtent(direction: Vec3): number {
    return this.extentOfOperands(direction, 'roughExtent');
  }

  override boundsAt(pose: Pose, out: Aabb): Aabb {
    return this.bounds.isEmpty ? out.clear() : super.boundsAt(pose, out);
  }

  protected override integrate(): MeshIntegrals {
    return integrateMesh((this.builtFit ??= fitMesh(this)).mesh);
  }

  private extentOfOperands(direction: Vec3, kind: 'extent' | 'roughExtent'): number {
    const local = new Vec3();
    const extents = flatOperands(this, () => false)
      .slice(0, this.operation === 'subtraction' ? 1 : undefined)
      .map(
        ({ shape, pose }) =>
          shape[kind](pose.rotation.applyTransposed(direction, local)) + pose.position.dot(direction),
      );
    return extents.reduce((a, b) => (this.operation === 'union' ? Math.max(a, b) : Math.min(a, b)));
  }

  private meshExtent(direction: Vec3): number {
    const { mesh, sags } = (this.builtFit ??= fitMesh(this));
    const triangle = new Triangle();
    const margin = RIM_SAGS * direction.length();
    return sags.reduce((most, sag, index) => {
      const { a, b, c } = mesh.triangle(index, triangle);
      return Math.max(most, Math.max(a.dot(direction), b.dot(direction), c.dot(direction)) + margin * sag);
    }, -Infinity);
  }

  private finiteRegion(): Aabb {
    return (this.region ??= finiteRegion(this));
  }

  /**
   * A chain that is queried as it grows keeps an earlier link whole while that is much the larger, so each operand is
   * put in a BVH only a logarithmic number of times.
   */
  private buildPlan(): Plan {
    const isKept = (shape: Shape, gathered: number): boolean =>
      shape instanceof BooleanShape && shape.plan !== undefined && shape.leafCount > 2 * gathered;
    const operands = flatOperands(this, isKept);
    const requiredCount = { union: 0, subtraction: 1, intersection: operands.length }[this.operation];
    const others = new OperandSet(operands.slice(requiredCount));
    return { required: operands.slice(0, requiredCount), others, probe: new OperandProbe() };
  }

  /** A chain that is meshed as it grows holds on to its last two meshes, not to all of them. */
  private dropOlderMeshes(operands: readonly PlacedShape[]): void {
    this.meshedFrom = operands.map(({ shape }) => shape).filter((shape) => shape instanceof BooleanShape);
    for (const parent of this.meshedFrom) {
      for (const older of parent.meshedFrom.splice(0)) {
        older.builtFit = undefined;
        older.dropMesh();
      }
    }
  }
}
