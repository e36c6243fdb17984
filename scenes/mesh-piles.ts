import { mesh } from 'impinge';
import { binBodies, binFigures, gridCell } from './bin.js';
import { scatteredRotation } from './scatter.js';
import { free, type SceneShape, type Triangles } from './scene.js';
import { fitInBall } from './shapes.js';
import type { Trial } from './trial.js';
import { ringShape } from './tube.js';
import { worstOverlap } from './worst-overlap.js';

/** A ring's outer diameter. */
const SIZE = 1.3;

/** Just over that, so that no two start in contact however they are turned. */
const SPACING = 1.35;

interface MeshPile {
  shapes: SceneShape[];
  count: number;
  seed: number;
  steps: number;
  limits: { speed?: number; overlap?: number };
}

/** Torus meshes of radii 0.5 and 0.15, turned every way, dropped into a bin. */
export function rings({ count = 100, seed = 0, steps = 300 } = {}): Trial {
  return meshPile({ shapes: [ringShape()], count, seed, steps, limits: { speed: 0.005, overlap: 0.05 } });
}

/** The same with the given models, repaired and scaled alike so that every engine gets the same triangles. */
export function modelPile(models: Triangles[], { count = 60, seed = 0, steps = 300 } = {}): Trial {
  const shapes = models.map((model): SceneShape => ({ kind: 'mesh', ...fitInBall(mesh(model), SIZE).toMesh() }));
  return meshPile({ shapes, count, seed, steps, limits: {} });
}

function meshPile({ shapes, count, seed, steps, limits }: MeshPile): Trial {
  const bin = { width: 5.6, height: 4 + (count / 16) * SPACING };
  const dropped = Array.from({ length: count }, (_, index) =>
    free(shapes[index % shapes.length], gridCell(index, 4, SPACING), { quaternion: scatteredRotation(index, seed) }),
  );
  return {
    bodies: [...binBodies(bin), ...dropped],
    friction: 0.5,
    steps,
    judge: async (last) => ({
      ...binFigures(bin, last.slice(-count), limits.speed),
      worstOverlap: {
        value: 100 * (await worstOverlap(dropped, last.slice(-count))),
        unit: '%',
        below: limits.overlap,
      },
    }),
  };
}
