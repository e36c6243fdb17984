import { ArcRotateCamera } from '@babylonjs/core/Cameras/arcRotateCamera.js';
import { WebGPUEngine } from '@babylonjs/core/Engines/webgpuEngine.js';
import { HemisphericLight } from '@babylonjs/core/Lights/hemisphericLight.js';
import { ImportMeshAsync } from '@babylonjs/core/Loading/sceneLoader.js';
import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import { Color3 } from '@babylonjs/core/Maths/math.color.js';
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateCylinder } from '@babylonjs/core/Meshes/Builders/cylinderBuilder.js';
import { PhysicsShapeType } from '@babylonjs/core/Physics/v2/IPhysicsEnginePlugin.js';
import { PhysicsAggregate } from '@babylonjs/core/Physics/v2/physicsAggregate.js';
import { Scene } from '@babylonjs/core/scene.js';
import '@babylonjs/loaders/glTF/2.0/glTFLoader.js';
import { init } from 'impinge';
import { DebugOverlay, gpuSpectral, ImpingePlugin, PhysicsShapeSolid, solidFromMesh } from 'impinge/babylon';
import { drop } from './drop.js';

const babylon = {
  ...{ ArcRotateCamera, HemisphericLight, ImportMeshAsync, StandardMaterial, Color3, Quaternion, Vector3 },
  ...{ CreateCylinder, PhysicsShapeType, PhysicsAggregate, Scene },
};

async function run() {
  const engine = new WebGPUEngine(document.querySelector('canvas')!);
  await engine.initAsync();
  const measure = await gpuSpectral(engine);
  // A static MESH is a shell, which the spectral measure leaves to the exact one.
  const filled = (table) => new PhysicsShapeSolid(solidFromMesh(table), table.getScene());
  const outcome = await drop(babylon, { init, ImpingePlugin, DebugOverlay }, engine, { measure }, filled);
  return { ...outcome, backend: measure.backend, gpuEntries: measure.stats.gpuEntries };
}

Object.assign(window, { outcome: run() });
