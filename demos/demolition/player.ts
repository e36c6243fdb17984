import { TargetCamera } from '@babylonjs/core/Cameras/targetCamera.js';
import type { Ray } from '@babylonjs/core/Culling/ray.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { Triple } from '../../scenes/scene.js';
import { Keys } from '../common/keys.js';
import type { Sandbox } from '../common/sandbox.js';
import { Walker } from '../common/walker.js';

/** In m/s. */
const SPEED = 4.5;
const JUMP = 4.5;
/** From the walker's middle. */
const EYES = new Vector3(0, 0.7, 0);
const RADIANS_PER_PIXEL = 0.004;
/** A press that moves fewer pixels than this is a shot. */
const STEADY = 6;

export interface Stance {
  position: Triple;
  /** The camera's pitch, yaw and roll. */
  rotation: Triple;
}

/** A first-person view, with its controls. */
export class Player {
  private readonly camera: TargetCamera;
  private readonly keys = new Keys({ KeyA: '◀', KeyW: '▲', KeyS: '▼', KeyD: '▶', Space: 'Jump' });
  private walker!: Walker;

  constructor(
    private readonly sandbox: Sandbox,
    shoot: (ray: Ray) => void,
  ) {
    const { scene, stage, dragging } = sandbox;
    stage.camera.detachControl();
    scene.activeCamera = this.camera = new TargetCamera('eyes', Vector3.Zero(), scene);
    stage.fieldOfView = 1.05;
    Object.assign(this.camera, { minZ: 0.1, maxZ: 400 });

    const canvas = stage.engine.getRenderingCanvas()!;
    // Pixels since the press. Infinite without one, so that a press begun on the panel is no shot.
    let moved = Infinity;
    canvas.style.cursor = scene.defaultCursor = 'crosshair';
    document.onpointerlockchange = () => document.body.classList.toggle('aiming', !!document.pointerLockElement);
    canvas.addEventListener('pointerdown', () => (moved = 0));
    canvas.addEventListener('pointermove', ({ buttons, movementX, movementY }) => {
      moved += Math.hypot(movementX, movementY);
      if (document.pointerLockElement || (buttons && moved > STEADY && !dragging.held)) this.turn(movementX, movementY);
    });
    // Not 'click', which a touch screen withholds after a swipe, and while another finger is down.
    canvas.addEventListener('pointerup', ({ button }) => {
      if (button !== 0) return;
      if (document.pointerLockElement) shoot(this.camera.getForwardRay());
      else if (moved <= STEADY) shoot(dragging.pointerRay());
      moved = Infinity;
    });
  }

  get stance(): Stance {
    return { position: this.walker.getPosition().asArray(), rotation: this.camera.rotation.asArray() };
  }

  /** Call after each reset. */
  enter({ position, rotation }: Stance): void {
    this.walker = new Walker(new Vector3(...position), this.sandbox.scene);
    this.camera.position = this.walker.getPosition().add(EYES);
    this.camera.rotation.set(...rotation);
  }

  walk(): void {
    const { keys, camera, walker } = this;
    const yaw = camera.rotation.y;
    const [right, back] = [keys.axis('KeyA', 'KeyD'), keys.axis('KeyW', 'KeyS')];
    const wish = new Vector3(
      right * Math.cos(yaw) + back * Math.sin(yaw),
      0,
      back * Math.cos(yaw) - right * Math.sin(yaw),
    );
    walker.walk(wish.normalize().scale(SPEED), keys.has('Space') ? JUMP : 0);
    camera.position = walker.getPosition().add(EYES);
  }

  private turn(rightward: number, downward: number): void {
    const { rotation } = this.camera;
    rotation.y -= rightward * RADIANS_PER_PIXEL;
    rotation.x = Math.min(Math.max(rotation.x - downward * RADIANS_PER_PIXEL, -1.5), 1.5);
  }
}
