import { Pose } from '../../math/pose.js';
import type { PlacedShape, Shape } from '../shapes/shape.js';
import type { Operation } from './mesh-boolean.js';

/** Up to this many changes between adding and cutting are meshed one after the other. */
const FEW_TURNS = 16;

interface Edit {
  isCut: boolean;
  operand: PlacedShape;
}

type Combine = (operation: Operation, operands: PlacedShape[]) => Shape;

/**
 * The same solid as a shallow tree, if it is a long history of adding and cutting by turns. Meshing that history edit by
 * edit would take the square of the time. `isKept` ends it early, at a shape whose mesh is at hand.
 */
export function rebalanced(boolean: Shape, isKept: (shape: Shape) => boolean, combine: Combine): Shape | undefined {
  if (boolean.depth <= FEW_TURNS) return undefined;
  const edits: Edit[] = [];
  let link: PlacedShape = { shape: boolean, pose: new Pose() };
  let turns = 0;
  while (link.shape.operation && link.shape.operation !== 'intersection' && !isKept(link.shape)) {
    const { shape, pose } = link;
    const isCut = shape.operation === 'subtraction';
    const operands = shape.operands.map((inner) => ({
      shape: inner.shape,
      pose: new Pose().compose(pose, inner.pose),
    }));
    if (isCut !== edits.at(-1)?.isCut) turns++;
    for (let i = operands.length - 1; i > 0; i--) edits.push({ isCut, operand: operands[i] });
    link = operands[0];
  }
  return turns > FEW_TURNS
    ? resultOf([...edits, { isCut: false, operand: link }].reverse(), combine)?.shape
    : undefined;
}

/** What the earlier half of the edits leaves, less the later half's cuts, with what the later half leaves. */
function resultOf(edits: Edit[], combine: Combine): PlacedShape | undefined {
  if (edits.length === 1) return edits[0].isCut ? undefined : edits[0].operand;
  const placed = (operation: Operation, operands: PlacedShape[]): PlacedShape | undefined =>
    operands.length > 1 ? { shape: combine(operation, operands), pose: new Pose() } : operands[0];
  const later = edits.slice(edits.length >> 1);
  const earlier = resultOf(edits.slice(0, edits.length >> 1), combine);
  const cuts = later.filter(({ isCut }) => isCut).map(({ operand }) => operand);
  const parts = [earlier && placed('subtraction', [earlier, ...cuts]), resultOf(later, combine)];
  return placed(
    'union',
    parts.filter((part) => part !== undefined),
  );
}
