import type { TopologyTables } from '../mesh/mesh-topology.js';
import type { HalfEdges } from './half-edges.js';
import { withSomeRoom } from './room.js';

/** The half-edges that leave each vertex, side by side. A vertex that has changed gets a new stretch at the end. */
export class SpokeTable {
  private spokeStart = new Int32Array(0);
  private spokeEnd = new Int32Array(0);
  private spokes = new Int32Array(0);
  private used = 0;

  constructor(private readonly edges: HalfEdges) {}

  refresh(vertices: ReadonlySet<number>): Pick<TopologyTables, 'spokeStart' | 'spokeEnd' | 'spokes'> {
    const { vertexCount, triangleCount } = this.edges;
    this.spokeStart = withSomeRoom(this.spokeStart, vertexCount);
    this.spokeEnd = withSomeRoom(this.spokeEnd, vertexCount);
    for (const vertex of vertices) this.append(vertex);
    if (this.used > 2 * 3 * triangleCount) this.compact();
    return { spokeStart: this.spokeStart, spokeEnd: this.spokeEnd, spokes: this.spokes };
  }

  private append(vertex: number): void {
    const spokes = this.edges.spokesOf(vertex);
    this.spokes = withSomeRoom(this.spokes, this.used + spokes.length);
    this.spokeStart[vertex] = this.used;
    for (const spoke of spokes) this.spokes[this.used++] = spoke;
    this.spokeEnd[vertex] = this.used;
  }

  private compact(): void {
    const { spokeStart, spokeEnd, spokes } = this;
    const old = spokes.slice(0, this.used);
    let used = 0;
    for (let vertex = 0; vertex < this.edges.vertexCount; vertex++) {
      const start = spokeStart[vertex];
      spokeStart[vertex] = used;
      for (let i = start; i < spokeEnd[vertex]; i++) spokes[used++] = old[i];
      spokeEnd[vertex] = used;
    }
    this.used = used;
  }
}
