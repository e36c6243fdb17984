import { binBodies, type BinScene, gridCell } from './bin.js';
import { scatteredRotation } from './scatter.js';
import type { SceneBody, SceneShape } from './scene.js';
import { tube } from './tube.js';

/** Just over a ring's outer diameter, so that no two start in contact however they are turned. */
const SPACING = 1.35;

/** A torus about the y axis, of radii 0.5 and 0.15, as 576 triangles. */
export function ringShape(): SceneShape {
  return {
    kind: 'mesh',
    ...tube({ path: (angle) => [Math.cos(angle) / 2, 0, Math.sin(angle) / 2], radius: 0.15, segments: 24, sides: 12 }),
  };
}

/** Concave meshes, turned every way, dropped into a bin. */
export function rings({ count = 100, seed = 0 } = {}): BinScene {
  const bin = { width: 5.6, height: 4 + (count / 16) * SPACING };
  const shape = ringShape();
  const dropped = Array.from({ length: count }, (_, index): SceneBody => ({
    shape,
    density: 1000,
    position: gridCell(index, 4, SPACING),
    quaternion: scatteredRotation(index, seed),
  }));
  return { bodies: [...binBodies(bin), ...dropped], friction: 0.5, steps: 300, bin };
}
