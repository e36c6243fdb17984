import type { TriangleMesh } from '../../../csg/mesh/triangle-mesh.js';
import { Aabb } from '../../../math/aabb.js';
import { BEAD_TIE, SAME_FACET } from '../../../math/tolerances.js';
import { Triangle } from '../../../math/triangle.js';
import { Vec3 } from '../../../math/vec3.js';

/** A column of J: a small Gaussian ball, centred on a body's surface, that stands for the surface around it. */
export interface Bead {
  readonly point: Vec3;
  /** The surface's mean outward direction, or zero where it faces all ways. */
  readonly normal: Vec3;
  /** The sum of its facets' areas times their normals, in square metres. */
  readonly area: Vec3;
  /** The normals of its largest facets. */
  readonly faces: readonly Vec3[];
  /** On an edge, a corner, a tight curve or a thin wall, which the blur would wear away in its own body's tiles. */
  readonly isSharp: boolean;
}

/** A convex part of a triangle. */
export interface Facet {
  readonly corners: readonly Vec3[];
  readonly normal: Vec3;
}

/** Normals that spread further than this, about 25°, make a sharp bead. */
const SHARP_SPREAD = 0.43;
/** Normals whose middle is shorter than this belong to a spike or a thin plate. */
const FOLDED = 0.45;
const MOST_FACES = 4;

/** What lies of a mesh's surface within a box. */
export function facetsWithin(mesh: TriangleMesh, box: Aabb): Facet[] {
  let facets: Facet[] = [];
  mesh.bvh.searchBox(box, {
    visit(index) {
      const { a, b, c } = mesh.triangle(index, new Triangle());
      const normal = new Vec3().load(mesh.normals, index);
      if (normal.lengthSquared() > 0) facets.push({ corners: [a, b, c], normal });
    },
  });
  for (let axis = 0; axis < 3; axis++) {
    facets = splitFacets(splitFacets(facets, axis, box.min.component(axis))[1], axis, box.max.component(axis))[0];
  }
  return facets;
}

/** The facets below a plane across an axis, and those above it. */
export function splitFacets(facets: readonly Facet[], axis: number, plane: number): [Facet[], Facet[]] {
  const halves: [Facet[], Facet[]] = [[], []];
  const isAbove = (corner: Vec3): boolean => corner.component(axis) > plane;
  for (const facet of facets) {
    const { corners, normal } = facet;
    if (!corners.some(isAbove)) halves[0].push(facet);
    else if (corners.every(isAbove)) halves[1].push(facet);
    else {
      const parts: Vec3[][] = [[], []];
      corners.forEach((tail, index) => {
        const head = corners[(index + 1) % corners.length];
        parts[Number(isAbove(tail))].push(tail);
        if (isAbove(tail) === isAbove(head)) return;
        const share = (plane - tail.component(axis)) / (head.component(axis) - tail.component(axis));
        const crossing = new Vec3().lerp(tail, head, share);
        for (const part of parts) part.push(crossing);
      });
      parts.forEach((part, side) => halves[side].push({ corners: part, normal }));
    }
  }
  return halves;
}

/** Whether the facets could hold a sharp bead. */
export function isSharp(facets: readonly Facet[]): boolean {
  return normalBounds(facets).diagonal() > SHARP_SPREAD;
}

/** One bead for all the facets, if they face the same way. */
export function flatBead(facets: readonly Facet[], cellSide: number): Bead | undefined {
  if (normalBounds(facets).diagonal() > SAME_FACET) return undefined;
  const { normal } = facets[0];
  const point = outermost(facets, normal, BEAD_TIE * cellSide);
  return { point, normal, area: areaVectorOf(facets), faces: [normal], isSharp: false };
}

/**
 * The beads of one cell. Its bead is the point that sticks out furthest along its normal: a corner if it has one, else
 * the middle of an edge, else of a face.
 */
export function placeBeads(facets: readonly Facet[], cellSide: number, isThin: boolean): Bead[] {
  const middle = normalBounds(facets).center(new Vec3());
  const faces = facesOf(facets);
  const tie = BEAD_TIE * cellSide;
  if (middle.length() > FOLDED) {
    const point = outermost(facets, middle.normalize(), tie);
    return [{ point, normal: middle, area: areaVectorOf(facets), faces, isSharp: isThin || isSharp(facets) }];
  }

  const tips: { point: Vec3; direction: Vec3 }[] = [];
  const axes = [1, -1].flatMap((sign) => [new Vec3(sign, 0, 0), new Vec3(0, sign, 0), new Vec3(0, 0, sign)]);
  for (const direction of [middle.normalize(), ...axes]) {
    const point = outermost(facets, direction, tie);
    if (tips.every((tip) => tip.point.distanceSquared(point) > (cellSide / 4) ** 2)) tips.push({ point, direction });
  }
  const share = facets.reduce((sum, facet) => sum + areaOf(facet), 0) / tips.length;
  return tips.map(({ point, direction }) => ({
    point,
    normal: new Vec3(),
    area: direction.scale(share),
    faces,
    isSharp: true,
  }));
}

function facesOf(facets: readonly Facet[]): Vec3[] {
  const faces: Vec3[] = [];
  for (const { normal } of facets.length > MOST_FACES ? [...facets].sort((a, b) => areaOf(b) - areaOf(a)) : facets) {
    const isNew = faces.every((face) => face.distanceSquared(normal) > SAME_FACET ** 2);
    if (isNew && faces.push(normal) === MOST_FACES) break;
  }
  return faces;
}

function areaVectorOf(facets: readonly Facet[]): Vec3 {
  return facets.reduce((sum, facet) => sum.addScaled(facet.normal, areaOf(facet)), new Vec3());
}

function normalBounds(facets: readonly Facet[]): Aabb {
  return facets.reduce((bounds, { normal }) => bounds.include(normal), new Aabb());
}

function outermost(facets: readonly Facet[], direction: Vec3, tie: number): Vec3 {
  let furthest = -Infinity;
  for (const { corners } of facets) for (const corner of corners) furthest = Math.max(furthest, corner.dot(direction));
  const sum = new Vec3();
  let count = 0;
  for (const { corners } of facets) {
    for (const corner of corners) {
      if (corner.dot(direction) < furthest - tie) continue;
      sum.add(corner);
      count++;
    }
  }
  return sum.scale(1 / count);
}

function areaOf({ corners, normal }: Facet): number {
  const side = new Vec3();
  const next = new Vec3();
  let area = 0;
  for (let index = 2; index < corners.length; index++) {
    side.difference(corners[index - 1], corners[0]);
    area += side.cross(side, next.difference(corners[index], corners[0])).dot(normal) / 2;
  }
  return area;
}
