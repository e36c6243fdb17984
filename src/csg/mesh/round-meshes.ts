import { cosineOfTurns, sineOfTurns } from '../../math/circle.js';
import { Vec3 } from '../../math/vec3.js';
import type { Profile } from '../shapes/profile.js';
import { TriangleMesh } from './triangle-mesh.js';

/** Turns a profile about the y axis. Every vertex is on the true surface. */
export function latheMesh(profile: Profile, segments: number): TriangleMesh {
  const outline = outlineOf(profile, segments);
  const isOpen = outline[0].x === 0;
  const hasBase = isOpen && outline[0].y === outline[1].y;
  const hasLid = isOpen && outline.at(-1)!.y === outline.at(-2)!.y;
  if (hasLid) outline.pop();
  if (hasBase) outline.shift();
  const positions: number[] = [];
  const firstOfRing = outline.map(({ x: radius, y }) => {
    const first = positions.length / 3;
    for (let i = 0; i < (radius === 0 ? 1 : segments); i++) {
      positions.push(radius * cosineOfTurns(i / segments), y, radius * sineOfTurns(i / segments));
    }
    return first;
  });
  const vertex = (ring: number, i: number): number => firstOfRing[ring] + (outline[ring].x === 0 ? 0 : i % segments);

  const indices: number[] = [];
  for (let ring = 0; ring < outline.length - (isOpen ? 1 : 0); ring++) {
    const next = (ring + 1) % outline.length;
    for (let i = 0; i < segments; i++) {
      if (outline[ring].x > 0) indices.push(vertex(ring, i), vertex(next, i), vertex(ring, i + 1));
      if (outline[next].x > 0) indices.push(vertex(ring, i + 1), vertex(next, i), vertex(next, i + 1));
    }
  }
  // A flat end is cut up by halving its rim. Where two are flush, fans would cross far more often.
  const fill = (from: number, to: number): void => {
    if (to - from < 2) return;
    const middle = (from + to) >> 1;
    const top = outline.length - 1;
    if (to - from < segments && hasBase) indices.push(vertex(0, from), vertex(0, middle), vertex(0, to));
    if (to - from < segments && hasLid) indices.push(vertex(top, from), vertex(top, to), vertex(top, middle));
    fill(from, middle);
    fill(middle, to);
  };
  fill(0, segments);
  return TriangleMesh.from(positions, indices);
}

function outlineOf(profile: Profile, segments: number): Vec3[] {
  const normal = new Vec3();
  const sample = (piece: Profile[number], share: number): Vec3 => {
    const point = new Vec3();
    piece.sample(share, point, normal);
    return point;
  };
  const outline = profile.flatMap((piece) => {
    const steps = piece.steps(segments);
    return Array.from({ length: steps }, (_, step) => sample(piece, step / steps));
  });
  const end = sample(profile[profile.length - 1], 1);
  return end.x === 0 ? [...outline, end] : outline;
}

/**
 * A subdivided octahedron, whose equator has `segments` rounded up to a multiple of four. It needs half the triangles of
 * a lathe for about the same error, and has no slivers at the poles. With `halfCore` its halves are pulled
 * that far up and down, into a capsule.
 */
export function ballMesh(radius: number, segments: number, halfCore = 0): TriangleMesh {
  const steps = Math.ceil(segments / 4);
  const positions: number[] = [];
  const numbers = new Map<number, number>();
  const point = new Vec3();
  const vertex = (i: number, j: number, k: number, side: number): number => {
    const key = 2 * ((i * (2 * steps + 1) + j) * (2 * steps + 1) + k) + (side * halfCore > 0 ? 1 : 0);
    if (!numbers.has(key)) {
      // Sines space the vertices evenly along the three great circles.
      point.set(sineOfTurns(i / steps / 4), sineOfTurns(j / steps / 4), sineOfTurns(k / steps / 4));
      point.scale(i * j * k === 0 ? radius : radius / point.length());
      numbers.set(key, positions.push(point.x, point.y + side * halfCore, point.z) / 3 - 1);
    }
    return numbers.get(key)!;
  };

  const indices: number[] = [];
  for (let octant = 0; octant < 8; octant++) {
    const [x, y, z] = [1, 2, 4].map((bit) => (octant & bit ? -1 : 1));
    const at = (i: number, j: number, side = y): number => vertex(x * i, y * j, z * (steps - i - j), side);
    const add = (a: number, b: number, c: number): number =>
      x * y * z > 0 ? indices.push(a, b, c) : indices.push(a, c, b);
    for (let i = 0; i < steps; i++) {
      if (halfCore > 0) add(at(i + 1, 0), at(i, 0), at(y > 0 ? i : i + 1, 0, -y));
      for (let j = 0; i + j < steps; j++) {
        add(at(i, j), at(i + 1, j), at(i, j + 1));
        if (i + j + 1 < steps) add(at(i + 1, j), at(i + 1, j + 1), at(i, j + 1));
      }
    }
  }
  return TriangleMesh.from(positions, indices);
}
