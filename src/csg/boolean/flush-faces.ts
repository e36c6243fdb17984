import { ROUNDING, SURFACE_THICKNESS } from '../../math/tolerances.js';
import { Triangle } from '../../math/triangle.js';
import { Vec3 } from '../../math/vec3.js';
import { TriangleMesh } from '../mesh/triangle-mesh.js';
import type { Operation } from './mesh-boolean.js';

// Faces that are flush but for rounding would leave a crack in a union, or a skin after a cut.

/** Share of the coordinates' size by which an operand grows past a face: well above their rounding. */
const LEAST_GROWTH = ROUNDING / 16;
/** Operands grow by this many different amounts in turn, so that two oblique faces seldom stay in one plane. */
const GROWTH_STEPS = 5;

/**
 * Operands whose flush faces are decided. Those square to an axis and within `thickness` of each other are put in one
 * plane exactly. An operand with an oblique one grows just past the other's, or for an intersection shrinks. No
 * coordinate that matters is larger than `size`. With `growsAll`, no faces are left in one plane.
 */
export function settleFlushFaces(
  operation: Operation,
  meshes: readonly TriangleMesh[],
  size: number,
  thickness: number,
  growsAll: boolean,
): TriangleMesh[] {
  const planes = [0, 1, 2].map(() => new AxisPlanes(thickness));
  const oblique = new ObliquePlanes(size, thickness);
  return meshes.map((mesh, index) => {
    const positions = mesh.positions.slice();
    const isPinned = new Uint8Array(positions.length);
    for (let axis = 0; axis < 3; axis++) planes[axis].snap(mesh, axis, positions, isPinned);
    const misfit = oblique.add(mesh);
    const growth = Math.max(misfit, 0) + LEAST_GROWTH * size * (1 + (index % GROWTH_STEPS) / GROWTH_STEPS);
    if (growsAll) isPinned.fill(0);
    if (misfit >= 0 || (growsAll && index > 0))
      grow(mesh, operation === 'intersection' ? -growth : growth, positions, isPinned);
    return new TriangleMesh(positions, mesh.indices);
  });
}

/** The planes square to one axis that faces have been found in. The first face in each sets its place. */
class AxisPlanes {
  private readonly byCell = new Map<number, number>();

  constructor(private readonly thickness: number) {}

  snap({ positions, indices }: TriangleMesh, axis: number, snapped: Float64Array, isPinned: Uint8Array): void {
    for (let corner = 0; corner < indices.length; corner += 3) {
      const a = 3 * indices[corner] + axis;
      const b = 3 * indices[corner + 1] + axis;
      const c = 3 * indices[corner + 2] + axis;
      if (Math.abs(positions[b] - positions[a]) + Math.abs(positions[c] - positions[a]) > this.thickness) continue;
      snapped[a] = snapped[b] = snapped[c] = this.planeAt(positions[a]);
      isPinned[a] = isPinned[b] = isPinned[c] = 1;
    }
  }

  private planeAt(value: number): number {
    const { byCell, thickness } = this;
    const cell = Math.round(value / thickness);
    for (let near = cell - 1; near <= cell + 1; near++) {
      const known = byCell.get(near);
      if (known !== undefined && Math.abs(known - value) <= thickness) return known;
    }
    byCell.set(cell, value);
    return value;
  }
}

interface Face {
  mesh: TriangleMesh;
  index: number;
  area: number;
}

/** The other planes that faces have been found in, each by its largest triangle. */
class ObliquePlanes {
  /** By their distance from a point that no design is symmetric about. */
  private readonly byDistance = new Map<number, Face>();
  private readonly from: Vec3;
  private readonly triangle = new Triangle();
  private readonly normal = new Vec3();
  private readonly otherNormal = new Vec3();
  private readonly corner = new Vec3();

  constructor(
    private readonly size: number,
    private readonly thickness: number,
  ) {
    this.from = new Vec3(0.7548777, 0.5698403, 0.4301597).scale(size);
  }

  /** Adds a mesh's faces. Returns the most by which one misses an earlier mesh's that it is flush with, or -1. */
  add(mesh: TriangleMesh): number {
    const { byDistance, triangle, normal } = this;
    const added: [number, Face][] = [];
    let misfit = -1;
    for (let index = 0; index < mesh.triangleCount; index++) {
      const face = { mesh, index, area: mesh.triangle(index, triangle).areaNormal(normal).length() };
      const { x, y, z } = normal.normalize();
      if (Math.abs(x * y) + Math.abs(y * z) + Math.abs(z * x) <= ROUNDING) continue;
      const cell = Math.round(Math.abs(this.from.heightOver(triangle.a, normal)) / (this.size * SURFACE_THICKNESS)) | 0;
      for (let near = cell - 1; near <= cell + 1; near++) {
        const known = byDistance.get(near);
        if (known)
          misfit = Math.max(misfit, known.area > face.area ? this.misfit(face, known) : this.misfit(known, face));
      }
      added.push([cell, face]);
    }
    for (const [cell, face] of added) if (face.area > (byDistance.get(cell)?.area ?? 0)) byDistance.set(cell, face);
    return misfit;
  }

  private misfit(smaller: Face, larger: Face): number {
    const { triangle, otherNormal, corner } = this;
    larger.mesh.triangle(larger.index, triangle).areaNormal(otherNormal).normalize();
    corner.copy(triangle.a);
    const { a, b, c } = smaller.mesh.triangle(smaller.index, triangle);
    const heightOf = (point: Vec3): number => Math.abs(point.heightOver(corner, otherNormal));
    const misfit = Math.max(heightOf(a), heightOf(b), heightOf(c));
    return misfit <= this.thickness ? misfit : -1;
  }
}

/** Moves each vertex outward, in the coordinates that are free. */
function grow(mesh: TriangleMesh, distance: number, positions: Float64Array, isPinned: Uint8Array): void {
  const outward = new Float64Array(positions.length);
  const [triangle, normal, sum] = [new Triangle(), new Vec3(), new Vec3()];
  // Adding only what a face still lacks gets every face out by a whole step, however the triangles are cut.
  for (let pass = 0; pass < 2; pass++) {
    for (let index = 0; index < mesh.triangleCount; index++) {
      mesh.triangle(index, triangle).areaNormal(normal).normalize();
      for (let corner = 3 * index; corner < 3 * index + 3; corner++) {
        const lacking = 1 - sum.load(outward, mesh.indices[corner]).dot(normal);
        if (lacking > 0) sum.addScaled(normal, lacking).store(outward, mesh.indices[corner]);
      }
    }
  }
  for (let i = 0; i < positions.length; i++) if (!isPinned[i]) positions[i] += distance * outward[i];
}
