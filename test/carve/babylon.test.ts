import { Ray } from '@babylonjs/core/Culling/ray.js';
import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import { CreateBox } from '@babylonjs/core/Meshes/Builders/boxBuilder.js';
import { CreateGround } from '@babylonjs/core/Meshes/Builders/groundBuilder.js';
import { CreateTorus } from '@babylonjs/core/Meshes/Builders/torusBuilder.js';
import '@babylonjs/core/Meshes/instancedMesh.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { PhysicsMotionType, PhysicsShapeType } from '@babylonjs/core/Physics/v2/IPhysicsEnginePlugin.js';
import { PhysicsBody } from '@babylonjs/core/Physics/v2/physicsBody.js';
import { BallAndSocketConstraint } from '@babylonjs/core/Physics/v2/physicsConstraint.js';
import { PhysicsShapeMesh } from '@babylonjs/core/Physics/v2/physicsShape.js';
import { halfSpace, init } from 'impinge';
import { ImpingePlugin, PhysicsShapeSolid } from 'impinge/babylon';
import { beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { wall } from '../../scenes/wall.js';
import { Stage, turn, v } from '../babylon/support/stage.js';
import { expectNear } from '../support/matchers.js';
import { ball, block, meshVolume } from './support.js';

function open() {
  const stage = new Stage(new ImpingePlugin());
  onTestFinished(() => stage.dispose());
  return stage;
}

/** What a mesh draws, in world space. Babylon's triangles wind the other way, and a mirror turns them again. */
function drawnVolume(mesh) {
  const data = { positions: mesh.getVerticesData('position'), indices: mesh.getIndices() };
  return -meshVolume(data) * Math.abs(mesh.computeWorldMatrix(true).determinant());
}

function pick(scene, from, along = v(0, -1, 0)) {
  for (const mesh of scene.meshes) mesh.computeWorldMatrix(true);
  const hit = scene.pickWithRay(new Ray(from, along));
  const material = hit.hit && hit.pickedMesh.subMeshes[hit.subMeshId].getMaterial();
  return { hit, material, distance: hit.distance, uv: hit.getTextureCoordinates(), normal: hit.getNormal(true) };
}

beforeAll(() => init());

test.each([
  ['plain', v(1, 1, 1), PhysicsShapeType.BOX],
  ['scaled', v(2, 1, 1.5), PhysicsShapeType.BOX],
  ['mirrored', v(-2, 1, 1), PhysicsShapeType.MESH],
])(
  'a %s mesh follows its cuts: outer faces look as they did, and cut faces have their own material',
  (_, scaling, type) => {
    const stage = open();
    const { scene, plugin } = stage;
    const [paint, core] = ['paint', 'core'].map((name) => new StandardMaterial(name, scene));
    const mesh = Object.assign(CreateBox('block', { size: 2 }, scene), { scaling, material: paint });
    mesh.rotationQuaternion = turn(v(0, 1, 0), 0.4);
    const clone = mesh.clone('clone');
    clone.position.x = 20;
    const { body } = stage.add(mesh, type, v(3, 0, 0), { mass: 0, friction: 0.3 });
    const spots = [v(3.7, 5, 0.1), v(2.5, 5, -0.5)];
    const before = spots.map((spot) => pick(scene, spot));
    for (const z of [0, 0.2, 0.4]) plugin.carve(body, ball(0.4, [3, 1, z]), { material: core });

    spots.forEach((spot, i) => {
      const { hit, material, uv, normal } = pick(scene, spot);
      expect([hit.pickedMesh.name, material.name]).toEqual(['block', 'paint']);
      expectNear(uv.subtract(before[i].uv).length(), 0, 1e-5);
      expectNear(normal.subtract(before[i].normal).length(), 0, 1e-5);
    });
    const { material, distance, normal } = pick(scene, v(3.001, 5, 0.001));
    expect(material.name).toBe('core');
    expectNear(distance, 4.4, 1e-3);
    expectNear(normal.y, 1, 1e-2);
    expectNear(plugin.navigator.raycast([3.001, 5, 0.001], [0, -1, 0]).distance, distance, 1e-5);
    expect(body.shape).toBeInstanceOf(PhysicsShapeSolid);
    expect(body.shape.material.friction).toBe(0.3);
    expectNear(drawnVolume(mesh), body.shape.solid.volume(), 1e-4);
    expect(clone.getTotalVertices()).toBe(24);
  },
);

test('a late cut uploads a small part of the mesh, which has no cracks', () => {
  const stage = open();
  const { size, tools } = wall({ cuts: 100 });
  const { body, transformNode: mesh } = stage.box(v(), { size: v(...size), mass: 0 });
  const engine = stage.scene.getEngine();
  const [updates, creations] = ['updateDynamicVertexBuffer', 'createDynamicVertexBuffer'].map((name) =>
    vi.spyOn(engine, name),
  );
  const shares = tools.map((tool) => {
    vi.clearAllMocks();
    stage.plugin.carve(body, tool, { minVolume: 1 });
    const floats = updates.mock.calls.reduce((sum, [, values]) => sum + values.length, 0);
    return creations.mock.calls.length > 0 ? 1 : floats / (8 * mesh.getTotalVertices());
  });
  expect(shares.slice(-50).reduce((sum, share) => sum + share) / 50).toBeLessThan(0.15);

  const positions = mesh.getVerticesData('position');
  const pointAt = (vertex) => positions.subarray(3 * vertex, 3 * vertex + 3).join();
  const balance = new Map();
  for (let vertex = 0; vertex < mesh.getTotalVertices(); vertex++) {
    const [tail, head] = [vertex, vertex % 3 === 2 ? vertex - 2 : vertex + 1].map(pointAt);
    const key = [tail, head].sort().join(' ');
    balance.set(key, (balance.get(key) ?? 0) + (tail < head ? 1 : tail > head ? -1 : 0));
  }
  expect([...balance.values()].filter(Boolean)).toEqual([]);
  expectNear(drawnVolume(mesh), body.shape.solid.volume(), 1e-4);
});

test('pieces get bodies and meshes, and move on as they did', () => {
  const stage = open();
  stage.weightless();
  const { body, shape, transformNode } = stage.box(v(), { size: v(4, 1, 1), mass: 8 });
  transformNode.receiveShadows = true;
  shape.filterMembershipMask = 4;
  body.setAngularVelocity(v(0, 0, 2));
  const { bodies, removedVolume } = stage.plugin.carve(body, block([0.2, 2, 2], [0.9, 0, 0]));
  expectNear(removedVolume, 0.2, 1e-9);
  expect(bodies[0]).toBe(body);
  [
    [2.8, -0.6],
    [1, 1.5],
  ].forEach(([volume, x], i) => {
    const { transformNode: mesh, shape } = bodies[i];
    expectNear(bodies[i].getMassProperties().mass, 2 * volume, 1e-9);
    expectNear(bodies[i].getLinearVelocity().y, 2 * x, 1e-9);
    expectNear(drawnVolume(mesh), volume, 1e-5);
    expect([mesh.receiveShadows, shape.filterMembershipMask]).toEqual([true, 4]);
    expect(pick(stage.scene, v(x, 5, 0.1)).hit.pickedMesh).toBe(mesh);
  });
  const shards = stage.plugin.fracture(bodies[1], { point: [1, 0, 0], pieces: 5 }).bodies;
  expectNear(
    shards.reduce((sum, shard) => sum + drawnVolume(shard.transformNode), 0),
    1,
    1e-5,
  );
  expectNear(
    shards.reduce((sum, shard) => sum + shard.getMassProperties().mass, 0),
    2,
    1e-6,
  );
  expect(stage.plugin.carve(body, block([9, 9, 9])).bodies).toEqual([]);
  expect([body.isDisposed, transformNode.isDisposed()]).toEqual([true, true]);
  stage.run(0.1);
});

test('what is cut from its anchor falls, and sleepers far from a cut sleep on', () => {
  const stage = open();
  const { plugin } = stage;
  const floor = stage.floor().body;
  const post = stage.box(v(-9, 3, 0), { size: v(1, 6, 1), mass: 0 }).body;
  const anchor = halfSpace({ normal: [0, 1, 0], offset: 0 });
  const [, top] = plugin.carve(post, block([2, 1, 2], [-9, 1.5, 0]), { anchor, density: 10 }).bodies;
  expectNear(top.getMassProperties().mass, 40, 1e-9);
  plugin.carve(floor, ball(0.3, [9, 0, 9]));
  const [near, far] = [0, 5].map((x) => stage.box(v(x, 0.5, 0)).body);
  stage.run(2);
  expectNear(top.transformNode.position.y, 2, 0.005);
  plugin.carve(floor, block([2, 1, 2]));
  stage.run(1, () => expect(plugin.cannonBodyOf(far).sleepState).toBe(2));
  expectNear(near.transformNode.position.y, 0, 0.005);
  expectNear(plugin.fill(floor, block([1, 1, 1], [20, 0, 0])).addedVolume, 0.5, 1e-9);
  expectNear(pick(stage.scene, v(20, 5, 0.1)).distance, 4.5, 1e-5);
  plugin.carve(post, block([2, 0.5, 2], [-9, 0, 0]), { anchor });
  expect(post.getMotionType()).toBe(PhysicsMotionType.DYNAMIC);
  expectNear(post.getMassProperties().mass, 750, 1e-6);
});

test('a joint stays with the piece that has its pivot', () => {
  const stage = open();
  const hook = stage.box(v(), { size: v(0.1, 0.1, 0.1), mass: 0 }).body;
  const sign = stage.box(v(0, -3, 0), { size: v(1, 4, 1) }).body;
  hook.addConstraint(sign, new BallAndSocketConstraint(v(0, -1, 0), v(0, 2, 0), v(0, 1, 0), v(0, 1, 0), stage.scene));
  const [, top] = stage.plugin.carve(sign, block([2, 0.2, 2], [0, -2.1, 0])).bodies;
  stage.run(1);
  expectNear(top.transformNode.position.y, -3, 0.005);
  expect(sign.transformNode.position.y).toBeLessThan(-7);
});

test('a hull gives way to the mesh that it stood for, and an instance leaves its source alone', () => {
  const stage = open();
  const source = CreateTorus('ring', { diameter: 2, thickness: 0.5, tessellation: 12 }, stage.scene);
  source.position.x = 9;
  const { body } = stage.add(source.createInstance('copy'), PhysicsShapeType.BOX, v());
  const { removedVolume } = stage.plugin.carve(body, halfSpace({ normal: [1, 0, 0], offset: 0 }));
  expectNear(removedVolume, drawnVolume(source) / 2, 1e-5);
  expect([-1, 0.2, 1, 8].map((x) => pick(stage.scene, v(x, 5, 0.1)).hit.pickedMesh?.name)).toEqual([
    undefined,
    undefined,
    'copy carved',
    'ring',
  ]);
});

test('a model of several meshes keeps the material of each', () => {
  const { scene, plugin } = open();
  const root = new TransformNode('model', scene);
  for (const [name, x] of [
    ['left', -0.4],
    ['right', 0.4],
  ]) {
    const part = Object.assign(CreateBox(name, { size: 1, height: 1 + x }, scene), { parent: root });
    Object.assign(part, { material: new StandardMaterial(name, scene), position: v(x, 0, 0) });
  }
  const body = new PhysicsBody(root, PhysicsMotionType.STATIC, false, scene);
  body.shape = new PhysicsShapeMesh(root, scene);
  plugin.carve(body, block([0.4, 4, 0.4]));
  expect([-0.7, 0.05, 0.7].map((x) => pick(scene, v(x, 5, 0.1)).material?.name)).toEqual(['left', undefined, 'right']);
});

test('bad input is refused, and changes nothing', () => {
  const stage = open();
  const { body, shape, transformNode } = stage.box(v());
  const ground = stage.add(CreateGround('lawn', { width: 4, height: 4 }, stage.scene), PhysicsShapeType.BOX, v(), {
    mass: 0,
  });
  expect(() => stage.plugin.carve(ground.body, ball(1, [0, 0, 0]))).toThrow(
    /mesh "lawn" cannot be carved: it is a sheet/,
  );
  expect(() => stage.plugin.carve(body, ball(1, [0, 0, 0]), { material: 'red' })).toThrow(/material/);
  expect(() => stage.plugin.carve(transformNode, ball(1, [0, 0, 0]))).toThrow(/PhysicsBody/);
  expect(stage.plugin.carve(body, ball(0.5, [0.9, 0.9, 0.9])).removedVolume).toBe(0);
  expect([body.shape === shape, transformNode.getTotalVertices()]).toEqual([true, 24]);
});
