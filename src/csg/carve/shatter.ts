import { Aabb } from '../../math/aabb.js';
import { Pose } from '../../math/pose.js';
import { scatter } from '../../math/scatter.js';
import { CARVED_DETAIL } from '../../math/tolerances.js';
import { Triangle } from '../../math/triangle.js';
import { Vec3 } from '../../math/vec3.js';
import { convexHull } from '../mesh/hull.js';
import { MeshLine } from '../mesh/mesh-line.js';
import { type Plane, planeCorners } from '../mesh/plane-corners.js';
import { TriangleMesh } from '../mesh/triangle-mesh.js';
import type { PlacedShape } from '../shapes/shape.js';
import { CarvedShape } from './carved-shape.js';
import { piecesOf } from './edits.js';
import { roundingSize } from './plan.js';
import { taggedBooleans } from './tagged-boolean.js';

const CANDIDATES_PER_SITE = 24;
const FEWEST_CANDIDATES = 512;
/** Within this share of the body's size from the impact, sites lie about evenly. Beyond, they thin out as 1/r². */
const CORE_SHARE = 0.04;
/** A cell is first cut from this many of the nearest sites, which shows which of the others can matter. */
const NEAREST_SITES = 16;

/** The Voronoi cells of `count` sites within some shapes, densest at `impact`. All are in the frame that places the shapes. */
export function shatterCells(
  shapes: readonly PlacedShape[],
  impact: Vec3,
  count: number,
  seed: number,
): TriangleMesh[] {
  const bounds = new Aabb();
  for (const { shape, pose } of shapes) bounds.merge(shape.roughBoundsAt(pose, new Aabb()));
  const core = CORE_SHARE * bounds.diagonal();
  let draws = 0;
  const random = (): number => scatter(draws++, seed);
  // A weighted draw without replacement: each candidate waits an exponential time, at its weight as the rate.
  const sites = innerPoints(shapes, Math.max(CANDIDATES_PER_SITE * count, FEWEST_CANDIDATES), random)
    .map(({ point, weight }) => {
      const rate = weight / (core * core + point.distanceSquared(impact));
      return { point, wait: -Math.log(1 - random()) / rate };
    })
    .sort((a, b) => a.wait - b.wait)
    .slice(0, count)
    .map(({ point }) => point);
  bounds.grow(core);
  return sites.map((site) => cellOf(site, sites, bounds));
}

/** For each cell, the connected pieces of the shape within it. Their new faces get `tag`. */
export function shatter(shape: CarvedShape, pose: Pose, cells: readonly TriangleMesh[], tag: number): CarvedShape[][] {
  const { rotation, position } = new Pose().relative(new Pose(), pose);
  const tools = cells.map((cell) => ({
    mesh: cell.mapped(rotation, position),
    tags: new Int32Array(cell.triangleCount).fill(tag),
  }));
  const shards = taggedBooleans('intersection', shape, tools, CARVED_DETAIL * roundingSize(shape.mesh));
  return shards.map((shard) => piecesOf(new CarvedShape(shard, shape.repairs)));
}

/** Points on chords through the shapes. Each stands for a volume in proportion to its `weight`. */
function innerPoints(
  shapes: readonly PlacedShape[],
  count: number,
  random: () => number,
): { point: Vec3; weight: number }[] {
  const [triangle, inward, line] = [new Triangle(), new Vec3(), new MeshLine()];
  const spacing = shapes.reduce((sum, { shape }) => sum + shape.area(), 0) / count;
  const points: { point: Vec3; weight: number }[] = [];
  let due = random() * spacing;
  for (const { shape, pose } of shapes) {
    const { mesh } = shape;
    const skin = CARVED_DETAIL * roundingSize(mesh);
    for (let index = 0; index < mesh.triangleCount; index++) {
      const { a, b, c } = mesh.triangle(index, triangle);
      due -= triangle.areaNormal(inward).length() / 2;
      for (inward.normalize().negate(); due < 0; due += spacing) {
        const point = new Vec3().lerp(b, c, random());
        point.lerp(a, point, Math.sqrt(random())).addScaled(inward, skin);
        const chord = line.findFirst(mesh, point, inward, 0, Infinity)?.distance ?? 0;
        if (chord > 0)
          points.push({ point: pose.apply(point.addScaled(inward, chord * random()), point), weight: chord });
      }
    }
  }
  return points;
}

function cellOf(site: Vec3, sites: readonly Vec3[], { min, max }: Aabb): TriangleMesh {
  const walls = [new Vec3(1, 0, 0), new Vec3(0, 1, 0), new Vec3(0, 0, 1)].flatMap((normal) => [
    { normal, offset: max.heightOver(site, normal) },
    { normal: new Vec3().subtract(normal), offset: site.heightOver(min, normal) },
  ]);
  const bisectors = sites
    .filter((other) => other !== site)
    .map((other): Plane => {
      const normal = new Vec3().difference(other, site);
      return { offset: normal.length() / 2, normal: normal.normalize() };
    })
    .sort((a, b) => a.offset - b.offset);
  const planes = [...walls, ...bisectors.splice(0, NEAREST_SITES)];
  const rough = planeCorners(planes) ?? [];
  planes.push(...bisectors.filter(({ normal, offset }) => rough.some((corner) => corner.dot(normal) > offset)));
  const corners = (planeCorners(planes) ?? []).map((corner) => corner.add(site));
  return convexHull(corners) ?? TriangleMesh.from([], []);
}
