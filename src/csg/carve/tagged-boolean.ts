import type { Manifold, ManifoldToplevel } from 'manifold-3d';
import { ImpingeError } from '../../math/errors.js';
import type { Pose } from '../../math/pose.js';
import { scatter } from '../../math/scatter.js';
import { ROUNDING } from '../../math/tolerances.js';
import { manifoldModule } from '../boolean/load-manifold.js';
import type { Operation } from '../boolean/mesh-boolean.js';
import { TriangleMesh } from '../mesh/triangle-mesh.js';
import { areaOf, type TaggedMesh } from './patch.js';

const METHODS = { union: 'add', subtraction: 'subtract', intersection: 'intersect' } as const;
/** manifold-3d takes this share of a mesh's largest coordinate as its tolerance. */
const SINGLE_EPSILON = 2 ** -23;
const MOST_DRAFTS = 16;

/** A closed mesh that stays in manifold-3d between booleans, until `free` is called. */
export class Resident {
  readonly module = manifoldModule();
  readonly manifold: Manifold;

  constructor(source: TaggedMesh) {
    // The other operand sets the tolerance.
    this.manifold = toWasm(this.module, source, ROUNDING * source.mesh.bounds.diagonal());
  }

  free(): void {
    this.manifold.delete();
  }
}

export type Operand = TaggedMesh | { resident: Resident; pose: Pose };

/**
 * The booleans of one closed mesh with each of some tools, by manifold-3d. Every triangle keeps its tag, which must not
 * be negative, and every vertex its digits. Edges shorter than about `tolerance` metres are not made.
 */
export function taggedBooleans(
  operation: Operation,
  solid: TaggedMesh,
  tools: readonly Operand[],
  tolerance: number,
): TaggedMesh[] {
  const module = manifoldModule();
  const owned: Manifold[] = [];
  const own = (manifold: Manifold): Manifold => owned[owned.push(manifold) - 1];
  const load = (operand: Operand): Manifold => {
    if ('mesh' in operand) return own(toWasm(module, operand, tolerance));
    const { rotation: r, position: p } = operand.pose;
    const { manifold } = operand.resident;
    return own(manifold.transform([r.xx, r.yx, r.zx, 0, r.xy, r.yy, r.zy, 0, r.xz, r.yz, r.zz, 0, p.x, p.y, p.z, 1]));
  };
  try {
    const first = load(solid);
    return tools.map((tool) => fromWasm(own(first[METHODS[operation]](load(tool)))));
  } catch (cause) {
    throw failure(cause instanceof Error ? cause.message : String(cause), cause);
  } finally {
    for (const manifold of owned) manifold.delete();
  }
}

function failure(reason: string, cause?: unknown): ImpingeError {
  if (cause instanceof ImpingeError) return cause;
  return new ImpingeError('UNSUPPORTED', `The cut failed, and the body is as it was: ${reason}.`, { cause });
}

function toWasm({ Manifold, Mesh }: ManifoldToplevel, { mesh, tags }: TaggedMesh, tolerance: number): Manifold {
  const faceID = new Uint32Array(tags.buffer, tags.byteOffset, mesh.triangleCount);
  for (let seed = 0; seed < MOST_DRAFTS; seed++) {
    const placeholders = new Placeholders(mesh, tolerance / SINGLE_EPSILON, seed);
    const draft = new Manifold(
      new Mesh({ numProp: 3, vertProperties: placeholders.points, triVerts: mesh.indices, faceID }),
    );
    try {
      if (placeholders.areIntact(draft)) return draft.warpBatch((points) => placeholders.replace(points));
    } finally {
      draft.delete();
    }
  }
  throw failure('an edge of the mesh has more than two faces');
}

function fromWasm(result: Manifold): TaggedMesh {
  if (result.status() !== 'NoError') throw failure(result.status());
  if (result.isEmpty()) return { mesh: TriangleMesh.from([], []), tags: new Int32Array(0) };
  let positions: Float64Array = new Float64Array(0);
  const read = (doubles: Float64Array): void => {
    positions = doubles.slice();
    // That makes manifold-3d give up on the warped copy, which is not wanted.
    doubles.fill(NaN);
  };
  result.warpBatch(read).delete();
  const { triVerts, faceID } = result.getMesh();
  return {
    mesh: new TriangleMesh(positions, triVerts),
    tags: new Int32Array(faceID.buffer, faceID.byteOffset, faceID.length),
  };
}

/**
 * manifold-3d reads single precision only, and tidies and reorders what it reads. So it is given placeholders, whose x
 * spells each vertex's number, and a warp puts in the doubles. They are scattered, which rarely leaves anything to tidy.
 */
class Placeholders {
  readonly points: Float32Array;
  private readonly spacing: number;

  constructor(
    private readonly mesh: TriangleMesh,
    size: number,
    seed: number,
  ) {
    this.spacing = 2 ** Math.floor(Math.log2(size / mesh.vertexCount));
    this.points = new Float32Array(mesh.positions.length);
    for (let at = 0; at < this.points.length; at += 3) {
      this.points[at] = (at / 3) * this.spacing;
      this.points[at + 1] = size * scatter(at, seed);
      this.points[at + 2] = size * scatter(at + 1, seed);
    }
  }

  /** Any tidying changes the area. */
  areIntact(draft: Manifold): boolean {
    const area = areaOf(new TriangleMesh(new Float64Array(this.points), this.mesh.indices));
    return Math.abs(draft.surfaceArea() - area) <= ROUNDING * area;
  }

  replace(points: Float64Array): void {
    const { positions } = this.mesh;
    for (let at = 0; at < points.length; at += 3) {
      const from = (3 * points[at]) / this.spacing;
      for (let axis = 0; axis < 3; axis++) points[at + axis] = positions[from + axis];
    }
  }
}
