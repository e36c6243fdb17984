import { DisjointSets } from '../../math/disjoint-sets.js';
import type { HalfEdges } from './half-edges.js';

/**
 * Tells which of some vertices are still on one surface. A flood spreads from each, a vertex at a time in turn, and
 * floods that meet become one. It ends when only one is still spreading, so the largest surface is never walked.
 * Returns a vertex of each surface whose flood ran dry; all other starts are connected.
 */
export function raceFloods(edges: HalfEdges, starts: readonly number[]): number[] {
  const floods = new DisjointSets();
  const floodOfVertex = new Map(starts.map((vertex) => [vertex, floods.add()]));
  const fronts = starts.map((vertex) => ({ queue: [vertex], next: 0 }));
  const spreading = new Set(floodOfVertex.values());
  const dry: number[] = [];

  const merge = (first: number, second: number): void => {
    floods.join(first, second);
    const [kept, ended] = first < second ? [first, second] : [second, first];
    for (const vertex of fronts[ended].queue.slice(fronts[ended].next)) fronts[kept].queue.push(vertex);
    spreading.delete(ended);
  };

  while (spreading.size > 1) {
    for (const flood of spreading) {
      const front = fronts[flood];
      if (front.next === front.queue.length) {
        dry.push(starts[flood]);
        spreading.delete(flood);
        if (spreading.size === 1) break;
        continue;
      }
      for (const spoke of edges.spokesOf(front.queue[front.next++])) {
        const neighbor = edges.head(spoke);
        const [own, other] = [floods.find(flood), floodOfVertex.get(neighbor)];
        if (other === undefined) {
          floodOfVertex.set(neighbor, own);
          fronts[own].queue.push(neighbor);
        } else if (floods.find(other) !== own) merge(own, floods.find(other));
      }
    }
  }
  return dry;
}
