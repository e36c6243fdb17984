import { type Quaternion, Shape, type ShapeOptions, type ShapeType, Vec3 as CannonVec3 } from 'cannon-es';
import { Solid } from '../../csg/solid.js';
import { Aabb } from '../../math/aabb.js';
import { invalidArgument } from '../../math/input.js';
import { Pose } from '../../math/pose.js';

/** cannon-es dispatches on the OR of two types, so ours is one bit above all of its own. */
export const SOLID_TYPE = 512 as ShapeType;

/** A solid as one shape of a cannon-es body. It collides in a world that the plugin is attached to. */
export class SolidShape extends Shape {
  /** In the shape's frame. Assign another solid to change the shape. */
  solid: Solid;

  constructor(solid: Solid, options: Omit<ShapeOptions & object, 'type'> = {}) {
    if (!(solid instanceof Solid)) throw invalidArgument('solid', 'a Solid', solid);
    super({ ...options, type: SOLID_TYPE });
    this.solid = solid;
    this.collisionResponse = options.collisionResponse ?? true;
    this.updateBoundingSphereRadius();
  }

  override updateBoundingSphereRadius(): void {
    const { min, max } = this.localBounds();
    const reach = min.set(Math.max(-min.x, max.x), Math.max(-min.y, max.y), Math.max(-min.z, max.z));
    this.boundingSphereRadius = Math.min(reach.length(), Number.MAX_VALUE);
  }

  override volume(): number {
    return this.solid.volume();
  }

  /** The diagonal of the inertia about the solid's centre of mass, in kg·m². */
  override calculateLocalInertia(mass: number, target = new CannonVec3()): CannonVec3 {
    const volume = this.volume();
    if (!(volume > 0 && volume < Infinity && mass > 0)) return target.set(0, 0, 0);
    const { inertia } = this.solid.massProperties(mass / volume);
    return target.set(inertia[0], inertia[4], inertia[8]);
  }

  override calculateWorldAABB(position: CannonVec3, quaternion: Quaternion, min: CannonVec3, max: CannonVec3): void {
    const bounds = this.localBounds();
    if (bounds.diagonal() < Infinity) {
      const pose = new Pose();
      pose.position.copy(position);
      pose.rotation.fromQuaternion(quaternion);
      bounds.placed(bounds, pose);
    } else {
      bounds.min.set(-Number.MAX_VALUE, -Number.MAX_VALUE, -Number.MAX_VALUE);
      bounds.max.copy(bounds.min).negate();
    }
    min.set(bounds.min.x, bounds.min.y, bounds.min.z);
    max.set(bounds.max.x, bounds.max.y, bounds.max.z);
  }

  private localBounds(): Aabb {
    const bounds = new Aabb();
    if (this.solid.isEmpty) return bounds.include(bounds.min.set(0, 0, 0));
    const { min, max } = this.solid.bounds();
    bounds.min.copy(min);
    bounds.max.copy(max);
    return bounds;
  }
}
