import { MEASURING_ERROR } from '../../math/tolerances.js';
import { Triangle } from '../../math/triangle.js';
import { Vec3 } from '../../math/vec3.js';
import { integrateMesh } from '../mesh/mesh-integrals.js';
import type { TriangleMesh } from '../mesh/triangle-mesh.js';
import type { Shape } from '../shapes/shape.js';

/** Refinement stops short of this many triangles, and after this many rounds. */
const MOST_TRIANGLES = 400_000;
const MOST_ROUNDS = 4;
/** No circle is refined to more segments than this. */
export const FINEST_CIRCLE = 768;

/** A mesh of a shape, and how far it is from it. */
export interface Fit {
  mesh: TriangleMesh;
  /** For each triangle, the distance from its middle to the true surface. */
  sags: Float64Array;
}

export function measureSags(shape: Shape, mesh: TriangleMesh): Fit {
  const sags = new Float64Array(mesh.triangleCount);
  const triangle = new Triangle();
  const middle = new Vec3();
  for (let index = 0; index < sags.length && shape.isCurved; index++) {
    const { a, b, c } = mesh.triangle(index, triangle);
    sags[index] = Math.abs(
      shape.signedDistance(
        middle
          .sum(a, b)
          .add(c)
          .scale(1 / 3),
      ),
    );
  }
  return { mesh, sags };
}

/** A mesh that is fine enough to measure the shape by, whatever `segments` its primitives were given. */
export function fitMesh(shape: Shape): Fit {
  let fit = measureSags(shape, shape.mesh);
  for (let round = 0, segments = shape.fewestSegments; round < MOST_ROUNDS; round++) {
    // The error falls, and the triangles grow, with the square of the segments.
    const wanted = Math.ceil(Math.sqrt(relativeError(fit) / MEASURING_ERROR));
    const affordable = Math.min(Math.sqrt(MOST_TRIANGLES / fit.mesh.triangleCount), FINEST_CIRCLE / segments);
    const factor = Math.floor(Math.min(wanted, affordable));
    if (!(factor > 1)) break;
    segments *= factor;
    fit = measureSags(shape, shape.buildMesh(segments, shape.bounds));
  }
  return fit;
}

function relativeError({ mesh, sags }: Fit): number {
  const triangle = new Triangle();
  const normal = new Vec3();
  const between = sags.reduce(
    (sum, sag, i) => sum + (sag * mesh.triangle(i, triangle).areaNormal(normal).length()) / 2,
    0,
  );
  return between === 0 ? 0 : between / Math.abs(integrateMesh(mesh).volume);
}
