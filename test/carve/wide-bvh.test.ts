import { expect, test } from 'vitest';
import { StaticBvh } from '../../src/broadphase/static-bvh.js';
import { WideBvh } from '../../src/broadphase/wide-bvh.js';
import { Vec3 } from '../../src/math/vec3.js';
import { seeded } from '../support/random.js';

const found = (search, range) => {
  const items = new Set();
  search({ range, visit: (item) => items.add(item) });
  return items;
};

test.each([
  [0, 1, 0],
  [1, 1, 0],
  [500, 1, 0],
  [500, 1e-3, 1e5],
  [500, 1e4, 0],
])(
  'the wide view of %i boxes of size %d, %d away, finds all that its tree does and little more',
  (count, size, far) => {
    const random = seeded(count);
    // On a grid and often flat, so that rays run along their faces and edges.
    const onGrid = (reach) => random.point(reach).map((value) => Math.round(value));
    const place = (point) => point.map((value) => far + 0.1 * size * value);
    const boxes = Array.from({ length: count }, () => {
      const low = onGrid(10);
      return [...place(low), ...place(onGrid(2).map((side, axis) => low[axis] + Math.abs(side)))];
    });
    const tree = new StaticBvh(Float64Array.from(boxes.flat()));
    const wide = new WideBvh(tree);
    let [needed, visited] = [0, 0];
    for (let query = 0; query < 1000; query++) {
      const origin = new Vec3(...place(onGrid(query % 10 ? 12 : 300)));
      const direction = new Vec3(...(query % 2 ? random.direction() : onGrid(1))).normalize();
      if (direction.length() === 0) continue;
      const range = query % 3 ? 0.3 * size : Infinity;
      for (const search of [
        (view) => found((visitor) => view.searchRay(origin, direction, 0, visitor), range),
        (view) => found((visitor) => view.searchNearest(origin, visitor), 0.2 * size),
      ]) {
        const [exact, quick] = [search(tree), search(wide)];
        expect([...exact].filter((item) => !quick.has(item))).toEqual([]);
        needed += exact.size;
        visited += quick.size;
      }
    }
    expect(visited).toBeLessThanOrEqual(1.5 * needed);
  },
);
