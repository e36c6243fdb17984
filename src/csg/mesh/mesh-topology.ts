export const NO_TWIN = -1;

/** Half-edge 3t + i of a mesh runs from corner i of triangle t to the next corner. */
export function nextHalfEdge(halfEdge: number): number {
  return halfEdge % 3 === 2 ? halfEdge - 2 : halfEdge + 1;
}

export function previousHalfEdge(halfEdge: number): number {
  return halfEdge % 3 === 0 ? halfEdge + 2 : halfEdge - 1;
}

export function triangleOf(halfEdge: number): number {
  return (halfEdge / 3) | 0;
}

/** The tables of a topology, where something else keeps them. */
export type TopologyTables = Pick<
  MeshTopology,
  'twins' | 'spokeStart' | 'spokeEnd' | 'spokes' | 'shellOfVertex' | 'shellVertices'
>;

/** What adjoins what in a mesh. */
export class MeshTopology {
  /** For each half-edge the one that runs the other way, or `NO_TWIN` on the rim of an open mesh. */
  readonly twins: Int32Array;
  /** The half-edges that leave vertex v are `spokes[spokeStart[v]]` up to `spokes[spokeEnd[v]]`. */
  readonly spokeStart: Int32Array;
  readonly spokeEnd: Int32Array;
  readonly spokes: Int32Array;
  /** For each vertex, the number of the connected surface that it is on. */
  readonly shellOfVertex: Int32Array;
  /** One vertex of each connected surface. */
  readonly shellVertices: number[];

  constructor(
    private readonly indices: Uint32Array,
    vertexCount: number,
    tables?: TopologyTables,
  ) {
    this.twins = tables?.twins ?? new Int32Array(indices.length).fill(NO_TWIN);
    this.spokeStart = tables?.spokeStart ?? new Int32Array(vertexCount + 1);
    this.spokeEnd = tables?.spokeEnd ?? this.spokeStart.subarray(1);
    this.spokes = tables?.spokes ?? new Int32Array(indices.length);
    this.shellOfVertex = tables?.shellOfVertex ?? new Int32Array(vertexCount).fill(-1);
    this.shellVertices = tables?.shellVertices ?? [];
    if (tables) return;
    this.groupSpokes(vertexCount);
    this.pairTwins(vertexCount);
    for (let vertex = 0; vertex < vertexCount; vertex++) if (this.shellOfVertex[vertex] < 0) this.markShell(vertex);
  }

  /** The vertex at which a half-edge starts. */
  tail(halfEdge: number): number {
    return this.indices[halfEdge];
  }

  head(halfEdge: number): number {
    return this.indices[nextHalfEdge(halfEdge)];
  }

  /** The half-edge that stands for both sides of an edge. */
  edgeOf(halfEdge: number): number {
    const twin = this.twins[halfEdge];
    return twin === NO_TWIN || halfEdge < twin ? halfEdge : twin;
  }

  private groupSpokes(vertexCount: number): void {
    const { indices, spokeStart, spokes } = this;
    for (const vertex of indices) spokeStart[vertex + 1]++;
    for (let vertex = 0; vertex < vertexCount; vertex++) spokeStart[vertex + 1] += spokeStart[vertex];
    const cursor = spokeStart.slice();
    for (let halfEdge = 0; halfEdge < indices.length; halfEdge++) spokes[cursor[indices[halfEdge]]++] = halfEdge;
  }

  /** Matches the edges that leave each vertex with those that arrive, in linear time however many there are. */
  private pairTwins(vertexCount: number): void {
    const { spokeStart, spokes, twins } = this;
    const leavingTo = new Int32Array(vertexCount).fill(NO_TWIN);
    for (let vertex = 0; vertex < vertexCount; vertex++) {
      const end = spokeStart[vertex + 1];
      for (let i = spokeStart[vertex]; i < end; i++) leavingTo[this.head(spokes[i])] = spokes[i];
      for (let i = spokeStart[vertex]; i < end; i++) {
        const arriving = previousHalfEdge(spokes[i]);
        const leaving = leavingTo[this.tail(arriving)];
        if (leaving === NO_TWIN || this.tail(leaving) !== vertex) continue;
        if (twins[arriving] !== NO_TWIN || twins[leaving] !== NO_TWIN) continue;
        twins[arriving] = leaving;
        twins[leaving] = arriving;
      }
    }
  }

  private markShell(start: number): void {
    const { spokeStart, spokes, shellOfVertex } = this;
    const shell = this.shellVertices.push(start) - 1;
    shellOfVertex[start] = shell;
    const pending = [start];
    for (let vertex = pending.pop(); vertex !== undefined; vertex = pending.pop()) {
      for (let i = spokeStart[vertex]; i < spokeStart[vertex + 1]; i++) {
        const neighbor = this.head(spokes[i]);
        if (shellOfVertex[neighbor] >= 0) continue;
        shellOfVertex[neighbor] = shell;
        pending.push(neighbor);
      }
    }
  }
}
