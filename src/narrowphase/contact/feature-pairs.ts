import { Pool } from '../../math/buffers.js';
import { PARALLEL_EDGES } from '../../math/tolerances.js';
import { Vec3 } from '../../math/vec3.js';
import type { TrianglePairs } from '../exact/triangle-pairs.js';
import type { ContactQuery } from './contact-query.js';
import { BORDER_SHARE, FACES, FACES_AWAY, facingSlack, FeatureSide, reversed } from './feature-side.js';
import type { MeshFeatures } from './mesh-features.js';

/** A corner and a face, or two edges, that touch or soon may. */
export class FeaturePair {
  readonly onA = new Vec3();
  readonly onB = new Vec3();
  /** From A to B. */
  readonly normal = new Vec3();
  gap = 0;
  /** How much of the gap the step will close. */
  closing = 0;
  /** The vertices of the two features. A corner repeats its one, and an edge its second. */
  readonly verticesA = new Int32Array(3);
  readonly verticesB = new Int32Array(3);
}

/**
 * Finds where two meshes will touch first. A rigid overlap is the limit of F = κV for growing κ, in which the force
 * gathers at these features; unlike the overlap, they are there before the bodies meet.
 */
export class FeaturePairs {
  readonly found = new Pool(() => new FeaturePair());
  readonly a: FeatureSide;
  readonly b: FeatureSide;
  /** Of the pair being tried. */
  private gap = 0;
  private closing = 0;
  private time = 0;
  private readonly normal = new Vec3();
  private readonly path = new Vec3();
  private readonly point = new Vec3();
  private readonly other = new Vec3();
  private readonly alongA = new Vec3();
  private readonly alongB = new Vec3();
  private lengthA = 0;
  private lengthB = 0;

  constructor(
    private readonly query: ContactQuery,
    private readonly pairs: TrianglePairs,
  ) {
    this.a = new FeatureSide(pairs.a);
    this.b = new FeatureSide(pairs.b);
  }

  /** Searches the triangle pairs that were last found. */
  find(featuresA: MeshFeatures, featuresB: MeshFeatures): Pool<FeaturePair> {
    const { a, b, pairs } = this;
    a.features = featuresA;
    b.features = featuresB;
    a.index = b.index = -1;
    a.slack = b.slack = facingSlack(this.query.motion);
    this.found.clear();
    for (let i = 0; i < pairs.count; i++) {
      const indexA = pairs.triangleA(i);
      const indexB = pairs.triangleB(i);
      const haveEdges = featuresA.ownsEdges(indexA) && featuresB.ownsEdges(indexB);
      if (!haveEdges && !featuresA.ownsCorners(indexA) && !featuresB.ownsCorners(indexB)) continue;
      a.load(indexA);
      b.load(indexB);
      for (let corner = 0; corner < 3; corner++) {
        if (featuresA.ownsCorner(indexA, corner)) this.tryCorner(a, corner, b);
        if (featuresB.ownsCorner(indexB, corner)) this.tryCorner(b, corner, a);
        if (haveEdges && featuresA.ownsEdge(indexA, corner)) this.tryEdgesOfB(corner);
      }
    }
    return this.found;
  }

  private tryCorner(own: FeatureSide, corner: number, face: FeatureSide): void {
    const { normal, path, point } = this;
    const vertex = own.triangle.corner(corner);
    const height = vertex.heightOver(face.triangle.a, face.normal);
    this.query.motion.shiftAt(vertex, path).scale(own === this.a ? 1 : -1);
    const descent = -path.dot(face.normal);
    for (let side = 1; side >= (face.features.isSheet ? -1 : 1); side -= 2) {
      this.gap = side * height;
      this.closing = side * descent;
      if (!this.isInReach()) continue;
      if (!this.meetsFace(vertex, face, side) && !(this.triesEndOfStep() && this.meetsFace(vertex, face, side)))
        continue;
      const facing = own.vertexFacing(own.vertexAt(corner), normal.copy(face.normal).scale(-side));
      if (!this.isFacing(face.features.isSheet ? facing : facing & FACES) || normal.lengthSquared() === 0) continue;

      point.copy(vertex).addScaled(path, this.gap > 0 && this.time < 1 ? this.time : 0);
      point.addScaled(face.normal, -point.heightOver(face.triangle.a, face.normal));
      const isOfA = own === this.a;
      const pair = isOfA ? this.add(vertex, point, normal) : this.add(point, vertex, normal.negate());
      (isOfA ? pair.verticesA : pair.verticesB).fill(own.vertexAt(corner));
      for (let i = 0; i < 3; i++) (isOfA ? pair.verticesB : pair.verticesA)[i] = face.vertexAt(i);
    }
  }

  /** Whether the vertex is over the face at the time in hand. */
  private meetsFace(vertex: Vec3, face: FeatureSide, side: number): boolean {
    const { triangle, normal } = face;
    const point = this.point.copy(vertex).addScaled(this.path, this.time);
    for (let i = 0; i < 3; i++) {
      const tail = triangle.corner(i);
      const outward = this.other.cross(this.other.difference(triangle.corner(i === 2 ? 0 : i + 1), tail), normal);
      const beside = point.heightOver(tail, outward);
      if (beside <= 0) continue;
      const { slop } = this.query;
      const allowed = BORDER_SHARE * slop + face.valleyReach(i, side, vertex, this.gap, slop);
      if (beside * beside > allowed * allowed * outward.lengthSquared()) return false;
    }
    return true;
  }

  private tryEdgesOfB(cornerA: number): void {
    const { a, b, alongA, alongB, normal } = this;
    const tailA = a.triangle.corner(cornerA);
    this.lengthA = alongA.difference(a.triangle.corner((cornerA + 1) % 3), tailA).length();
    alongA.scale(1 / this.lengthA);
    for (let cornerB = 0; cornerB < 3; cornerB++) {
      if (!b.features.ownsEdge(b.index, cornerB)) continue;
      this.lengthB = alongB.difference(b.triangle.corner((cornerB + 1) % 3), b.triangle.corner(cornerB)).length();
      const sine = normal.cross(alongA, alongB.scale(1 / this.lengthB)).length();
      if (!(sine > PARALLEL_EDGES)) continue;
      const facingB = reversed(b.edgeFacing(cornerB, alongB, normal.scale(1 / sine)));
      const facing = facingB === 0 ? 0 : facingB & a.edgeFacing(cornerA, alongA, normal);
      if (facing & FACES) this.tryEdges(cornerA, cornerB, facing);
      normal.negate();
      if (facing & FACES_AWAY) this.tryEdges(cornerA, cornerB, reversed(facing));
    }
  }

  private tryEdges(cornerA: number, cornerB: number, facing: number): void {
    const { a, b, normal, path, point, other } = this;
    const tailA = a.triangle.corner(cornerA);
    const tailB = b.triangle.corner(cornerB);
    this.time = 0;
    this.crossEdges(tailA, tailB);
    this.gap = tailB.heightOver(tailA, normal);
    this.closing = this.query.motion.shiftAt(point, path).dot(normal);
    if (!this.isInReach() || !this.isFacing(facing)) return;
    if (!this.crossEdges(tailA, tailB) && !(this.triesEndOfStep() && this.crossEdges(tailA, tailB))) return;
    const pair = this.add(point, other, normal);
    pair.verticesA.fill(a.vertexAt(cornerA + 1))[0] = a.vertexAt(cornerA);
    pair.verticesB.fill(b.vertexAt(cornerB + 1))[0] = b.vertexAt(cornerB);
  }

  /** Puts `point` and `other` where the edges cross at the time in hand, seen along the normal; false if they do not. */
  private crossEdges(tailA: Vec3, tailB: Vec3): boolean {
    const { alongA, alongB, lengthA, lengthB, point, other } = this;
    point.difference(tailB, tailA);
    if (this.time > 0) point.addScaled(this.path, -this.time);
    const cosine = alongA.dot(alongB);
    const onA = (point.dot(alongA) - cosine * point.dot(alongB)) / (1 - cosine * cosine);
    const onB = cosine * onA - point.dot(alongB);
    point.copy(tailA).addScaled(alongA, Math.max(0, Math.min(onA, lengthA)));
    other.copy(tailB).addScaled(alongB, Math.max(0, Math.min(onB, lengthB)));
    const allowed = BORDER_SHARE * this.query.slop + Math.max(-this.gap, 0);
    return onA > -allowed && onA < lengthA + allowed && onB > -allowed && onB < lengthB + allowed;
  }

  /** Also sets the time at which the features must be over each other: when they meet, or else now. */
  private isInReach(): boolean {
    const { gap, closing } = this;
    this.time = gap > 0 && closing > gap ? gap / closing : 0;
    return gap - Math.max(closing, 0) < this.query.margin && gap > -this.query.margin;
  }

  /** Features that only slide level with each other also count if they will be over each other just after the step ends. */
  private triesEndOfStep(): boolean {
    if (this.time > 0 || this.gap < -this.query.slop || Math.abs(this.gap - this.closing) > this.query.margin)
      return false;
    this.time = 1 + Math.min(this.query.slop / this.path.length(), 1);
    return true;
  }

  /** Features that face both ways have no inside to say which side is right, so they keep the side they are on. */
  private isFacing(facing: number): boolean {
    return facing === FACES || (facing === (FACES | FACES_AWAY) && this.gap > 0);
  }

  private add(onA: Vec3, onB: Vec3, normal: Vec3): FeaturePair {
    const pair = this.found.next();
    pair.onA.copy(onA);
    pair.onB.copy(onB);
    pair.normal.copy(normal);
    pair.gap = this.gap;
    pair.closing = this.closing;
    return pair;
  }
}
