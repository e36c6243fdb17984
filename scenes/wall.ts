import { box, type Solid, sphere } from 'impinge';
import { scatteredPoint } from './scatter.js';
import { fixed, type Scene, type Triple } from './scene.js';

/** A wall centred on the origin and facing z, and the balls that are cut from it. */
export interface Wall {
  size: Triple;
  radius: number;
  centres: Triple[];
  /** Before any cut. */
  solid: Solid;
  /** In the order of cutting, in world space. */
  tools: Solid[];
}

/** `direction` is of unit length. */
export interface Ray {
  origin: Triple;
  direction: Triple;
}

/** Metres: longer than any of the rays needs to be. */
export const RAY_LENGTH = 20;

/** The balls' centres lie anywhere within the wall, so some make dents, some holes and some tunnels. */
export function wall({ size = [8, 4, 0.5] as Triple, cuts = 200, radius = 0.25, segments = 16, seed = 0 } = {}): Wall {
  const centres = Array.from({ length: cuts }, (_, cut) => pointIn(size, cut, seed));
  const ball = sphere({ radius, segments });
  return { size, radius, centres, solid: box({ size }), tools: centres.map((centre) => ball.translate(centre)) };
}

/** A world of that wall alone, static, after its first `cuts` cuts. */
export function wallScene({ solid, tools }: Wall, cuts = tools.length): Scene {
  const carved = cuts > 0 ? solid.subtract(...tools.slice(0, cuts)) : solid;
  return { bodies: [fixed({ kind: 'solid', solid: carved })], friction: 0.5, steps: 0 };
}

/** Rays from scattered points 3 m in front of the wall, towards scattered points of it. */
export function wallRays({ size }: Wall, { count = 10_000, seed = 0 } = {}): Ray[] {
  return Array.from({ length: count }, (_, index) => {
    const [, y, x] = pointIn([0, size[1], size[0]], 7 * index, seed + 1);
    const origin: Triple = [x, y, size[2] / 2 + 3];
    const aim = pointIn(size, index, seed + 2).map((value, axis) => value - origin[axis]);
    return { origin, direction: aim.map((value) => value / Math.hypot(...aim)) as Triple };
  });
}

/** Points in free space: by turns within a metre in front of the wall, and inside one of its cuts. */
export function wallPoints({ size, radius, centres }: Wall, { count = 10_000, seed = 0 } = {}): Triple[] {
  const inFront: Triple = [0, 0, size[2] / 2 + 0.501];
  return Array.from({ length: count }, (_, index) => {
    const [centre, room]: Triple[] =
      index % 2 === 0
        ? [inFront, [size[0], size[1], 1]]
        : [centres[(index >> 1) % centres.length], [radius, radius, radius]];
    return pointIn(room, index, seed + 3).map((value, axis) => value + centre[axis]) as Triple;
  });
}

function pointIn(size: Triple, index: number, seed: number): Triple {
  return scatteredPoint(index, seed).map((share, axis) => (share - 0.5) * size[axis]) as Triple;
}
