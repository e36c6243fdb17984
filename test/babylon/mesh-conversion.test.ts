import { NullEngine } from '@babylonjs/core/Engines/nullEngine.js';
import { Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateBox } from '@babylonjs/core/Meshes/Builders/boxBuilder.js';
import { CreateLines } from '@babylonjs/core/Meshes/Builders/linesBuilder.js';
import { CreateTorus } from '@babylonjs/core/Meshes/Builders/torusBuilder.js';
import '@babylonjs/core/Meshes/instancedMesh.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { Scene } from '@babylonjs/core/scene.js';
import { box, cylinder, ImpingeError, init, sphere } from 'impinge';
import { meshFromSolid, solidFromMesh } from 'impinge/babylon';
import { describe, expect, test } from 'vitest';
import { seeded } from '../support/random.js';

await init();

const near = (x, y, z) => ({ x: expect.closeTo(x, 4), y: expect.closeTo(y, 4), z: expect.closeTo(z, 4) });

/** For each triangle of a Babylon mesh, its corners' positions, normals and UVs. */
function cornersOf(mesh) {
  const [positions, normals, uvs] = ['position', 'normal', 'uv'].map((kind) => mesh.getVerticesData(kind));
  const corners = Array.from(mesh.getIndices(), (vertex: number) => ({
    point: Vector3.FromArray(positions, 3 * vertex),
    normal: Vector3.FromArray(normals, 3 * vertex),
    uv: new Vector3(uvs[2 * vertex], uvs[2 * vertex + 1], 0),
  }));
  return Array.from({ length: corners.length / 3 }, (_, triangle) => corners.slice(3 * triangle, 3 * triangle + 3));
}

const windingOf = ([a, b, c]: ReturnType<typeof cornersOf>[number]) =>
  Math.sign(b.point.subtract(a.point).cross(c.point.subtract(a.point)).dot(a.normal));

describe.each([false, true])('in a scene whose useRightHandedSystem is %s', (isRightHanded) => {
  const scene = new Scene(new NullEngine());
  scene.useRightHandedSystem = isRightHanded;

  describe('solidFromMesh', () => {
    test('bakes in the scale, and leaves out position and rotation', () => {
      const mesh = CreateBox('', { width: 1, height: 2, depth: 3 }, scene);
      mesh.scaling.set(2, 1, 0.5);
      mesh.position.set(5, 6, 7);
      mesh.rotation.set(0.3, 0.2, 0.1);
      const solid = solidFromMesh(mesh);
      expect(solid.volume()).toBeCloseTo(6, 9);
      expect(solid.bounds()).toEqual({ min: near(-1, -1, -0.75), max: near(1, 1, 0.75) });
    });

    test('keeps a hole open', () => {
      const solid = solidFromMesh(CreateTorus('', { diameter: 2, thickness: 0.5, tessellation: 48 }, scene));
      expect([solid.inside([0, 0, 0]), solid.inside([1, 0, 0])]).toEqual(['outside', 'inside']);
      expect(solid.volume() / (2 * Math.PI ** 2 * 0.25 ** 2)).toBeCloseTo(1, 1);
    });

    test('placed as documented, lies where the mesh is drawn under any turned, stretched or mirrored parent', () => {
      const random = seeded(1);
      const disturb = (node) => {
        node.position = Vector3.FromArray(random.point(3));
        node.rotation = Vector3.FromArray(random.point(3));
        node.scaling = Vector3.FromArray(random.point(1).map((value) => value + 0.5 * Math.sign(value)));
      };
      for (let trial = 0; trial < 40; trial++) {
        const mesh = CreateBox('', {}, scene);
        mesh.position.set(2, 1, 0.7);
        mesh.bakeCurrentTransformIntoVertices();
        disturb(mesh);
        if (trial % 2) disturb((mesh.parent = new TransformNode('', scene)));
        const world = mesh.computeWorldMatrix(true);
        const rotation = mesh.parent ? mesh.absoluteRotationQuaternion : mesh.rotation.toQuaternion();
        const solid = solidFromMesh(mesh).rotate(rotation).translate(mesh.absolutePosition);
        const { x, y, z } = Vector3.TransformCoordinates(new Vector3(2, 1, 0.7), world);
        expect(solid.massProperties(1).centerOfMass).toEqual(near(x, y, z));
        expect(solid.volume()).toBeCloseTo(Math.abs(world.determinant()), 3);
      }
    });

    test('joins the meshes and instances below a bare node, and leaves children of a mesh out unless asked', () => {
      const root = new TransformNode('', scene);
      const first = CreateBox('', {}, scene);
      const second = first.createInstance('');
      first.parent = root;
      second.parent = first;
      second.position.x = 0.5;
      second.scaling.x = -1;
      CreateLines('', { points: [Vector3.Zero(), new Vector3(9, 0, 0), new Vector3(0, 9, 0)] }, scene).parent = root;
      expect(solidFromMesh(root).volume()).toBeCloseTo(1.5, 6);
      expect(solidFromMesh(first).volume()).toBeCloseTo(1, 6);
      expect(solidFromMesh(first, { includeChildMeshes: true }).volume()).toBeCloseTo(1.5, 6);
    });

    test('names what is wrong with its argument', () => {
      const flat = CreateBox('flat', {}, scene);
      flat.scaling.y = 0;
      expect(() => solidFromMesh(flat)).toThrow(/"flat" is scaled flat/);
      expect(() => solidFromMesh(new TransformNode('bare', scene))).toThrow(/"bare" has no triangles/);
      expect(() => solidFromMesh(undefined!)).toThrow(ImpingeError);
    });
  });

  describe('meshFromSolid', () => {
    const drilled = box({ size: [2, 2, 2] }).subtract(cylinder({ radius: 0.5, height: 3 }));

    test('converts back to the same solid', () => {
      const back = solidFromMesh(meshFromSolid('', drilled, scene));
      expect(back.volume() / drilled.volume()).toBeCloseTo(1, 2);
      expect([back.inside([0, 0, 0]), back.inside([0.8, 0, 0])]).toEqual(['outside', 'inside']);
    });

    test("winds its triangles as Babylon's own builders do", () => {
      const theirs = windingOf(cornersOf(CreateBox('', {}, scene))[0]);
      expect(new Set(cornersOf(meshFromSolid('', drilled, scene)).map(windingOf))).toEqual(new Set([theirs]));
    });

    test('shades a ball smoothly and a box flat, with one UV unit to the metre', () => {
      for (const { point, normal } of cornersOf(meshFromSolid('', sphere({ radius: 2 }), scene)).flat()) {
        expect(normal.dot(point.normalize())).toBeGreaterThan(0.999);
      }
      const block = meshFromSolid('', box({ size: [1, 2, 3] }), scene);
      expect(block.getTotalVertices()).toBe(24);
      for (const [a, b] of cornersOf(block)) {
        expect(a.normal.dot(b.point.subtract(a.point))).toBeCloseTo(0, 6);
        expect(Vector3.Distance(a.uv, b.uv)).toBeCloseTo(Vector3.Distance(a.point, b.point), 6);
      }
    });

    test('gives an empty mesh for an empty solid, and adds nothing to the scene for a bad argument', () => {
      expect(meshFromSolid('', drilled.subtract(box({ size: [3, 3, 3] })), scene).getTotalVertices()).toBe(0);
      const meshCount = scene.meshes.length;
      expect(() => meshFromSolid('', {} as never, scene)).toThrow(/solid must be/);
      expect(() => meshFromSolid('', drilled, undefined!)).toThrow(/scene must be/);
      expect(scene.meshes).toHaveLength(meshCount);
    });
  });
});
