import { Aabb } from '../../math/aabb.js';
import { Pose } from '../../math/pose.js';
import { Vec3 } from '../../math/vec3.js';
import { MeshLine } from '../mesh/mesh-line.js';
import type { PlacedShape } from '../shapes/shape.js';
import { CarvedShape } from './carved-shape.js';
import { allTriangles, excerpt } from './patch.js';
import { editOf, planEdit, type Tool } from './plan.js';
import type { Shell } from './shell-set.js';
import type { ToolRack } from './tool-rack.js';

/** One connected piece of a shape. Those that an edit has parted from each other have the same `kin`. */
export interface Piece {
  shape: CarvedShape;
  kin: number;
  /** False for a piece that was apart already, and that the edit did not reach. */
  isTouched: boolean;
}

/** `solid` as a tool for `target`, with `tag` on the faces that it will leave. Both are placed in one frame. */
export function toolFor(target: PlacedShape, solid: PlacedShape, tag: number, rack?: ToolRack): Tool {
  const pose = new Pose().relative(solid.pose, target.pose);
  const { shape } = solid;
  const region = new Aabb().placed(target.shape.bounds, new Pose().relative(new Pose(), pose));
  const mesh = shape.isBounded ? shape.mesh : shape.buildMesh(1, region.grow(region.diagonal() / 8));
  return { mesh, tags: new Int32Array(mesh.triangleCount).fill(tag), pose, rack };
}

/** The shape after a boolean with a tool; the same shape if that changes nothing. */
export function applyTool(operation: 'subtraction' | 'union', shape: CarvedShape, tool: Tool): CarvedShape {
  const edit = planEdit(operation, shape, tool);
  return edit ? shape.edited(edit, new Aabb().placed(tool.mesh.bounds, tool.pose)) : shape;
}

/**
 * The pieces of a shape that has just been edited, if that has parted any. The first is the largest, and what is left
 * of the shape: only the others' triangles are walked.
 */
export function partedPieces(shape: CarvedShape): Piece[] {
  const parents = shape.surface!.touched.filter(({ volume }) => volume > 0).map(({ parent }) => parent);
  const hasParted = parents.includes(undefined) || new Set(parents).size < parents.length;
  return hasParted ? takeApart(shape) : [{ shape, kin: 0, isTouched: true }];
}

/** All the connected pieces of a shape. */
export function piecesOf(shape: CarvedShape): CarvedShape[] {
  if (shape.mesh.topology.shellVertices.length <= 1) return shape.isEmpty ? [] : [shape];
  return takeApart(shape.edited(editOf(excerpt(shape, []), excerpt(shape, [])), new Aabb())).map(({ shape }) => shape);
}

function takeApart(shape: CarvedShape): Piece[] {
  const { shells, touched, mesh } = shape.surface!;
  const all = [...shells.byLabel.values()];
  const outers = all.filter(({ volume }) => volume > 0).sort((a, b) => a.volume - b.volume);
  const cavities = new Set(all.filter(({ volume }) => volume <= 0));
  const largest = outers.pop();
  if (!largest) return [];
  const [line, point] = [new MeshLine(), new Vec3()];
  // Smallest first, so that a cavity goes to the innermost piece around it.
  const copies = outers.map((outer) => {
    const outside = excerpt(shape, shells.trianglesOf(outer));
    const within = [...cavities].filter(
      (cavity) =>
        line.windingAt(outside.mesh, point.load(mesh.positions, cavity.vertex)) > 0 && cavities.delete(cavity),
    );
    if (within.length === 0) return outside;
    return excerpt(shape, outside.triangles.concat(within.flatMap((cavity) => shells.trianglesOf(cavity))));
  });
  const leaving = copies.flatMap(({ triangles }) => triangles);
  const removed = excerpt(shape, leaving);
  const rest = shape.edited(editOf(removed, excerpt(shape, [])), removed.mesh.bounds);
  const shapes = [rest, ...copies.map((copy) => new CarvedShape(copy, shape.repairs))];
  // What has come loose inside the solid counts as having been part of the largest piece.
  const kinOf = (shell: Shell): number =>
    touched.includes(shell) ? (shell.parent ?? (shell === largest ? -1 : kinOf(largest))) : shell.label;
  return [largest, ...outers].map((shell, i) => ({
    shape: shapes[i],
    kin: kinOf(shell),
    isTouched: touched.includes(shell),
  }));
}

/** One shape of pieces that do not overlap. It costs in proportion to all but the first. */
export function joinPieces([first, ...others]: readonly CarvedShape[]): CarvedShape {
  return others.reduce(
    (whole, piece) => whole.edited(editOf(excerpt(piece, []), excerpt(piece, allTriangles(piece.mesh))), piece.bounds),
    first,
  );
}
