import { type BodyState, fixed, type SceneBody, type SceneShape, type Triple } from './scene.js';
import { countOf, type Figure, meanSpeed } from './trial.js';

/** The free space of an open square bin, centred on the y axis with its floor at y = 0. */
export interface Bin {
  width: number;
  height: number;
}

const THICKNESS = 1;

/** A floor and four walls, each a static box. */
export function binBodies({ width, height }: Bin): SceneBody[] {
  const outerWidth = width + 2 * THICKNESS;
  const offset = (width + THICKNESS) / 2;
  const floor: SceneShape = { kind: 'box', size: [outerWidth, THICKNESS, outerWidth] };
  const wallAcrossX: SceneShape = { kind: 'box', size: [THICKNESS, height, outerWidth] };
  const wallAcrossZ: SceneShape = { kind: 'box', size: [outerWidth, height, THICKNESS] };
  return [
    fixed(floor, [0, -THICKNESS / 2, 0]),
    fixed(wallAcrossX, [-offset, height / 2, 0]),
    fixed(wallAcrossX, [offset, height / 2, 0]),
    fixed(wallAcrossZ, [0, height / 2, -offset]),
    fixed(wallAcrossZ, [0, height / 2, offset]),
  ];
}

/** How many of the dropped bodies have left the bin, and whether they have come to rest. */
export function binFigures(
  { width, height }: Bin,
  dropped: BodyState[],
  restingSpeed?: number,
): Record<'escaped' | 'meanSpeed', Figure> {
  const isInside = ({ position: [x, y, z] }: BodyState): boolean =>
    Math.abs(x) < width / 2 && Math.abs(z) < width / 2 && y > 0 && y < height;
  return { escaped: countOf(dropped, (state) => !isInside(state)), meanSpeed: meanSpeed(dropped, restingSpeed) };
}

/** The centre of a cell in a grid that fills square layers of `side` × `side`, upwards from y = 0. */
export function gridCell(index: number, side: number, spacing: number): Triple {
  const centred = (cell: number): number => ((cell % side) - (side - 1) / 2) * spacing;
  const row = Math.floor(index / side);
  return [centred(index), (Math.floor(row / side) + 0.5) * spacing, centred(row)];
}
