import { gridCell } from './bin.js';
import { scatteredRotation } from './scatter.js';
import { cubeShape, fixed, free, type SceneShape } from './scene.js';
import { countOf, type Trial } from './trial.js';

/** Cubes, balls and cylinders dropped on a hilly valley: one static sheet of 2 × cells² triangles, a metre a cell. */
export function level({ cells = 224, count = 500, seed = 0, steps = 300 } = {}): Trial {
  const half = cells / 2;
  const heightAt = (x: number, z: number): number =>
    1.5 * Math.sin(x / 5 + seed) * Math.cos(z / 7) + 0.15 * Math.sin(x + 0.7 * z) + (0.1 * (x * x + z * z)) / half;
  const positions: number[] = [];
  const indices: number[] = [];
  for (let row = 0; row <= cells; row++) {
    for (let column = 0; column <= cells; column++) {
      const [near, far] = [row, row + 1].map((line) => line * (cells + 1) + column);
      positions.push(column - half, heightAt(column - half, row - half), row - half);
      if (row < cells && column < cells) indices.push(near, far, near + 1, near + 1, far, far + 1);
    }
  }
  const shapes: SceneShape[] = [
    cubeShape(),
    { kind: 'ball', radius: 0.5 },
    { kind: 'cylinder', radius: 0.4, height: 1 },
  ];
  const side = Math.ceil(Math.sqrt(count));
  const dropped = Array.from({ length: count }, (_, index) => {
    const [x, , z] = gridCell(index, side, (0.7 * cells) / side);
    return free(shapes[index % shapes.length], [x, heightAt(x, z) + 2, z], {
      quaternion: scatteredRotation(index, seed),
    });
  });
  return {
    bodies: [fixed({ kind: 'sheet', positions, indices }), ...dropped],
    friction: 0.5,
    steps,
    judge: (last) => ({ fellThrough: countOf(last.slice(1), ({ position: [x, y, z] }) => !(y > heightAt(x, z))) }),
  };
}
