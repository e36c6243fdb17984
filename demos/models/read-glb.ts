import { NullEngine } from '@babylonjs/core/Engines/nullEngine.js';
import { ImportMeshAsync } from '@babylonjs/core/Loading/sceneLoader.js';
import { Scene } from '@babylonjs/core/scene.js';
import '@babylonjs/loaders/glTF/2.0/Extensions/KHR_mesh_quantization.js';
import '@babylonjs/loaders/glTF/2.0/glTFLoader.js';
import type { Solid } from 'impinge';
import { solidFromMesh } from 'impinge/babylon';

interface Gltf {
  extensionsRequired?: string[];
  buffers?: { uri?: string }[];
}

/** All the meshes of a binary glTF file as one solid. Materials are left out, so nothing is ever downloaded. */
export async function readGlb(bytes: Uint8Array): Promise<Solid> {
  checkSelfContained(descriptionOf(bytes));
  const engine = new NullEngine();
  try {
    const scene = new Scene(engine);
    scene.useRightHandedSystem = true;
    const { meshes } = await ImportMeshAsync(bytes, scene, {
      pluginExtension: '.glb',
      pluginOptions: { gltf: { skipMaterials: true, onParsed: ({ json }) => requireGeometryOnly(json) } },
    });
    if (!meshes.some((mesh) => mesh.getTotalVertices() > 0)) throw new Error('it holds no mesh.');
    return solidFromMesh(meshes[0]);
  } finally {
    engine.dispose();
  }
}

function descriptionOf(bytes: Uint8Array): Gltf {
  const text = (start: number, length: number) => new TextDecoder().decode(bytes.subarray(start, start + length));
  const word = (start: number) => new DataView(bytes.buffer, bytes.byteOffset).getUint32(start, true);
  if (bytes.length < 20 || text(0, 4) !== 'glTF' || word(4) !== 2) throw new Error('it is not a binary glTF 2 file.');
  if (word(8) > bytes.length) throw new Error(`it is cut short: ${bytes.length} of ${word(8)} bytes are there.`);
  return JSON.parse(text(20, word(12)));
}

function checkSelfContained({ extensionsRequired, buffers }: Gltf): void {
  const compression = extensionsRequired?.find((name) => name.endsWith('_compression'));
  if (compression) throw new Error(`its meshes are compressed (${compression}). Export it without compression.`);
  const outside = buffers?.find(({ uri }) => uri && !uri.startsWith('data:'));
  if (outside) throw new Error(`its data is in another file, ${outside.uri}. Export it with the data embedded.`);
}

function requireGeometryOnly(gltf: Gltf): void {
  gltf.extensionsRequired = gltf.extensionsRequired?.filter((name) => !/_(materials|texture|lights)_/.test(name));
}
