import { gridCell } from './bin.js';
import { pile } from './pile.js';
import { cubeShape, fixed, free, ground, type Triple } from './scene.js';
import { countOf, type Trial } from './trial.js';

const SPACING = 1.5;

/** The trial with unit cubes added on a slab of their own, well clear of its bodies. They should cost nothing. */
export function withIdleCubes(trial: Trial, count: number, kind: 'static' | 'asleep'): Trial {
  const side = Math.ceil(Math.sqrt(count));
  const width = (side + 1) * SPACING;
  const aside = ([x, y, z]: Triple): Triple => [x + 50 + width / 2, y, z];
  const slab = ground(width);
  const cube = cubeShape();
  const cubes = Array.from({ length: count }, (_, index) => {
    const [x, , z] = gridCell(index, side, SPACING);
    return kind === 'static' ? fixed(cube, aside([x, 0.5, z])) : free(cube, aside([x, 0.5, z]), { asleep: true });
  });
  const own = <State>(states: State[]): State[] => states.slice(0, trial.bodies.length);
  return {
    ...trial,
    bodies: [...trial.bodies, { ...slab, position: aside(slab.position) }, ...cubes],
    judge: async (last, trace) => ({
      ...(await trial.judge(own(last), trace.map(own))),
      idleMoved: countOf(last.slice(last.length - count), ({ position }, index) =>
        position.some((value, axis) => !(Math.abs(value - cubes[index].position[axis]) < 1e-4)),
      ),
    }),
  };
}

/** A large world in which most bodies sleep, while the rest fall into a pile. */
export function sleepers({ count = 10_000, awake = 500, seed = 0, steps = 300 } = {}): Trial {
  return withIdleCubes(pile({ count: awake, seed, steps }), count - awake, 'asleep');
}
