import { ImpingeError } from '../../math/errors.js';
import type { Pose } from '../../math/pose.js';
import { scatter } from '../../math/scatter.js';
import { CARVED_DETAIL, DOUBLE_ROUNDING, ROUNDING, SINGLE_ROUNDING } from '../../math/tolerances.js';
import { Triangle } from '../../math/triangle.js';
import { Vec3 } from '../../math/vec3.js';
import { integrateMesh, type MeshIntegrals } from '../mesh/mesh-integrals.js';
import { MeshLine } from '../mesh/mesh-line.js';
import { nextHalfEdge, triangleOf } from '../mesh/mesh-topology.js';
import { joinMeshes } from '../mesh/shells.js';
import { TriangleMesh } from '../mesh/triangle-mesh.js';
import { Closure } from './closure.js';
import { facesOf, Straying } from './faces.js';
import { clearFlushFaces } from './flush.js';
import { allTriangles, areaOf, type Excerpt, excerpt, type Patch, type TaggedMesh, trianglesNear } from './patch.js';
import { taggedBooleans } from './tagged-boolean.js';
import { ToolBox } from './tool-box.js';
import type { ToolRack } from './tool-rack.js';

/** A tool in the frame of the solid that it works on. */
export interface Tool extends TaggedMesh {
  readonly pose: Pose;
  /** Only for a tool with one tag on all its triangles. */
  readonly rack?: ToolRack;
}

/** A local change to a closed mesh: `graft` replaces `removed`. Their rims match, half-edge for half-edge. */
export interface Edit {
  readonly removed: Excerpt;
  readonly graft: Patch;
  /** What it adds to the solid; negative for a cut. */
  readonly gain: MeshIntegrals;
}

/**
 * Where faces nearly coincide a boolean may fail, and then another patch or tolerance does better. `reach` is the share
 * of the tool's size by which the patch reaches past it, and `coarseness` scales the tolerance. `shake` moves the
 * vertices by that many tolerances, to part faces that lie back to back in one plane, which manifold-3d takes for one.
 */
const ATTEMPTS = [
  { reach: 0.01, coarseness: 1 },
  { reach: 0.05, coarseness: 30 },
  { reach: 0.15, coarseness: 0.03 },
  { reach: 0.2, coarseness: 0.03, shake: 30 },
  { reach: 0.4, coarseness: 1000 },
  { reach: 1, coarseness: 0.1, shake: 300 },
  { reach: Infinity, coarseness: 1 },
  { reach: Infinity, coarseness: 1000 },
];
/** Tolerances by which the new triangles may lie off the faces that they are from, on average. */
const MOST_STRAYING = 10;
/** Where in the tool's box the solid's winding is asked, as shares of the margin: on no plane that a model favours. */
const PROBE = Object.freeze(new Vec3(0.3719, -0.2683, 0.4547));

/** In the boolean a tag is the number of a face, or a place on the rim, times four, plus one of these. */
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
  const isCut = operation === 'subtraction';
  const [straying, triangle] = [new Straying(), new Triangle()];
  if (placed.triangleCount === 0 || (isCut && !placed.bounds.overlaps(mesh.bounds))) return null;
  const size = roundingSize(mesh);
  const toolFaces = (): Int32Array =>
    facesOf(tool, ROUNDING * roundingSize(tool.mesh)).map((face) => KINDS * face + OF_TOOL);

  for (const { reach, coarseness, shake } of ATTEMPTS) {
    const margin = reach * Math.min(tool.mesh.bounds.diagonal(), size) + 8 * SINGLE_ROUNDING * size;
    const box = reach < Infinity ? new ToolBox(tool.mesh, tool.pose, margin) : null;
    const removed = excerpt(solid, box ? trianglesNear(mesh, box) : allTriangles(mesh));
    const isWhole = !box || removed.triangles.length === mesh.triangleCount;
    const patch = shake ? shaken(removed, shake * CARVED_DETAIL * size) : removed;
    const closed = isWhole ? patch.mesh : closeOff(patch, mesh, box, margin);
    if (!closed) continue;
    if (closed.triangleCount === 0) return isCut ? null : editOf(removed, { mesh: placed, tags: tool.tags, rim: [] });

    const tolerance = coarseness * CARVED_DETAIL * size;
    const cutter = { mesh: clearFlushFaces(placed, patch.mesh, isCut ? 1 : -1, size), tags: tool.tags };
    const standIn = { mesh: closed, tags: standInTags(facesOf(patch, tolerance), removed.rim.length, closed) };
    const resident = cutter.mesh === placed && tool.rack?.residentOf(tool.mesh, toolFaces);
    const operand = resident ? { resident, pose: tool.pose } : { mesh: cutter.mesh, tags: toolFaces() };
    const [result] = taggedBooleans(operation, standIn, [operand], tolerance);
    const fitted = graftOf(result, removed);
    if (!fitted) continue;

    const sourceOf = (tag: number): TaggedMesh => (tag % KINDS === OF_TOOL ? cutter : patch);
    const graft = { ...fitted, tags: fitted.tags.map((tag) => sourceOf(tag).tags[Math.floor(tag / KINDS)]) };
    const edit = editOf(removed, graft);
    const cutArea = areaOf(graft.mesh, (index) => fitted.tags[index] % KINDS === OF_TOOL);
    const area = areaOf(removed.mesh);
    if (Math.abs(edit.gain.volume) <= size * (CARVED_DETAIL * cutArea + DOUBLE_ROUNDING * area)) return null;
    const strayed = fitted.tags.reduce((sum, tag, index) => {
      const sense = isCut && tag % KINDS === OF_TOOL ? -1 : 1;
      return (
        sum + straying.of(graft.mesh.triangle(index, triangle), sourceOf(tag).mesh, Math.floor(tag / KINDS), sense)
      );
    }, 0);
    if (strayed > MOST_STRAYING * tolerance * (area + cutArea)) continue;
    if (!doublesAnEdge(edit, mesh)) return edit;
  }
  throw new ImpingeError(
    'UNSUPPORTED',
    'The cut failed, and the body is as it was. Move the tool a little, and try again.',
  );
}

export function editOf(removed: Excerpt, graft: Patch): Edit {
  const { positions, indices } = removed.mesh;
  const difference = integrateMesh(joinMeshes([graft.mesh, new TriangleMesh(positions, indices.slice().reverse())]));
  return { removed, graft, gain: { ...difference, area: difference.area - 2 * areaOf(removed.mesh) } };
}

/** The vertices of the rim stay. */
function shaken(patch: Excerpt, distance: number): Excerpt {
  const { positions, indices } = patch.mesh;
  const moved = positions.map((value, i) => (i < 3 * patch.rim.length ? value : value + distance * scatter(i, 0)));
  return { ...patch, mesh: new TriangleMesh(moved, indices) };
}

function closeOff(patch: Excerpt, whole: TriangleMesh, box: ToolBox, margin: number): TriangleMesh | null {
  const probe = new Vec3().copy(box.center).addScaled(PROBE, margin);
  return new Closure(patch, box, probe).close(new MeshLine().windingAt(whole, probe));
}

/** No two triangles of the closure share a tag, which keeps manifold-3d from merging them. */
function standInTags(faces: Int32Array, rimLength: number, closed: TriangleMesh): Int32Array {
  return new Int32Array(closed.triangleCount).map((_, index) => {
    const place = index - faces.length;
    return place < 0 ? KINDS * faces[index] + OF_SOLID : KINDS * place + (place < rimLength ? ON_RIM : OF_CLOSURE);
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
  return { mesh, tags, rim: ordered };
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
