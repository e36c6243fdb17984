import { Vec3 } from '../../math/vec3.js';
import { nextHalfEdge, previousHalfEdge } from '../mesh/mesh-topology.js';
import type { Obstacle } from './bent-cap.js';
import type { Rim } from './rim.js';

/** Radians that a rim turns in all, above which it is torn and not drawn. A convex one turns 2π. */
const TORN = 8 * Math.PI;
/** Share of its size by which a torn rim may leave its mean plane, and still be a plane cut. */
const ROUGHLY_FLAT = 0.15;

/**
 * The cap of least area hangs from the tips of a torn rim, and so adds a slab of volume. This ties its middle to the
 * rim's mean point, which gets the number after the rim's own. Returns null where that is no improvement.
 */
export function centerCap(rim: Rim, cap: number[], isBlocked: Obstacle): { center: Vec3; triangles: number[] } | null {
  const { points, normal } = rim;
  const center = meanOfTornRim(rim);
  if (center === null) return null;
  const [from, to] = [new Vec3(), new Vec3()];
  const tail = (halfEdge: number): Vec3 => points[cap[halfEdge]];
  const head = (halfEdge: number): Vec3 => tail(nextHalfEdge(halfEdge));
  const canFan = (halfEdge: number): boolean =>
    from.cross(from.difference(tail(halfEdge), center), to.difference(head(halfEdge), center)).dot(normal) > 0 &&
    !isBlocked(tail(halfEdge), head(halfEdge), center);
  const seed = cap.findIndex((_, first) => first % 3 === 0 && [first, first + 1, first + 2].every(canFan));
  if (seed < 0) return null;

  // The fan takes over neighbouring triangles for as long as the centre sees all of its outline.
  const halfEdges = new Map(
    cap.map((point, halfEdge) => [point * points.length + cap[nextHalfEdge(halfEdge)], halfEdge]),
  );
  const taken = new Set([seed / 3]);
  const fan: number[] = [];
  const outline = [seed, seed + 1, seed + 2];
  for (let edge = outline.pop(); edge !== undefined; edge = outline.pop()) {
    const twin = halfEdges.get(cap[nextHalfEdge(edge)] * points.length + cap[edge]);
    if (twin !== undefined && canFan(nextHalfEdge(twin)) && canFan(previousHalfEdge(twin))) {
      taken.add(Math.floor(twin / 3));
      outline.push(nextHalfEdge(twin), previousHalfEdge(twin));
    } else fan.push(cap[edge], cap[nextHalfEdge(edge)], points.length);
  }
  return { center, triangles: cap.filter((_, corner) => !taken.has(Math.floor(corner / 3))).concat(fan) };
}

function meanOfTornRim({ points, normal, bounds }: Rim): Vec3 | null {
  const edges = points.map((point, i) => new Vec3().difference(points[(i + 1) % points.length], point));
  const perimeter = edges.reduce((sum, edge) => sum + edge.length(), 0);
  const mean = new Vec3();
  const scratch = new Vec3();
  let turning = 0;
  edges.forEach((edge, i) => {
    const next = edges[(i + 1) % edges.length];
    turning += Math.atan2(scratch.cross(edge, next).length(), edge.dot(next));
    mean.addScaled(scratch.difference(points[i], points[0]).addScaled(edge, 0.5), edge.length() / perimeter);
  });
  mean.add(points[0]);
  const reach = ROUGHLY_FLAT * bounds.diagonal();
  return turning > TORN && points.every((point) => Math.abs(point.heightOver(mean, normal)) < reach) ? mean : null;
}
