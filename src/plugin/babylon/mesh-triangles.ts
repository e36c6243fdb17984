import { Constants } from '@babylonjs/core/Engines/constants.js';
import { Matrix, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { AbstractMesh } from '@babylonjs/core/Meshes/abstractMesh.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { ImpingeError } from '../../math/errors.js';
import { invalidArgument } from '../../math/input.js';
import { SINGLE_PRECISION_SHEAR } from '../../math/tolerances.js';

/** Three coordinates to a vertex, and three vertex numbers to a triangle. */
export interface Triangles {
  positions: number[];
  indices: number[];
}

export function readNode(node: TransformNode | undefined, name: string): TransformNode {
  if (typeof node?.getChildMeshes !== 'function') throw invalidArgument(name, 'a Babylon.js mesh or node', node);
  return node;
}

/** The triangles of a node and of `children`, in the order drawn, in the node's frame stretched by `stretch`. */
export function trianglesOf(node: TransformNode, stretch: Matrix, children: readonly AbstractMesh[]): Triangles {
  if (!(Math.abs(stretch.determinant()) > 0)) {
    throw new ImpingeError('INVALID_ARGUMENT', `mesh "${node.name}" is scaled flat: no axis of its scaling may be 0.`);
  }
  const triangles: Triangles = { positions: [], indices: [] };
  append(triangles, node as AbstractMesh, stretch);
  const worldToFrame = Matrix.Invert(node.computeWorldMatrix(true)).multiply(stretch);
  for (const child of children) append(triangles, child, child.computeWorldMatrix(true).multiply(worldToFrame));
  if (triangles.indices.length === 0) {
    throw new ImpingeError('INVALID_ARGUMENT', `mesh "${node.name}" has no triangles: pass one that has a surface.`);
  }
  return triangles;
}

function append({ positions, indices }: Triangles, mesh: AbstractMesh, toFrame: Matrix): void {
  const corners = cornersOf(mesh);
  if (corners.length === 0) return;
  const first = positions.length / 3;
  // Keeps a mirrored part wound like the rest.
  const [second, third] = toFrame.determinant() < 0 ? [2, 1] : [1, 2];
  for (let at = 0; at + 2 < corners.length; at += 3) {
    indices.push(first + corners[at], first + corners[at + second], first + corners[at + third]);
  }
  const local = mesh.getPositionData(true, true)!;
  const vertex = new Vector3();
  for (let at = 0; at < local.length; at += 3) {
    Vector3.TransformCoordinatesFromFloatsToRef(local[at], local[at + 1], local[at + 2], toFrame, vertex);
    positions.push(vertex.x, vertex.y, vertex.z);
  }
  if (!Number.isFinite(positions.slice(3 * first).reduce((sum, coordinate) => sum + coordinate, 0))) {
    throw new ImpingeError('INVALID_ARGUMENT', `mesh "${mesh.name}" has a vertex or a transform that is not finite.`);
  }
}

/** The world matrix without `absolutePosition` and `absoluteRotationQuaternion`: scale, mirror, and any shear. */
export function stretchOf(node: TransformNode): Matrix {
  const world = node.computeWorldMatrix(true);
  const turnBack = node.absoluteRotationQuaternion.conjugate().normalize().toRotationMatrix(new Matrix());
  const entries = world.multiply(turnBack).setTranslationFromFloats(0, 0, 0).m;
  const rowScales = [...node.absoluteScaling.asArray(), 1];
  const isNoise = (entry: number, at: number): boolean =>
    Math.abs(entry) < SINGLE_PRECISION_SHEAR * Math.abs(rowScales[at >> 2]);
  return Matrix.FromArray(Array.from(entries, (entry, at) => (isNoise(entry, at) ? 0 : entry)));
}

/** Three vertex numbers for each triangle that the node draws. None for lines, points and plain nodes. */
export function cornersOf(node: TransformNode): number[] {
  if (!('getTotalVertices' in node) || node.getClassName().endsWith('LinesMesh')) return [];
  const mesh = node as AbstractMesh;
  const indexed = mesh.getIndices();
  const order = indexed?.length ? Array.from(indexed) : Array.from({ length: mesh.getTotalVertices() }, (_, at) => at);
  switch (mesh.material?.fillMode) {
    case Constants.MATERIAL_TriangleStripDrawMode:
      return order.slice(2).flatMap((last, at) => [order[at + (at % 2)], order[at + 1 - (at % 2)], last]);
    case Constants.MATERIAL_TriangleFanDrawMode:
      return order.slice(2).flatMap((last, at) => [order[0], order[at + 1], last]);
    case Constants.MATERIAL_PointListDrawMode:
    case Constants.MATERIAL_LineListDrawMode:
    case Constants.MATERIAL_LineLoopDrawMode:
    case Constants.MATERIAL_LineStripDrawMode:
      return [];
    default:
      return order;
  }
}
