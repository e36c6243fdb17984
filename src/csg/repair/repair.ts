import { ImpingeError } from '../../math/errors.js';
import { SAME_VOLUME } from '../../math/tolerances.js';
import { integrateMesh } from '../mesh/mesh-integrals.js';
import { NO_TWIN } from '../mesh/mesh-topology.js';
import type { TriangleMesh } from '../mesh/triangle-mesh.js';
import { capHoles } from './holes.js';
import { type Mend, mendFromOutside, mendPartByPart, mendSheet, mendSolid } from './mend.js';
import { joinCrowdedEdges, separateFans } from './non-manifold.js';
import { dropSheets, noInside } from './open-parts.js';
import { uniteParts } from './parts.js';
import { readTriangles, type Triangles } from './read-triangles.js';
import { describePlace, type Repair, type RepairKind, RepairLog } from './repair-log.js';
import { findSelfCrossing } from './self-crossing.js';
import { type Soup, toTriangleMesh } from './soup.js';
import { joinPlainEdges, orientPatches } from './surface.js';

export type { Repair, RepairKind, Triangles };

export interface Repaired {
  mesh: TriangleMesh;
  repairs: Repair[];
}

/** One reading of a model. */
interface Attempt {
  readonly mesh: TriangleMesh;
  readonly log: RepairLog;
  /** Whether it had to guess which faces continue each other. */
  readonly isTangled: boolean;
}

/**
 * The solid that a model means: closed, facing outward, with parts that do not overlap. A surface that passes through
 * itself is kept and listed as 'self-crossing'; `integrateCovered` has its volume. Only merging parts needs `init()`.
 */
export function repairSolid(input: Triangles): Repaired {
  const raw = readTriangles(input);
  let best = attempt(raw, mendSolid);
  for (const mend of [mendPartByPart, mendFromOutside]) {
    if (!best.isTangled) break;
    try {
      const other = attempt(raw, mend);
      if (isBetter(other, best)) best = other;
    } catch (error) {
      const findsNoInside = error instanceof ImpingeError && error.code === 'INVALID_ARGUMENT';
      if (!findsNoInside) throw error;
    }
  }
  return { mesh: best.mesh, repairs: best.log.list() };
}

/** A model as a surface: welded, without degenerate or doubled faces, and with neighbours facing the same way. */
export function repairSheet(input: Triangles): Repaired {
  const log = new RepairLog();
  const soup = mendSheet(readTriangles(input), log);
  if (soup.indices.length === 0) {
    throw new ImpingeError('INVALID_ARGUMENT', 'The mesh has no area: the corners of each triangle lie on a line.');
  }
  const surface = joinPlainEdges(soup);
  orientPatches(surface, log);
  return { mesh: toTriangleMesh(surface), repairs: log.list() };
}

function attempt(raw: Soup, mend: Mend): Attempt {
  const log = new RepairLog();
  const soup = mend(raw, log);
  if (soup.indices.length === 0) throw noInside();
  let surface = joinPlainEdges(soup);
  let patches = orientPatches(surface, log);
  let crowded = 0;
  if (surface.twins.includes(NO_TWIN)) {
    crowded = joinCrowdedEdges(surface, patches);
    log.add('non-manifold', crowded);
    if (crowded > 0) patches = orientPatches(surface, log);
    surface = capHoles(dropSheets(surface, patches, log), log);
  }
  const { mesh, mayCross } = uniteParts(toTriangleMesh(separateFans(surface, log)), log);
  const place = mayCross ? findSelfCrossing(mesh) : null;
  if (place) log.add('self-crossing', 1, `One place is near ${describePlace(place)}.`);
  const isTangled = crowded > 0 && (doubtOf(log) > 0 || log.has('flipped') || log.has('no-volume'));
  return { mesh, log, isTangled };
}

/** A wrong guess tears holes, makes the surface cross itself, or loses a cell. */
function isBetter(a: Attempt, b: Attempt): boolean {
  if (doubtOf(a.log) !== doubtOf(b.log)) return doubtOf(a.log) < doubtOf(b.log);
  return integrateMesh(a.mesh).volume > (1 + SAME_VOLUME) * integrateMesh(b.mesh).volume;
}

function doubtOf(log: RepairLog): number {
  return log.countOf('hole') + log.countOf('self-crossing');
}
