import type { Vec3 } from '../../math/vec3.js';
import { nextHalfEdge, previousHalfEdge } from '../mesh/mesh-topology.js';
import { Journal } from './journal.js';
import { withSomeRoom } from './room.js';

/** A closed surface that is changed in place. Every write is noted, both to undo it and to update what derives from it. */
export class HalfEdges {
  vertexCount = 0;
  triangleCount = 0;
  positions = new Float64Array(0);
  indices = new Uint32Array(0);
  tags = new Int32Array(0);
  twins = new Int32Array(0);
  /** For each vertex, one of the half-edges that leave it. */
  outgoing = new Int32Array(0);
  /** Since `begin`. */
  journal = new Journal(this);
  readonly changedTriangles = new Set<number>();

  begin(): void {
    this.journal = new Journal(this);
    this.changedTriangles.clear();
  }

  head(edge: number): number {
    return this.indices[nextHalfEdge(edge)];
  }

  /** The next half-edge about the same tail. */
  turn(edge: number): number {
    return this.twins[previousHalfEdge(edge)];
  }

  spokesOf(vertex: number): number[] {
    const spokes = [this.outgoing[vertex]];
    for (let edge = this.turn(spokes[0]); edge !== spokes[0]; edge = this.turn(edge)) spokes.push(edge);
    return spokes;
  }

  addVertex(): number {
    this.positions = withSomeRoom(this.positions, 3 * this.vertexCount + 3);
    this.outgoing = withSomeRoom(this.outgoing, this.vertexCount + 1);
    return this.vertexCount++;
  }

  addTriangle(): number {
    this.indices = withSomeRoom(this.indices, 3 * this.triangleCount + 3);
    this.twins = withSomeRoom(this.twins, 3 * this.triangleCount + 3);
    this.tags = withSomeRoom(this.tags, this.triangleCount + 1);
    return this.triangleCount++;
  }

  dropLastVertex(): void {
    this.journal.noteVertex(this, --this.vertexCount);
  }

  dropLastTriangle(): void {
    this.journal.noteTriangle(this, --this.triangleCount);
    this.changedTriangles.delete(this.triangleCount);
  }

  setVertex(vertex: number, point: Vec3): void {
    this.journal.noteVertex(this, vertex);
    point.store(this.positions, vertex);
  }

  setTriangle(triangle: number, a: number, b: number, c: number, tag: number): void {
    this.journal.noteTriangle(this, triangle);
    this.changedTriangles.add(triangle);
    this.tags[triangle] = tag;
    this.setTail(3 * triangle, a);
    this.setTail(3 * triangle + 1, b);
    this.setTail(3 * triangle + 2, c);
  }

  pair(edge: number, twin: number): void {
    this.twins[edge] = twin;
    this.twins[twin] = edge;
  }

  private setTail(edge: number, vertex: number): void {
    this.indices[edge] = vertex;
    this.outgoing[vertex] = edge;
  }
}
