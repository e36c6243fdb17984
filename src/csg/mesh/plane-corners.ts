import { Mat3 } from '../../math/mat3.js';
import { HULL_FLATNESS } from '../../math/tolerances.js';
import { Vec3 } from '../../math/vec3.js';

/** The points with normal · p ≤ offset; the normal is of unit length. */
export interface Plane {
  normal: Vec3;
  offset: number;
}

/** A corner of a face, and the plane that bounds the face from it to the next; none on the rim of the first square. */
interface Corner {
  point: Vec3;
  edge: Plane | undefined;
}

/** A corner this many times further out than any plane counts as being at infinity. */
const FURTHEST_CORNER = 1e5;

/** The corners of the region behind all planes, some more than once; nothing if it is infinite. */
export function planeCorners(planes: readonly Plane[]): Vec3[] | undefined {
  const size = planes.reduce((most, { offset }) => Math.max(most, Math.abs(offset)), 0) || 1;
  const points: Vec3[] = [];
  for (const plane of planes) {
    const clip = (face: Corner[], other: Plane): Corner[] => clipFace(face, plane, other, HULL_FLATNESS * size);
    const face = planes.reduce(
      (rest, other) => (other === plane ? rest : clip(rest, other)),
      squareOn(plane, FURTHEST_CORNER * size),
    );
    if (face.some(({ edge }) => !edge)) return undefined;
    points.push(...face.map(({ point }) => point));
  }
  return points;
}

function squareOn({ normal, offset }: Plane, reach: number): Corner[] {
  const u = new Vec3().perpendicularTo(normal).scale(reach);
  const v = new Vec3().cross(normal, u);
  return [u, v, u, v].map((axis, i) => ({
    point: new Vec3().addScaled(normal, offset).addScaled(axis, i < 2 ? 1 : -1),
    edge: undefined,
  }));
}

function clipFace(face: Corner[], own: Plane, cutter: Plane, slack: number): Corner[] {
  const heightOf = ({ point }: Corner): number => point.dot(cutter.normal) - cutter.offset;
  if (face.every((corner) => heightOf(corner) <= slack)) return face;
  return face.flatMap((corner, i) => {
    const next = face[(i + 1) % face.length];
    const [here, there] = [heightOf(corner), heightOf(next)];
    if (here > slack === there > slack) return here > slack ? [] : [corner];
    // Solving for three planes keeps the digits that cutting the huge first square would lose.
    const point =
      (corner.edge && meeting(own, corner.edge, cutter)) ??
      new Vec3().lerp(corner.point, next.point, here / (here - there));
    return here > slack ? [{ point, edge: corner.edge }] : [corner, { point, edge: cutter }];
  });
}

function meeting(a: Plane, b: Plane, c: Plane): Vec3 | undefined {
  const [p, q, r] = [a.normal, b.normal, c.normal];
  const rows = new Mat3().set(p.x, p.y, p.z, q.x, q.y, q.z, r.x, r.y, r.z);
  if (Math.abs(rows.determinant()) * FURTHEST_CORNER < 1) return undefined;
  return rows.inverse(rows).apply(new Vec3(a.offset, b.offset, c.offset), new Vec3());
}
