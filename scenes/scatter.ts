import type { Rotation, Triple } from './scene.js';

// Multiples of these irrationals, modulo 1, fill the unit cube evenly and are the same on every machine.
const STRIDES = [Math.sqrt(2), Math.sqrt(3), Math.sqrt(5)];

/** The `index`th of a sequence of points spread evenly over [0, 1)³. Each seed starts far along the sequence. */
export function scatteredPoint(index: number, seed = 0): Triple {
  return STRIDES.map((stride) => ((index + 1 + 100_003 * seed) * stride) % 1) as Triple;
}

/** The same, spread evenly over all rotations (Shoemake's mapping). */
export function scatteredRotation(index: number, seed = 0): Rotation {
  const [share, firstTurn, secondTurn] = scatteredPoint(index, seed);
  const onCircle = (radius: number, turn: number): [number, number] => [
    radius * Math.sin(2 * Math.PI * turn),
    radius * Math.cos(2 * Math.PI * turn),
  ];
  return [...onCircle(Math.sqrt(1 - share), firstTurn), ...onCircle(Math.sqrt(share), secondTurn)];
}
