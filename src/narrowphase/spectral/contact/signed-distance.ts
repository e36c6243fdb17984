import { Triangle } from '../../../math/triangle.js';
import { Vec3 } from '../../../math/vec3.js';
export function signedDistanceTo(mesh) {
  const t = new Triangle(), q = new Vec3(), n = new Vec3();
  return (p) => { let best = Infinity, h = 0;
    const s = { range: Infinity, visit(i) { mesh.triangle(i, t).closestPoint(p, q); const d = Math.sqrt(q.distanceSquared(p)); const hh = p.heightOver(q, n.load(mesh.normals, i));
      if (d < best * (1 - 1e-9) || (d < best * (1 + 1e-9) && Math.abs(hh) > Math.abs(h))) { best = d; h = hh; s.range = d * (1 + 1e-9); } } };
    mesh.bvh.searchNearest(p, s); return h < 0 ? -best : best; };
}
