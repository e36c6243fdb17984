import { ROUNDING, TOUCHING_FACES } from '../../math/tolerances.js';
import type { BoxTree } from '../../broadphase/box-tree.js';
import type { Aabb } from '../../math/aabb.js';
import { Vec3 } from '../../math/vec3.js';
import { NO_TWIN, triangleOf } from '../mesh/mesh-topology.js';
import type { TriangleMesh } from '../mesh/triangle-mesh.js';
import { APART, TriangleMeeting } from './triangle-meeting.js';

/** Gets two triangles, how they meet, and where if they cross. Returns true to end the search. */
export type MeetingVisitor = (a: number, b: number, how: number, place: Vec3) => boolean;

/** Triangles round one vertex from which they count as a fan. */
const FAN_SIZE = 32;
const MIXED = -1;

/** Metres within which faces inside `bounds` touch. */
export function touchingDistance(bounds: Aabb): number {
  return TOUCHING_FACES * bounds.diagonal() + ROUNDING * bounds.center(new Vec3()).length();
}

/** Visits the pairs of a mesh's triangles that meet other than as neighbours do. */
export function searchMeetings(mesh: TriangleMesh, visit: MeetingVisitor): void {
  if (mesh.triangleCount > 1) new MeetingSearch(mesh, visit).within(mesh.bvh.root);
}

class MeetingSearch {
  private readonly tree: BoxTree;
  private readonly tolerance: number;
  private readonly meeting: TriangleMeeting;
  /** For each node, the group that all its triangles are in, or `MIXED`. */
  private readonly groups: Int32Array;

  constructor(
    private readonly mesh: TriangleMesh,
    private readonly visit: MeetingVisitor,
  ) {
    this.tree = mesh.bvh;
    this.tolerance = touchingDistance(mesh.bounds);
    this.meeting = new TriangleMeeting(this.tolerance);
    this.groups = new Int32Array(2 * mesh.triangleCount);
    this.label(this.tree.root, groupTriangles(mesh, this.tolerance));
  }

  within(node: number): boolean {
    if (this.groups[node] !== MIXED) return false;
    const left = this.tree.left(node);
    const right = this.tree.right(node);
    return this.within(left) || this.within(right) || this.between(left, right);
  }

  private between(a: number, b: number): boolean {
    const { tree, groups, tolerance } = this;
    const { boxes } = tree;
    if (groups[a] === groups[b] && groups[a] !== MIXED) return false;
    let sizeOfAOverB = 0;
    for (let i = 6 * a, j = 6 * b; i < 6 * a + 3; i++, j++) {
      if (boxes[i] > boxes[j + 3] + tolerance || boxes[j] > boxes[i + 3] + tolerance) return false;
      sizeOfAOverB += boxes[i + 3] - boxes[i] - boxes[j + 3] + boxes[j];
    }
    if (!tree.isLeaf(a) && (sizeOfAOverB > 0 || tree.isLeaf(b))) {
      return this.between(tree.left(a), b) || this.between(tree.right(a), b);
    }
    if (!tree.isLeaf(b)) return this.between(a, tree.left(b)) || this.between(a, tree.right(b));
    return this.test(tree.item(a), tree.item(b));
  }

  private test(a: number, b: number): boolean {
    const { indices } = this.mesh;
    let shared = 0;
    for (let i = 3 * a; i < 3 * a + 3; i++) {
      const vertex = indices[i];
      if (vertex === indices[3 * b] || vertex === indices[3 * b + 1] || vertex === indices[3 * b + 2]) shared++;
    }
    if (shared > 1) return false;
    this.meeting.first.load(this.mesh, a);
    this.meeting.second.load(this.mesh, b);
    const how = this.meeting.classify(shared > 0);
    return how !== APART && this.visit(a, b, how, this.meeting.place);
  }

  private label(node: number, groupOfTriangle: Int32Array): number {
    const { tree } = this;
    if (tree.isLeaf(node)) return (this.groups[node] = groupOfTriangle[tree.item(node)]);
    const left = this.label(tree.left(node), groupOfTriangle);
    const right = this.label(tree.right(node), groupOfTriangle);
    return (this.groups[node] = left === right ? left : MIXED);
  }
}

/**
 * Groups the triangles of each flat facet and of each large fan. Their long boxes all overlap, which would make the
 * search quadratic, and a group that passed through itself would also meet the triangles round its rim.
 */
function groupTriangles(mesh: TriangleMesh, tolerance: number): Int32Array {
  const { triangleCount, indices, positions, normals } = mesh;
  const { twins, spokeStart, spokeEnd, spokes } = mesh.topology;
  const groups = new Int32Array(triangleCount).fill(MIXED);
  const [origin, normal, point] = [new Vec3(), new Vec3(), new Vec3()];
  const pending: number[] = [];
  for (let seed = 0; seed < triangleCount; seed++) {
    if (groups[seed] !== MIXED) continue;
    origin.load(positions, indices[3 * seed]);
    normal.load(normals, seed);
    groups[seed] = seed;
    for (let triangle: number | undefined = seed; triangle !== undefined; triangle = pending.pop()) {
      for (let halfEdge = 3 * triangle; halfEdge < 3 * triangle + 3; halfEdge++) {
        const twin = twins[halfEdge];
        const neighbor = triangleOf(twin);
        if (twin === NO_TWIN || groups[neighbor] !== MIXED || point.load(normals, neighbor).dot(normal) <= 0) continue;
        const farCorner = point.load(positions, indices[3 * neighbor + ((twin + 2) % 3)]);
        if (Math.abs(farCorner.heightOver(origin, normal)) > tolerance) continue;
        groups[neighbor] = seed;
        pending.push(neighbor);
      }
    }
  }
  for (let vertex = 0; vertex < mesh.vertexCount; vertex++) {
    if (spokeEnd[vertex] - spokeStart[vertex] < FAN_SIZE) continue;
    const fan = spokes.subarray(spokeStart[vertex], spokeEnd[vertex]);
    const facet = groups[triangleOf(fan[0])];
    const inFacet = fan.filter((spoke) => groups[triangleOf(spoke)] === facet).length;
    if (2 * inFacet < fan.length) for (const spoke of fan) groups[triangleOf(spoke)] = triangleCount + vertex;
  }
  return groups;
}
