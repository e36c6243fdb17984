// This file and those that it builds from are plain Babylon.js: they do not know which engine runs them.
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateCapsule } from '@babylonjs/core/Meshes/Builders/capsuleBuilder.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import type { PhysicsBody } from '@babylonjs/core/Physics/v2/physicsBody.js';
import { GRAVITY } from '../../scenes/scene.js';
import { COLORS, type Stage, STONE } from '../common/stage.js';
import { Walker } from '../common/walker.js';
import { Car } from './car.js';
import { addBox } from './parts.js';
import { addRagdoll } from './ragdoll.js';

export const POOL = { x: -3.6, z: 4, width: 4, depth: 1.1 };
const CRATE = { side: 0.8, mass: 200 };
const STAIRS = { x: -3.6, z: -4.4, steps: 8, rise: 0.28, tread: 0.5 };
const WALKING_SPEED = 2.5;

/** Stairs with a ragdoll, a pool with crates, a car, and a person. */
export class Yard {
  readonly car: Car;
  readonly crates: PhysicsBody[];
  readonly person: Mesh;
  /** Where the person is going. */
  goal = new Vector3(0.5, 0, 4.5);
  private readonly walker: Walker;

  constructor(private readonly stage: Stage) {
    const ground = addBox(stage, [200, 1, 200], { at: new Vector3(0, -0.5, 0), color: STONE, friction: 1 });
    ground.transformNode.setEnabled(false);
    this.addStairs();
    this.crates = this.addPool();
    this.car = new Car(stage, new Vector3(0.2, 0, -1.5));
    this.addStack();
    this.walker = new Walker(new Vector3(-1, 0.9, 1), stage.scene);
    this.person = stage.paint(CreateCapsule('person', { height: Walker.HEIGHT, radius: Walker.RADIUS }), COLORS[5]);
    this.person.position.copyFrom(this.walker.getPosition());
    this.throwRagdoll();
  }

  throwRagdoll(): void {
    const top = new Vector3(STAIRS.x, STAIRS.steps * STAIRS.rise + 0.3, STAIRS.z - (STAIRS.steps * STAIRS.tread) / 2);
    for (const limb of addRagdoll(this.stage, top)) limb.setLinearVelocity(new Vector3(0, 1, 1.5));
  }

  walk(): void {
    const way = this.goal.subtract(this.person.position).multiplyByFloats(1, 0, 1);
    this.walker.walk(way.length() > 0.1 ? way.normalize().scale(WALKING_SPEED) : Vector3.Zero());
    this.person.position.copyFrom(this.walker.getPosition());
  }

  /** Buoyancy and drag as a game writes them by hand, as if each crate were upright. */
  liftCrates(): void {
    for (const crate of this.crates) {
      const { position } = crate.transformNode;
      if (Math.max(Math.abs(position.x - POOL.x), Math.abs(position.z - POOL.z)) > POOL.width / 2) continue;
      const draught = Math.min(Math.max(POOL.depth - position.y + CRATE.side / 2, 0), CRATE.side);
      const displaced = 1000 * CRATE.side ** 2 * draught;
      crate.applyForce(
        new Vector3(0, GRAVITY, 0).subtract(crate.getLinearVelocity().scale(2)).scale(displaced),
        position,
      );
    }
  }

  private addStairs(): void {
    const { x, z, steps, rise, tread } = STAIRS;
    for (let step = 1; step <= steps; step++) {
      const at = new Vector3(x, (step * rise) / 2, z + (steps / 2 - step) * tread);
      addBox(this.stage, [3, step * rise, tread], { at, color: STONE, friction: 0.3 });
    }
  }

  private addStack(): void {
    for (let row = 0; row < 3; row++) {
      for (let place = row; place < 3; place++) {
        const at = new Vector3(4 + 0.65 * (place - row / 2), 0.3 + 0.6 * row, 4.2);
        addBox(this.stage, [0.6, 0.6, 0.6], { at, color: COLORS[1 + ((row + place) % 4)], mass: 8 });
      }
    }
  }

  private addPool(): PhysicsBody[] {
    const { x, z, width, depth } = POOL;
    const height = depth + 0.15;
    for (const offset of [-width / 2 - 0.1, width / 2 + 0.1]) {
      addBox(this.stage, [0.2, height, width], { at: new Vector3(x + offset, height / 2, z), color: STONE });
      addBox(this.stage, [width + 0.4, height, 0.2], { at: new Vector3(x, height / 2, z + offset), color: STONE });
    }
    return [-1, 0, 1].map((place) => {
      const at = new Vector3(x + 1.1 * place, 2.2 + 0.5 * place, z + 1.2 * Math.abs(place) - 0.6);
      const crate = addBox(this.stage, [CRATE.side, CRATE.side, CRATE.side], {
        at,
        color: '#c8925a',
        mass: CRATE.mass,
      });
      crate.setAngularVelocity(new Vector3(place, 0.5, 0.6));
      return crate;
    });
  }
}
