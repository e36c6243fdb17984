import { SAME_FACET } from '../../math/tolerances.js';
import { Triangle } from '../../math/triangle.js';
import { Vec3 } from '../../math/vec3.js';
import { nextHalfEdge, NO_TWIN, triangleOf } from '../mesh/mesh-topology.js';
import { edgeKey } from './doubled-quads.js';
import { RepairLog } from './repair-log.js';
import { keepTriangles, loadTriangle, type Soup } from './soup.js';
import { joinPlainEdges, orientPatches } from './surface.js';

/** Keeps the first of the flat patches that have the same outline, however each is cut into triangles. */
export function dropDoubledFacets(soup: Soup, log: RepairLog): Soup {
  const surface = joinPlainEdges(soup);
  const { indices, twins } = surface;
  // Two copies meet at the rim of a hole, where they would pass for one patch.
  twins.forEach((twin, halfEdge) => {
    if (twin > halfEdge && liesBack(soup, halfEdge, twin)) twins[halfEdge] = twins[twin] = NO_TWIN;
  });
  const { ofTriangle, areas } = orientPatches(surface, new RepairLog());
  const facets = areas.map(() => ({ outline: [] as string[], areaNormal: new Vec3() }));
  const [triangle, normal] = [new Triangle(), new Vec3()];
  ofTriangle.forEach((patch, index) => {
    facets[patch].areaNormal.addScaled(loadTriangle(surface, index, triangle).areaNormal(normal), 0.5);
  });
  twins.forEach((twin, halfEdge) => {
    if (twin !== NO_TWIN) return;
    facets[ofTriangle[triangleOf(halfEdge)]].outline.push(edgeKey(indices[halfEdge], indices[nextHalfEdge(halfEdge)]));
  });
  const seen = new Set<string>();
  const isCopy = facets.map(({ outline, areaNormal }, patch) => {
    if (areaNormal.length() < areas[patch] * Math.cos(SAME_FACET)) return false;
    const key = outline.sort().join();
    return seen.has(key) || !seen.add(key);
  });
  const kept = keepTriangles(soup, (index) => !isCopy[ofTriangle[index]]);
  log.add('doubled', (soup.indices.length - kept.indices.length) / 3);
  return kept;
}

function liesBack(soup: Soup, halfEdge: number, twin: number): boolean {
  const [own, other] = [halfEdge, twin].map((side) =>
    loadTriangle(soup, triangleOf(side), new Triangle()).areaNormal(new Vec3()).normalize(),
  );
  const sense = soup.indices[halfEdge] === soup.indices[twin] ? -1 : 1;
  return sense * own.dot(other) < -Math.cos(SAME_FACET);
}
