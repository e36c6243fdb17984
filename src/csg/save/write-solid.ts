import { entriesOf } from '../../math/linear-maps.js';
import { Mat3 } from '../../math/mat3.js';
import type { PlacedShape, Shape, ShapeRecord } from '../shapes/shape.js';

export const FORMAT = 'impinge-solid';
export const VERSION = 1;

/** One of a saved solid's shapes, moved. The identity is left out. */
export interface SavedPlacement {
  /** Its index in `shapes`. */
  shape: number;
  position?: number[];
  /** Nine numbers, row by row. */
  rotation?: number[];
}

/** A saved solid: plain data, for `JSON.stringify`. */
export interface SolidJSON {
  format: typeof FORMAT;
  version: number;
  /** Each comes after the shapes that it is made of. */
  shapes: ({ type: string } & Record<string, unknown>)[];
  root: SavedPlacement;
}

export function writeSolid(root: PlacedShape): SolidJSON {
  const shapes: ShapeRecord[] = [];
  const numbers = new Map<Shape, number>();
  const identity = entriesOf(new Mat3());
  const place = ({ shape, pose }: PlacedShape): SavedPlacement => {
    const saved: SavedPlacement = { shape: numbers.get(shape)! };
    const { x, y, z } = pose.position;
    // Adding 0 turns -0, which JSON does not keep, into 0.
    const rotation = entriesOf(pose.rotation).map((entry) => entry + 0);
    if (x !== 0 || y !== 0 || z !== 0) saved.position = [x + 0, y + 0, z + 0];
    if (rotation.some((entry, i) => entry !== identity[i])) saved.rotation = rotation;
    return saved;
  };

  // A chain of booleans may be far longer than the call stack.
  const pending = [root.shape];
  while (pending.length > 0) {
    const shape = pending[pending.length - 1];
    const unsaved = shape.operands.filter((operand) => !numbers.has(operand.shape));
    for (const operand of unsaved.reverse()) pending.push(operand.shape);
    if (unsaved.length > 0 || numbers.has(pending.pop()!)) continue;
    const record = shape.record();
    if (shape.operands.length > 0) record.operands = shape.operands.map(place);
    numbers.set(shape, shapes.push(record) - 1);
  }
  return { format: FORMAT, version: VERSION, shapes, root: place(root) };
}
