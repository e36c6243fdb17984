import { describe, expect, test } from 'vitest';
import { DynamicBvh } from '../../src/broadphase/dynamic-bvh.js';
import { StaticBvh } from '../../src/broadphase/static-bvh.js';
import { Aabb } from '../../src/math/aabb.js';
import { Vec3 } from '../../src/math/vec3.js';
import { seeded } from '../support/random.js';

const boxAround = (center, half) => new Aabb().include(new Vec3(...center)).grow(half);

/** Each draws the `index`-th box. */
const LAYOUTS = {
  scattered: (random) => boxAround(random.point(5), random.between(0, 1) ** 4),
  'on a grid': (random) => boxAround(random.point(4).map(Math.round), 0.5),
  'all the same': () => boxAround([0, 0, 0], 1),
  'in a row': (_, index) => boxAround([index / 30 - 5, 0, 0], 0.1),
  'ever smaller': (_, index) => boxAround([5 * 0.8 ** index, 0, 0], 0.8 ** index),
};

function rayEntry({ min, max }, origin, direction, pad) {
  let [enter, exit] = [0, Infinity];
  for (const axis of 'xyz') {
    const [low, high] = [min[axis] - pad - origin[axis], max[axis] + pad - origin[axis]];
    if (direction[axis] === 0 && (low > 0 || high < 0)) return Infinity;
    if (direction[axis] === 0) continue;
    enter = Math.max(enter, Math.min(low / direction[axis], high / direction[axis]));
    exit = Math.min(exit, Math.max(low / direction[axis], high / direction[axis]));
  }
  return enter <= exit ? enter : Infinity;
}

const distanceTo = ({ min, max }, point) =>
  Math.hypot(...[...'xyz'].map((axis) => Math.max(min[axis] - point[axis], point[axis] - max[axis], 0)));

/** Compares each kind of search with a look at every box. */
function expectSameAsScan(tree, boxes: Map<number, Aabb>, random, round) {
  const isOnGrid = round % 2 === 0;
  const origin = new Vec3(...random.point(5).map((part) => (isOnGrid ? Math.round(2 * part) / 2 : part)));
  const direction = isOnGrid ? new Vec3(round % 4 ? 1 : -1, 0, 0) : new Vec3(...random.direction());
  const pad = round % 3 === 0 ? 0.25 : 0;
  const region = boxAround([origin.x, origin.y, origin.z], 1);
  const searches: [(search) => void, (box) => number][] = [
    [(search) => tree.searchBox(region, search), (box) => (box.overlaps(region) ? 0 : Infinity)],
    [(search) => tree.searchNearest(origin, search), (box) => distanceTo(box, origin)],
    [(search) => tree.searchRay(origin, direction, pad, search), (box) => rayEntry(box, origin, direction, pad)],
  ];
  for (const [run, measure] of searches) {
    const visited: number[] = [];
    run({ range: 3.3, visit: (item) => visited.push(item) });
    const expected = [...boxes.keys()].filter((item) => measure(boxes.get(item)) <= 3.3);
    expect(visited.sort().join()).toBe(expected.sort().join());
    const shrinking = {
      range: Infinity,
      visit: (item) => void (shrinking.range = Math.min(shrinking.range, measure(boxes.get(item)))),
    };
    run(shrinking);
    expect(shrinking.range).toBe(Math.min(...[...boxes.values()].map(measure)));
  }
}

describe.each(Object.keys(LAYOUTS))('with boxes %s', (layout) => {
  test.each([0, 1, 2, 300])('a static tree of %i finds what a scan does', (count) => {
    const random = seeded(count);
    const boxes = new Map(Array.from({ length: count }, (_, item) => [item, LAYOUTS[layout](random, item)]));
    const numbers = new Float64Array(6 * count);
    boxes.forEach((box, item) => box.store(numbers, item));
    const tree = new StaticBvh(numbers);
    for (let round = 0; round < 30; round++) expectSameAsScan(tree, boxes, random, round);
  });

  test('a dynamic tree does as they come, move and go, and stays shallow', () => {
    const random = seeded(7);
    const [tree, boxes, leaves] = [new DynamicBvh(), new Map<number, Aabb>(), new Map()];
    for (let item = 0; item < 400; item++) {
      boxes.set(item, LAYOUTS[layout](random, item));
      leaves.set(item, tree.insert(item, boxes.get(item)!));
      const other = [...boxes.keys()][Math.floor(random.next() * boxes.size)];
      if (item % 4 === 1) tree.move(leaves.get(other), boxes.set(other, LAYOUTS[layout](random, item)).get(other)!);
      if (item % 4 === 3 && boxes.delete(other)) tree.remove(leaves.get(other));
      if (item % 11 === 0) expectSameAsScan(tree, boxes, random, item);
    }
    expect(tree.height).toBeLessThan(64);
    for (const item of boxes.keys()) tree.remove(leaves.get(item));
    expectSameAsScan(tree, new Map(), random, 0);
  });
});
