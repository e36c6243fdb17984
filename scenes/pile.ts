import { binBodies, binFigures, gridCell } from './bin.js';
import { scatteredPoint } from './scatter.js';
import { cubeShape, free, type SceneShape } from './scene.js';
import type { Trial } from './trial.js';

const SPACING = 1.25;

/** Unit cubes and balls, half of each, dropped into a bin from a loose grid of `side` × `side` columns. */
export function pile({ count = 1000, seed = 0, side = 0, steps = 300 } = {}): Trial {
  side ||= Math.ceil(Math.cbrt(count));
  const bin = { width: side * SPACING + 1, height: 2 * Math.ceil(count / side ** 2) * SPACING };
  const cube = cubeShape();
  const ball: SceneShape = { kind: 'ball', radius: 0.5 };
  const dropped = Array.from({ length: count }, (_, index) => {
    const [x, y, z] = gridCell(index, side, SPACING);
    const [shiftX, choice, shiftZ] = scatteredPoint(index, seed).map((share) => share - 0.5);
    return free(choice < 0 ? cube : ball, [x + 0.2 * shiftX, y + 0.5, z + 0.2 * shiftZ]);
  });
  return {
    bodies: [...binBodies(bin), ...dropped],
    friction: 0.5,
    steps,
    judge: (last) => binFigures(bin, last.slice(-count), 0.02),
  };
}
