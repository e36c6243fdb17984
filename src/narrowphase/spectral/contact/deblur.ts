// From what a Gaussian bead reads of a solid to where its surface is. Lengths are in blurs, and depths count inward.

import { normalDensity, normalShare } from '../../../math/gaussian.js';
import type { Vec3 } from '../../../math/vec3.js';

/** Beside a square edge, the blur bends the gradient by about 3.7 radians times the share of its length that it loses. */
const LEAST_BEND_PER_LOSS = 2;
const MOST_BEND_PER_LOSS = 4.5;
const MOST_BEND = 0.5;
/** The share that the gradient loses right at a square edge. */
const SQUARE_LOSS = 0.11;
/** What the band's ripple does to a flat face: it bends the gradient by radians, and seems to curve the face. */
const RIPPLE_BEND = 0.004;
const RIPPLE_CURVATURE = 0.01;

/**
 * The bead's depth in the true surface. `flatDepth` is the d at which a flat face would give its share, Φ(d), and
 * `flatness` is the length of its gradient over that face's, φ(d). `inward` is the gradient's direction; where the blur
 * has only bent it away from one of the bead's own `faces`, it is bent back, or flush faces would slide off and trip.
 */
export function deblur(
  flatDepth: number,
  flatness: number,
  laplacian: number,
  inward: Vec3,
  faces: readonly Vec3[],
): number {
  const loss = Math.max(1 - flatness, 0);
  const face = nearestWithin(inward, faces, Math.min(RIPPLE_BEND + MOST_BEND_PER_LOSS * loss, MOST_BEND));
  const cosine = face.dot(inward);
  const isBesideEdge = face.distanceSquared(inward) > (LEAST_BEND_PER_LOSS * loss) ** 2;
  inward.copy(face);

  // The blur moves a surface of mean curvature H in by H. The Laplacian over the gradient is -(d + 2H), in contrast.
  const bulge = -laplacian / (flatness * normalDensity(flatDepth)) - flatDepth;
  const side = Math.sign(bulge);
  if (isBesideEdge && loss > 0) return side * depthBesideEdge(side * flatDepth, flatness * cosine);
  // All of the bulge gives the plane through the apex of any edge or corner. That frees a nook, but would widen a ridge.
  const share = side > 0 ? 1 / 3 : Math.min(1 / 3 + loss / (1.5 * SQUARE_LOSS), 1);
  return flatDepth + side * share * Math.max(Math.abs(bulge) - RIPPLE_CURVATURE, 0);
}

/** `direction` itself if there is none. */
function nearestWithin(direction: Vec3, faces: readonly Vec3[], radians: number): Vec3 {
  let nearest = direction;
  let least = radians * radians;
  for (let index = 0; index < faces.length; index++) {
    const apart = faces[index].distanceSquared(direction);
    if (apart >= least) continue;
    least = apart;
    nearest = faces[index];
  }
  return nearest;
}

/**
 * A convex square edge scales the share Φ(d) and its slope across the face φ(d) alike, so their ratio gives d. `slope`
 * is given over φ(flatDepth). A concave edge is the same with inside and outside swapped.
 */
function depthBesideEdge(flatDepth: number, slope: number): number {
  const wanted = normalShare(flatDepth) / (slope * normalDensity(flatDepth));
  let depth = flatDepth;
  for (let step = 0; step < 2; step++) {
    const ratio = normalShare(depth) / normalDensity(depth);
    depth += Math.log(wanted / ratio) / (1 / ratio + depth);
  }
  return depth;
}
