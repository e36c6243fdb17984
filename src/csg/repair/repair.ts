import { ImpingeError } from '../../math/errors.js';
import { SAME_VOLUME } from '../../math/tolerances.js';
import { integrateMesh } from '../mesh/mesh-integrals.js';
import type { TriangleMesh } from '../mesh/triangle-mesh.js';
import { capHoles } from './holes.js';
import { reportLeftOut } from './left-out.js';
import { type Mend, mendFromOutside, mendPartByPart, mendSheet, mendSolid } from './mend.js';
import { joinCrowdedEdges, separateFans } from './non-manifold.js';
import { dropSheets, noInside } from './open-parts.js';
import { uniteParts } from './parts.js';
import { readTriangles, type Triangles } from './read-triangles.js';
import { describePlace, type Repair, type RepairKind, RepairLog } from './repair-log.js';
import { findSelfCrossing } from './self-crossing.js';
import { hasCrowdedEdge, type Soup, toTriangleMesh } from './soup.js';
import { joinPlainEdges, orientPatches } from './surface.js';

export type { Repair, Triangles };

export interface Repaired {
  mesh: TriangleMesh;
  repairs: Repair[];
}

/** Share of a model's area that can be dropped as fins and decals without a second look. */
const TRIMMINGS = 0.005;
/** The same for the share of its faces that are flipped. */
const FEW_FACES = 0.02;

/** One reading of a model, as a closed mesh. */
interface Attempt {
  readonly mesh: TriangleMesh;
  readonly log: RepairLog;
  /** Whether it had to guess which faces continue each other. */
  readonly hasGuessed: boolean;
  /** Of the model's area, as sheets. */
  readonly droppedShare: number;
}

interface Checked extends Attempt {
  readonly leftOut: number;
}

/**
 * The solid that a model means: closed, facing outward, with parts that do not overlap. A surface that passes through
 * itself is kept and listed as 'self-crossing'; `integrateCovered` has its volume. Only merging parts needs `init()`.
 */
export function repairSolid(input: Triangles): Repaired {
  const raw = readTriangles(input);
  const closed = close(raw, mendSolid);
  const first = finish(closed);
  const { mesh, log } = needsChecking(first) ? reconsider(raw, closed, first) : first;
  return { mesh, repairs: log.list() };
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

function close(raw: Soup, mend: Mend): Attempt {
  const log = new RepairLog();
  const soup = mend(raw, log);
  if (soup.indices.length === 0) throw noInside();
  const surface = joinPlainEdges(soup);
  const plainPatches = orientPatches(surface, log);
  const crowded = hasCrowdedEdge(soup) ? joinCrowdedEdges(surface, plainPatches) : 0;
  log.add('non-manifold', crowded);
  const { kept, droppedShare } = dropSheets(surface, crowded > 0 ? orientPatches(surface, log) : plainPatches, log);
  return { mesh: toTriangleMesh(separateFans(capHoles(kept, log), log)), log, hasGuessed: crowded > 0, droppedShare };
}

function finish(closed: Attempt): Attempt {
  const { log } = closed;
  const { mesh, mayCross } = uniteParts(closed.mesh, log);
  const place = mayCross ? findSelfCrossing(mesh) : null;
  if (place) log.add('self-crossing', 1, `One place is near ${describePlace(place)}.`);
  return { ...closed, mesh };
}

function needsChecking(attempt: Attempt): boolean {
  const { mesh, log, droppedShare } = attempt;
  // Among flipped faces, two that lie on each other can pass for a wall between parts.
  const mayLackWalls = log.has('doubled') && log.countOf('flipped') > FEW_FACES * mesh.triangleCount;
  return isTangled(attempt) || droppedShare > TRIMMINGS || mayLackWalls;
}

/** Whether its faults are ones that mislead each other's repair. */
function isTangled({ log, hasGuessed }: Attempt): boolean {
  const hasAll = (...kinds: RepairKind[]): boolean => kinds.every((kind) => log.has(kind));
  return (
    (hasGuessed && doubtOf(log) > 0) || hasAll('non-manifold', 'flipped') || hasAll('doubled', 't-junction', 'hole')
  );
}

/** Checks the first attempt, and tries the other ways to mend the model. `closed` is that attempt before `finish`. */
function reconsider(raw: Soup, closed: Attempt, first: Attempt): Attempt {
  const model = toTriangleMesh(raw);
  const check = (attempt: Attempt): Checked => ({
    ...attempt,
    leftOut: reportLeftOut(model, attempt.mesh, attempt.log),
  });
  let best = check(first);
  for (const mend of [mendPartByPart, mendFromOutside]) {
    if (best.leftOut === 0 && !isTangled(best)) break;
    try {
      const other = close(raw, mend);
      if (areAlike(other.mesh, closed.mesh)) continue;
      const checked = check(finish(other));
      if (isBetter(checked, best)) best = checked;
    } catch (error) {
      const findsNoInside = error instanceof ImpingeError && error.code === 'INVALID_ARGUMENT';
      if (!findsNoInside) throw error;
    }
  }
  return best;
}

function areAlike(a: TriangleMesh, b: TriangleMesh): boolean {
  if (a.triangleCount !== b.triangleCount || a.vertexCount !== b.vertexCount) return false;
  return Math.abs(integrateMesh(a).volume / integrateMesh(b).volume - 1) < SAME_VOLUME;
}

/** A wrong guess loses a cell, tears holes, or makes the surface cross itself. */
function isBetter(a: Checked, b: Checked): boolean {
  return a.leftOut === b.leftOut ? doubtOf(a.log) < doubtOf(b.log) : a.leftOut < b.leftOut;
}

function doubtOf(log: RepairLog): number {
  return log.countOf('hole') + log.countOf('self-crossing');
}
