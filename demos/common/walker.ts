import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CharacterSupportedState, PhysicsCharacterController } from '@babylonjs/core/Physics/v2/characterController.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { GRAVITY, TIME_STEP } from '../../scenes/scene.js';

const PULL = new Vector3(0, -GRAVITY, 0);

/** Babylon's own character controller, as a person who walks and jumps. Its position is that of its middle. */
export class Walker extends PhysicsCharacterController {
  static readonly HEIGHT = 1.7;
  static readonly RADIUS = 0.3;

  constructor(position: Vector3, scene: Scene) {
    super(position, { capsuleHeight: Walker.HEIGHT, capsuleRadius: Walker.RADIUS }, scene);
    this.maxStepHeight = 0.4;
    this.characterMass = 80;
  }

  /** Call before each step, with the wished velocity along the ground, and a jump's speed if any, in m/s. */
  walk(wish: Vector3, jump = 0): void {
    const support = this.checkSupport(TIME_STEP, Vector3.Down());
    const isStanding = support.supportedState === CharacterSupportedState.SUPPORTED;
    const rise = isStanding ? jump : this.getVelocity().y - GRAVITY * TIME_STEP;
    this.setVelocity(new Vector3(wish.x, rise, wish.z));
    this.integrate(TIME_STEP, support, PULL);
  }
}
