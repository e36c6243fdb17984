import { keepOuterWalls } from './cells.js';
import { dropDoubledFacets } from './doubled-facets.js';
import { dropDegenerateFaces, dropDoubledFaces } from './faces.js';
import { detachListedParts } from './listed-parts.js';
import { RepairLog } from './repair-log.js';
import { forEachCrowdedEdge, type Soup } from './soup.js';
import { stitchTJunctions } from './t-junctions.js';
import { weldEqualVertices, weldSeams } from './weld.js';

/** A way to make faces share the edges at which they meet, and to drop those that add nothing. */
export type Mend = (raw: Soup, log: RepairLog) => Soup;

export function mendSheet(raw: Soup, log: RepairLog): Soup {
  return mendSeams(dropDegenerateFaces(weldEqualVertices(raw, log), log), false, log);
}

/** The way that serves nearly every solid. */
export function mendSolid(raw: Soup, log: RepairLog): Soup {
  const trial = new RepairLog();
  const welded = weldEqualVertices(raw, trial);
  const sound = dropDegenerateFaces(welded, trial);
  const distinct = dropDoubledFaces(sound, true, trial);
  // Parts that are closed already and touch keep their own vertices, as welding would only tangle them.
  if (distinct === welded && isClosed(raw)) return raw;
  for (const { kind, count } of trial.list()) if (kind !== 'doubled') log.add(kind, count);
  const crowded = countCrowdedEdges(distinct);
  if (crowded === 0) {
    log.add('doubled', trial.countOf('doubled'));
    return closeSeams(distinct, true, log);
  }
  const detached = mendSeams(detachListedParts(sound), true, log);
  log.add('non-manifold', crowded - countCrowdedEdges(detached));
  return detached;
}

/** Trusts the file's own vertex numbers, and welds only where they leave a rim. */
export function mendPartByPart(raw: Soup, log: RepairLog): Soup {
  return mendSeams(dropDegenerateFaces(raw, log), true, log);
}

/** Trusts nothing but where the faces are: joins them wherever they meet, and keeps what can be seen from outside. */
export function mendFromOutside(raw: Soup, log: RepairLog): Soup {
  const sound = dropDegenerateFaces(weldEqualVertices(raw, log), log);
  const stitched = [weldSeams, stitchTJunctions].reduce(
    (soup, close) => dropDoubledFaces(close(soup, log, true), false, log),
    dropDoubledFaces(sound, false, log),
  );
  return keepOuterWalls(dropDoubledFacets(stitched, log), log);
}

/** A doubled face hides the rims at a seam, so doubles go first, and again when closing it makes new ones. */
function mendSeams(soup: Soup, dropsWalls: boolean, log: RepairLog): Soup {
  return closeSeams(dropDoubledFaces(soup, dropsWalls, log), dropsWalls, log);
}

function closeSeams(distinct: Soup, dropsWalls: boolean, log: RepairLog): Soup {
  return [weldSeams, stitchTJunctions].reduce((soup, close) => {
    const closed = close(soup, log);
    return closed === soup ? soup : dropDoubledFaces(closed, dropsWalls, log);
  }, distinct);
}

function isClosed({ rings }: Soup): boolean {
  return rings.every((other, halfEdge) => other !== halfEdge && rings[other] === halfEdge);
}

function countCrowdedEdges(soup: Soup): number {
  let count = 0;
  forEachCrowdedEdge(soup.rings, () => count++);
  return count;
}
