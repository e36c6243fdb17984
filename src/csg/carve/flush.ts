import { FLUSH_ANGLE, FLUSH_CLEARANCE, SINGLE_ROUNDING } from '../../math/tolerances.js';
import { Triangle } from '../../math/triangle.js';
import { Vec3 } from '../../math/vec3.js';
import { TriangleMesh } from '../mesh/triangle-mesh.js';
import { furthestFrom } from './faces.js';

/** Normals are filed by their share of a direction that no model favours, in drawers this wide. */
const DRAWER = 10 * FLUSH_ANGLE;
const FILING_DIRECTION = Object.freeze(new Vec3(0.5377, 0.8339, 0.1245));
const PASSES = 4;

/**
 * Moves those faces of a tool that are flush with a solid's, but for rounding, just beyond them. Otherwise a cut may
 * leave a skin, and a filling a crack. `facing` is 1 to look at faces that point the same way, as in a cut, and -1 for
 * those that face each other. `size` is the solid's, in metres.
 */
export function clearFlushFaces(tool: TriangleMesh, patch: TriangleMesh, facing: number, size: number): TriangleMesh {
  const lifts = findLifts(tool, patch, facing, size);
  if (lifts.size === 0) return tool;
  const shifts = new Float64Array(tool.positions.length);
  const [normal, shift] = [new Vec3(), new Vec3()];
  // A vertex may be on several such faces, and goes far enough for each in turn.
  for (let pass = 0; pass < PASSES; pass++) {
    for (const [face, lift] of lifts) {
      normal.load(tool.normals, face);
      for (const vertex of tool.indices.subarray(3 * face, 3 * face + 3)) {
        shift.load(shifts, vertex);
        shift.addScaled(normal, Math.max(lift - shift.dot(normal), 0)).store(shifts, vertex);
      }
    }
  }
  return new TriangleMesh(
    shifts.map((value, i) => tool.positions[i] + value),
    tool.indices,
  );
}

/** How far each flush face of the tool must go along its normal. */
function findLifts(tool: TriangleMesh, patch: TriangleMesh, facing: number, size: number): Map<number, number> {
  const [normal, otherNormal, face, other] = [new Vec3(), new Vec3(), new Triangle(), new Triangle()];
  const drawers = new Map<number, number[]>();
  for (let index = 0; index < patch.triangleCount; index++) {
    const place = (facing * otherNormal.load(patch.normals, index).dot(FILING_DIRECTION)) / DRAWER;
    for (const drawer of [Math.floor(place), Math.floor(place) + 1]) {
      if (!drawers.get(drawer)?.push(index)) drawers.set(drawer, [index]);
    }
  }

  const lifts = new Map<number, number>();
  for (let index = 0; index < tool.triangleCount; index++) {
    const alike = drawers.get(Math.round(normal.load(tool.normals, index).dot(FILING_DIRECTION) / DRAWER));
    for (const candidate of alike ?? []) {
      otherNormal.load(patch.normals, candidate).scale(facing);
      if (otherNormal.distanceSquared(normal) > FLUSH_ANGLE * FLUSH_ANGLE || normal.lengthSquared() === 0) continue;
      tool.triangle(index, face);
      patch.triangle(candidate, other);
      // Either may be much the larger, and then its far corners tell nothing.
      const gap = Math.min(furthestFrom(face.a, normal, other), furthestFrom(other.a, otherNormal, face));
      if (gap > SINGLE_ROUNDING * size) continue;
      lifts.set(index, Math.max(lifts.get(index) ?? 0, gap + FLUSH_CLEARANCE * size));
    }
  }
  return lifts;
}
