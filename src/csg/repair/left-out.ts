import { GOLDEN_ANGLE } from '../../math/circle.js';
import { Vec3 } from '../../math/vec3.js';
import { MeshLine } from '../mesh/mesh-line.js';
import type { TriangleMesh } from '../mesh/triangle-mesh.js';
import { describePlace, type RepairLog } from './repair-log.js';

const POINT_COUNT = 2048;
const DIRECTION_COUNT = 64;
/** The powers of this root of x⁴ = x + 1 step evenly through a cube. */
const EVEN_STEP = 1.2207440846057596;
/** Rays that must get out of the solid, so that the point is in the open and not in a deep nook. */
const FEWEST_ESCAPES = 4;
const SECOND_LOOKS = 6;

/**
 * Checks a repair that had to guess, by a method that shares nothing with it: no ray gets out of the model from a point
 * that its faces enclose, so none should get out of the solid. Lists what is missing, and returns it as a count of
 * points that depend on the model alone.
 */
export function reportLeftOut(model: TriangleMesh, solid: TriangleMesh, log: RepairLog): number {
  const line = new MeshLine();
  const directions = evenDirections();
  const { min, max } = model.bounds;
  const size = new Vec3().difference(max, min);
  const point = new Vec3();
  const reach = (mesh: TriangleMesh, from: Vec3, direction: Vec3): number =>
    line.findFirst(mesh, from, direction, 0, Infinity)?.distance ?? Infinity;
  const isEnclosed = (from: Vec3): boolean => directions.every((direction) => reach(model, from, direction) < Infinity);
  const isInTheOpen = (): boolean =>
    directions.filter((direction) => reach(solid, point, direction) === Infinity).length >= FEWEST_ESCAPES;
  // Just behind a fin in a cup no ray gets out either, but one does from further off.
  const isEnclosedAlong = (direction: Vec3): boolean =>
    isEnclosed(new Vec3().copy(point).addScaled(direction, 0.75 * reach(model, point, direction)));
  const lost: Vec3[] = [];
  let kept = 0;
  for (let i = 0; i < POINT_COUNT; i++) {
    const [x, y, z] = [1, 2, 3].map((power) => (0.5 + i / EVEN_STEP ** power) % 1);
    point.set(x * size.x, y * size.y, z * size.z).add(min);
    if (line.windingAt(solid, point) !== 0) kept++;
    else if (isEnclosed(point) && isInTheOpen() && directions.slice(0, SECOND_LOOKS).every(isEnclosedAlong)) {
      lost.push(new Vec3().copy(point));
    }
  }
  if (lost.length === 0) return 0;
  const percent = Number(((100 * lost.length) / (kept + lost.length)).toPrecision(2));
  log.add('left-out', 1, `It is about ${percent}% of the model, and one place is ${describePlace(lost[0])}.`);
  return lost.length;
}

/** A spiral over the sphere, in an order in which each is far from the last. */
function evenDirections(): Vec3[] {
  return Array.from({ length: DIRECTION_COUNT }, (_, i) => {
    const turn = (27 * i) % DIRECTION_COUNT;
    const z = 1 - (2 * turn + 1) / DIRECTION_COUNT;
    const radius = Math.sqrt(1 - z * z);
    return new Vec3(radius * Math.cos(turn * GOLDEN_ANGLE), radius * Math.sin(turn * GOLDEN_ANGLE), z);
  });
}
