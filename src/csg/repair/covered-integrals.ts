import { Vec3 } from '../../math/vec3.js';
import { integrateMesh, type MeshIntegrals } from '../mesh/mesh-integrals.js';
import type { TriangleMesh } from '../mesh/triangle-mesh.js';
import { AxisRay } from './axis-ray.js';
import { hasThickness } from './thickness.js';

/** Two Fibonacci numbers in a row, whose lattice spreads the rays evenly along each axis as well as over the plane. */
const RAY_COUNT = 28657;
const RAY_STRIDE = 17711;

/**
 * The integrals of all the space that a self-crossing surface wraps, counted once. The sum over triangles counts each
 * point by its winding number; rays measure the difference, so only that part is an estimate. The area is not corrected.
 */
export function integrateCovered(mesh: TriangleMesh): MeshIntegrals {
  const summed = integrateMesh(mesh);
  // Where lobes cancel, the sum's centroid has no digits left, and the rays measure everything.
  const weight = Number(hasThickness(mesh, summed));
  const middle = mesh.bounds.center(new Vec3());
  let volume = weight * summed.volume;
  const moment = summed.centroid.subtract(middle);
  const secondMoments = summed.secondMoments.scale(weight).addOuter(moment, volume);
  moment.scale(volume);

  const { min, max } = mesh.bounds;
  const cell = ((max.x - min.x) * (max.y - min.y)) / RAY_COUNT;
  const ray = new AxisRay(mesh);
  const [start, point, alongZ] = [new Vec3(), new Vec3(), new Vec3(0, 0, 1)];
  for (let i = 0; i < RAY_COUNT; i++) {
    const x = min.x + ((max.x - min.x) * (i + 0.5)) / RAY_COUNT;
    const y = min.y + ((max.y - min.y) * (((i * RAY_STRIDE) % RAY_COUNT) + 0.5)) / RAY_COUNT;
    const passes: { z: number; sense: number }[] = [];
    ray.cast(start.set(x, y, -Infinity), (_triangle, z, sense) => passes.push({ z, sense }));
    passes.sort((a, b) => a.z - b.z);
    for (let k = 1, winding = 0; k < passes.length; k++) {
      winding -= passes[k - 1].sense;
      const length = passes[k].z - passes[k - 1].z;
      const missing = (Number(winding !== 0) - weight * winding) * length * cell;
      point.set(x, y, passes[k].z - length / 2).subtract(middle);
      volume += missing;
      moment.addScaled(point, missing);
      secondMoments.addOuter(point, missing).addOuter(alongZ, (missing * length * length) / 12);
    }
  }
  const centroid = moment.scale(volume > 0 ? 1 / volume : 0);
  secondMoments.addOuter(centroid, -volume);
  return { volume, area: summed.area, centroid: centroid.add(middle), secondMoments };
}
