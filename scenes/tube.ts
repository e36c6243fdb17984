import type { SceneShape, Triangles, Triple } from './scene.js';

export interface TubeOptions {
  /** The centre line: a closed curve of period 2π that winds about the y axis and is never parallel to it. */
  path(angle: number): Triple;
  radius: number;
  /** Along the path. */
  segments: number;
  /** Around it. */
  sides: number;
}

/** A closed tube of 2 × segments × sides triangles. */
export function tube({ path, radius, segments, sides }: TubeOptions): Triangles {
  const positions: number[] = [];
  const indices: number[] = [];
  const vertex = (segment: number, side: number): number => (segment % segments) * sides + (side % sides);
  for (let segment = 0; segment < segments; segment++) {
    const angle = (2 * Math.PI * segment) / segments;
    const [centre, before, after] = [angle, angle - 1e-3, angle + 1e-3].map(path);
    const [x, y, z] = after.map((value, axis) => value - before[axis]);
    const level = Math.hypot(x, z);
    const length = Math.hypot(x, y, z);
    const across = [z / level, 0, -x / level];
    const up = [(-x * y) / (level * length), level / length, (-z * y) / (level * length)];
    for (let side = 0; side < sides; side++) {
      const turn = (2 * Math.PI * side) / sides;
      positions.push(
        ...centre.map((value, axis) => value + radius * (Math.cos(turn) * across[axis] + Math.sin(turn) * up[axis])),
      );
      const [near, far] = [vertex(segment, side), vertex(segment + 1, side + 1)];
      indices.push(near, vertex(segment, side + 1), far, near, far, vertex(segment + 1, side));
    }
  }
  return { positions, indices };
}

/** A torus about the y axis, of 576 triangles by default. */
export function ringShape({ radius = 0.5, tubeRadius = 0.15, segments = 24, sides = 12 } = {}): SceneShape {
  const path = (angle: number): Triple => [radius * Math.cos(angle), 0, radius * Math.sin(angle)];
  return { kind: 'mesh', ...tube({ path, radius: tubeRadius, segments, sides }) };
}
