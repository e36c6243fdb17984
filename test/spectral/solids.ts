import { box, mesh } from 'impinge';
import { seeded } from '../support/random.js';

export const cube = (side = 1) => box({ size: [side, side, side] });

/** The same solid, but known only by its triangles. */
export const asMesh = (solid) => mesh(solid.toMesh());

export const elbow = () => cube().subtract(box({ size: [1, 1, 2] }).translate([0.4, 0.4, 0]));

/** Copies of the shapes in turn, turned at random, with their centres within `reach` on each axis. */
export function scatter(shapes, count, reach, seed) {
  const random = seeded(seed);
  return Array.from({ length: count }, (_, index) =>
    shapes[index % shapes.length].rotate(random.quaternion()).translate(random.point(reach)),
  );
}

/** The worst difference between a table and `expected(a, b)`, over the smaller volume. */
export function worstError(table, expected) {
  const count = Math.sqrt(table.length);
  let worst = 0;
  for (let a = 0; a < count; a++) {
    for (let b = 0; b < a; b++) {
      const smaller = Math.min(table[a * (count + 1)], table[b * (count + 1)]);
      worst = Math.max(worst, Math.abs(table[a * count + b] - expected(a, b)) / smaller);
    }
  }
  return worst;
}

export const worstDifference = (table, other) => worstError(table, (a, b) => other[a * Math.sqrt(table.length) + b]);
