import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { Body, Plane, Quaternion, Trimesh, Vec3, World } from 'cannon-es';
import type { Solid } from 'impinge';
import { GRAVITY, type SceneBody, TIME_STEP } from '../../scenes/scene.js';
import { type Grip, HELD_SPIN, type Physics } from '../common/physics.js';

/** cannon-es without the plugin. Its one concave shape is the Trimesh, which collides only with planes and spheres. */
export class StockCannon implements Physics {
  private readonly world = new World({ gravity: new Vec3(0, -GRAVITY, 0) });
  private readonly free = new Map<TransformNode, Body>();

  addGround(): void {
    this.world.addBody(new Body({ shape: new Plane(), quaternion: new Quaternion().setFromEuler(-Math.PI / 2, 0, 0) }));
  }

  add(mesh: Mesh, solid: Solid, density: SceneBody['density']): void {
    const { positions, indices } = solid.toMesh();
    const shape = new Trimesh(Array.from(positions), Array.from(indices));
    const body = new Body({ shape, mass: density === 'static' ? 0 : density * solid.volume() });
    body.position.set(...mesh.position.asArray());
    body.quaternion.set(...mesh.rotationQuaternion!.asArray());
    this.world.addBody(body);
    if (density !== 'static') this.free.set(mesh, body);
  }

  step(): void {
    this.world.step(TIME_STEP);
    for (const [mesh, { position, quaternion }] of this.free) {
      mesh.position.set(...position.toArray());
      mesh.rotationQuaternion!.set(...quaternion.toArray());
    }
  }

  grip(node: TransformNode): Grip | undefined {
    const body = this.free.get(node);
    if (!body) return undefined;
    return (change, point) => {
      body.applyImpulse(
        new Vec3(...change.asArray()).scale(body.mass),
        new Vec3(...point.asArray()).vsub(body.position),
      );
      body.angularVelocity.scale(HELD_SPIN, body.angularVelocity);
    };
  }

  speeds(): number[] {
    return Array.from(this.free.values(), ({ velocity }) => velocity.length());
  }

  dispose(): void {}
}
