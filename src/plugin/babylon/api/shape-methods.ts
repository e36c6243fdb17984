import { BoundingBox } from '@babylonjs/core/Culling/boundingBox.js';
import { type Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { PhysicsShapeParameters, PhysicsShapeType } from '@babylonjs/core/Physics/v2/IPhysicsEnginePlugin.js';
import type { PhysicsBody } from '@babylonjs/core/Physics/v2/physicsBody.js';
import type { PhysicsMaterial } from '@babylonjs/core/Physics/v2/physicsMaterial.js';
import type { PhysicsShape } from '@babylonjs/core/Physics/v2/physicsShape.js';
import { type Material, World } from 'cannon-es';
import { ImpingeError } from '../../../math/errors.js';
import {
  invalidArgument,
  readFinite,
  readInteger,
  readNonNegative,
  readQuaternion,
  readVector,
} from '../../../math/input.js';
import type { Compliance } from '../../cannon/materials.js';
import { attach, type AttachOptions, type CannonPlugin } from '../../cannon/plugin.js';
import { namingMesh } from '../errors.js';
import { GeometryReader } from '../shapes/read-geometry.js';
import { Child, type Part, ShapeNode } from '../shapes/shape-node.js';
import { PLAIN_MATERIAL, readMaterial, SurfaceRule } from '../shapes/surface.js';

/** Babylon's material, and how the shape gives under load. A shape with no stiffness is rigid. */
export type ImpingeMaterial = PhysicsMaterial & Partial<Compliance>;

/** The methods of `ImpingePlugin` that `PhysicsShape` calls. They mean what they do in Babylon's plugin interface. */
export abstract class ShapeMethods {
  /** The cannon-es world that is simulated. */
  readonly world = new World({ allowSleep: true });
  /** @internal */
  readonly cannon: CannonPlugin;
  /**
   * An aggregate makes its body and then its shape, which is not told whose it is.
   * @internal
   */
  protected newestBody: PhysicsBody | undefined;
  private readonly geometries = new GeometryReader();
  private readonly surfaces: SurfaceRule;

  /** @internal */
  constructor(options: AttachOptions) {
    this.cannon = attach(this.world, options);
    const { materials } = this.cannon.step;
    materials.rule = this.surfaces = new SurfaceRule(materials);
  }

  initShape(shape: PhysicsShape, type: PhysicsShapeType, options: PhysicsShapeParameters): void {
    const aggregated = 'mass' in options ? this.newestBody?.transformNode : undefined;
    const mesh = options.groundMesh ?? options.mesh ?? aggregated;
    try {
      shape._pluginData = new ShapeNode(
        shape,
        type,
        this.geometries.read(type, options, aggregated),
        mesh && { name: mesh.name },
        this.surfaces.surfaceOf(PLAIN_MATERIAL),
      );
    } catch (cause) {
      throw namingMesh(cause, mesh);
    }
  }

  /** A body or a container that has the shape keeps it. */
  disposeShape(shape: PhysicsShape): void {
    shape._pluginData = undefined;
  }

  getShapeType(shape: PhysicsShape): PhysicsShapeType {
    return ShapeNode.of(shape).type;
  }

  /** Also takes `stiffness` and `dissipation`, which alone leave the rest as it is; and a material of cannon-es with those two. */
  setMaterial(shape: PhysicsShape, material: ImpingeMaterial): void;
  setMaterial(material: Material, compliance: Compliance): void;
  setMaterial(shape: PhysicsShape | Material, material: ImpingeMaterial): void {
    if (typeof shape === 'object' && shape !== null && 'friction' in shape)
      return this.cannon.setMaterial(shape, material as Compliance);
    this.restyle(shape, (node) => {
      if (typeof material !== 'object' || material === null) throw invalidArgument('material', 'an object', material);
      const { stiffness, dissipation, ...ofSurface } = material;
      const keepsSurface = stiffness !== undefined && Object.keys(ofSurface).length === 0;
      const compliance =
        stiffness === undefined
          ? node.compliance
          : dissipation === undefined
            ? { stiffness }
            : { stiffness, dissipation };
      node.surface = this.surfaces.surfaceOf(
        keepsSurface ? node.surface.describe() : readMaterial(ofSurface),
        compliance,
      );
      node.compliance = compliance;
    });
  }

  getMaterial(shape: PhysicsShape): ImpingeMaterial {
    const { surface, compliance } = ShapeNode.of(shape);
    return { ...surface.describe(), ...compliance };
  }

  setDensity(shape: PhysicsShape, density: number): void {
    const node = this.edit(shape, (node) => (node.density = readNonNegative(density, 'density')));
    for (const user of [...node.users]) user.rebuild();
  }

  getDensity(shape: PhysicsShape): number {
    return ShapeNode.of(shape).density;
  }

  setShapeFilterMembershipMask(shape: PhysicsShape, membershipMask: number): void {
    this.restyle(shape, (node) => (node.membership = readFinite(membershipMask, 'filterMembershipMask') | 0));
  }

  getShapeFilterMembershipMask(shape: PhysicsShape): number {
    return ShapeNode.of(shape).membership;
  }

  setShapeFilterCollideMask(shape: PhysicsShape, collideMask: number): void {
    this.restyle(shape, (node) => (node.collideWith = readFinite(collideMask, 'filterCollideMask') | 0));
  }

  getShapeFilterCollideMask(shape: PhysicsShape): number {
    return ShapeNode.of(shape).collideWith;
  }

  setTrigger(shape: PhysicsShape, isTrigger: boolean): void {
    this.restyle(shape, (node) => (node.isTrigger = !!isTrigger));
  }

  addChild(
    shape: PhysicsShape,
    newChild: PhysicsShape,
    translation?: Vector3,
    rotation?: Quaternion,
    scale?: Vector3,
  ): void {
    const node = ShapeNode.of(shape);
    this.edit(newChild, (child) => {
      if (node.geometry) throw new ImpingeError('INVALID_ARGUMENT', 'Only a PhysicsShapeContainer can have children.');
      if (child.family().includes(node))
        throw new ImpingeError('INVALID_ARGUMENT', 'A container cannot be put inside itself.');
      const sizes = readVector(scale ?? [1, 1, 1], 'scale');
      if (sizes.x * sizes.y * sizes.z === 0) throw invalidArgument('scale', 'other than 0 on every axis', scale);
      const offset = readVector(translation ?? [0, 0, 0], 'translation');
      node.children.push(new Child(child, offset, readQuaternion(rotation ?? [0, 0, 0, 1], 'rotation'), sizes));
      try {
        for (const user of [...node.users]) user.rebuild();
      } catch (cause) {
        this.removeChild(shape, node.children.length - 1);
        throw cause;
      }
    });
  }

  removeChild(shape: PhysicsShape, childIndex: number): void {
    const { children, users } = ShapeNode.of(shape);
    if (children.length === 0) throw new ImpingeError('INVALID_ARGUMENT', 'The shape has no child to remove.');
    children.splice(readInteger(childIndex, 'childIndex', 0, children.length - 1), 1);
    for (const user of [...users]) user.rebuild();
  }

  getNumChildren(shape: PhysicsShape): number {
    return ShapeNode.of(shape).children.length;
  }

  getBoundingBox(shape: PhysicsShape): BoundingBox {
    return boundsOf(ShapeNode.of(shape).parts(false));
  }

  private edit(shape: PhysicsShape, change: (node: ShapeNode) => void): ShapeNode {
    const node = ShapeNode.of(shape);
    try {
      change(node);
    } catch (cause) {
      throw namingMesh(cause, node.mesh);
    }
    return node;
  }

  private restyle(shape: PhysicsShape, change: (node: ShapeNode) => void): void {
    for (const user of this.edit(shape, change).users) user.restyle();
  }
}

/** @internal */
export function boundsOf(parts: readonly Part[]): BoundingBox {
  const boxes = parts.filter(({ solid }) => !solid.isEmpty).map(({ solid }) => solid.bounds());
  const [least, most] = [Infinity, -Infinity].map((start) => new Vector3().setAll(boxes.length > 0 ? start : 0));
  for (const { min, max } of boxes) {
    least.minimizeInPlaceFromFloats(min.x, min.y, min.z);
    most.maximizeInPlaceFromFloats(max.x, max.y, max.z);
  }
  return new BoundingBox(least, most);
}
