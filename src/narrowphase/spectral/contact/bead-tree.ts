import { Aabb } from '../../../math/aabb.js';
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
  ) {
    const bounds = facets ? new Aabb() : boundsOf(cube);
    for (const { corners } of facets ?? []) for (const corner of corners) bounds.include(corner);
    this.center = bounds.center(new Vec3());
    this.radius = bounds.diagonal() / 2;
    this.hasSharpBeads = !facets || isSharp(facets);
    this.flatBead = this.hasSharpBeads ? undefined : flatBead(facets!, cube.side);
  }
}

/** The beads of a mesh, in an octree that is cut only where something comes near. */
export class BeadTree {
  readonly root: BeadNode;
  openedCount = 0;
  private readonly cellSide: number;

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
    return facets.length > 0 ? [new BeadNode(cube, facets)] : [];
  }

  private cut(node: BeadNode, facets: readonly Facet[]): void {
    const { cube } = node;
    const octants = [2, 1, 0].reduce(
      (parts, axis) => parts.flatMap((part) => splitFacets(part, axis, cube.center.component(axis))),
      [facets],
    );
    if (cube.side < 3 * this.cellSide) {
      node.beads = octants.flatMap((part) => (part.length > 0 ? placeBeads(part, this.cellSide) : []));
      if (isRound(this.collider)) for (const { point } of node.beads) moveOntoOutline(this.collider, point);
    } else {
      node.children = octants.flatMap((part, octant) =>
        part.length > 0 ? new BeadNode(octantOf(cube, octant), part) : [],
      );
    }
  }
}

function octantOf({ center, side }: Cube, octant: number): Cube {
  return { center: enterOctant(new Vec3().copy(center), side, octant), side: side / 2 };
}
