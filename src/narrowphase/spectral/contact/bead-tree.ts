import { Aabb } from '../../../math/aabb.js';
import { Vec3 } from '../../../math/vec3.js';
import type { BodyCollider } from '../proportions.js';
import { type Bead, type Facet, facetsOf, flatBead, isSharp, placeBeads, splitFacets } from './beads.js';
import { type Cube, enterOctant, rootCube } from './cube.js';
import { isRound, moveOntoOutline } from './round.js';

/** The side of the cell that a bead stands for, in blurs. */
export const BEAD_SPACING = 2;

/** A stretch of surface within a ball. Once opened, it has either children or beads. */
export class BeadNode {
  readonly center: Vec3;
  readonly radius: number;
  readonly hasSharpBeads: boolean;
  /** Stands for all its beads, if it is flat. */
  readonly flatBead: Bead | undefined;
  children: readonly BeadNode[] = [];
  beads: readonly Bead[] = [];

  constructor(
    readonly cube: Cube,
    /** Until it is opened. */
    public facets: readonly Facet[] | undefined,
  ) {
    const bounds = new Aabb();
    for (const { corners } of facets!) for (const corner of corners) bounds.include(corner);
    this.center = bounds.center(new Vec3());
    this.radius = bounds.diagonal() / 2;
    this.hasSharpBeads = isSharp(facets!);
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
    const { mesh } = collider;
    this.cellSide = BEAD_SPACING * blur;
    this.root = new BeadNode(rootCube(mesh.bounds, 0, this.cellSide), facetsOf(mesh));
  }

  open(node: BeadNode): BeadNode {
    if (node.facets) this.cut(node, node.facets);
    return node;
  }

  private cut(node: BeadNode, facets: readonly Facet[]): void {
    const { center, side } = node.cube;
    const octants = [2, 1, 0].reduce(
      (parts, axis) => parts.flatMap((part) => splitFacets(part, axis, center.component(axis))),
      [facets],
    );
    if (side < 3 * this.cellSide) {
      node.beads = octants.flatMap((part) => (part.length > 0 ? placeBeads(part, this.cellSide) : []));
      if (isRound(this.collider)) for (const { point } of node.beads) moveOntoOutline(this.collider, point);
    } else {
      node.children = octants.flatMap((part, octant) => {
        const cube = { center: enterOctant(new Vec3().copy(center), side, octant), side: side / 2 };
        return part.length > 0 ? new BeadNode(cube, part) : [];
      });
    }
    node.facets = undefined;
    this.openedCount++;
  }
}
