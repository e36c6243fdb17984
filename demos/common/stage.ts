import { ArcRotateCamera } from '@babylonjs/core/Cameras/arcRotateCamera.js';

import { Engine } from '@babylonjs/core/Engines/engine.js';
import { WebGPUEngine } from '@babylonjs/core/Engines/webgpuEngine.js';
import { DirectionalLight } from '@babylonjs/core/Lights/directionalLight.js';
import { HemisphericLight } from '@babylonjs/core/Lights/hemisphericLight.js';
import { ShadowGenerator } from '@babylonjs/core/Lights/Shadows/shadowGenerator.js';
import '@babylonjs/core/Lights/Shadows/shadowGeneratorSceneComponent.js';
import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import type { BaseTexture } from '@babylonjs/core/Materials/Textures/baseTexture.js';
import { Color3 } from '@babylonjs/core/Maths/math.color.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateGround } from '@babylonjs/core/Meshes/Builders/groundBuilder.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { Scene } from '@babylonjs/core/scene.js';
import type { Solid } from 'impinge';
import { meshFromSolid } from 'impinge/babylon';
import type { Triple } from '../../scenes/scene.js';

export const COLORS = ['#e8553d', '#2a9d8f', '#f4b942', '#4d8fe0', '#a675d9', '#8bc34a', '#f08a4b', '#f272a8'];
export const STONE = '#d2cbbd';

export interface View {
  target: Triple;
  /** Metres across the part of the scene that is in view and has shadows. */
  size: number;
  /** Radians about the vertical, and down from it. */
  turn?: number;
  tilt?: number;
}

export interface Weather {
  sky: string;
  floor: string;
  skylight: number;
  /** With `texture`, for the materials made from then on. */
  gloss: number;
  texture: BaseTexture | null;
}

/** Scenes are laid out this much wider than high. A narrower canvas sees more above and below. */
const LEAST_ASPECT = 1.2;

const FLOOR_SIZE = 400;

/** A lit floor at y = 0 and a camera. It uses only shaders that Babylon has as WGSL: GLSL would fetch a compiler. */
export class Stage {
  readonly scene: Scene;
  readonly camera: ArcRotateCamera;
  readonly floor: Mesh;
  /** Radians, from top to bottom. */
  fieldOfView = 0.6;
  private readonly shadows: ShadowGenerator;
  private readonly skylight: HemisphericLight;
  private readonly materials = new Map<string, StandardMaterial>();
  private finish!: Pick<Weather, 'gloss' | 'texture'>;

  /** Draws with WebGPU where the browser has it, and with WebGL elsewhere. */
  static async create(canvas: HTMLCanvasElement): Promise<Stage> {
    if (!(await WebGPUEngine.IsSupportedAsync)) return new Stage(new Engine(canvas, true, {}, true));
    const engine = new WebGPUEngine(canvas, { antialias: true, adaptToDeviceRatio: true });
    await engine.initAsync();
    return new Stage(engine);
  }

  private constructor(readonly engine: Engine | WebGPUEngine) {
    const scene = (this.scene = new Scene(engine));
    Object.assign(scene, { useRightHandedSystem: true, skipPointerMovePicking: true, fogMode: Scene.FOGMODE_LINEAR });
    this.camera = this.addCamera();
    this.floor = CreateGround('floor', { width: FLOOR_SIZE, height: FLOOR_SIZE, subdivisions: 8 }, scene);
    this.floor.receiveShadows = true;
    // One unit to the metre, as on the meshes of solids.
    this.floor.setVerticesData(
      'uv',
      this.floor.getVerticesData('uv')!.map((share) => share * FLOOR_SIZE),
    );
    this.skylight = this.addSkylight();
    this.shadows = this.addSun();
    this.setWeather({ sky: '#1b222d', floor: '#364155', skylight: 0.68, gloss: 0.25, texture: null });
  }

  setWeather({ sky, floor, skylight, ...finish }: Weather): void {
    this.skylight.intensity = skylight;
    this.finish = finish;
    this.scene.fogColor = Color3.FromHexString(sky);
    this.scene.clearColor = this.scene.fogColor.toColor4();
    this.floor.material = this.material(floor, { gloss: 0 });
  }

  look({ target, size, turn = 1.2, tilt = 1.05 }: View): void {
    const { camera, shadows, scene } = this;
    const sun = shadows.getLight() as DirectionalLight;
    const radius = size / 2 / Math.tan(this.fieldOfView / 2);
    camera.target.set(...target);
    Object.assign(camera, {
      alpha: turn,
      beta: tilt,
      radius,
      lowerRadiusLimit: size / 2,
      upperRadiusLimit: 2 * radius,
    });
    Object.assign(scene, { fogStart: 1.3 * radius, fogEnd: 3.5 * radius });
    sun.position = camera.target.subtract(sun.direction.scale(2 * size));
    Object.assign(sun, { shadowFrustumSize: 2 * size, shadowMinZ: 0.1, shadowMaxZ: 4 * size });
    // Two texels, or flat faces shadow themselves in stripes.
    shadows.normalBias = (4 * size) / shadows.mapSize;
  }

  /** Shared by all that ask for the same. A glowing one ignores the lights. */
  material(color: string, { alpha = 1, gloss = this.finish.gloss, glows = false } = {}): StandardMaterial {
    const name = [color, alpha, gloss, glows].join();
    if (!this.materials.has(name)) {
      const material = new StandardMaterial(name, this.scene);
      Object.assign(material, { alpha, disableLighting: glows, diffuseTexture: glows ? null : this.finish.texture });
      material[glows ? 'emissiveColor' : 'diffuseColor'] = Color3.FromHexString(color);
      material.specularColor.setAll(gloss);
      this.materials.set(name, material);
    }
    return this.materials.get(name)!;
  }

  /** Makes a mesh a thing: it casts and takes shadows. */
  paint(mesh: Mesh, color: string, alpha = 1): Mesh {
    return Object.assign(mesh, { material: this.material(color, { alpha }), receiveShadows: true });
  }

  /** A mesh of the solid that only marks something: it has no shadow, and the pointer passes through it. */
  mark(solid: Solid, material: StandardMaterial): Mesh {
    return Object.assign(meshFromSolid('mark', solid, this.scene), { material, isPickable: false });
  }

  /** Leaves only the floor. */
  clear(): void {
    for (const node of [...this.scene.meshes, ...this.scene.transformNodes]) if (node !== this.floor) node.dispose();
  }

  private addCamera(): ArcRotateCamera {
    const { engine, scene } = this;
    const camera = new ArcRotateCamera('camera', 0, 1, 10, Vector3.Zero(), scene);
    Object.assign(camera, {
      minZ: 0.5,
      maxZ: 400,
      upperBetaLimit: 1.52,
      wheelDeltaPercentage: 0.01,
    });
    camera.inputs.removeByType('ArcRotateCameraKeyboardMoveInput');
    camera.attachControl();
    engine.onBeginFrameObservable.add(() => {
      // In a resize event instead, the canvas would be blank until the next frame.
      engine.resize();
      const widening = Math.max(1, LEAST_ASPECT / engine.getScreenAspectRatio());
      scene.activeCamera!.fov = 2 * Math.atan(widening * Math.tan(this.fieldOfView / 2));
    });
    return camera;
  }

  private addSkylight(): HemisphericLight {
    const sky = new HemisphericLight('sky', new Vector3(0.25, 1, 0.15), this.scene);

    sky.diffuse = Color3.FromHexString('#dbe6ff');
    sky.groundColor = Color3.FromHexString('#857f86');
    sky.specular = Color3.Black();
    return sky;
  }

  private addSun(): ShadowGenerator {
    const sun = new DirectionalLight('sun', new Vector3(0.5, -1, -0.6).normalize(), this.scene);
    sun.diffuse = Color3.FromHexString('#fff1dc');
    sun.intensity = 0.65;
    const shadows = new ShadowGenerator(this.engine.getRenderWidth() > 700 ? 2048 : 1024, sun);
    Object.assign(shadows, { usePercentageCloserFiltering: true, bias: 0.001 });
    shadows.setDarkness(0.2).transparencyShadow = true;
    shadows.getShadowMap()!.renderListPredicate = (mesh) => mesh.receiveShadows && mesh !== this.floor;
    return shadows;
  }
}
