import { ArcRotateCamera } from '@babylonjs/core/Cameras/arcRotateCamera.js';
import { Camera } from '@babylonjs/core/Cameras/camera.js';
import { Engine } from '@babylonjs/core/Engines/engine.js';
import { WebGPUEngine } from '@babylonjs/core/Engines/webgpuEngine.js';
import { DirectionalLight } from '@babylonjs/core/Lights/directionalLight.js';
import { HemisphericLight } from '@babylonjs/core/Lights/hemisphericLight.js';
import { ShadowGenerator } from '@babylonjs/core/Lights/Shadows/shadowGenerator.js';
import '@babylonjs/core/Lights/Shadows/shadowGeneratorSceneComponent.js';
import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import { Color3 } from '@babylonjs/core/Maths/math.color.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateGround } from '@babylonjs/core/Meshes/Builders/groundBuilder.js';
import type { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { Scene } from '@babylonjs/core/scene.js';
import type { Solid } from 'impinge';
import { meshFromSolid } from 'impinge/babylon';

const BACKDROP = Color3.FromHexString('#1b222d');

/** A lit floor at y = 0 and a camera. It uses only shaders that Babylon has as WGSL: GLSL would fetch a compiler. */
export class Stage {
  readonly scene: Scene;
  private readonly shadows: ShadowGenerator;

  /** Draws with WebGPU where the browser has it, and with WebGL elsewhere. */
  static async create(canvas: HTMLCanvasElement): Promise<Stage> {
    if (!(await WebGPUEngine.IsSupportedAsync)) return new Stage(new Engine(canvas, true, {}, true));
    const engine = new WebGPUEngine(canvas, { antialias: true, adaptToDeviceRatio: true });
    await engine.initAsync();
    return new Stage(engine);
  }

  private constructor(readonly engine: Engine | WebGPUEngine) {
    const scene = (this.scene = new Scene(engine));
    scene.useRightHandedSystem = true;
    scene.clearColor = BACKDROP.toColor4();
    scene.fogMode = Scene.FOGMODE_LINEAR;
    scene.fogColor = BACKDROP;
    this.addCamera();
    this.shadows = this.addLights();
    const floor = CreateGround('floor', { width: 200, height: 200 }, scene);
    floor.material = this.material('#39455a', 0);
    floor.receiveShadows = true;
  }

  /** Adds a mesh of the solid that casts and takes shadows. Dispose of it with its material. */
  show(solid: Solid, color: string): Mesh {
    const mesh = meshFromSolid('body', solid, this.scene);
    mesh.material = this.material(color, 0.3);
    mesh.receiveShadows = true;
    this.shadows.addShadowCaster(mesh);
    return mesh;
  }

  private material(color: string, gloss: number): StandardMaterial {
    const material = new StandardMaterial(color, this.scene);
    material.diffuseColor = Color3.FromHexString(color);
    material.specularColor.setAll(gloss);
    return material;
  }

  private addCamera(): void {
    const { engine, scene } = this;
    const camera = new ArcRotateCamera('camera', 1.2, 1.0, 11, new Vector3(0, 1.35, 0), scene);
    Object.assign(camera, { fov: 0.6, lowerRadiusLimit: 5, upperRadiusLimit: 30, upperBetaLimit: 1.5 });
    camera.wheelDeltaPercentage = 0.01;
    camera.attachControl();
    scene.onBeforeRenderObservable.add(() => {
      const isUpright = engine.getAspectRatio(camera) < 1;
      camera.fovMode = isUpright ? Camera.FOVMODE_HORIZONTAL_FIXED : Camera.FOVMODE_VERTICAL_FIXED;
      scene.fogStart = camera.radius + 2;
      scene.fogEnd = camera.radius + 14;
    });
    // In a resize event instead, the canvas would be blank until the next frame.
    engine.onBeginFrameObservable.add(() => engine.resize());
  }

  private addLights(): ShadowGenerator {
    const sky = new HemisphericLight('sky', Vector3.Up(), this.scene);
    sky.intensity = 0.55;
    sky.diffuse = Color3.FromHexString('#dbe6ff');
    sky.groundColor = Color3.FromHexString('#6b6670');
    sky.specular = Color3.Black();

    const sun = new DirectionalLight('sun', new Vector3(0.5, -1, -0.45), this.scene);
    sun.position = sun.direction.scale(-12);
    sun.diffuse = Color3.FromHexString('#fff1dc');
    Object.assign(sun, { intensity: 0.7, shadowFrustumSize: 14, shadowMinZ: 1, shadowMaxZ: 25 });
    const shadows = new ShadowGenerator(2048, sun);
    return Object.assign(shadows, { usePercentageCloserFiltering: true, bias: 0.001, normalBias: 0.02 });
  }
}
