import { integrateMesh } from '../../csg/mesh/mesh-integrals.js';
import type { TriangleMesh } from '../../csg/mesh/triangle-mesh.js';
import type { Pool } from '../../math/buffers.js';
import { Triangle } from '../../math/triangle.js';
import type { Vec3 } from '../../math/vec3.js';
import { FIRST_THREE, FIRST_TWO, LAST_ONE, type Orientation } from './orientation.js';
import type { OverlapRegion } from './overlap-region.js';
import { RegionIntegrator } from './region-integrator.js';
import { type Crossing, SubmergedEdges } from './submerged-edges.js';
import type { TrianglePairs } from './triangle-pairs.js';
import { WindingRay } from './winding-ray.js';
import { faceOf, Wireframe } from './wireframe.js';

/** A triangle that straddles the plane of another: one of its edges dives behind the plane, and one rises from it. */
class Straddle {
  readonly triangle = new Triangle();
  /** The corners at which those edges start. */
  diving = 0;
  rising = 0;

  /** False if the triangle stays on one side. */
  find({ a, b, c }: Triangle, orientation: Orientation, pointsOfA: number): boolean {
    const first = orientation.isInFront(a, b, c, this.triangle.a, pointsOfA);
    const second = orientation.isInFront(a, b, c, this.triangle.b, pointsOfA);
    const third = orientation.isInFront(a, b, c, this.triangle.c, pointsOfA);
    this.diving = first && !second ? 0 : second && !third ? 1 : 2;
    this.rising = !first && second ? 0 : !second && third ? 1 : 2;
    return first !== second || second !== third;
  }

  frontEnd(isDiving: boolean): Vec3 {
    return this.triangle.corner(isDiving ? this.diving : (this.rising + 1) % 3);
  }

  backEnd(isDiving: boolean): Vec3 {
    return this.triangle.corner(isDiving ? (this.diving + 1) % 3 : this.rising);
  }
}

const DIVING = true;
const RISING = false;

/**
 * The overlap of two closed meshes. Its edges are the curves along which the surfaces cross, and the stretches of each
 * mesh's edges that lie inside the other. They are integrated as they are: no mesh is built.
 */
export class MeshOverlap {
  /** Whether a point in the pair's frame is inside B. */
  readonly windingOfB: WindingRay;
  readonly wireframe = new Wireframe();
  /** Whether the two surfaces crossed in the last measure. */
  haveCrossed = false;
  private readonly edgesOfA: SubmergedEdges;
  private readonly edgesOfB: SubmergedEdges;
  private readonly integrator: RegionIntegrator;
  private readonly volumes = new WeakMap<TriangleMesh, number>();
  private readonly straddleA = new Straddle();
  private readonly straddleB = new Straddle();

  constructor(
    private readonly pairs: TrianglePairs,
    private readonly orientation: Orientation,
  ) {
    const { a, b } = pairs;
    this.windingOfB = new WindingRay(b, orientation);
    this.edgesOfA = new SubmergedEdges(a, b, this.windingOfB, this.wireframe);
    this.edgesOfB = new SubmergedEdges(b, a, new WindingRay(a, orientation), this.wireframe);
    this.integrator = new RegionIntegrator(a, b);
  }

  /** Measures from the triangle pairs that were last found. */
  measure(regions: Pool<OverlapRegion>): void {
    this.findCrossings();
    this.edgesOfA.trace();
    this.edgesOfB.trace();
    this.integrator.integrate(this.wireframe, regions);
  }

  /**
   * The same where B is a sheet: the overlap is the lesser part of A, which has passed through it. There is none if the
   * sheet's rim cuts A, because A's two sides then join around it. `bulk` is a point in the midst of A.
   */
  measureThroughSheet(bulk: Vec3, regions: Pool<OverlapRegion>): void {
    // That point tells which side A is on, unless it is the middle of a ring or the sheet is curved.
    const volume = this.measureFromSide(bulk, 0, regions);
    if (volume === 0 || volume < this.volumeOfA() / 2) return;
    if (this.measureFromSide(bulk, 1, regions) > this.volumeOfA() / 2) this.measureFromSide(bulk, -1, regions);
  }

  /** `side` is 1 if A is in front of the sheet, -1 if it is behind, and 0 to go by `bulk`. Returns the volume. */
  private measureFromSide(bulk: Vec3, side: number, regions: Pool<OverlapRegion>): number {
    regions.clear();
    this.findCrossings();
    if (!this.haveCrossed || this.edgesOfB.crossesAtRim()) return 0;
    this.edgesOfA.traceBeyondSheet(bulk, side);
    this.edgesOfB.trace();
    this.integrator.integrate(this.wireframe, regions);
    let volume = 0;
    for (let i = 0; i < regions.count; i++) {
      // What has passed through from behind comes out inside out.
      if (regions.at(i).volume < 0) regions.at(i).invert();
      volume += regions.at(i).volume;
    }
    return volume;
  }

  private volumeOfA(): number {
    const { mesh } = this.pairs.a;
    if (!this.volumes.has(mesh)) this.volumes.set(mesh, integrateMesh(mesh).volume);
    return this.volumes.get(mesh) as number;
  }

  private findCrossings(): void {
    const { pairs } = this;
    this.wireframe.clear();
    this.edgesOfA.clear();
    this.edgesOfB.clear();
    for (let i = 0; i < pairs.count; i++) this.crossTriangles(pairs.triangleA(i), pairs.triangleB(i));
    this.haveCrossed = this.wireframe.wires.count > 0;
  }

  /**
   * The planes of two triangles meet in a line, directed along normal A × normal B. A covers it from its rising edge to
   * its diving edge, and B from its diving edge to its rising edge. What both cover is a piece of a crossing curve.
   */
  private crossTriangles(indexA: number, indexB: number): void {
    const { straddleA, straddleB, edgesOfA, edgesOfB, orientation } = this;
    const triangleA = this.pairs.a.triangle(indexA, straddleA.triangle);
    const triangleB = this.pairs.b.triangle(indexB, straddleB.triangle);
    orientation.hasMetLine = false;
    if (!straddleA.find(triangleB, orientation, LAST_ONE)) {
      if (orientation.hasMetLine && straddleB.find(triangleA, orientation, FIRST_THREE))
        this.crossLine(false, indexB, indexA);
      return;
    }
    if (!straddleB.find(triangleA, orientation, FIRST_THREE)) {
      if (orientation.hasMetLine) this.crossLine(true, indexA, indexB);
      return;
    }
    if (this.comesBefore(DIVING, DIVING) || !this.comesBefore(RISING, RISING)) return;

    const start = this.comesBefore(RISING, DIVING)
      ? edgesOfB.cross(3 * indexB + straddleB.diving, indexA, DIVING)
      : edgesOfA.cross(3 * indexA + straddleA.rising, indexB, RISING);
    const end = this.comesBefore(DIVING, RISING)
      ? edgesOfA.cross(3 * indexA + straddleA.diving, indexB, DIVING)
      : edgesOfB.cross(3 * indexB + straddleB.rising, indexA, RISING);
    this.addWire(start, end, faceOf(true, indexA), faceOf(false, indexB));
  }

  /** A triangle whose corners lie on a line has no plane. Two of its edges cross the other in one point, or none does. */
  private crossLine(isOfA: boolean, line: number, other: number): void {
    const straddle = isOfA ? this.straddleA : this.straddleB;
    const { triangle } = isOfA ? this.straddleB : this.straddleA;
    if (!this.orientation.pierces(straddle.frontEnd(DIVING), straddle.backEnd(DIVING), triangle, !isOfA, false)) return;
    const edges = isOfA ? this.edgesOfA : this.edgesOfB;
    const start = edges.cross(3 * line + straddle.rising, other, RISING);
    const end = edges.cross(3 * line + straddle.diving, other, DIVING);
    this.addWire(start, end, faceOf(isOfA, line), faceOf(!isOfA, other));
  }

  private addWire(start: Crossing, end: Crossing, leftFace: number, rightFace: number): void {
    const wire = this.wireframe.connect(start.joint, end.joint, leftFace, rightFace, 1);
    wire.from.copy(start.point);
    wire.to.copy(end.point);
  }

  /** Whether that edge of A meets the line before that edge of B does. */
  private comesBefore(edgeOfA: boolean, edgeOfB: boolean): boolean {
    const { straddleA: a, straddleB: b } = this;
    return this.orientation.isInFront(
      a.frontEnd(edgeOfA),
      a.backEnd(edgeOfA),
      b.frontEnd(edgeOfB),
      b.backEnd(edgeOfB),
      FIRST_TWO,
    );
  }
}
