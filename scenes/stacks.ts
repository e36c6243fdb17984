import { cubeShape, free, ground, type SceneBody } from './scene.js';
import { millimetres, type Trial } from './trial.js';

/** A wall of cubes, each row one shorter than the row below, with a gap between neighbours. */
export function pyramid({ rows = 20, size = 1, gap = 0.05, steps = 600 } = {}): Trial {
  const cube = cubeShape(size);
  const cubes = Array.from({ length: rows }, (_, row) =>
    Array.from({ length: rows - row }, (_, column) =>
      free(cube, [(column - (rows - row - 1) / 2) * (size + gap), (row + 0.5) * size, 0]),
    ),
  );
  return stack(cubes.flat(), 4 * rows * size, steps, { drift: 2, sag: 14 });
}

/** Cubes, each exactly on the one below. */
export function tower({ count = 10, size = 1, steps = 600 } = {}): Trial {
  const cube = cubeShape(size);
  const cubes = Array.from({ length: count }, (_, level) => free(cube, [0, (level + 0.5) * size, 0]));
  return stack(cubes, 4 * count * size, steps, { drift: 1, sag: 10 });
}

/** A cube on one of the same size that is `ratio` times lighter. */
export function heavy({ ratio = 100, size = 1, steps = 600 } = {}): Trial {
  const cube = cubeShape(size);
  const cubes = [free(cube, [0, size / 2, 0]), free(cube, [0, 1.5 * size, 0], { density: 1000 * ratio })];
  return stack(cubes, 20 * size, steps, { drift: 2, sag: 16 });
}

/** Judged by how far the last cube ends from where it began, sideways and vertically. Limits are in mm. */
function stack(cubes: SceneBody[], groundWidth: number, steps: number, limits: { drift: number; sag: number }): Trial {
  return {
    bodies: [ground(groundWidth), ...cubes],
    friction: 0.5,
    steps,
    judge(last) {
      const [x, y, z] = last.at(-1)!.position.map((value, axis) => value - cubes.at(-1)!.position[axis]);
      return { drift: millimetres(Math.hypot(x, z), limits.drift), sag: millimetres(y, limits.sag) };
    },
  };
}
