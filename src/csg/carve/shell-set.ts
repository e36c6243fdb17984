import { DisjointSets } from '../../math/disjoint-sets.js';
import { Triangle } from '../../math/triangle.js';
import { Vec3 } from '../../math/vec3.js';
import { triangleOf } from '../mesh/mesh-topology.js';
import { NearestTriangle } from '../mesh/nearest-triangle.js';
import type { TriangleMesh } from '../mesh/triangle-mesh.js';
import type { HalfEdges } from './half-edges.js';
import type { Edit } from './plan.js';
import { withSomeRoom } from './room.js';
import { raceFloods } from './shell-race.js';

/** A connected surface: the outside of a piece, or with a negative volume, a cavity. */
export interface Shell {
  readonly label: number;
  /** Any one of its vertices. */
  vertex: number;
  volume: number;
  /** The outer shell that the last edit made it from; undefined if that was a cavity, or there was none. */
  parent: number | undefined;
}

/** What is known of one set of shells and parts of a graft, all of which were or are connected. */
interface Kin {
  volume: number;
  old: Shell[];
  /** A vertex on each part of the graft. */
  seeds: number[];
  parent?: number;
}

/** The shells of a surface, kept up to date from each edit's own triangles wherever those can tell. */
export class ShellSet {
  readonly byLabel = new Map<number, Shell>();
  labelOfVertex = new Int32Array(0);
  private serial = 0;

  /** Volumes are summed as cones from `apex`, which should be near the solid. */
  constructor(
    private readonly edges: HalfEdges,
    private readonly apex: Vec3,
  ) {}

  /** Before an edit: the shell of each connected part of what it removes. */
  shellsUnder({ removed }: Edit): Shell[] {
    const { indices, topology } = removed.mesh;
    const shells: Shell[] = [];
    removed.triangles.forEach((triangle, place) => {
      const label = this.labelOfVertex[this.edges.indices[3 * triangle]];
      shells[topology.shellOfVertex[indices[3 * place]]] = this.byLabel.get(label)!;
    });
    return shells;
  }

  /** After it. `placed` has the number that each vertex of the graft has got. Returns the shells that it touched. */
  update(edit: Omit<Edit, 'gain'>, under: Shell[], placed: Int32Array): Shell[] {
    const { graft, removed } = edit;
    const [before, after] = [removed.mesh.topology, graft.mesh.topology];
    this.labelOfVertex = withSomeRoom(this.labelOfVertex, this.edges.vertexCount);
    for (const vertex of placed) this.labelOfVertex[vertex] = -1;

    // If each removed part's rim is on one part of the graft, all that was connected still is.
    const successors = under.map(() => new Set<number>());
    graft.rim.forEach((edge, place) => {
      successors[before.shellOfVertex[place]].add(after.shellOfVertex[graft.mesh.indices[edge]]);
    });
    const seeds = after.shellVertices.map((vertex) => placed[vertex]);
    const kins = this.groupKin(edit, under, successors, seeds);
    for (const shell of under) this.byLabel.delete(shell.label);
    const suspects = new Set(
      successors.flatMap((parts) => (parts.size > 1 ? [...parts].map((part) => seeds[part]) : [])),
    );
    return kins.flatMap((kin) => this.settle(kin, suspects));
  }

  moveVertex(from: number, to: number): void {
    const shell = this.byLabel.get((this.labelOfVertex[to] = this.labelOfVertex[from]))!;
    if (shell.vertex === from) shell.vertex = to;
  }

  trianglesOf({ vertex: start }: Shell): number[] {
    const vertices = new Set([start]);
    const triangles: number[] = [];
    for (const vertex of vertices) {
      for (const spoke of this.edges.spokesOf(vertex)) {
        vertices.add(this.edges.head(spoke));
        if (spoke % 3 === 0) triangles.push(triangleOf(spoke));
      }
    }
    return triangles;
  }

  private groupKin(
    { graft, removed }: Omit<Edit, 'gain'>,
    under: Shell[],
    successors: Set<number>[],
    seeds: number[],
  ): Kin[] {
    const sets = new DisjointSets();
    for (let i = 0; i < under.length + seeds.length; i++) sets.add();
    const firstParts = new Map<Shell, number>();
    under.forEach((shell, part) => {
      if (!firstParts.has(shell)) firstParts.set(shell, part);
      sets.join(part, firstParts.get(shell)!);
      for (const successor of successors[part]) sets.join(part, under.length + successor);
    });

    const kins = new Map<number, Kin>();
    const kinOf = (member: number): Kin => {
      const root = sets.find(member);
      return kins.get(root) ?? kins.set(root, { volume: 0, old: [], seeds: [] }).get(root)!;
    };
    for (const [shell, part] of firstParts) {
      kinOf(part).old.push(shell);
      kinOf(part).volume += shell.volume;
    }
    this.coneVolumes(removed.mesh).forEach((volume, part) => (kinOf(part).volume -= volume));
    this.coneVolumes(graft.mesh).forEach((volume, part) => {
      kinOf(under.length + part).seeds.push(seeds[part]);
      kinOf(under.length + part).volume += volume;
    });
    for (const kin of kins.values()) kin.parent = kin.old.find(({ volume }) => volume > 0)?.label;
    // A part with no rim is closed already. It is from the surface that was nearest.
    const { positions, topology } = graft.mesh;
    topology.shellVertices.forEach((vertex, part) => {
      const kin = kinOf(under.length + part);
      if (kin.old.length > 0 || under.length === 0) return;
      const { index } = new NearestTriangle().find(removed.mesh, new Vec3().load(positions, vertex));
      kin.parent = kinOf(removed.mesh.topology.shellOfVertex[removed.mesh.indices[3 * index]]).parent;
    });
    return [...kins.values()];
  }

  /** Whatever has parted from the rest gets a new label. The rest takes that of the largest shell in it. */
  private settle({ volume, old, seeds, parent }: Kin, suspects: Set<number>): Shell[] {
    const shells: Shell[] = [];
    const add = (label: number, vertex: number): Shell => {
      const shell = shells[shells.push({ label, vertex, volume: 0, parent }) - 1];
      this.byLabel.set(label, shell);
      return shell;
    };
    let rest = volume;
    const starts = seeds.filter((seed) => suspects.has(seed));
    for (const vertex of raceFloods(this.edges, starts)) {
      const shell = add(this.serial++, vertex);
      this.spread(shell.label, vertex);
      rest -= shell.volume = this.volumeOf(shell);
    }
    const others = seeds.filter((seed) => this.labelOfVertex[seed] < 0);
    if (others.length === 0) return shells;
    const [largest] = old.sort((a, b) => Math.abs(b.volume) - Math.abs(a.volume));
    const shell = add(largest?.label ?? this.serial++, others[0]);
    shell.volume = rest;
    for (const seed of others) this.spread(shell.label, seed);
    return shells;
  }

  /** Stops at vertices that have the label already. */
  private spread(label: number, start: number): void {
    const { edges, labelOfVertex } = this;
    labelOfVertex[start] = label;
    const pending = [start];
    for (let vertex = pending.pop(); vertex !== undefined; vertex = pending.pop()) {
      for (const spoke of edges.spokesOf(vertex)) {
        const neighbor = edges.head(spoke);
        if (labelOfVertex[neighbor] !== label) pending.push(neighbor);
        labelOfVertex[neighbor] = label;
      }
    }
  }

  private volumeOf(shell: Shell): number {
    const { positions, indices } = this.edges;
    const [triangle, normal] = [new Triangle(), new Vec3()];
    return this.trianglesOf(shell).reduce((sum, index) => {
      for (let i = 0; i < 3; i++) triangle.corner(i).load(positions, indices[3 * index + i]);
      return sum + this.coneVolume(triangle, normal);
    }, 0);
  }

  /** For each connected part of a patch. */
  private coneVolumes(mesh: TriangleMesh): number[] {
    const { shellOfVertex, shellVertices } = mesh.topology;
    const [triangle, normal] = [new Triangle(), new Vec3()];
    const volumes = shellVertices.map(() => 0);
    for (let index = 0; index < mesh.triangleCount; index++) {
      volumes[shellOfVertex[mesh.indices[3 * index]]] += this.coneVolume(mesh.triangle(index, triangle), normal);
    }
    return volumes;
  }

  private coneVolume(triangle: Triangle, scratch: Vec3): number {
    return triangle.a.heightOver(this.apex, triangle.areaNormal(scratch)) / 6;
  }
}
