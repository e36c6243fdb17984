import { Pose } from '../../math/pose.js';
import type { PlacedShape, Shape } from '../shapes/shape.js';
import type { Operation } from './mesh-boolean.js';

/** Whether the operands of the `index`-th operand can take its place: (a − b) − (c ∪ d) is a − b − c − d. */
export function isSpliced(operation: Operation, index: number, operand: Shape): boolean {
  return operand.operation === (operation === 'subtraction' && index > 0 ? 'union' : operation);
}

/**
 * A boolean's operands with all nested ones of its kind spliced in, without recursion. `isKept` may keep one whole; it is
 * told how many primitives have been gathered, from the last operand backward.
 */
export function flatOperands(boolean: Shape, isKept: (shape: Shape, gathered: number) => boolean): PlacedShape[] {
  const flat: PlacedShape[] = [];
  const pending = boolean.operands.slice();
  let gathered = 0;
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { shape, pose } = next;
    if (isSpliced(boolean.operation!, pending.length, shape) && !isKept(shape, gathered)) {
      for (const inner of shape.operands)
        pending.push({ shape: inner.shape, pose: new Pose().compose(pose, inner.pose) });
    } else {
      flat.push(next);
      gathered += shape.leafCount;
    }
  }
  return flat.reverse();
}
