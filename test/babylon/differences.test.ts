// Where Havok is no oracle: each difference that docs/from-havok.md lists, against the true answer.
import { Ray } from '@babylonjs/core/Culling/ray.js';
import { StandardMaterial } from '@babylonjs/core/Materials/standardMaterial.js';
import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateBox } from '@babylonjs/core/Meshes/Builders/boxBuilder.js';
import { CreateCylinder } from '@babylonjs/core/Meshes/Builders/cylinderBuilder.js';
import { CreateGround } from '@babylonjs/core/Meshes/Builders/groundBuilder.js';
import { CreateTorus } from '@babylonjs/core/Meshes/Builders/torusBuilder.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { ShapeCastResult } from '@babylonjs/core/Physics/shapeCastResult.js';
import * as B from '@babylonjs/core/Physics/v2/index.js';
import { init } from 'impinge';
import { expect, test } from 'vitest';
import { expectNear } from '../support/matchers.js';
import { bodyOf } from './scenes/shapes.js';
import { at } from './support/comparison.js';
import { ourStage } from './support/our-stage.js';
import { v } from './support/stage.js';

await init();

const { CYLINDER, MESH } = B.PhysicsShapeType;

const heightAt = (stage, x, z) => stage.physics.raycast(v(x, 50, z), v(x, -50, z)).hitPoint.y;

test('a moving mesh has the mass of what it encloses', () => {
  const stage = ourStage();
  const ring = CreateTorus('', { diameter: 2, thickness: 0.4, tessellation: 64 }, stage.scene);
  const { mass } = stage.add(ring, MESH, v()).body.computeMassProperties();
  expectNear(mass! / (1000 * 2 * Math.PI ** 2 * 0.2 ** 2), 1, 0.01);
});

test('a moving mesh is filled, and pushes out what is inside it', () => {
  const stage = ourStage();
  stage.weightless();
  const crate = stage.add(CreateBox('', { size: 2 }, stage.scene), MESH, v(), { mass: 1000 });
  const ball = stage.ball(v(0.6, 0, 0), { radius: 0.2 });
  stage.run(1);
  expect(at(ball).x - at(crate).x).toBeGreaterThan(1.19);
});

test('a mirrored node with no parent is not turned round', () => {
  const stage = ourStage();
  stage.floor();
  const mesh = CreateBox('', {}, stage.scene);
  mesh.scaling.x = -1;
  stage.add(mesh, MESH, v(0, 0.5, 0));
  const before = mesh.computeWorldMatrix(true).clone();
  stage.run(0.5);
  mesh.computeWorldMatrix(true).m.forEach((entry, i) => expectNear(entry, before.m[i], 0.002));
});

test('a mirrored cylinder is where it is drawn', () => {
  const stage = ourStage();
  const mesh = CreateCylinder('', { height: 2 }, stage.scene);
  mesh.scaling.x = -1;
  stage.add(mesh, CYLINDER, v(), { mass: 0 });
  expectNear(heightAt(stage, 0.1, 0), 1, 1e-6);
});

test('a heightfield may have more columns than rows', () => {
  const stage = ourStage();
  const heights = Float32Array.from({ length: 15 }, (_, i) => i);
  bodyOf(stage, new B.PhysicsShapeHeightField(4, 2, 5, 3, heights, stage.scene), v(), B.PhysicsMotionType.STATIC);
  expectNear(heightAt(stage, 1.3, -0.4), 3.3 + 5 * 1.4, 1e-6);
});

test('a ground mesh keeps its heights', () => {
  const stage = ourStage();
  const ground = CreateGround('', { width: 4, height: 4, subdivisions: 4, updatable: true }, stage.scene);
  ground.updateMeshPositions((points) => points.forEach((_, i) => i % 3 === 1 && (points[i] = 3 + points[i - 1] / 2)));
  new B.PhysicsAggregate(ground, new B.PhysicsShapeGroundMesh(ground, stage.scene));
  expectNear(heightAt(stage, 1.2, 0.3), 3.6, 1e-6);
});

test('a ray names the triangle that Babylon picks', () => {
  const stage = ourStage();
  const mesh = CreateTorus('', { diameter: 2, thickness: 1.2, tessellation: 9 }, stage.scene);
  mesh.material = new StandardMaterial('', stage.scene);
  mesh.rotation.set(0.3, 0.2, 0.1);
  mesh.scaling.set(1, 2, 1.5);
  stage.add(mesh, MESH, v(1, 2, 3), { mass: 0 });
  mesh.computeWorldMatrix(true);
  for (let i = 0; i < 20; i++) {
    const from = v(1 + 9 * Math.cos(i), 2 + Math.sin(3 * i), 3 + 9 * Math.sin(i));
    const to = Vector3.TransformCoordinates(v(Math.cos(2 * i), 0, Math.sin(2 * i)), mesh.getWorldMatrix());
    const { faceId } = Ray.CreateNewFromTo(from, to).intersectsMesh(mesh);
    expect(faceId).toBeGreaterThanOrEqual(0);
    expect(stage.physics.raycast(from, to).triangleIndex).toBe(faceId);
  }
});

test("a box's edges are sharp", () => {
  const stage = ourStage();
  stage.box(v(), { mass: 0, size: v(2, 2, 2) });
  const hit = new ShapeCastResult();
  const shape = new B.PhysicsShapeSphere(v(), 0.5, stage.scene);
  const way = { startPosition: v(-5, 1.3, 0), endPosition: v(5, 1.3, 0), rotation: Quaternion.Identity() };
  stage.plugin.shapeCast({ shape, ...way, shouldHitTriggers: false }, new ShapeCastResult(), hit);
  expectNear(hit.hitFraction, 0.36, 1e-7);
  expectNear(hit.hitNormal.subtract(v(-0.8, 0.6, 0)).length(), 0, 1e-6);
});

test('static friction ends as soon as a body slides', () => {
  const stage = ourStage();
  stage.physics.setGravity(v(4, -9, 0));
  const [floor, box] = [stage.floor(), stage.box(v(0, 0.5, 0))];
  floor.shape.material = box.shape.material = { friction: 0.2, staticFriction: 0.8 };
  box.body.setLinearVelocity(v(1, 0, 0));
  stage.run(1);
  expectNear(box.body.getLinearVelocity().x, 1 + 4 - 0.2 * 9, 0.01);
});

test('a mesh shape of a node that draws nothing is made of its children', () => {
  const stage = ourStage();
  const root = new TransformNode('__root__', stage.scene);
  Object.assign(CreateBox('', {}, stage.scene), { parent: root, position: v(3, 1, 0) });
  new B.PhysicsAggregate(root, new B.PhysicsShapeMesh(root as never, stage.scene));
  expectNear(heightAt(stage, 3.1, 0), 1.5, 1e-6);
});

test('a long frame among short ones leaves a stack as it is, and takes all its time', () => {
  const stage = ourStage();
  stage.floor();
  const stack = [0, 1, 2, 3, 4].map((level) => stage.box(v(0, 0.5 + level, 0)));
  for (const { body } of stack) stage.plugin.setActivationControl(body, B.PhysicsActivationControl.ALWAYS_ACTIVE);
  const falling = stage.ball(v(99, 0, 0));
  for (let frame = 0; frame < 3 * 73; frame++) {
    stage.physics._step(frame % 73 === 50 ? 0.1 : 1 / 144);
    expectNear(at(stack[4]).y, 4.5, 0.01);
  }
  expectNear(falling.body.getLinearVelocity().y, -9.81 * 1.8, 1e-6);
});
