import { DisjointSets } from '../../math/disjoint-sets.js';
import { Triangle } from '../../math/triangle.js';
import { Vec3 } from '../../math/vec3.js';
import { NO_TWIN, triangleOf } from '../mesh/mesh-topology.js';
import { touchingDistance } from './meetings.js';
import { opensWedge, sortRoundEdge } from './non-manifold.js';
import type { RepairLog } from './repair-log.js';
import { boundsOf, edgeRings, forEachEdge, keepTriangles, loadTriangle, Soup } from './soup.js';
import { flip, joinPlainEdges, orientPatches, type Patches, type Surface } from './surface.js';

/**
 * Drops the walls between closed cells, and turns the faces round those cells to agree. It goes by where the faces are
 * and not by the way they face, so it holds where many of them are flipped.
 */
export function keepOuterWalls(soup: Soup, log: RepairLog): Soup {
  const surface = joinPlainEdges(soup);
  const patches = orientPatches(surface, log);
  const { ofTriangle, areas } = patches;
  const cells = new Cells(surface, patches);
  // 1 for a patch that faces out of a cell, -1 for one that faces into it, 0 for any other.
  const senses = areas.map(
    (_, patch) => Number(cells.isClosed(backOf(patch))) - Number(cells.isClosed(frontOf(patch))),
  );
  // Each piece keeps the way that most of it faces, which tells a cavity from a buried part.
  const votes = areas.map(() => 0);
  senses.forEach((sense, patch) => (votes[cells.pieces.find(patch)] += sense * areas[patch]));
  ofTriangle.forEach((patch, triangle) => {
    if (senses[patch] !== (votes[cells.pieces.find(patch)] < 0 ? 1 : -1)) return;
    flip(surface, triangle);
    log.add('flipped', 1);
  });
  const isInner = areas.map((_, patch) => cells.isClosed(backOf(patch)) && cells.isClosed(frontOf(patch)));
  log.add('no-volume', isInner.filter(Boolean).length);
  return keepTriangles(new Soup(surface.positions, surface.indices), (triangle) => !isInner[ofTriangle[triangle]]);
}

const frontOf = (patch: number): number => 2 * patch;
const backOf = (patch: number): number => 2 * patch + 1;

/** The spaces into which patches divide their surroundings, each as the set of the sides that face it. */
class Cells {
  /** Patches that hang together. */
  readonly pieces = new DisjointSets();
  private readonly sides = new DisjointSets();
  /** For each cell, its volume less that of a thin skin on its walls. Negative for the space round a piece. */
  private readonly rooms: Float64Array;

  constructor(surface: Surface, { ofTriangle, areas }: Patches) {
    const { pieces, sides } = this;
    while (pieces.count < areas.length) pieces.add();
    while (sides.count < 2 * areas.length) sides.add();
    const patchOf = (halfEdge: number): number => ofTriangle[triangleOf(halfEdge)];
    const sideAhead = (halfEdge: number): number =>
      (opensWedge(surface, halfEdge) ? backOf : frontOf)(patchOf(halfEdge));
    forEachEdge(edgeRings(surface), (halfEdges) => {
      if (surface.twins[halfEdges[0]] !== NO_TWIN) return;
      sortRoundEdge(surface, halfEdges, (halfEdge) => patchOf(halfEdge) / areas.length).forEach(
        (halfEdge, i, sorted) => {
          const next = sorted[(i + 1) % sorted.length];
          sides.join(sideAhead(halfEdge), sideAhead(next) ^ 1);
          pieces.join(patchOf(halfEdge), patchOf(next));
        },
      );
    });

    this.rooms = new Float64Array(sides.count);
    const bounds = boundsOf(surface);
    const [middle, skin] = [bounds.center(new Vec3()), touchingDistance(bounds)];
    const [triangle, normal] = [new Triangle(), new Vec3()];
    ofTriangle.forEach((patch, index) => {
      loadTriangle(surface, index, triangle).areaNormal(normal);
      const volume = triangle.a.heightOver(middle, normal) / 6;
      const skinVolume = (skin * normal.length()) / 2;
      this.rooms[sides.find(backOf(patch))] += volume - skinVolume;
      this.rooms[sides.find(frontOf(patch))] -= volume + skinVolume;
    });
  }

  isClosed(side: number): boolean {
    return this.rooms[this.sides.find(side)] > 0;
  }
}
