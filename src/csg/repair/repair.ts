import { ImpingeError } from '../../math/errors.js';
import { NO_TWIN } from '../mesh/mesh-topology.js';
import type { TriangleMesh } from '../mesh/triangle-mesh.js';
import { dropDegenerateFaces, dropDoubledFaces } from './faces.js';
import { capHoles } from './holes.js';
import { joinCrowdedEdges, separateFans } from './non-manifold.js';
import { dropSheets, noInside } from './open-parts.js';
import { uniteParts } from './parts.js';
import { readTriangles, type Triangles } from './read-triangles.js';
import { describePlace, type Repair, type RepairKind, RepairLog } from './repair-log.js';
import { findSelfCrossing } from './self-crossing.js';
import { edgeRings, type Soup, toTriangleMesh } from './soup.js';
import { joinPlainEdges, orientPatches, type Surface } from './surface.js';
import { stitchTJunctions } from './t-junctions.js';
import { weldEqualVertices, weldSeams } from './weld.js';

export type { Repair, RepairKind, Triangles };

export interface Repaired {
  mesh: TriangleMesh;
  repairs: Repair[];
}

/**
 * The solid that a model means: closed, facing outward, with parts that do not overlap. A surface that passes through
 * itself is kept and listed as 'self-crossing'; `integrateCovered` has its volume. Only merging parts needs `init()`.
 */
export function repairSolid(input: Triangles): Repaired {
  const log = new RepairLog();
  const { mesh, meetsItself } = uniteParts(closeSurface(readTriangles(input), log), log);
  const place = meetsItself ? findSelfCrossing(mesh) : null;
  if (place) log.add('self-crossing', 1, `One place is near ${describePlace(place)}.`);
  return { mesh, repairs: log.list() };
}

/** A model as a surface: welded, without degenerate or doubled faces, and with neighbours facing the same way. */
export function repairSheet(input: Triangles): Repaired {
  const log = new RepairLog();
  const soup = mendSeams(readTriangles(input), false, log);
  if (soup.indices.length === 0) {
    throw new ImpingeError('INVALID_ARGUMENT', 'The mesh has no area: the corners of each triangle lie on a line.');
  }
  const surface = joinPlainEdges(soup, edgeRings(soup));
  orientPatches(surface, log);
  return { mesh: toTriangleMesh(surface), repairs: log.list() };
}

function closeSurface(raw: Soup, log: RepairLog): TriangleMesh {
  const soup = isSoundAsIndexed(raw) ? raw : mendSeams(raw, true, log);
  if (soup.indices.length === 0) throw noInside();
  let surface: Surface = joinPlainEdges(soup, edgeRings(soup));
  let patches = orientPatches(surface, log);
  if (surface.twins.includes(NO_TWIN)) {
    log.add('non-manifold', joinCrowdedEdges(surface, patches));
    if (log.has('non-manifold')) patches = orientPatches(surface, log);
    surface = capHoles(dropSheets(surface, patches, log), log);
  }
  return toTriangleMesh(separateFans(surface, log));
}

/** Parts that are closed already and touch keep their own vertices, as welding would only tangle them. */
function isSoundAsIndexed(raw: Soup): boolean {
  const rings = edgeRings(raw);
  if (!rings.every((other, halfEdge) => other !== halfEdge && rings[other] === halfEdge)) return false;
  const trial = new RepairLog();
  const welded = weldEqualVertices(raw, trial);
  return dropDoubledFaces(dropDegenerateFaces(welded, trial), false, trial) === welded;
}

function mendSeams(raw: Soup, dropsWalls: boolean, log: RepairLog): Soup {
  const welded = dropDegenerateFaces(weldEqualVertices(raw, log), log);
  // A doubled face hides the rims that the later steps look for, and they can make new doubles.
  let soup = dropDoubledFaces(welded, dropsWalls, log);
  for (const mend of [weldSeams, stitchTJunctions]) {
    const mended = mend(soup, log);
    if (mended !== soup) soup = dropDoubledFaces(mended, dropsWalls, log);
  }
  return soup;
}
