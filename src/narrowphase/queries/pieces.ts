import type { BoxTree } from '../../broadphase/box-tree.js';
import { MeshLine } from '../../csg/mesh/mesh-line.js';
import type { TriangleMesh } from '../../csg/mesh/triangle-mesh.js';
import { Box } from '../../csg/shapes/box.js';
import { Sheet } from '../../csg/shapes/polyhedron.js';
import { Revolved } from '../../csg/shapes/revolved.js';
import type { Shape } from '../../csg/shapes/shape.js';
import type { Aabb } from '../../math/aabb.js';
import { Pose } from '../../math/pose.js';
import { Vec3 } from '../../math/vec3.js';
import { type ConvexPiece, Polytope, RoundPiece } from './convex-piece.js';

/** A bounded shape as convex pieces, in the frame of a pair: itself if it is a convex primitive, or else its triangles. */
export class Pieces {
  readonly pose = new Pose();
  /** Whether the pieces are triangles around an inside. */
  isClosedMesh = false;
  private shape!: Shape;
  private mesh: TriangleMesh | undefined;
  private tree: BoxTree | undefined;
  private whole!: ConvexPiece;
  private readonly polytope = new Polytope();
  private readonly round = new RoundPiece();
  private readonly line = new MeshLine();
  private readonly local = new Vec3();
  private readonly vertex = new Vec3();

  /** Set `pose` first. */
  set(shape: Shape): void {
    const whole = this.asOnePiece(shape);
    if (whole) this.whole = whole;
    this.shape = shape;
    this.mesh = whole ? undefined : shape.mesh;
    this.tree = this.mesh?.bvh;
    this.isClosedMesh = !whole && !(shape instanceof Sheet);
  }

  /** The top of the tree over the pieces; negative if there are none. */
  get root(): number {
    return this.tree?.root ?? 0;
  }

  isLeaf(node: number): boolean {
    return this.tree?.isLeaf(node) ?? true;
  }

  child(node: number, side: number): number {
    return side === 0 ? this.tree!.left(node) : this.tree!.right(node);
  }

  /** In the shape's own frame. */
  boxOf(node: number, out: Aabb): Aabb {
    return this.tree ? out.load(this.tree.boxes, node) : out.copy(this.shape.bounds);
  }

  /** Of a ball about the middle of a node's `box` that holds its pieces. */
  radiusOf(box: Aabb): number {
    const { shape } = this;
    if (this.mesh || !(shape instanceof Revolved)) return box.diagonal() / 2;
    const halfHeight = (box.max.y - box.min.y) / 2;
    return shape.rounding ? halfHeight : Math.sqrt(box.max.x ** 2 + halfHeight ** 2);
  }

  /** The piece is only lent. */
  pieceAt(leaf: number): ConvexPiece {
    return this.mesh ? this.polytope.setTriangle(this.mesh, this.tree!.item(leaf), this.pose) : this.whole;
  }

  /** Writes the point of the surface that is furthest along the unit `direction`. */
  furthest(direction: Vec3, out: Vec3): Vec3 {
    const { mesh, whole, vertex, pose } = this;
    if (!mesh) return whole.addCoat(whole.support(direction, out), direction);
    const local = pose.rotation.applyTransposed(direction, this.local);
    out.load(mesh.positions, 0);
    for (let i = 1; i < mesh.vertexCount; i++)
      if (vertex.load(mesh.positions, i).heightOver(out, local) > 0) out.copy(vertex);
    return pose.apply(out, out);
  }

  /** Whether a connected part of `other` is within this mesh, given that no pieces of the two cross. */
  swallows(other: Pieces): boolean {
    const { mesh, vertex } = this;
    if (!mesh || !this.isClosedMesh) return false;
    const holds = (point: Vec3): boolean => this.line.windingAt(mesh, this.pose.applyInverse(point, this.local)) !== 0;
    const inner = other.mesh;
    if (!inner) return holds(other.pose.apply(other.shape.bounds.center(vertex), vertex));
    return inner.topology.shellVertices.some((i) => holds(other.pose.apply(vertex.load(inner.positions, i), vertex)));
  }

  private asOnePiece(shape: Shape): ConvexPiece | undefined {
    if (shape instanceof Box) return this.polytope.setBox(shape.halfSize, this.pose);
    if (!(shape instanceof Revolved) || !shape.isConvex) return undefined;
    const { rounding } = shape;
    if (!rounding) return this.round.set(shape, this.pose);
    return this.polytope.setRounded(rounding.radius, rounding.halfCore, this.pose);
  }
}
