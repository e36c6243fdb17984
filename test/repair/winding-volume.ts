import { facesOf, pointsOf } from './shapes.js';

/** The generalised winding number at a point: the solid angle of all triangles, over 4π. */
export function windingNumber({ positions: p, indices }, x, y, z) {
  let angle = 0;
  for (let i = 0; i < indices.length; i += 3) {
    const a = 3 * indices[i],
      b = 3 * indices[i + 1],
      c = 3 * indices[i + 2];
    const ax = p[a] - x,
      ay = p[a + 1] - y,
      az = p[a + 2] - z;
    const bx = p[b] - x,
      by = p[b + 1] - y,
      bz = p[b + 2] - z;
    const cx = p[c] - x,
      cy = p[c + 1] - y,
      cz = p[c + 2] - z;
    const la = Math.sqrt(ax * ax + ay * ay + az * az);
    const lb = Math.sqrt(bx * bx + by * by + bz * bz);
    const lc = Math.sqrt(cx * cx + cy * cy + cz * cz);
    const triple = ax * (by * cz - bz * cy) + ay * (bz * cx - bx * cz) + az * (bx * cy - by * cx);
    const ab = ax * bx + ay * by + az * bz;
    const bc = bx * cx + by * cy + bz * cz;
    const ca = cx * ax + cy * ay + cz * az;
    angle += Math.atan2(triple, la * lb * lc + ab * lc + bc * la + ca * lb);
  }
  return angle / (2 * Math.PI);
}

/** The volume in which the winding number is beyond ±½, from evenly spread points in the bounds. */
export function windingVolume(model, samples) {
  const { low, size } = boundsOf(model);
  const steps = [1, 2, 3].map((power) => 1.2207440846057596 ** -power);
  let inside = 0;
  for (let i = 0; i < samples; i++) {
    const [x, y, z] = steps.map((step, axis) => low[axis] + size[axis] * ((0.5 + i * step) % 1));
    if (Math.abs(windingNumber(model, x, y, z)) > 0.5) inside++;
  }
  return (size[0] * size[1] * size[2] * inside) / samples;
}

function boundsOf(model) {
  const axes = [0, 1, 2].map((axis) => Array.from(model.positions).filter((_, i) => i % 3 === axis));
  const low = axes.map((values) => values.reduce((a, b) => Math.min(a, b)));
  const size = axes.map((values, axis) => values.reduce((a, b) => Math.max(a, b)) - low[axis]);
  return { low, size };
}

/** The same for a closed model, and sharper: the winding number is counted along a square of lines parallel to y. */
export function wrappedVolume(model, lines) {
  const { low, size } = boundsOf(model);
  const points = pointsOf(model).map(([x, y, z]) => [
    (lines * (x - low[0])) / size[0] - 0.503,
    y,
    (lines * (z - low[2])) / size[2] - 0.498,
  ]);
  const passes = Array.from({ length: lines * lines }, (): number[][] => []);
  for (const face of facesOf(model)) {
    const corners = face.map((vertex) => points[vertex]);
    const [xs, zs] = [0, 2].map((axis) => corners.map((corner) => corner[axis]));
    for (let x = Math.ceil(Math.min(...xs)); x < Math.max(...xs); x++) {
      for (let z = Math.ceil(Math.min(...zs)); z < Math.max(...zs); z++) {
        const weightOf = (i, j) => (xs[i] - x) * (zs[j] - z) - (xs[j] - x) * (zs[i] - z);
        const [a, b, c] = [weightOf(1, 2), weightOf(2, 0), weightOf(0, 1)];
        if (a * b <= 0 || a * c <= 0) continue;
        const y = (a * corners[0][1] + b * corners[1][1] + c * corners[2][1]) / (a + b + c);
        passes[x * lines + z].push([y, Math.sign(a)]);
      }
    }
  }
  let length = 0;
  for (const line of passes) {
    let winding = 0;
    line
      .sort((a, b) => a[0] - b[0])
      .forEach(([y, sense], i) => {
        if (winding !== 0) length += y - line[i - 1][0];
        winding += sense;
      });
  }
  return (length * size[0] * size[2]) / lines ** 2;
}
