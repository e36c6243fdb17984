import { box, cone, cylinder, sphere, torus } from 'impinge';
import { seeded } from '../support/random.js';

const quarterTurn = (solid, random) =>
  solid.rotate(
    [
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ][Math.floor(random.between(0, 3))],
    Math.PI / 2,
  );
const onGrid = (random, pitch, most) => pitch * Math.round(random.between(-most, most) / pitch);
const gridPoint = (random, pitch) => [0, 1, 2].map(() => onGrid(random, pitch, 1.1));

/** Ways to draw a tool for a cube of side 2 about the origin. */
export const TOOLS = {
  random(random) {
    const size = random.between(0.1, 0.5);
    const shapes = [
      sphere({ radius: size, segments: 8 }),
      box({ size: [2 * size, size, 3 * size] }),
      box({ size: [0.02, 8 * size, 5 * size] }),
      cylinder({ radius: size / 3, height: 3, segments: 6 }),
      cone({ radiusBottom: size, radiusTop: 0, height: 1, segments: 7 }),
      torus({ radius: size, tubeRadius: size / 3, segments: 8 }),
    ];
    return shapes[Math.floor(random.between(0, 6))].rotate(random.quaternion()).translate(random.point(1.1));
  },
  /** Boxes on a grid whose pitch is no binary fraction: their faces meet each other's and the cube's, but for rounding. */
  flush: (random) =>
    box({ size: [0, 1, 2].map(() => 0.4 * Math.ceil(random.between(0, 2.4))) }).translate(gridPoint(random, 0.2)),
  /** Balls and rods that touch each other, and the cube's faces, in points and lines. */
  tangent(random) {
    const shape =
      random.next() < 0.6 ? sphere({ radius: 0.25, segments: 8 }) : cylinder({ radius: 0.25, height: 1, segments: 8 });
    return quarterTurn(shape, random).translate(gridPoint(random, 0.25));
  },
  /** The same, but off by anything from rounding to a tenth of a millimetre, in place and in angle. */
  grazing(random) {
    const slip = 10 ** random.between(-14, -4);
    const tool = TOOLS[random.next() < 0.5 ? 'flush' : 'tangent'](random);
    return tool.rotate(random.direction(), random.next() < 0.5 ? slip : 0).translate(random.point(slip));
  },
  /** One ball, dragged to and fro along a few lines. */
  dragged: (random) =>
    sphere({ radius: 0.3, segments: 8 }).translate([onGrid(random, 0.02, 1), 1, onGrid(random, 0.3, 0.4)]),
  mixed: (random) => TOOLS[['random', 'flush', 'tangent'][Math.floor(random.between(0, 3))]](random),
};

/** A cube and its tools. With an odd seed all are turned and moved, so that nothing is exactly flush. */
export function chain(kind, seed, length) {
  const random = seeded(seed);
  const [quaternion, position] =
    seed % 2
      ? [random.quaternion(), random.point(10)]
      : [
          [0, 0, 0, 1],
          [0, 0, 0],
        ];
  const tools = Array.from({ length }, () => TOOLS[kind](random));
  const place = (solid) => solid.rotate(quaternion).translate(position);
  return { cube: box({ size: [2, 2, 2] }), tools, place, quaternion, position };
}
