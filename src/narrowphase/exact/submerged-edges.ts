import { NO_TWIN, triangleOf } from '../../csg/mesh/mesh-topology.js';
import { Pool, withRoom } from '../../math/buffers.js';
import { Vec3 } from '../../math/vec3.js';
import type { MeshView } from './mesh-view.js';
import type { WindingRay } from './winding-ray.js';
import { faceOf, type Wire, type Wireframe } from './wireframe.js';

/** Where an edge of one mesh passes through a triangle of the other. */
export class Crossing {
  readonly point = new Vec3();
  edge = 0;
  triangle = 0;
  /** From 0 at the edge's tail to 1 at its head. */
  along = 0;
  /** +1 if the edge goes into the other mesh here, -1 if it comes out. */
  step = 0;
  joint = 0;
  /** The next crossing towards the edge's head. */
  next: Crossing | null = null;
}

/** What is known of a vertex that the flood has reached. */
class Visit {
  vertex = 0;
  winding = 0;
  joint = 0;
}

/**
 * Finds the stretches of one mesh's edges that lie inside the other. Only edges that cross and vertices that are inside
 * are looked at, so a shallow contact costs the same on a mesh of any size.
 */
export class SubmergedEdges {
  private readonly crossings = new Pool(() => new Crossing());
  private readonly visits = new Pool(() => new Visit());
  /** Sparse tables: an entry is an index into the pool above, and counts only if the item there points back. */
  private anchorOfEdge = new Int32Array(0);
  private visitOfVertex = new Int32Array(0);
  /** One for each crossed edge: a crossing that is not real, whose `next` is the first and whose `step` is their sum. */
  private readonly anchors = new Pool(() => new Crossing());
  private readonly tail = new Vec3();
  private readonly head = new Vec3();
  private readonly planePoint = new Vec3();
  private readonly planeNormal = new Vec3();
  private readonly line = new Vec3();

  constructor(
    private readonly view: MeshView,
    private readonly other: MeshView,
    private readonly otherWinding: WindingRay,
    private readonly wireframe: Wireframe,
  ) {}

  clear(): void {
    this.crossings.clear();
    this.visits.clear();
    this.anchors.clear();
    this.anchorOfEdge = withRoom(this.anchorOfEdge, this.view.mesh.indices.length);
    this.visitOfVertex = withRoom(this.visitOfVertex, this.view.mesh.vertexCount);
  }

  /** The crossing of a half-edge with a triangle of the other mesh. Both sides of an edge get the same object. */
  cross(halfEdge: number, triangle: number, entersOther: boolean): Crossing {
    const edge = this.view.mesh.topology.edgeOf(halfEdge);
    const anchor = this.anchorOf(edge) ?? this.addAnchor(edge);
    for (let known = anchor.next; known; known = known.next) if (known.triangle === triangle) return known;

    const crossing = this.crossings.next();
    crossing.edge = edge;
    crossing.triangle = triangle;
    crossing.step = entersOther === (edge === halfEdge) ? 1 : -1;
    crossing.joint = this.wireframe.joints.add();
    this.locate(crossing);
    let before = anchor;
    while (before.next && before.next.along < crossing.along) before = before.next;
    crossing.next = before.next;
    before.next = crossing;
    anchor.step += crossing.step;
    return crossing;
  }

  /** Adds the submerged stretches to the wireframe, once every crossing is known. */
  trace(): void {
    const { anchors } = this;
    const { topology } = this.view.mesh;
    for (let i = 0; i < anchors.count; i++) {
      const { edge, step } = anchors.at(i);
      if (step === 0) continue;
      // The inner end first: its flood settles the outer one without another ray.
      this.floodFrom(step > 0 ? topology.head(edge) : topology.tail(edge));
      this.floodFrom(step > 0 ? topology.tail(edge) : topology.head(edge));
    }
    // A surface may be swallowed whole, with no crossing to start from.
    for (let i = 0; i < topology.shellVertices.length; i++) this.floodFrom(topology.shellVertices[i]);
    for (let i = 0; i < anchors.count; i++) this.traceCrossedEdge(anchors.at(i));
  }

  /**
   * As `trace` where the other mesh is a sheet. Its front counts as outside if `side` is 1, its back if it is -1, and the
   * side that `bulk` is on if it is 0.
   */
  traceBeyondSheet(bulk: Vec3, side: number): void {
    const { anchors, planePoint, planeNormal } = this;
    const { topology } = this.view.mesh;
    for (let i = 0; i < anchors.count; i++) {
      const { edge, step, next: first } = anchors.at(i);
      if (step === 0 || !first) continue;
      this.other.corner(3 * first.triangle, planePoint);
      const beyond =
        side || (bulk.heightOver(planePoint, this.other.normal(first.triangle, planeNormal)) >= 0 ? 1 : -1);
      const far = step * beyond > 0 ? topology.head(edge) : topology.tail(edge);
      if (!this.visitOf(far)) this.flood(far, beyond);
    }
    for (let i = 0; i < anchors.count; i++) this.traceCrossedEdge(anchors.at(i));
  }

  crossesAtRim(): boolean {
    const { twins } = this.view.mesh.topology;
    for (let i = 0; i < this.anchors.count; i++) if (twins[this.anchors.at(i).edge] === NO_TWIN) return true;
    return false;
  }

  /**
   * When edge and triangle are coplanar up to rounding, the point may land anywhere on the edge. That only moves a
   * border between two faces that coincide, and leaves the volume as it is.
   */
  private locate(crossing: Crossing): void {
    const { tail, head, planePoint, planeNormal } = this;
    this.loadEnds(crossing.edge);
    this.other.corner(3 * crossing.triangle, planePoint);
    this.other.normal(crossing.triangle, planeNormal);
    if (planeNormal.lengthSquared() === 0) this.faceEdge(crossing.triangle);
    const tailHeight = tail.heightOver(planePoint, planeNormal);
    const along = tailHeight / (tailHeight - head.heightOver(planePoint, planeNormal));
    crossing.along = along > 0 ? Math.min(along, 1) : 0;
    crossing.point.lerp(tail, head, crossing.along);
  }

  /** A triangle without area is a line. Of the planes through it, this takes the one that the edge meets most squarely. */
  private faceEdge(triangle: number): void {
    const { planeNormal, line } = this;
    this.other.corner(3 * triangle + 1, line).subtract(this.planePoint);
    this.other.corner(3 * triangle + 2, planeNormal).subtract(this.planePoint);
    if (planeNormal.lengthSquared() > line.lengthSquared()) line.copy(planeNormal);
    planeNormal.difference(this.head, this.tail).addScaled(line.normalize(), -planeNormal.dot(line));
  }

  private floodFrom(seed: number): void {
    if (!this.visitOf(seed)) this.flood(seed, this.otherWinding.windingAt(this.view.vertex(seed, this.tail)));
  }

  private flood(seed: number, seedWinding: number): void {
    const { visits, view } = this;
    const { topology } = view.mesh;
    const first = visits.count;
    this.addVisit(seed, seedWinding);
    for (let i = first; i < visits.count; i++) {
      const { vertex, winding, joint } = visits.at(i);
      if (winding === 0) continue;
      for (let spoke = topology.spokeStart[vertex]; spoke < topology.spokeEnd[vertex]; spoke++) {
        const halfEdge = topology.spokes[spoke];
        const edge = topology.edgeOf(halfEdge);
        const anchor = this.anchorOf(edge);
        const step = anchor ? (edge === halfEdge ? anchor.step : -anchor.step) : 0;
        const head = topology.head(halfEdge);
        const neighbor = this.visitOf(head) ?? this.addVisit(head, winding + step);
        if (anchor || edge !== halfEdge || topology.twins[edge] === NO_TWIN) continue;
        const wire = this.addWire(edge, joint, neighbor.joint, winding);
        view.vertex(vertex, wire.from);
        view.vertex(head, wire.to);
      }
    }
  }

  private traceCrossedEdge(anchor: Crossing): void {
    const { edge } = anchor;
    const { topology } = this.view.mesh;
    this.loadEnds(edge);
    const tailVisit = this.visitOf(topology.tail(edge));
    let winding = tailVisit?.winding ?? 0;
    let joint = tailVisit?.joint ?? 0;
    let point = this.tail;
    for (let crossing = anchor.next; crossing; crossing = crossing.next) {
      if (winding !== 0) this.placeWire(this.addWire(edge, joint, crossing.joint, winding), point, crossing.point);
      winding += crossing.step;
      ({ joint, point } = crossing);
    }
    const headVisit = this.visitOf(topology.head(edge));
    if (winding !== 0 && headVisit)
      this.placeWire(this.addWire(edge, joint, headVisit.joint, winding), point, this.head);
  }

  private addWire(edge: number, fromJoint: number, toJoint: number, weight: number): Wire {
    const { isA, mesh } = this.view;
    const leftFace = faceOf(isA, triangleOf(edge));
    const rightFace = faceOf(isA, triangleOf(mesh.topology.twins[edge]));
    return this.wireframe.connect(fromJoint, toJoint, leftFace, rightFace, weight);
  }

  private placeWire(wire: Wire, from: Vec3, to: Vec3): void {
    wire.from.copy(from);
    wire.to.copy(to);
  }

  private loadEnds(edge: number): void {
    const { topology } = this.view.mesh;
    this.view.vertex(topology.tail(edge), this.tail);
    this.view.vertex(topology.head(edge), this.head);
  }

  private anchorOf(edge: number): Crossing | null {
    const index = this.anchorOfEdge[edge];
    return index < this.anchors.count && this.anchors.at(index).edge === edge ? this.anchors.at(index) : null;
  }

  private addAnchor(edge: number): Crossing {
    this.anchorOfEdge[edge] = this.anchors.count;
    const anchor = this.anchors.next();
    anchor.edge = edge;
    anchor.step = 0;
    anchor.next = null;
    return anchor;
  }

  private visitOf(vertex: number): Visit | null {
    const index = this.visitOfVertex[vertex];
    return index < this.visits.count && this.visits.at(index).vertex === vertex ? this.visits.at(index) : null;
  }

  private addVisit(vertex: number, winding: number): Visit {
    this.visitOfVertex[vertex] = this.visits.count;
    const visit = this.visits.next();
    visit.vertex = vertex;
    visit.winding = winding;
    visit.joint = this.wireframe.joints.add();
    return visit;
  }
}
