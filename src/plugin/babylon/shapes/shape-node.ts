import type { PhysicsShape } from '@babylonjs/core/Physics/v2/physicsShape.js';
import type { PhysicsShapeType } from '@babylonjs/core/Physics/v2/IPhysicsEnginePlugin.js';
import type { Solid } from '../../../csg/solid.js';
import { ImpingeError } from '../../../math/errors.js';
import { invalidArgument } from '../../../math/input.js';
import { Mat3, type Quaternion } from '../../../math/mat3.js';
import { SINGLE_PRECISION_SHEAR } from '../../../math/tolerances.js';
import type { Vec3 } from '../../../math/vec3.js';
import type { Compliance } from '../../cannon/materials.js';
import type { Geometry } from './geometry.js';
import type { Surface } from './surface.js';

/** A body, as a shape that it uses sees it. */
export interface ShapeUser {
  /** The shape's parts or their densities have changed. */
  rebuild(): void;
  /** Only a filter, a material or a trigger flag has. */
  restyle(): void;
}

/** One piece of geometry of a shape, with the containers that lead to it, innermost first. */
export interface Part {
  readonly leaf: ShapeNode;
  /** In the frame of the outermost shape. */
  readonly solid: Solid;
  readonly path: readonly Child[];
}

/** A shape in a container: scaled, then turned, then moved. */
export class Child {
  private readonly placed = new WeakMap<Solid, Solid>();

  constructor(
    readonly node: ShapeNode,
    private readonly translation: Vec3,
    private readonly rotation: Quaternion,
    private readonly scale: Vec3,
  ) {
    // A scale that came out of a single-precision matrix must not turn a ball into a mesh.
    const size = Math.abs(scale.x - 1) < SINGLE_PRECISION_SHEAR ? 1 : Math.abs(scale.x);
    const snap = (value: number): number =>
      Math.abs(Math.abs(value) / size - 1) < SINGLE_PRECISION_SHEAR ? Math.sign(value) * size : value;
    scale.set(snap(scale.x), snap(scale.y), snap(scale.z));
  }

  place(solid: Solid): Solid {
    let placed = this.placed.get(solid);
    if (placed) return placed;
    const { x, y, z } = this.scale;
    placed = (x === 1 && y === 1 && z === 1 ? solid : solid.scale([x, y, z]))
      .rotate(this.rotation)
      .translate(this.translation);
    this.placed.set(solid, placed);
    return placed;
  }

  /** Takes a point from the container's frame to the child's, in place. */
  enter(point: Vec3): Vec3 {
    const { x, y, z } = new Mat3()
      .fromQuaternion(this.rotation)
      .applyTransposed(point.subtract(this.translation), point);
    return point.set(x / this.scale.x, y / this.scale.y, z / this.scale.z);
  }
}

/** What the plugin keeps for a `PhysicsShape`. It outlives the shape while a body or a container uses it. */
export class ShapeNode {
  readonly children: Child[] = [];
  /** The bodies that hold it, however deep in containers. */
  readonly users = new Set<ShapeUser>();
  /** As in Havok, these and the surface count only on a shape that is not a container. */
  compliance: Compliance | undefined;
  density = 1000;
  membership = -1;
  collideWith = -1;
  isTrigger = false;

  constructor(
    readonly shape: PhysicsShape,
    readonly type: PhysicsShapeType,
    /** Null for a container. */
    readonly geometry: Geometry | null,
    /** The mesh that it was made from, for messages. */
    readonly mesh: { name: string } | undefined,
    public surface: Surface,
  ) {}

  static of(shape: PhysicsShape): ShapeNode {
    if (shape?._pluginData instanceof ShapeNode) return shape._pluginData;
    if (shape?.getClassName?.() !== 'PhysicsShape') throw invalidArgument('shape', 'a PhysicsShape', shape);
    throw new ImpingeError(
      'INVALID_STATE',
      'shape has been disposed, or belongs to another physics plugin. Make a new one.',
    );
  }

  parts(isDynamic: boolean): Part[] {
    if (this.geometry) return [{ leaf: this, solid: this.geometry.solidFor(isDynamic), path: [] }];
    return this.children.flatMap((child) =>
      child.node
        .parts(isDynamic)
        .map(({ leaf, solid, path }) => ({ leaf, solid: child.place(solid), path: [...path, child] })),
    );
  }

  /** Itself and every shape in it. */
  family(): ShapeNode[] {
    return [this, ...this.children.flatMap(({ node }) => node.family())];
  }
}
