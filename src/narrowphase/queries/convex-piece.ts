import type { TriangleMesh } from '../../csg/mesh/triangle-mesh.js';
import { flatten, type Revolved, turnToward } from '../../csg/shapes/revolved.js';
import { Pool } from '../../math/buffers.js';
import { Pose } from '../../math/pose.js';
import { SWEEP_GRAZE } from '../../math/tolerances.js';
import { Vec3 } from '../../math/vec3.js';

/**
 * A convex part of a shape, in the frame of a pair. A curved one is a core within a coat. Cores stay apart when
 * surfaces touch, which is what gives a touch a normal.
 */
export interface ConvexPiece {
  /** The coat is at least this thick everywhere, and at most that thick. */
  readonly thinnestCoat: number;
  readonly thickestCoat: number;
  /** How far a sweep may dip into the coat. */
  readonly graze: number;
  /** Writes the point of the core that is furthest along `direction`. */
  support(direction: Vec3, out: Vec3): Vec3;
  /** Moves a point of the core to the surface, whose unit `normal` is there. */
  addCoat(point: Vec3, normal: Vec3): Vec3;
}

/** A triangle or a box; or with a radius, a ball or a capsule. */
export class Polytope implements ConvexPiece {
  thinnestCoat = 0;
  thickestCoat = 0;
  graze = 0;
  /** Unit directions. Those of a triangle's faces are its normal, and then those of its rim. */
  readonly faces = new Pool(() => new Vec3());
  readonly edges = new Pool(() => new Vec3());
  private readonly corners = new Pool(() => new Vec3());

  setRounded(radius: number, halfCore: number, pose: Pose): this {
    this.reset(radius);
    pose.apply(this.corners.next().set(0, halfCore, 0), this.corners.at(0));
    if (halfCore > 0) pose.apply(this.corners.next().set(0, -halfCore, 0), this.corners.at(1));
    return this;
  }

  setBox({ x, y, z }: Vec3, pose: Pose): this {
    this.reset(0);
    for (let i = 0; i < 8; i++) {
      pose.apply(this.corners.next().set(i & 1 ? x : -x, i & 2 ? y : -y, i & 4 ? z : -z), this.corners.at(i));
    }
    for (let axis = 0; axis < 3; axis++) this.edges.next().copy(pose.rotation.column(axis, this.faces.next()));
    return this;
  }

  setTriangle({ positions, indices, normals }: TriangleMesh, index: number, pose: Pose): this {
    const { corners, edges, faces } = this.reset(0);
    for (let i = 0; i < 3; i++) pose.apply(corners.next().load(positions, indices[3 * index + i]), corners.at(i));
    const normal = pose.rotation.apply(faces.next().load(normals, index), faces.at(0));
    for (let i = 0; i < 3; i++) {
      const edge = edges.next().difference(corners.at((i + 1) % 3), corners.at(i));
      faces.next().cross(edge.normalize(), normal);
    }
    return this;
  }

  support(direction: Vec3, out: Vec3): Vec3 {
    const { corners } = this;
    let best = corners.at(0);
    for (let i = 1; i < corners.count; i++) if (corners.at(i).heightOver(best, direction) > 0) best = corners.at(i);
    return out.copy(best);
  }

  addCoat(point: Vec3, normal: Vec3): Vec3 {
    return point.addScaled(normal, this.thinnestCoat);
  }

  /** The least and the most that `axis` · p is over the core, as x and y. */
  project(axis: Vec3, out: Vec3): Vec3 {
    out.set(Infinity, -Infinity, 0);
    for (let i = 0; i < this.corners.count; i++) {
      const height = this.corners.at(i).dot(axis);
      if (height < out.x) out.x = height;
      if (height > out.y) out.y = height;
    }
    return out;
  }

  private reset(radius: number): this {
    this.thinnestCoat = this.thickestCoat = radius;
    this.graze = SWEEP_GRAZE * radius;
    this.corners.clear();
    this.edges.clear();
    this.faces.clear();
    return this;
  }
}

/** The core of a round piece is the piece itself, at this scale about its middle. */
const CORE_SCALE = 1 - 2 * SWEEP_GRAZE;

/** A cylinder, a cone or a slice of a ball. */
export class RoundPiece implements ConvexPiece {
  thinnestCoat = 0;
  thickestCoat = 0;
  graze = 0;
  private shape!: Revolved;
  private readonly pose = new Pose();
  private readonly middle = new Vec3();
  private readonly local = new Vec3();
  private readonly flat = new Vec3();
  private readonly candidate = new Vec3();

  set(shape: Revolved, pose: Pose): this {
    this.shape = shape;
    this.pose.copy(pose);
    this.graze = -SWEEP_GRAZE * shape.signedDistance(shape.bounds.center(this.middle));
    this.thinnestCoat = 2 * this.graze;
    this.thickestCoat = SWEEP_GRAZE * shape.bounds.diagonal();
    pose.apply(this.middle, this.middle);
    return this;
  }

  support(direction: Vec3, out: Vec3): Vec3 {
    const { local, candidate, pose } = this;
    const flat = flatten(pose.rotation.applyTransposed(direction, local), this.flat);
    let most = -Infinity;
    for (const piece of this.shape.profile) {
      const height = piece.furthest(flat, candidate).dot(flat);
      if (height <= most) continue;
      most = height;
      turnToward(local, candidate, out);
    }
    return out.lerp(this.middle, pose.apply(out, out), CORE_SCALE);
  }

  addCoat(point: Vec3): Vec3 {
    return point.lerp(this.middle, point, 1 / CORE_SCALE);
  }
}
