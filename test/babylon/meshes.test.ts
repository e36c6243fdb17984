import { Matrix } from '@babylonjs/core/Maths/math.vector.js';
import { CreateBox } from '@babylonjs/core/Meshes/Builders/boxBuilder.js';
import { CreatePlane } from '@babylonjs/core/Meshes/Builders/planeBuilder.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { PhysicsShapeType } from '@babylonjs/core/Physics/v2/IPhysicsEnginePlugin.js';
import { init } from 'impinge';
import { describe, expect, test } from 'vitest';
import { buildAggregates } from '../../bench/babylon-scene.js';
import { chain, play, rings, shortfalls } from '../../scenes/index.js';
import { expectNear } from '../support/matchers.js';
import { at } from './support/comparison.js';
import { ourStage } from './support/our-stage.js';
import { v } from './support/stage.js';

await init();

describe('written with PhysicsAggregate and PhysicsShapeType.MESH', () => {
  test.each(Object.entries({ rings, chain }))('the %s scene meets its limits', async (_, scene) => {
    const trial = scene();
    expect(shortfalls(await play(trial, buildAggregates(trial)))).toEqual([]);
  });

  test('a moving plane comes to lie on a box', () => {
    const stage = ourStage();
    stage.floor();
    const card = stage.add(CreatePlane('', {}, stage.scene).rotate(v(1, 0, 0), 1), PhysicsShapeType.MESH, v(0, 1, 0));
    stage.run(3);
    expectNear(at(card).y, 0, 0.002);
  });

  describe.each([false, true])('where useRightHandedSystem is %s, a box under a mirrored parent', (isRightHanded) => {
    function mirrored(mass) {
      const stage = ourStage();
      stage.scene.useRightHandedSystem = isRightHanded;
      const mesh = CreateBox('', { width: 2 }, stage.scene).bakeTransformIntoVertices(Matrix.Translation(2, 0, 0));
      mesh.parent = Object.assign(new TransformNode('', stage.scene), { scaling: v(-1, 1, 1) });
      return { stage, mesh, ...stage.add(mesh, PhysicsShapeType.MESH, v(), { mass }) };
    }

    test.each([0, 1])('of mass %s is hit, and collides, where it is drawn', (mass) => {
      const { stage, body } = mirrored(mass);
      stage.box(v(0, -1, 0), { size: v(20, 1, 20), mass: 0 });
      const balls = [-2, 2].map((x) => stage.ball(v(x, 2, 0)));
      const rays = [-2, 2].map((x) => stage.physics.raycast(v(x, 1, 0), v(x, -0.4, 0)));
      expect(rays.map((ray) => ray.body === body)).toEqual([true, false]);
      expectNear(rays[0].hitNormal.y, 1, 1e-6);
      stage.run(2);
      expectNear(at(balls[0]).y, 1, 0.002);
      expectNear(at(balls[1]).y, 0, 0.002);
    });

    test('has a volume of +2, and falls as it is drawn', () => {
      const { stage, mesh, body } = mirrored(1);
      expectNear(body.computeMassProperties().mass, 2000, 0.01);
      stage.box(v(-2, -2, 0), { size: v(1.5, 1, 2), mass: 0 });
      stage.run(2);
      mesh.computeWorldMatrix(true);
      expectNear(
        mesh
          .getBoundingInfo()
          .boundingBox.centerWorld.subtract(v(-2, -1, 0))
          .length(),
        0,
        0.005,
      );
    });
  });
});
