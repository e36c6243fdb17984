import { Vec3 } from 'cannon-es';
import { placed } from './frames.js';
import { scatteredRotation } from './scatter.js';
import type { Triangles, Triple } from './scene.js';
import { trianglesOf } from './shapes.js';
import { countOf, type Figures } from './trial.js';
import { type Ray, type Wall, wallScene } from './wall.js';

/** Metres. Wide enough for engines that compute in single precision. */
const TOLERANCE = 1e-3;

/**
 * Judges the distances of closest hits on the fully carved wall, with Infinity for a miss. An engine may see the cuts
 * as true balls or as their facets, so an answer is right if it is right for either.
 */
export function judgeHits(wall: Wall, rays: Ray[], distances: ArrayLike<number>): Figures {
  const facets = trianglesOf(wallScene(wall).bodies[0].shape);
  const isWrong = (ray: Ray, index: number): boolean => {
    const matches = (right: number): boolean =>
      distances[index] === right || Math.abs(distances[index] - right) < TOLERANCE;
    return !matches(distanceToWall(wall, ray)) && !matches(distanceToTriangles(facets, ray));
  };
  return { wrong: countOf(rays, isWrong) };
}

/**
 * Judges radii that should be free of the wall, against the nearest hit of a fan of rays from each point. `slack` is
 * how much of that distance they leave unused on average: the less, the fewer steps a traveller needs.
 */
export function judgeSafeties(wall: Wall, points: Triple[], radii: ArrayLike<number>): Figures {
  const fan = Array.from({ length: 64 }, (_, ray) =>
    placed({ position: [0, 0, 0], quaternion: scatteredRotation(ray) }, [0, 0, 1]),
  );
  const reaches = points
    .slice(0, 500)
    .map((origin) => Math.min(...fan.map((direction) => distanceToWall(wall, { origin, direction }))));
  const used = reaches.reduce((sum, reach, index) => sum + radii[index] / reach, 0) / reaches.length;
  return {
    tooLarge: countOf(reaches, (reach, index) => radii[index] > reach + TOLERANCE),
    notPositive: countOf(points, (_, index) => !(radii[index] > 0)),
    slack: { value: 100 * (1 - used), unit: '%' },
  };
}

/** In closed form, for true balls: the first point of the ray's stretch in the box that no ball covers. */
function distanceToWall({ size, radius, centres }: Wall, { origin, direction }: Ray): number {
  const slabs = size.map((length, axis) =>
    [-length / 2, length / 2].map((face) => (face - origin[axis]) / direction[axis]),
  );
  let distance = Math.max(0, ...slabs.map((faces) => Math.min(...faces)));
  const exit = Math.min(...slabs.map((faces) => Math.max(...faces)));
  const chords = centres.flatMap((centre) => {
    const toCentre = new Vec3(...centre).vsub(new Vec3(...origin));
    const middle = toCentre.dot(new Vec3(...direction));
    const halfSquared = radius ** 2 - toCentre.lengthSquared() + middle ** 2;
    return halfSquared > 0 ? [[middle - Math.sqrt(halfSquared), middle + Math.sqrt(halfSquared)]] : [];
  });
  for (const [enter, leave] of chords.sort((a, b) => a[0] - b[0])) {
    if (enter < distance && distance < leave) distance = leave;
  }
  return distance < exit ? distance : Infinity;
}

/** Möller and Trumbore's test, on every triangle. */
function distanceToTriangles({ positions, indices }: Triangles, ray: Ray): number {
  const [origin, direction] = [new Vec3(...ray.origin), new Vec3(...ray.direction)];
  const [apex, first, second, across, offset, up] = Array.from({ length: 6 }, () => new Vec3());
  const load = (out: Vec3, corner: number): Vec3 => {
    const at = 3 * indices[corner];
    return out.set(positions[at], positions[at + 1], positions[at + 2]);
  };
  let nearest = Infinity;
  for (let corner = 0; corner < indices.length; corner += 3) {
    load(apex, corner);
    load(first, corner + 1).vsub(apex, first);
    load(second, corner + 2).vsub(apex, second);
    origin.vsub(apex, offset);
    const determinant = first.dot(direction.cross(second, across));
    const u = offset.dot(across) / determinant;
    if (!(u >= 0 && u <= 1)) continue;
    const v = direction.dot(offset.cross(first, up)) / determinant;
    const distance = second.dot(up) / determinant;
    if (v >= 0 && u + v <= 1 && distance >= 0) nearest = Math.min(nearest, distance);
  }
  return nearest;
}
