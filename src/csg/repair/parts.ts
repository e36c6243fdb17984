import { DisjointSets } from '../../math/disjoint-sets.js';
import { ImpingeError } from '../../math/errors.js';
import { meshBoolean } from '../boolean/mesh-boolean.js';
import { integrateMesh } from '../mesh/mesh-integrals.js';
import { joinMeshes, splitShells } from '../mesh/shells.js';
import { TriangleMesh } from '../mesh/triangle-mesh.js';
import { noInside } from './open-parts.js';
import { PartRelations, type Shell } from './part-relations.js';
import type { RepairLog } from './repair-log.js';
import { findSelfCrossing } from './self-crossing.js';
import { hasThickness } from './thickness.js';

/** An outer shell with its cavities, all facing outward. */
interface Body {
  readonly shell: number;
  readonly outer: TriangleMesh;
  readonly cavities: TriangleMesh[];
  /** Whether a cavity meets another or the outer shell, so that it has to be subtracted. */
  needsCutting: boolean;
}

/** Makes one solid of a closed mesh's shells: each right side out, cavities kept, overlaps merged. */
export function uniteParts(closed: TriangleMesh, log: RepairLog): { mesh: TriangleMesh; mayCross: boolean } {
  const allShells = splitShells(closed);
  const given = allShells.map((mesh) => ({ mesh, volume: shellVolume(mesh) })).filter(({ volume }) => volume !== 0);
  if (given.length === 0) throw noInside();
  log.add('no-volume', allShells.length - given.length);
  // A mirrored model is turned before its tree is built, so that the solid can keep that tree.
  const isMirrored = given.every(({ volume }) => volume < 0);
  const shells = isMirrored ? given.map(({ mesh, volume }) => ({ mesh: reversed(mesh), volume: -volume })) : given;
  const mesh = !isMirrored && given.length === allShells.length ? closed : joinMeshes(shells.map(({ mesh }) => mesh));
  const relations = new PartRelations(mesh, shells);
  const groups = groupBodies(gatherBodies(shells, relations, log), relations, log);
  const isSound = !log.has('inside-out') && !log.has('overlap');
  if (isMirrored) log.add('inside-out', shells.length);
  return { mesh: isSound ? mesh : joinMeshes(groups.map(unite)), mayCross: relations.meetsItself };
}

/** Signed, and 0 without thickness. The lobes of a shell that passes through itself may cancel, but it has some. */
export function shellVolume(mesh: TriangleMesh): number {
  const integrals = integrateMesh(mesh);
  if (hasThickness(mesh, integrals)) return integrals.volume;
  return findSelfCrossing(mesh) ? Number.MIN_VALUE : 0;
}

/**
 * The body of each shell. A shell inside another is a cavity if it faces the other way; if not it is buried, and has
 * no body unless it could fill a cavity or reach the surface.
 */
function gatherBodies(shells: Shell[], { parents, overlaps }: PartRelations, log: RepairLog): (Body | undefined)[] {
  const opposesParent = (shell: number): boolean =>
    parents[shell] >= 0 && shells[shell].volume < 0 !== shells[parents[shell]].volume < 0;
  const hollow = new Set(parents.filter((_, shell) => opposesParent(shell)));
  const overlapping = new Set(overlaps.flat());
  const bodies = shells.map((): Body | undefined => undefined);
  const largestFirst = [...shells.keys()].sort((a, b) => Math.abs(shells[b].volume) - Math.abs(shells[a].volume));
  for (const shell of largestFirst) {
    const { mesh, volume } = shells[shell];
    const parent = parents[shell];
    const around = bodies[parent];
    const isInSolid = around?.shell === parent;
    if (parent >= 0 && (!around || (isInSolid && !hollow.has(parent) && !overlapping.has(shell)))) {
      log.add('overlap', 1);
      continue;
    }
    const outward = volume > 0 ? mesh : reversed(mesh);
    const isCavity = isInSolid && opposesParent(shell);
    if (isCavity) around.cavities.push(outward);
    bodies[shell] = isCavity ? around : { shell, outer: outward, cavities: [], needsCutting: false };
    log.add('inside-out', Number(isCavity !== volume < 0));
  }
  return bodies;
}

/** The sets of bodies that overlap. */
function groupBodies(bodies: (Body | undefined)[], { overlaps, parents }: PartRelations, log: RepairLog): Body[][] {
  const sets = new DisjointSets();
  bodies.forEach(() => sets.add());
  for (const [a, b] of overlaps) {
    const [first, second] = [bodies[a], bodies[b]];
    if (!first || !second) continue;
    if (first === second) first.needsCutting = true;
    sets.join(first.shell, second.shell);
  }
  const outers = bodies.filter((body, shell): body is Body => body?.shell === shell);
  for (const { shell } of outers)
    if (bodies[parents[shell]]?.shell === parents[shell]) sets.join(shell, parents[shell]);
  const groups = new Map(outers.map((body) => [sets.find(body.shell), [] as Body[]]));
  for (const body of outers) groups.get(sets.find(body.shell))?.push(body);
  for (const group of groups.values()) if (group.length > 1 || group[0].needsCutting) log.add('overlap', group.length);
  return [...groups.values()];
}

function unite(bodies: Body[]): TriangleMesh {
  try {
    const meshes = bodies.map(({ outer, cavities, needsCutting }) =>
      needsCutting ? meshBoolean('subtraction', [outer, ...cavities]) : joinMeshes([outer, ...cavities.map(reversed)]),
    );
    return meshes.length === 1 ? meshes[0] : meshBoolean('union', meshes);
  } catch (cause) {
    if (!(cause instanceof ImpingeError) || cause.code !== 'NOT_INITIALIZED') throw cause;
    throw new ImpingeError(cause.code, `The mesh has parts that overlap and must be merged. ${cause.message}`, {
      cause,
    });
  }
}

function reversed({ positions, indices }: TriangleMesh): TriangleMesh {
  return new TriangleMesh(
    positions,
    indices.map((_, corner) => indices[corner + 2 - 2 * (corner % 3)]),
  );
}
