import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { init, mesh } from 'impinge';
import { describe, expect, test } from 'vitest';
import { readModel } from '../../demos/models/read-model.js';
import { dataFolder, hasModels, needingModels, readModel as readTriangles } from '../support/models.js';
import { binaryStl, glb, obj, textStl, VOLUME } from './model-files.js';

await init();

const read = (name, content) => readModel(new File([content], name));

test.each([
  ['concave faces.obj', obj],
  ['WINDOWS.OBJ', `\uFEFF${obj.replaceAll('\n', '\r\n')}`],
  ['utf-16.obj', Buffer.from(`\uFEFF${obj}`, 'utf16le')],
  ['counted backwards.obj', obj.replace(/^f .*/gm, (line) => line.replace(/\d+/g, (at) => `${Number(at) - 13}//1`))],
  ['text.stl', textStl],
  ['binary.stl', binaryStl],
  ['textured.glb', glb()],
])('%s is read', async (name, content) => {
  const solid = await read(name, content);
  expect(solid.volume()).toBeCloseTo(VOLUME, 6);
  expect(solid.area()).toBeCloseTo(14, 6);
});

test.each([
  ['photo.png', 'x', /only GLB, OBJ and STL/],
  ['empty.obj', '', /empty/],
  ['commas.obj', obj.replace('v 2 1 0', 'v 2,0 1,0 0,0'), /line 2.*three numbers/],
  ['short of vertices.obj', `${obj}\nf 1 2 99`, /names vertex 99/],
  ['cut.stl', textStl.slice(0, 900), /cut short|three numbers/],
  ['cut binary.stl', binaryStl.subarray(0, 500), /cut short/],
  ['cut.glb', glb().subarray(0, 500), /cut short/],
  ['draco.glb', glb({ extensionsRequired: ['KHR_draco_mesh_compression'] }), /compressed/],
  ['split.glb', glb({ buffers: [{ uri: 'data.bin', byteLength: 720 }] }), /another file, data.bin/],
])('%s is refused with the reason', async (name, content, reason) => {
  await expect(read(name, content)).rejects.toThrow(reason);
});

describe.skipIf(!hasModels)(needingModels('published models'), () => {
  test.each(['spot.obj', 'idler_riser.stl', 'keyring.glb', 'chest.glb'])(
    '%s gives the solid of its triangles',
    async (name) => {
      const solid = await read(name, readFileSync(resolve(dataFolder, 'meshes', name)));
      expect(solid.volume() / mesh(readTriangles(name.split('.')[0])).volume()).toBeCloseTo(1, 3);
    },
  );
});
