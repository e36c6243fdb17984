import { Aabb } from '../../math/aabb.js';
import { ImpingeError } from '../../math/errors.js';
import { Pose } from '../../math/pose.js';
import { ROUNDING, SMALLEST_FEATURE, SURFACE_THICKNESS } from '../../math/tolerances.js';
import { Vec3 } from '../../math/vec3.js';
import { TriangleMesh } from '../mesh/triangle-mesh.js';
import type { PlacedShape, Shape } from '../shapes/shape.js';
import { settleFlushFaces } from './flush-faces.js';
import { meshBoolean } from './mesh-boolean.js';
import { rearranged, soundestMesh } from './second-opinion.js';

/** More than this would not fit the WASM's memory. */
const MOST_TRIANGLES = 16_000_000;
/** Operands go to the WASM in batches of about this many triangles, so that it never holds them all. */
const BATCH_TRIANGLES = 1_000_000;
/** A boolean of half-spaces that reaches this many times further than its operands lie apart counts as infinite. */
const FURTHEST_CORNER = 1000;

/** The mesh of a boolean, right within `region`. */
export function meshOperands(
  boolean: Shape,
  operands: readonly PlacedShape[],
  leastSegments: number,
  region: Aabb,
): TriangleMesh {
  const operation = boolean.operation!;
  if (region.isEmpty) return TriangleMesh.from([], []);
  const shared = new Map<Shape, TriangleMesh>();
  const meshOf = ({ shape, pose }: PlacedShape): TriangleMesh => {
    if (!shape.bounds.isFinite) {
      return shape.buildMesh(leastSegments, new Aabb().placed(region, new Pose().relative(new Pose(), pose)));
    }
    if (shape.hasMesh && (leastSegments === 1 || !shape.isCurved)) return shape.mesh;
    if (!shared.has(shape)) shared.set(shape, shape.buildMesh(leastSegments, shape.bounds));
    return shared.get(shape)!;
  };

  const size = region.diagonal() + region.center(new Vec3()).length();
  const thickness = SURFACE_THICKNESS * Math.min(region.diagonal(), 1) + ROUNDING * size;
  const combine = (meshes: TriangleMesh[], attempt: number): TriangleMesh =>
    rearranged(meshes, attempt, operands[operands.length - 1].pose.rotation, (arranged) =>
      meshBoolean(
        operation,
        settleFlushFaces(operation, arranged, size, thickness, attempt % 3 === 1),
        SMALLEST_FEATURE * region.diagonal(),
      ),
    );

  const box = new Aabb();
  let batch: TriangleMesh[] = [];
  let batchTriangles = 0;
  let triangles = 0;
  for (const [index, operand] of operands.entries()) {
    const { shape, pose } = operand;
    if (operation === 'subtraction' && index > 0 && !shape.roughBoundsAt(pose, box).overlaps(region)) continue;
    const mesh = meshOf(operand);
    if ((triangles += mesh.triangleCount) > MOST_TRIANGLES) throw tooManyTriangles();
    if ((batchTriangles += mesh.triangleCount) > BATCH_TRIANGLES && batch.length > 1) {
      batch = [combine(batch, 0)];
      batchTriangles = 0;
    }
    batch.push(mesh.mapped(pose.rotation, pose.position));
  }
  return soundestMesh(boolean, (attempt) => combine(batch, attempt));
}

/** Finite bounds for a boolean of infinite operands, such as six half-spaces, if it has any. */
export function finiteRegion(boolean: Shape): Aabb {
  const reach = reachOf(boolean) || 1;
  const trial = new Aabb().include(new Vec3()).grow(FURTHEST_CORNER * reach);
  const { bounds } = boolean.buildMesh(1, trial);
  if (bounds.isEmpty) return bounds;
  return trial.encloses(bounds) ? new Aabb().copy(bounds).grow(bounds.diagonal() / 8) : trial.fill();
}

function reachOf({ bounds, operands }: Shape): number {
  if (bounds.isEmpty) return 0;
  if (bounds.isFinite) return bounds.center(new Vec3()).length() + bounds.diagonal();
  return operands.reduce((most, { shape, pose }) => Math.max(most, pose.position.length() + reachOf(shape)), 0);
}

function tooManyTriangles(): ImpingeError {
  const message = `The operands have over ${MOST_TRIANGLES} triangles in all. Give curved ones fewer segments.`;
  return new ImpingeError('UNSUPPORTED', message);
}
