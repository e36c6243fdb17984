import type { Point } from '../math/vec3.js';

/** Where a ray meets a surface. */
export interface RayHit {
  /** In metres along the ray. */
  distance: number;
  point: Point;
  /** Of unit length and outward. On a sheet it faces the ray. */
  normal: Point;
}

/** The point of a surface nearest to another. */
export interface ClosestPoint {
  point: Point;
  /** Of unit length and outward, along the line between the two points. */
  normal: Point;
  /** In metres; negative inside. */
  distance: number;
}

/** An axis-aligned box. */
export interface Bounds {
  min: Point;
  max: Point;
}

/** How a solid of uniform density resists being moved and turned. */
export interface MassProperties {
  /** In kilograms. */
  mass: number;
  centerOfMass: Point;
  /** The tensor about the centre of mass, row by row, in kg·m². */
  inertia: number[];
}

/** Triangles that are counter-clockwise from outside, in a right-handed frame. */
export interface MeshData {
  positions: Float64Array;
  indices: Uint32Array;
}

/** Copies into the caller's object if there is one. */
export function writePoint({ x, y, z }: Point, out?: Point): Point {
  // Adding 0 turns -0 into 0.
  if (!out) return { x: x + 0, y: y + 0, z: z + 0 };
  out.x = x + 0;
  out.y = y + 0;
  out.z = z + 0;
  return out;
}

export function writeHit<Hit extends RayHit>(distance: number, point: Point, normal: Point, out?: Hit): Hit {
  const hit = out ?? ({} as Hit);
  hit.distance = distance;
  hit.point = writePoint(point, hit.point);
  hit.normal = writePoint(normal, hit.normal);
  return hit;
}
