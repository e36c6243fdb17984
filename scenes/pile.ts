import { binBodies, type BinScene, gridCell } from './bin.js';
import { scatteredPoint } from './scatter.js';
import type { SceneBody, SceneShape } from './scene.js';

const SPACING = 1.25;

/** Unit cubes and balls, half of each, dropped into a bin from a loose grid. */
export function pile({ count = 1000, seed = 0 } = {}): BinScene {
  const side = Math.ceil(Math.cbrt(count));
  const bin = { width: side * SPACING + 1, height: 2 * side * SPACING };
  const cube: SceneShape = { kind: 'box', size: [1, 1, 1] };
  const ball: SceneShape = { kind: 'ball', radius: 0.5 };
  const dropped = Array.from({ length: count }, (_, index): SceneBody => {
    const [x, y, z] = gridCell(index, side, SPACING);
    const [shiftX, choice, shiftZ] = scatteredPoint(index, seed).map((share) => share - 0.5);
    return {
      shape: choice < 0 ? cube : ball,
      density: 1000,
      position: [x + 0.2 * shiftX, y + 0.5, z + 0.2 * shiftZ],
    };
  });
  return { bodies: [...binBodies(bin), ...dropped], friction: 0.5, steps: 300, bin };
}
