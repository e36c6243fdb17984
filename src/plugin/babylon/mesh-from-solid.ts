import { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { VertexData } from '@babylonjs/core/Meshes/mesh.vertexData.js';
import type { Scene } from '@babylonjs/core/scene.js';
import { readSolid, type Solid } from '../../csg/solid.js';
import { invalidArgument } from '../../math/input.js';
import { Vec3 } from '../../math/vec3.js';
import { creasedNormals } from './creased-normals.js';

/** Radians. A tube of ten sides looks round, and an octagonal nut keeps its edges. */
export const CREASE_ANGLE = (40 * Math.PI) / 180;

/**
 * A Babylon.js mesh of the solid, with the same coordinates in a scene of either handedness. Normals are smooth except
 * across edges sharper than 40°. UVs are projected along the nearest axis, one unit to the metre.
 */
export function meshFromSolid(name: string, solid: Solid, scene: Scene): Mesh {
  if (typeof name !== 'string') throw invalidArgument('name', 'a string', name);
  readSolid(solid, 'solid');
  if (typeof scene?.addMesh !== 'function') throw invalidArgument('scene', 'a Babylon.js Scene', scene);
  const { positions, indices } = solid.toMesh();
  const data = vertexDataOf(Float64Array.from(positions), Uint32Array.from(indices), scene.useRightHandedSystem);
  const mesh = new Mesh(name, scene);
  if (indices.length > 0) data.applyToMesh(mesh);
  return mesh;
}

function vertexDataOf(points: Float64Array, corners: Uint32Array, isRightHanded: boolean): VertexData {
  const { faceNormals, cornerNormals } = creasedNormals(points, corners, CREASE_ANGLE);
  const [positions, normals, uvs, indices]: number[][] = [[], [], [], []];
  /** For each point, the vertices made of it so far: one for each distinct normal and UV. */
  const verticesAt = Array.from({ length: points.length / 3 }, (): number[] => []);
  const [face, point, normal] = [new Vec3(), new Vec3(), new Vec3()];
  for (let triangle = 0; 3 * triangle < corners.length; triangle++) {
    if (face.load(faceNormals, triangle).lengthSquared() === 0) continue;
    // Reversed, as Babylon's own builders wind their triangles in either handedness.
    for (let corner = 3 * triangle + 2; corner >= 3 * triangle; corner--) {
      const { x, y, z } = normal.load(cornerNormals, corner);
      const [rightward, v] = projectOnBox(point.load(points, corners[corner]), face);
      const u = isRightHanded ? rightward : -rightward;
      const made = verticesAt[corners[corner]];
      let vertex = made.find(
        (at) =>
          normals[3 * at] === x &&
          normals[3 * at + 1] === y &&
          normals[3 * at + 2] === z &&
          uvs[2 * at] === u &&
          uvs[2 * at + 1] === v,
      );
      if (vertex === undefined) {
        vertex = positions.length / 3;
        made.push(vertex);
        positions.push(point.x, point.y, point.z);
        normals.push(x, y, z);
        uvs.push(u, v);
      }
      indices.push(vertex);
    }
  }
  return Object.assign(new VertexData(), { positions, normals, uvs, indices });
}

/** Where a point lies, rightward and upward, for a right-handed viewer who faces it along the axis nearest `face`. */
export function projectOnBox({ x, y, z }: Vec3, face: Vec3): [number, number] {
  const largest = Math.max(Math.abs(face.x), Math.abs(face.y), Math.abs(face.z));
  if (Math.abs(face.y) === largest) return [x, -Math.sign(face.y) * z];
  if (Math.abs(face.x) === largest) return [-Math.sign(face.x) * z, y];
  return [Math.sign(face.z) * x, y];
}
