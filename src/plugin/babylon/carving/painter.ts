import type { Matrix } from '@babylonjs/core/Maths/math.vector.js';
import type { TaggedMesh } from '../../../csg/carve/patch.js';
import { nextHalfEdge, previousHalfEdge, triangleOf } from '../../../csg/mesh/mesh-topology.js';
import { Mat3 } from '../../../math/mat3.js';
import type { Pose } from '../../../math/pose.js';
import { Triangle } from '../../../math/triangle.js';
import { Vec3 } from '../../../math/vec3.js';
import { CREASE_ANGLE, projectOnBox } from '../mesh-from-solid.js';
import type { Drawing } from './drawing.js';

const CREASE_COSINE = Math.cos(CREASE_ANGLE);

/** Works out the vertices that draw a carved triangle: position, normal, and then the drawing's attributes. */
export class Painter {
  /** From the body's frame to the mesh's own, which has the node's scale taken out. */
  readonly toLocal: Mat3;
  private readonly toLocalNormal: Mat3;
  private readonly source = new Triangle();
  private readonly point = new Vec3();
  private readonly face = new Vec3();
  private readonly normal = new Vec3();
  private readonly weights = new Vec3();
  private readonly first = new Vec3();
  private readonly second = new Vec3();
  private readonly third = new Vec3();

  /** `stretch` leads from the mesh's frame to the body's. */
  constructor(
    private readonly drawing: Drawing,
    { m }: Matrix,
    private readonly isRightHanded: boolean,
  ) {
    this.toLocalNormal = new Mat3().set(m[0], m[1], m[2], m[4], m[5], m[6], m[8], m[9], m[10]);
    this.toLocal = new Mat3().inverse(new Mat3().transpose(this.toLocalNormal));
  }

  /** Writes the tail of a half-edge as the `vertex`-th of `buffers`. `pose` places the mesh in the body. */
  paint(tagged: TaggedMesh, pose: Pose, corner: number, buffers: readonly Float32Array[], vertex: number): void {
    const { point, normal, face } = this;
    const { mesh, tags } = tagged;
    const source = this.drawing.sourceOf(tags[triangleOf(corner)]);
    pose.apply(point.load(mesh.positions, mesh.indices[corner]), point);
    pose.rotation.apply(face.load(mesh.normals, triangleOf(corner)), face);
    if (source >= 0) this.inherit(source, buffers, vertex);
    else {
      pose.rotation.apply(this.creasedNormal(tagged, corner), normal);
      this.project(buffers, vertex);
    }
    write(this.toLocal.apply(point, point), buffers[0], vertex);
    write(this.toLocalNormal.apply(normal, normal).normalize(), buffers[1], vertex);
  }

  /** Blends the values at the corners of a drawn triangle. */
  private inherit(index: number, buffers: readonly Float32Array[], vertex: number): void {
    const { drawing, source, point, first, second, third, normal, face } = this;
    const { a, b, c } = drawing.triangles.triangle(index, source);
    source.areaNormal(third).scale(1 / third.lengthSquared());
    const ofA = first.cross(b.subtract(point), c.subtract(point)).dot(third);
    const ofB = first.cross(c, a.subtract(point)).dot(third);
    const { x, y, z } = this.weights.set(ofA, ofB, 1 - ofA - ofB);
    normal.load(drawing.normals, 3 * index).scale(x);
    normal
      .addScaled(first.load(drawing.normals, 3 * index + 1), y)
      .addScaled(second.load(drawing.normals, 3 * index + 2), z);
    // A two-sided mesh has each triangle twice, and this may be the one that faces in.
    const facing = normal.dot(face);
    if (facing === 0) normal.copy(face);
    else if (facing < 0) normal.negate();
    drawing.attributes.forEach(({ size, values }, i) => {
      for (let k = 0, at = 3 * size * index; k < size; k++, at++) {
        buffers[2 + i][size * vertex + k] = x * values[at] + y * values[at + size] + z * values[at + 2 * size];
      }
    });
  }

  /** A new face is white, and mapped as `meshFromSolid` maps. */
  private project(buffers: readonly Float32Array[], vertex: number): void {
    const [rightward, upward] = projectOnBox(this.point, this.face);
    this.drawing.attributes.forEach(({ kind, size }, i) => {
      if (kind === 'color') return buffers[2 + i].fill(1, size * vertex, size * vertex + size);
      buffers[2 + i][2 * vertex] = this.isRightHanded ? rightward : -rightward;
      buffers[2 + i][2 * vertex + 1] = upward;
    });
  }

  /** The mean, weighted by angle, of the new faces about a corner that lie within the crease angle of its own. */
  private creasedNormal({ mesh, tags }: TaggedMesh, corner: number): Vec3 {
    const { first: ahead, second: behind, third: other, weights: own, normal: sum } = this;
    const { positions, indices, normals, topology } = mesh;
    const vertex = indices[corner];
    own.load(normals, triangleOf(corner));
    sum.copy(own).scale(Number.EPSILON);
    for (let i = topology.spokeStart[vertex]; i < topology.spokeEnd[vertex]; i++) {
      const spoke = topology.spokes[i];
      if (tags[triangleOf(spoke)] !== tags[triangleOf(corner)]) continue;
      if (other.load(normals, triangleOf(spoke)).dot(own) <= CREASE_COSINE) continue;
      other.load(positions, vertex);
      ahead.load(positions, indices[nextHalfEdge(spoke)]).subtract(other);
      behind.load(positions, indices[previousHalfEdge(spoke)]).subtract(other);
      const angle = Math.atan2(other.cross(ahead, behind).length(), ahead.dot(behind));
      sum.addScaled(other.load(normals, triangleOf(spoke)), angle);
    }
    return sum;
  }
}

function write({ x, y, z }: Vec3, triples: Float32Array, index: number): void {
  triples[3 * index] = x;
  triples[3 * index + 1] = y;
  triples[3 * index + 2] = z;
}
