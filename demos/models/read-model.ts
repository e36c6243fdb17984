import { mesh, type Solid } from 'impinge';
import { readObj } from './read-obj.js';
import { readStl } from './read-stl.js';

const READERS: Record<string, (bytes: Uint8Array) => Solid | Promise<Solid>> = {
  '.glb': async (bytes) => (await import('./read-glb.js')).readGlb(bytes),
  '.obj': (bytes) => mesh(readObj(bytes)),
  '.stl': (bytes) => mesh(readStl(bytes)),
};

export const MODEL_EXTENSIONS = Object.keys(READERS);

/** The solid in a GLB, OBJ or STL file, in the file's coordinates. Errors are worded for whoever chose the file. */
export async function readModel(file: File): Promise<Solid> {
  const extension = MODEL_EXTENSIONS.find((ending) => file.name.toLowerCase().endsWith(ending));
  if (!extension) throw new Error('only GLB, OBJ and STL files can be read.');
  if (file.size === 0) throw new Error('the file is empty.');
  const solid = await READERS[extension](new Uint8Array(await file.arrayBuffer()));
  if (solid.isEmpty) throw new Error('its triangles enclose no volume.');
  return solid;
}
