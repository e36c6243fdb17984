import { ImpingeError } from '../../math/errors.js';
import type { Pose } from '../../math/pose.js';
import { CARVED_DETAIL, DOUBLE_ROUNDING, SINGLE_ROUNDING } from '../../math/tolerances.js';
import { Vec3 } from '../../math/vec3.js';
import { integrateMesh, type MeshIntegrals } from '../mesh/mesh-integrals.js';
import { MeshLine } from '../mesh/mesh-line.js';
import { nextHalfEdge, triangleOf } from '../mesh/mesh-topology.js';
import { joinMeshes } from '../mesh/shells.js';
import { TriangleMesh } from '../mesh/triangle-mesh.js';
import { Closure } from './closure.js';
import { clearFlushFaces } from './flush.js';
import { allTriangles, areaOf, type Excerpt, excerpt, type Patch, type TaggedMesh, trianglesNear } from './patch.js';
import { taggedBooleans } from './tagged-boolean.js';
import { ToolBox } from './tool-box.js';

/** A tool in the frame of the solid that it works on. */
export interface Tool extends TaggedMesh {
  readonly pose: Pose;
}

/** A local change to a closed mesh: `graft` replaces `removed`. Their rims match, half-edge for half-edge. */
export interface Edit {
  readonly removed: Excerpt;
  readonly graft: Patch;
  /** What it adds to the solid; negative for a cut. */
  readonly gain: MeshIntegrals;
}

/** Shares of the tool's size by which the patch reaches past it, in each attempt. The last takes the whole mesh. */
const MARGINS = [0.01, 0.1, 0.5, 2, Infinity];
/** Where in the tool's box the solid's winding is asked, as shares of the margin: on no plane that a model favours. */
const PROBE = Object.freeze(new Vec3(0.3719, -0.2683, 0.4547));

/** In the boolean, the lowest two bits of a tag say where a triangle is from. */
const OF_SOLID = 0;
const OF_TOOL = 1;
const ON_RIM = 2;
const OF_CLOSURE = 3;
const KINDS = 4;

/** The length that a mesh's rounding errors are in proportion to. */
export function roundingSize({ bounds }: TriangleMesh): number {
  return bounds.isEmpty ? 0 : bounds.diagonal() + bounds.center(new Vec3()).length();
}

/** Works out a boolean from the triangles near the tool alone. Changes nothing. Null if the solid would stay as it is. */
export function planEdit(operation: 'subtraction' | 'union', solid: TaggedMesh, tool: Tool): Edit | null {
  const { mesh } = solid;
  const placed = tool.mesh.mapped(tool.pose.rotation, tool.pose.position);
  if (placed.triangleCount === 0 || (operation === 'subtraction' && !placed.bounds.overlaps(mesh.bounds))) return null;
  const size = roundingSize(mesh);
  const toolTags = tool.tags.map((tag) => KINDS * tag + OF_TOOL);

  for (const share of MARGINS) {
    const margin = share * Math.min(tool.mesh.bounds.diagonal(), size) + 8 * SINGLE_ROUNDING * size;
    const box = share < Infinity ? new ToolBox(tool.mesh, tool.pose, margin) : null;
    const removed = excerpt(solid, box ? trianglesNear(mesh, box) : allTriangles(mesh));
    const isWhole = !box || removed.triangles.length === mesh.triangleCount;
    const closed = isWhole ? removed.mesh : closeOff(removed, mesh, box, margin);
    if (!closed) continue;
    if (closed.triangleCount === 0)
      return operation === 'union' ? editOf(removed, { ...tool, mesh: placed, rim: [] }) : null;

    const cutter = {
      mesh: clearFlushFaces(placed, removed.mesh, operation === 'union' ? -1 : 1, size),
      tags: toolTags,
    };
    const standIn = { mesh: closed, tags: standInTags(removed, closed) };
    const [result] = taggedBooleans(operation, standIn, [cutter], CARVED_DETAIL * size);
    const graft = graftOf(result, removed);
    if (!graft) continue;
    const edit = editOf(removed, graft);
    const cutArea = areaOf(result.mesh, (index) => result.tags[index] % KINDS === OF_TOOL);
    const noise = size * (CARVED_DETAIL * cutArea + DOUBLE_ROUNDING * areaOf(removed.mesh));
    if (Math.abs(edit.gain.volume) <= noise) return null;
    if (!doublesAnEdge(edit, mesh)) return edit;
  }
  throw new ImpingeError('UNSUPPORTED', 'The cut failed, and the body is as it was: its surface is not closed.');
}

export function editOf(removed: Excerpt, graft: Patch): Edit {
  const { positions, indices } = removed.mesh;
  const difference = integrateMesh(joinMeshes([graft.mesh, new TriangleMesh(positions, indices.slice().reverse())]));
  return { removed, graft, gain: { ...difference, area: difference.area - 2 * areaOf(removed.mesh) } };
}

function closeOff(patch: Excerpt, whole: TriangleMesh, box: ToolBox, margin: number): TriangleMesh | null {
  const probe = new Vec3().copy(box.center).addScaled(PROBE, margin);
  return new Closure(patch, box, probe).close(new MeshLine().windingAt(whole, probe));
}

/** No two triangles of the closure share a tag, which keeps manifold-3d from merging them. */
function standInTags({ tags, rim }: Excerpt, closed: TriangleMesh): Int32Array {
  return new Int32Array(closed.triangleCount).map((_, index) => {
    const place = index - tags.length;
    return place < 0 ? KINDS * tags[index] + OF_SOLID : KINDS * place + (place < rim.length ? ON_RIM : OF_CLOSURE);
  });
}

/** The result without the closure. Null if the boolean has disturbed the rim, so that it would not fit back in. */
function graftOf(result: TaggedMesh, removed: Excerpt): Patch | null {
  const isKept = (index: number): boolean => result.tags[index] % KINDS <= OF_TOOL;
  const { mesh, tags, rim, outerRim } = excerpt(result, allTriangles(result.mesh).filter(isKept));
  if (rim.length !== removed.rim.length) return null;

  const ordered = new Array<number>(rim.length).fill(-1);
  const placeOfVertex = outerRim.map((edge) => {
    const tag = result.tags[triangleOf(edge)];
    return tag % KINDS === ON_RIM ? (tag - ON_RIM) / KINDS : -1;
  });
  const [before, after] = [new Vec3(), new Vec3()];
  for (const [vertex, place] of placeOfVertex.entries()) {
    if (place < 0 || ordered[place] >= 0) return null;
    ordered[place] = rim[vertex];
    const next = removed.mesh.indices[nextHalfEdge(removed.rim[place])];
    if (placeOfVertex[mesh.indices[nextHalfEdge(rim[vertex])]] !== next) return null;
    if (before.load(removed.mesh.positions, place).distanceSquared(after.load(mesh.positions, vertex)) > 0) return null;
  }
  return { mesh, tags: tags.map((tag) => tag >> 2), rim: ordered };
}

/** Whether two vertices would be joined twice once the graft is in, where the rim may pass one vertex many times. */
function doublesAnEdge({ removed, graft }: Edit, whole: TriangleMesh): boolean {
  const { topology } = whole;
  const { spokes, spokeStart, spokeEnd } = topology;
  const { indices } = graft.mesh;
  const outerVertices = new Map(graft.rim.map((edge, i) => [indices[edge], topology.head(removed.outerRim[i])]));
  const leaving = new Set(removed.triangles);
  const seen = new Set<number>();
  return indices.some((vertex, edge) => {
    const tail = outerVertices.get(vertex);
    if (tail === undefined) return false;
    const end = indices[nextHalfEdge(edge)];
    const head = outerVertices.get(end) ?? whole.vertexCount + end;
    if (tail === head || seen.size === seen.add(head * whole.vertexCount + tail).size) return true;
    for (let i = spokeStart[tail]; i < spokeEnd[tail] && head < whole.vertexCount; i++) {
      if (topology.head(spokes[i]) === head && !leaving.has(triangleOf(spokes[i]))) return true;
    }
    return false;
  });
}
