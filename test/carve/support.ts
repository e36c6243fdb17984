import { Body } from 'cannon-es';
import { box, sphere } from 'impinge';
import { expect } from 'vitest';
import { expectNear } from '../support/matchers.js';

export const block = (size, at = [0, 0, 0]) => box({ size }).translate(at);
export const ball = (radius, at, segments = 16) => sphere({ radius, segments }).translate(at);
export const expectPoint = (actual, expected, tolerance = 1e-9) =>
  ['x', 'y', 'z'].forEach((axis, i) => expectNear(actual[axis], expected[axis] ?? expected[i], tolerance, axis));

/** The solids of a body whose shapes are all `SolidShape`s, in world space. */
export function solidsOf(body) {
  return body.shapes.map(({ solid }, i) =>
    solid
      .rotate(body.shapeOrientations[i])
      .translate(body.shapeOffsets[i])
      .rotate(body.quaternion)
      .translate(body.position),
  );
}

export const volumeOf = (bodies) =>
  [bodies].flat().reduce((sum, body) => body.shapes.reduce((own, shape) => own + shape.volume(), sum), 0);

export const isDynamic = (body) => body.type === Body.DYNAMIC;

export const down = (plugin, x, z, from = 5) => plugin.navigator.raycast([x, from, z], [0, -1, 0])?.distance;

/** By the divergence theorem, from the triangles alone. */
export function meshVolume({ positions, indices }) {
  let volume = 0;
  for (let at = 0; at < indices.length; at += 3) {
    const [a, b, c] = [0, 1, 2].map((i) => [0, 1, 2].map((k) => positions[3 * indices[at + i] + k] - positions[k]));
    volume +=
      a[0] * (b[1] * c[2] - b[2] * c[1]) + a[1] * (b[2] * c[0] - b[0] * c[2]) + a[2] * (b[0] * c[1] - b[1] * c[0]);
  }
  return volume / 6;
}

/** Every vertex is used, and every directed edge occurs once and has its opposite. */
export function expectWatertight({ positions, indices }) {
  const count = positions.length / 3;
  const edges = Array.from(indices, (tail, at) => [tail, indices[at % 3 === 2 ? at - 2 : at + 1]]);
  const keys = new Set(edges.map(([tail, head]) => tail * count + head));
  expect(keys.size, 'distinct edges').toBe(indices.length);
  expect(edges.filter(([tail, head]) => tail === head || !keys.has(head * count + tail))).toEqual([]);
  expect(new Set(indices).size, 'vertices in use').toBe(count);
}
