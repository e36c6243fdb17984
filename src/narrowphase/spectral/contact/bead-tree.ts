import { MeshLine } from '../../../csg/mesh/mesh-line.js';
import { Aabb } from '../../../math/aabb.js';
import { BEAD_TIE } from '../../../math/tolerances.js';
import { Vec3 } from '../../../math/vec3.js';
import type { BodyCollider } from '../proportions.js';
import { type Bead, type Facet, facetsWithin, flatBead, isSharp, placeBeads, splitFacets } from './beads.js';
import { boundsOf, type Cube, enterOctant, rootCube } from './cube.js';
import { isRound, moveOntoOutline } from './round.js';

/** The side of the cell that a bead stands for, in blurs. */
export const BEAD_SPACING = 2;

/** A tree of more cells across than this starts without looking at its mesh, and takes up its triangles in blocks. */
const LARGEST_WHOLE = 64;
const BLOCK_CELLS = 16;
/** In cells. A wall thinner than this fades in its own tiles, so its beads have to hold instead, as sharp ones do. */
const THIN_WALL = 0.75;

/** A stretch of surface within a ball. Once opened, it has either children or beads. */
export class BeadNode {
  readonly center: Vec3;
  readonly radius: number;
  readonly hasSharpBeads: boolean;
  /** Stands for all its beads, if it is flat. */
  readonly flatBead: Bead | undefined;
  isOpen = false;
  children: readonly BeadNode[] = [];
  beads: readonly Bead[] = [];

  constructor(
    readonly cube: Cube,
    /** Until it is opened. A node above the blocks never has them. */
    public facets?: readonly Facet[],
    isThin = false,
  ) {
    const bounds = facets ? new Aabb() : boundsOf(cube);
    for (const { corners } of facets ?? []) for (const corner of corners) bounds.include(corner);
    this.center = bounds.center(new Vec3());
    this.radius = bounds.diagonal() / 2;
    this.hasSharpBeads = !facets || isThin || isSharp(facets);
    this.flatBead = this.hasSharpBeads ? undefined : flatBead(facets!, cube.side);
  }
}

/** The beads of a mesh, in an octree that is cut only where something comes near. */
export class BeadTree {
  readonly root: BeadNode;
  openedCount = 0;
  private readonly cellSide: number;
  private readonly caster = new MeshLine();

  constructor(
    private readonly collider: BodyCollider,
    blur: number,
  ) {
    this.cellSide = BEAD_SPACING * blur;
    const cube = rootCube(collider.bounds, 0, this.cellSide);
    const isWhole = collider.kind === 'box' || cube.side <= LARGEST_WHOLE * this.cellSide;
    this.root = new BeadNode(cube, isWhole ? facetsWithin(collider.mesh, boundsOf(cube)) : undefined);
  }

  open(node: BeadNode): BeadNode {
    if (node.isOpen) return node;
    if (node.facets) this.cut(node, node.facets);
    else node.children = this.explore(node.cube);
    node.isOpen = true;
    node.facets = undefined;
    this.openedCount++;
    return node;
  }

  private explore(cube: Cube): BeadNode[] {
    const { collider } = this;
    if (cube.side > BLOCK_CELLS * this.cellSide) {
      const octants = Array.from({ length: 8 }, (_, octant) => octantOf(cube, octant));
      return octants
        .filter((octant) => boundsOf(octant).overlaps(collider.bounds))
        .map((octant) => new BeadNode(octant));
    }
    const facets = facetsWithin(collider.mesh, boundsOf(cube));
    return facets.length > 0 ? [this.nodeOf(cube, facets)] : [];
  }

  private nodeOf(cube: Cube, facets: readonly Facet[]): BeadNode {
    return new BeadNode(cube, facets, this.isThin(facets));
  }

  /** Catches a wall whose two sides fall into different cubes. Any other has normals that spread, and is sharp. */
  private isThin([{ corners, normal }]: readonly Facet[]): boolean {
    const { collider, cellSide } = this;
    if (collider.kind !== 'mesh') return false;
    const under = corners.reduce((sum, corner) => sum.addScaled(corner, 1 / corners.length), new Vec3());
    const inward = new Vec3().copy(normal).negate();
    under.addScaled(inward, BEAD_TIE * cellSide);
    return this.caster.findFirst(collider.mesh, under, inward, 0, THIN_WALL * cellSide) !== null;
  }

  private cut(node: BeadNode, facets: readonly Facet[]): void {
    const { cube } = node;
    const octants = [2, 1, 0].reduce(
      (parts, axis) => parts.flatMap((part) => splitFacets(part, axis, cube.center.component(axis))),
      [facets],
    );
    if (cube.side < 3 * this.cellSide) {
      node.beads = octants.flatMap((part) =>
        part.length > 0 ? placeBeads(part, this.cellSide, this.isThin(part)) : [],
      );
      if (isRound(this.collider)) for (const { point } of node.beads) moveOntoOutline(this.collider, point);
    } else {
      node.children = octants.flatMap((part, octant) =>
        part.length > 0 ? this.nodeOf(octantOf(cube, octant), part) : [],
      );
    }
  }
}

function octantOf({ center, side }: Cube, octant: number): Cube {
  return { center: enterOctant(new Vec3().copy(center), side, octant), side: side / 2 };
}
