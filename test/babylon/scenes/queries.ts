import { Quaternion } from '@babylonjs/core/Maths/math.vector.js';
import { CreateBox } from '@babylonjs/core/Meshes/Builders/boxBuilder.js';
import { CreateGround } from '@babylonjs/core/Meshes/Builders/groundBuilder.js';
import { ProximityCastResult } from '@babylonjs/core/Physics/proximityCastResult.js';
import { ShapeCastResult } from '@babylonjs/core/Physics/shapeCastResult.js';
import * as B from '@babylonjs/core/Physics/v2/index.js';
import type { Comparison } from '../support/comparison.js';
import { type Stage, turn, v } from '../support/stage.js';

const { MESH } = B.PhysicsShapeType;

function describe(result) {
  const { hasHit, hitPoint, hitNormal, hitDistance, hitFraction, body } = result;
  return { hasHit, hitPoint, hitNormal, reach: hitDistance ?? hitFraction, body: body?.transformNode.name };
}

function cast(stage: Stage, shape, startPosition, endPosition, options = {}) {
  const results = [new ShapeCastResult(), new ShapeCastResult()] as const;
  stage.plugin.shapeCast(
    { shape, startPosition, endPosition, rotation: Quaternion.Identity(), shouldHitTriggers: false, ...options },
    ...results,
  );
  return results.map(describe);
}

function near(stage: Stage, shape, position, options = {}) {
  const results = [new ProximityCastResult(), new ProximityCastResult()] as const;
  stage.plugin.shapeProximity(
    { shape, position, rotation: Quaternion.Identity(), maxDistance: 3, shouldHitTriggers: false, ...options },
    ...results,
  );
  return results.map(describe);
}

export const queries: Record<string, Comparison> = {
  'rays hit before the first step, and miss the box that they start in': [
    0.001,
    (stage) => {
      stage.box(v(), { mass: 0, rotation: turn(v(0, 1, 0), 0.3) });
      stage.ball(v(5, 0, 0));
      const rays = [
        [v(-3, 0.1, 0), v(9, 0.1, 0)],
        [v(0, 0.2, 0), v(9, 0.2, 0)],
        [v(-3, 0, 0), v(-1, 0, 0)],
        [v(5, 0, 0), v(9, 0, 0)],
      ];
      const results = rays.map(([from, to]) => stage.physics.raycast(from, to));
      return { hits: results.map(describe), triangle: results[0].triangleIndex, from: results[0].rayFromWorld };
    },
  ],
  'a ray hits a mesh from both sides, and names the triangle': [
    0.001,
    (stage) => {
      stage.add(CreateGround('ground', { width: 4, height: 4, subdivisions: 4 }, stage.scene), MESH, v(), { mass: 0 });
      stage.add(CreateBox('room', { size: 2 }, stage.scene), MESH, v(9, 0, 0), { mass: 0 });
      const rays = [
        [v(1.2, 3, -0.3), v(1.2, -3, -0.3)],
        [v(-0.4, -3, 1.3), v(-0.4, 3, 1.3)],
        [v(9, 0, 0), v(11, -1, 0.7)],
      ];
      const results = rays.map(([from, to]) => stage.physics.raycast(from, to));
      return {
        hits: results.map(describe),
        // Havok may name the other triangle of a quad.
        quads: results.map(({ triangleIndex }) => triangleIndex >> 1),
        isShape: results[0].shape === results[0].body!.shape,
      };
    },
  ],
  'the options of a ray': [
    0.001,
    (stage) => {
      const [trigger, first, second] = [2, 4, 6, 8].map((x) => stage.box(v(x, 0, 0), { mass: 0 }));
      trigger.shape.isTrigger = true;
      first.shape.filterMembershipMask = 1;
      first.shape.filterCollideMask = second.shape.filterCollideMask = 4;
      const options = [
        {},
        { shouldHitTriggers: true },
        { ignoreBody: first.body },
        { collideWith: 2 },
        { membership: 2 },
      ];
      return { distances: options.map((query) => stage.physics.raycast(v(), v(20, 0, 0), query).hitDistance) };
    },
  ],
  'a ray with many results lists them nearest first': [
    0.001,
    (stage) => {
      stage.add(CreateBox('room', {}, stage.scene), MESH, v(8, 0, 0), { mass: 0 });
      stage.ball(v(2, 0, 0));
      stage.box(v(5, 0, 0));
      return { hits: stage.physics.raycastMulti(v(0, 0.1, 0.2), v(20, 0.1, 0.2)).map(describe) };
    },
  ],
  'a ball is cast at a face, past an edge, and out of an overlap': [
    0.005,
    (stage) => {
      stage.box(v(5, 0, 0), { mass: 0, size: v(2, 2, 2) });
      const ball = new B.PhysicsShapeSphere(v(), 0.5, stage.scene);
      return {
        face: cast(stage, ball, v(), v(8, 0, 0), { rotation: turn(v(0, 0, 1), 1) }),
        // Havok rounds a box's edges, which tilts the normal there.
        edge: cast(stage, ball, v(0, 1.3, 0), v(8, 1.3, 0))[1].reach,
        miss: cast(stage, ball, v(0, 1.6, 0), v(8, 1.6, 0)),
        short: cast(stage, ball, v(), v(3, 0, 0)),
        leaving: cast(stage, ball, v(3.7, 0, 0), v()),
        entering: cast(stage, ball, v(3.7, 0, 0), v(8, 0, 0))[1],
      };
    },
  ],
  'a capsule and a box are cast at a mesh, past a trigger and a body to ignore': [
    0.02,
    (stage) => {
      stage.add(CreateGround('ground', { width: 9, height: 9, subdivisions: 3 }, stage.scene), MESH, v(), { mass: 0 });
      const { body } = stage.box(v(0, 2, 0), { mass: 0, size: v(4, 0.2, 4) });
      stage.box(v(0, 3, 0), { mass: 0, size: v(4, 0.2, 4), isTriggerShape: true });
      const capsule = new B.PhysicsShapeCapsule(v(0, -0.5, 0), v(0, 0.5, 0), 0.3, stage.scene);
      const box = new B.PhysicsShapeBox(v(), Quaternion.Identity(), v(1, 1, 1), stage.scene);
      const [from, to] = [v(0.2, 6, 0.1), v(0.7, -2, 0.1)];
      return {
        capsule: [{}, { ignoreBody: body }, { shouldHitTriggers: true }].map((options) =>
          cast(stage, capsule, from, to, options),
        ),
        corner: cast(stage, box, from, to, { ignoreBody: body, rotation: turn(v(1, 0, 1), 0.6) })[1].reach,
      };
    },
  ],
  'the proximity of a shape: apart, overlapping and out of reach': [
    0.005,
    (stage) => {
      stage.box(v(5, 0, 0), { mass: 0 });
      stage.ball(v(0, 4, 0));
      const ball = new B.PhysicsShapeSphere(v(), 0.5, stage.scene);
      const capsule = new B.PhysicsShapeCapsule(v(-1, 0, 0), v(1, 0, 0), 0.25, stage.scene);
      return {
        apart: near(stage, ball, v(3, 0.2, 0), { rotation: turn(v(0, 0, 1), 1) }),
        overlapping: near(stage, ball, v(4.2, 0, 0)),
        far: near(stage, ball, v(-9, 0, 0)),
        capsule: near(stage, capsule, v(0.3, 2, 0))[1].reach,
      };
    },
  ],
  'a box is above a floor, on it, in it and deep in it': [
    0.001,
    (stage) => {
      stage.floor();
      const box = new B.PhysicsShapeBox(v(), Quaternion.Identity(), v(1, 1, 1), stage.scene);
      const results = [2, 0.5, 0.3, -0.4].map((y) => near(stage, box, v(0, y, 0)));
      return {
        found: results.map(([ours, theirs]) => [theirs.reach, theirs.hitNormal, theirs.hitPoint.y, ours.hitPoint.y]),
      };
    },
  ],
  'the proximity of a point': [
    0.001,
    (stage) => {
      const box = stage.box(v(5, 0, 0), { mass: 0 });
      stage.ball(v(2, 3, 0)).shape.filterMembershipMask = 1;
      const ask = (position, options = {}) => {
        const result = new ProximityCastResult();
        stage.plugin.pointProximity(
          { position, maxDistance: 4, collisionFilter: {}, shouldHitTriggers: false, ...options },
          result,
        );
        return describe(result);
      };
      return {
        outside: ask(v(3, 0.1, 0)),
        inside: ask(v(4.7, 0, 0.1)),
        ignoring: ask(v(3, 0.1, 0), { ignoreBody: box.body }),
        filtered: ask(v(2.5, 0.4, 0), { collisionFilter: { collideWith: 2 } }),
        far: ask(v(-9, 0, 0)),
      };
    },
  ],
};
