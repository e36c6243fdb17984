import { Aabb } from '../../math/aabb.js';
import { Pose } from '../../math/pose.js';
import { Vec3 } from '../../math/vec3.js';
import { splitPieces, splitShells } from '../mesh/shells.js';
import type { TriangleMesh } from '../mesh/triangle-mesh.js';
import { fitMesh } from '../query/fit.js';
import { shellVolume } from '../repair/parts.js';
import { findSelfCrossing } from '../repair/self-crossing.js';
import { Box } from '../shapes/box.js';
import { Polyhedron, Sheet } from '../shapes/polyhedron.js';
import type { Shape } from '../shapes/shape.js';
import { BooleanShape } from './boolean-shape.js';

/** Share of a piece's size by which the box that cuts it out is larger than its mesh. */
const BOX_MARGIN = 0.03;

/** The connected pieces of a shape, in its frame. */
export function partsOf(shape: Shape): Shape[] {
  if (shape.isEmpty) return [];
  if (shape instanceof Sheet) return splitShells(shape.mesh).map((shell) => new Sheet(shell));
  if (shape.leafCount === 1 && !(shape instanceof Polyhedron)) return [shape];
  const pieces = splitPieces(shape.mesh, shape.canBeOperand ? undefined : shellVolume);
  if (pieces.length <= 1) return [shape];
  if (shape instanceof Polyhedron && !shape.canBeOperand) {
    const crossings = shape.repairs.filter(({ kind }) => kind === 'self-crossing');
    return pieces.map((piece) => new Polyhedron(piece, findSelfCrossing(piece) ? crossings : []));
  }
  return shape.isCurved
    ? curvedParts(shape, splitPieces(fitMesh(shape).mesh))
    : pieces.map((piece) => new Polyhedron(piece));
}

/** A piece that a box parts from all others keeps its true curves; any other is its mesh. */
function curvedParts(shape: Shape, pieces: TriangleMesh[]): Shape[] {
  const boxes = pieces.map(({ bounds }) => new Aabb().copy(bounds).grow(BOX_MARGIN * bounds.diagonal()));
  return pieces.map((piece, index) => {
    const own = boxes[index];
    if (boxes.some((other) => other !== own && other.overlaps(own))) return new Polyhedron(piece);
    const cutter = { shape: new Box(own.halfSize(new Vec3())), pose: new Pose() };
    own.center(cutter.pose.position);
    return new BooleanShape('intersection', [cutter, { shape, pose: new Pose() }]);
  });
}
