import { ImpingeError } from '../../math/errors.js';
import { NO_TWIN } from '../mesh/mesh-topology.js';
import type { TriangleMesh } from '../mesh/triangle-mesh.js';
import { dropDegenerateFaces, dropDoubledFaces } from './faces.js';
import { capHoles } from './holes.js';
import { detachListedParts } from './listed-parts.js';
import { joinCrowdedEdges, separateFans } from './non-manifold.js';
import { dropSheets, noInside } from './open-parts.js';
import { uniteParts } from './parts.js';
import { readTriangles, type Triangles } from './read-triangles.js';
import { describePlace, type Repair, type RepairKind, RepairLog } from './repair-log.js';
import { findSelfCrossing } from './self-crossing.js';
import { type Soup, toTriangleMesh } from './soup.js';
import { joinPlainEdges, orientPatches } from './surface.js';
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
  const { mesh, mayCross } = uniteParts(closeSurface(readTriangles(input), log), log);
  const place = mayCross ? findSelfCrossing(mesh) : null;
  if (place) log.add('self-crossing', 1, `One place is near ${describePlace(place)}.`);
  return { mesh, repairs: log.list() };
}

/** A model as a surface: welded, without degenerate or doubled faces, and with neighbours facing the same way. */
export function repairSheet(input: Triangles): Repaired {
  const log = new RepairLog();
  const sound = dropDegenerateFaces(weldEqualVertices(readTriangles(input), log), log);
  const soup = mendSeams(dropDoubledFaces(sound, false, log), false, log);
  if (soup.indices.length === 0) {
    throw new ImpingeError('INVALID_ARGUMENT', 'The mesh has no area: the corners of each triangle lie on a line.');
  }
  const surface = joinPlainEdges(soup);
  orientPatches(surface, log);
  return { mesh: toTriangleMesh(surface), repairs: log.list() };
}

function closeSurface(raw: Soup, log: RepairLog): TriangleMesh {
  const soup = mendForSolid(raw, log);
  if (soup.indices.length === 0) throw noInside();
  let surface = joinPlainEdges(soup);
  let patches = orientPatches(surface, log);
  if (surface.twins.includes(NO_TWIN)) {
    const crowded = joinCrowdedEdges(surface, patches);
    log.add('non-manifold', crowded);
    if (crowded > 0) patches = orientPatches(surface, log);
    surface = capHoles(dropSheets(surface, patches, log), log);
  }
  return toTriangleMesh(separateFans(surface, log));
}

function mendForSolid(raw: Soup, log: RepairLog): Soup {
  const trial = new RepairLog();
  const welded = weldEqualVertices(raw, trial);
  const sound = dropDegenerateFaces(welded, trial);
  const distinct = dropDoubledFaces(sound, true, trial);
  // Parts that are closed already and touch keep their own vertices, as welding would only tangle them.
  if (distinct === welded && isClosed(raw)) return raw;
  for (const { kind, count } of trial.list()) if (kind !== 'doubled') log.add(kind, count);
  if (hasCrowdedEdge(distinct)) return mendSeams(dropDoubledFaces(detachListedParts(sound), true, log), true, log);
  log.add('doubled', (sound.indices.length - distinct.indices.length) / 3);
  return mendSeams(distinct, true, log);
}

/** A doubled face hides the rims that these steps look for, so doubles go first, and again when a step makes new ones. */
function mendSeams(distinct: Soup, dropsWalls: boolean, log: RepairLog): Soup {
  return [weldSeams, stitchTJunctions].reduce((soup, mend) => {
    const mended = mend(soup, log);
    return mended === soup ? soup : dropDoubledFaces(mended, dropsWalls, log);
  }, distinct);
}

function isClosed({ rings }: Soup): boolean {
  return rings.every((other, halfEdge) => other !== halfEdge && rings[other] === halfEdge);
}

function hasCrowdedEdge({ rings }: Soup): boolean {
  return rings.some((other, halfEdge) => rings[other] !== halfEdge);
}
