import { Vec3 } from '../../math/vec3.js';
import { integrateMesh } from '../mesh/mesh-integrals.js';
import { joinMeshes, splitShells } from '../mesh/shells.js';
import type { TriangleMesh } from '../mesh/triangle-mesh.js';
import { PointQuery, toleranceOf } from '../query/point-query.js';
import type { Shape } from '../shapes/shape.js';

// A boolean of facets can differ in kind from that of the curves which they stand for. The tree knows better.

/** The search for an inside keeps this many cells at each of this many halvings. */
const CELLS_KEPT = 24;
const HALVINGS = 14;

/** Without the crumbs and the cracks that are left between two different meshes of one curve. */
export function withoutArtifacts(shape: Shape, mesh: TriangleMesh): TriangleMesh {
  const query = new PointQuery();
  const vertex = new Vec3();
  const isReal = (shell: TriangleMesh): boolean => {
    let wrongSide: string | undefined;
    for (let i = 0; i < shell.vertexCount; i++) {
      const place = query.classify(shape, vertex.load(shell.positions, i), toleranceOf(shape, vertex.length()));
      if (place === 'surface') return true;
      if (place !== (wrongSide ??= integrateMesh(shell).volume > 0 ? 'outside' : 'inside')) return true;
    }
    return false;
  };
  const shells = splitShells(mesh);
  const real = shells.filter(isReal);
  return real.length === shells.length ? mesh : joinMeshes(real);
}

/** Whether a point inside is found, by halving the cells of the shape's bounds that come nearest to having one. */
export function showsAnInside(shape: Shape): boolean {
  const tolerance = toleranceOf(shape, 0);
  const half = shape.bounds.halfSize(new Vec3());
  let centers = [shape.bounds.center(new Vec3())];
  for (let level = 0; level < HALVINGS; level++) {
    const { x, y, z } = half.scale(1 / 2);
    const cells = centers
      .flatMap((center) =>
        Array.from({ length: 8 }, (_, i) => new Vec3(i & 1 ? x : -x, i & 2 ? y : -y, i & 4 ? z : -z).add(center)),
      )
      .map((center) => ({ center, distance: shape.signedDistance(center) }))
      .filter(({ distance }) => distance < half.length())
      .sort((a, b) => a.distance - b.distance);
    if (cells.length > 0 && cells[0].distance < -tolerance) return true;
    centers = cells.slice(0, CELLS_KEPT).map(({ center }) => center);
  }
  return false;
}
