import type { Manifold } from 'manifold-3d';
import { Aabb } from '../../math/aabb.js';
import { ImpingeError } from '../../math/errors.js';
import { Vec3 } from '../../math/vec3.js';
import { integrateMesh } from '../mesh/mesh-integrals.js';
import { TriangleMesh } from '../mesh/triangle-mesh.js';
import { manifoldModule } from './load-manifold.js';

/** A subtraction takes all other operands from the first. */
export type Operation = 'union' | 'subtraction' | 'intersection';

/**
 * The boolean of closed meshes, by manifold-3d, in double precision. It drops detail that single precision would lose in
 * the largest operand, unless that is over `mostDetailLost` metres.
 */
export function meshBoolean(
  operation: Operation,
  meshes: readonly TriangleMesh[],
  mostDetailLost = Infinity,
): TriangleMesh {
  const { Manifold } = manifoldModule();
  const bounds = new Aabb();
  for (const mesh of operation === 'union' ? meshes : meshes.slice(0, 1)) bounds.merge(mesh.bounds);
  if (bounds.isEmpty) return TriangleMesh.from([], []);

  const session = new Session(originNear(bounds));
  try {
    const operands = meshes
      .map((mesh) => session.import(mesh))
      .map((operand) =>
        operand.tolerance() > 2 * mostDetailLost ? session.own(operand.setTolerance(mostDetailLost)) : operand,
      );
    const combine = operation === 'subtraction' ? 'difference' : operation;
    return session.export(session.own(Manifold[combine](operands)));
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw new ImpingeError('UNSUPPORTED', `The mesh ${operation} failed: ${reason}.`, { cause });
  } finally {
    session.free();
  }
}

/** manifold-3d's tolerance grows with the coordinates, so far meshes are moved in, by a step that rounds little. */
function originNear(bounds: Aabb): Vec3 {
  let step = 2 ** -40;
  while (step < 4 * bounds.diagonal()) step *= 2;
  const { x, y, z } = bounds.center(new Vec3());
  return new Vec3(Math.round(x / step), Math.round(y / step), Math.round(z / step)).scale(step);
}

/** The WASM objects of one boolean. Their meshes come and go as f32; only a warp reaches the doubles inside. */
class Session {
  private readonly owned: Manifold[] = [];

  constructor(private readonly origin: Vec3) {}

  own(manifold: Manifold): Manifold {
    this.owned.push(manifold);
    return manifold;
  }

  free(): void {
    for (const manifold of this.owned) manifold.delete();
  }

  import(mesh: TriangleMesh): Manifold {
    const { Manifold, Mesh } = manifoldModule();
    const doubles = shifted(mesh.positions, this.origin, -1);
    const singles = new Float32Array(doubles);
    const rounded = this.own(new Manifold(new Mesh({ numProp: 3, vertProperties: singles, triVerts: mesh.indices })));
    if (hasChanged(rounded, mesh)) return this.importUntidied(mesh, doubles, rounded.tolerance());
    if (doubles.every((value, i) => value === singles[i])) return rounded;
    return this.own(rounded.warpBatch((positions) => restoreDigits(positions, singles, doubles)));
  }

  /** Comes in with its vertices numbered along x and scattered across it, where manifold-3d finds nothing to tidy. */
  private importUntidied({ indices }: TriangleMesh, doubles: Float64Array, tolerance: number): Manifold {
    const { Manifold, Mesh } = manifoldModule();
    const scattered = Float32Array.from(doubles, (_, i) =>
      i % 3 === 0 ? i / 3 : (i * i * Math.SQRT2) % doubles.length,
    );
    const tangle = this.own(new Manifold(new Mesh({ numProp: 3, vertProperties: scattered, triVerts: indices })));
    const placed = tangle.warpBatch((positions) => {
      for (let at = 0; at < positions.length; at += 3)
        positions.set(doubles.subarray(3 * positions[at], 3 * positions[at] + 3), at);
    });
    return this.own(this.own(placed).setTolerance(tolerance));
  }

  export(manifold: Manifold): TriangleMesh {
    if (manifold.status() !== 'NoError') throw new Error(manifold.status());
    if (manifold.isEmpty()) return TriangleMesh.from([], []);
    let positions: Float64Array = new Float64Array(0);
    const read = (doubles: Float64Array): void => {
      positions = shifted(doubles, this.origin, 1);
      // The warped copy is not wanted, and manifold-3d gives up on one that is not finite.
      doubles.fill(NaN);
    };
    this.own(manifold.warpBatch(read));
    return new TriangleMesh(positions, manifold.getMesh().triVerts);
  }
}

/** Whether manifold-3d, in tidying a mesh as it came in, has moved its surface by more than it may. */
function hasChanged(manifold: Manifold, mesh: TriangleMesh): boolean {
  return Math.abs(manifold.volume() - integrateMesh(mesh).volume) > 4 * manifold.tolerance() * manifold.surfaceArea();
}

function shifted(positions: Float64Array, { x, y, z }: Vec3, sign: number): Float64Array {
  const result = positions.slice();
  for (let i = 0; i < result.length; i += 3) {
    result[i] += sign * x;
    result[i + 1] += sign * y;
    result[i + 2] += sign * z;
  }
  return result;
}

/** manifold-3d has reordered the vertices, so each is looked up by its rounded position in an open hash table. */
function restoreDigits(positions: Float64Array, singles: Float32Array, doubles: Float64Array): void {
  const mask = 2 ** (32 - Math.clz32(singles.length)) - 1;
  const table = new Int32Array(mask + 1).fill(-1);
  const bits = new Int32Array(singles.buffer);
  const slotOf = (key: Int32Array, at: number): number => {
    const hash =
      Math.imul(key[at], 0x9e3779b1) ^ Math.imul(key[at + 1], 0x85ebca6b) ^ Math.imul(key[at + 2], 0xc2b2ae35);
    for (let slot = Math.imul(hash ^ (hash >>> 16), 0x27d4eb2f) >>> 7; ; slot++) {
      const held = table[slot & mask];
      if (held < 0 || (bits[held] === key[at] && bits[held + 1] === key[at + 1] && bits[held + 2] === key[at + 2])) {
        return slot & mask;
      }
    }
  };
  for (let at = 0; at < bits.length; at += 3) table[slotOf(bits, at)] = at;
  const asked = new Int32Array(new Float32Array(positions).buffer);
  for (let at = 0; at < asked.length; at += 3) {
    const found = table[slotOf(asked, at)];
    if (found >= 0) for (let axis = 0; axis < 3; axis++) positions[at + axis] = doubles[found + axis];
  }
}
