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
  const axes = [0, 1, 2].map((axis) => Array.from(model.positions).filter((_, i) => i % 3 === axis));
  const low = axes.map((values) => values.reduce((a, b) => Math.min(a, b)));
  const size = axes.map((values, axis) => values.reduce((a, b) => Math.max(a, b)) - low[axis]);
  const steps = [1, 2, 3].map((power) => 1.2207440846057596 ** -power);
  let inside = 0;
  for (let i = 0; i < samples; i++) {
    const [x, y, z] = steps.map((step, axis) => low[axis] + size[axis] * ((0.5 + i * step) % 1));
    if (Math.abs(windingNumber(model, x, y, z)) > 0.5) inside++;
  }
  return (size[0] * size[1] * size[2] * inside) / samples;
}
