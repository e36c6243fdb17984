import { NO_NODE } from '../../broadphase/box-tree.js';
import { Aabb } from '../../math/aabb.js';
import { Mat3 } from '../../math/mat3.js';
import { Vec3 } from '../../math/vec3.js';
import type { Collider, MeshCollider } from '../collider.js';
import { integrateMesh, type MeshIntegrals } from '../mesh/mesh-integrals.js';
import { TriangleMesh } from '../mesh/triangle-mesh.js';
import type { Repair } from '../repair/repair.js';
import { Polyhedron } from '../shapes/polyhedron.js';
import type { Shape } from '../shapes/shape.js';
import { Journal } from './journal.js';
import type { TaggedMesh } from './patch.js';
import type { Edit } from './plan.js';
import { Surface } from './surface.js';

/** An old state that is still held keeps journals alive of at most about this many entries for each triangle. */
const JOURNAL_ENTRIES_PER_TRIANGLE = 4;
/** An edit that takes away more than this share of the volume would leave the running sums with too few digits. */
const LARGEST_SUMMED_LOSS = 0.9;

/**
 * One state of a solid that is being carved. Like any shape it never changes, yet an edit copies nothing: the newest
 * state has the surface, and an older one only a journal and its successor, from which it gets its mesh back if asked.
 */
export class CarvedShape extends Polyhedron implements TaggedMesh {
  /** Null once it has been edited, and until it first is. */
  surface: Surface | null = null;
  private own: TaggedMesh | null;
  private successor: { shape: CarvedShape; journal: Journal; region: Aabb } | null = null;
  /** The entries in the journals that lead up to it. */
  private trail = 0;

  constructor(
    source: TaggedMesh,
    repairs: readonly Repair[],
    private sums?: MeshIntegrals,
  ) {
    // The base class would hold on to the surface's arrays, long after they have been outgrown.
    super(TriangleMesh.from([], []), repairs);
    this.bounds.copy(source.mesh.bounds);
    this.own = { mesh: source.mesh, tags: source.tags };
  }

  /** A shape as it is, or as its mesh with every tag 0. */
  static of(shape: Shape): CarvedShape {
    if (shape instanceof CarvedShape) return shape;
    const { mesh } = shape;
    const crossings = shape instanceof Polyhedron ? shape.repairs.filter(({ kind }) => kind === 'self-crossing') : [];
    // What such a mesh wraps twice counts once, which a sum over its triangles would miss.
    const sums = crossings.length > 0 ? { ...shape.moments(), area: shape.area() } : undefined;
    return new CarvedShape({ mesh, tags: new Int32Array(mesh.triangleCount) }, crossings, sums);
  }

  override get mesh(): TriangleMesh {
    return (this.own ?? this.recover()).mesh;
  }

  override get isEmpty(): boolean {
    return this.bounds.isEmpty;
  }

  get tags(): Int32Array {
    return (this.own ?? this.recover()).tags;
  }

  /** The next state. `region` holds all that changes. */
  edited(edit: Edit, region: Aabb): CarvedShape {
    const before = this.integrate();
    const isLent = this.surface !== null;
    const surface = this.surface ?? new Surface(this);
    const journal = surface.apply(edit);
    const isSummed = -edit.gain.volume < LARGEST_SUMMED_LOSS * before.volume;
    const shape = new CarvedShape(surface, this.repairs, isSummed ? sumOf(before, edit.gain) : undefined);
    shape.surface = surface;
    if (!isLent) return shape;

    this.surface = this.own = null;
    this.successor = { shape, journal, region };
    shape.trail = this.trail + journal.entryCount;
    if (shape.trail > JOURNAL_ENTRIES_PER_TRIANGLE * surface.mesh.triangleCount) {
      this.recover();
      shape.trail = 0;
    }
    return shape;
  }

  /** Boxes outside which a later state is the same as this one; null if they are not known. */
  changesUntil(later: Collider): Aabb[] | null {
    const regions: Aabb[] = [];
    for (let step = this.successor; step; step = step.shape.successor) {
      regions.push(step.region);
      if (step.shape.collider === later) return regions;
    }
    return null;
  }

  override buildMesh(): TriangleMesh {
    return this.mesh;
  }

  /** Searches the BVH, where any other mesh looks at every vertex. */
  override extent(direction: Vec3): number {
    const { x, y, z } = direction;
    const { min, max } = this.bounds;
    if (this.isEmpty) return -Infinity;
    const reachOf = (low: Vec3, high: Vec3): number =>
      x * (x > 0 ? high.x : low.x) + y * (y > 0 ? high.y : low.y) + z * (z > 0 ? high.z : low.z);
    if (+(x !== 0) + +(y !== 0) + +(z !== 0) === 1) return reachOf(min, max);

    const { bvh, positions, indices } = this.mesh;
    const [box, point] = [new Aabb(), new Vec3()];
    const reachOfNode = (node: number): number => reachOf(box.load(bvh.boxes, node).min, box.max);
    let most = -Infinity;
    const pending = [bvh.root];
    for (let node = pending.pop() ?? NO_NODE; node !== NO_NODE; node = pending.pop() ?? NO_NODE) {
      if (reachOfNode(node) <= most) continue;
      if (bvh.isLeaf(node)) {
        for (let i = 0; i < 3; i++)
          most = Math.max(most, point.load(positions, indices[3 * bvh.item(node) + i]).dot(direction));
      } else if (reachOfNode(bvh.left(node)) < reachOfNode(bvh.right(node)))
        pending.push(bvh.left(node), bvh.right(node));
      else pending.push(bvh.right(node), bvh.left(node));
    }
    return most;
  }

  protected override integrate(): MeshIntegrals {
    return (this.sums ??= integrateMesh(this.mesh));
  }

  protected override buildCollider(): Collider {
    return new CarvedCollider(this);
  }

  private recover(): TaggedMesh {
    const journals = [this.successor!.journal];
    let later = this.successor!.shape;
    for (; !later.own; later = later.successor!.shape) journals.push(later.successor!.journal);
    this.successor = null;
    return (this.own = Journal.undo(later.own, journals.reverse()));
  }
}

class CarvedCollider implements MeshCollider {
  readonly kind = 'mesh';
  readonly bounds: Aabb;
  readonly thickness: number;

  constructor(private readonly shape: CarvedShape) {
    this.bounds = shape.bounds;
    this.thickness = (2 * shape.moments().volume) / shape.area();
  }

  get mesh(): TriangleMesh {
    return this.shape.mesh;
  }

  changesUntil(later: Collider): Aabb[] | null {
    return this.shape.changesUntil(later);
  }
}

/** By the parallel-axis theorem, which holds for a negative volume too. */
function sumOf(first: MeshIntegrals, second: MeshIntegrals): MeshIntegrals {
  const volume = first.volume + second.volume;
  const apart = new Vec3().difference(second.centroid, first.centroid);
  const secondMoments = new Mat3().copy(first.secondMoments).add(second.secondMoments);
  return {
    volume,
    area: first.area + second.area,
    centroid: new Vec3().copy(first.centroid).addScaled(apart, second.volume / volume),
    secondMoments: secondMoments.addOuter(apart, (first.volume * second.volume) / volume),
  };
}
