import { Matrix, Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import { CreateBox } from '@babylonjs/core/Meshes/Builders/boxBuilder.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import * as B from '@babylonjs/core/Physics/v2/index.js';
import { at, type Comparison, facing } from '../support/comparison.js';
import { type Stage, turn, v } from '../support/stage.js';

const { STATIC, ANIMATED, DYNAMIC } = B.PhysicsMotionType;
const { BOX, MESH, CONVEX_HULL } = B.PhysicsShapeType;

const motionOf = ({ body }) => ({ velocity: body.getLinearVelocity(), spin: body.getAngularVelocity() });

function instanced(stage: Stage, places: Vector3[]) {
  const mesh = CreateBox('crates', {}, stage.scene);
  for (const { x, y, z } of places) mesh.thinInstanceAdd(Matrix.Translation(x, y, z));
  const { body } = new B.PhysicsAggregate(mesh, BOX, { mass: 1, restitution: 0, extents: v(1, 1, 1), center: v() });
  const drawn = () =>
    Array.from({ length: mesh.thinInstanceCount }, (_, i) =>
      Vector3.FromArray(mesh._thinInstanceDataStorage.matrixData!, 16 * i + 12),
    );
  return { mesh, body, drawn };
}

/** An off-centre block under a root that is mirrored and turned as a glTF file's is in a left-handed scene. */
function dropUnderGltfRoot(stage: Stage, type) {
  stage.floor();
  const root = new TransformNode('__root__', stage.scene);
  if (!stage.scene.useRightHandedSystem) {
    root.rotationQuaternion = new Quaternion(0, 1, 0, 0);
    root.scaling.z = -1;
  }
  const mesh = CreateBox('', { width: 2, height: 0.6 }, stage.scene);
  mesh.bakeTransformIntoVertices(Matrix.Translation(1, 0.5, 0.2));
  mesh.parent = root;
  const block = stage.add(mesh, type, v(3, 1, 1));
  stage.run(2);
  return { at: at(block), local: mesh.position, facing: facing(block), scaling: mesh.scaling };
}

export const bodies: Record<string, Comparison> = {
  'free fall, with a gravity factor': [
    0.05,
    (stage) => {
      const balls = [1, 0.5, 0, -1].map((factor, i) => {
        const ball = stage.ball(v(2 * i, 0, 0));
        ball.body.setGravityFactor(factor);
        return ball;
      });
      stage.run(1);
      return { places: balls.map(at), motions: balls.map(motionOf), factor: balls[1].body.getGravityFactor() };
    },
  ],
  'linear and angular damping': [
    0.01,
    (stage) => {
      stage.weightless();
      const balls = [undefined, 0.5, 3].map((damping, i) => {
        const ball = stage.ball(v(0, 2 * i, 0));
        if (damping) ball.body.setLinearDamping(damping);
        if (damping) ball.body.setAngularDamping(damping);
        ball.body.setLinearVelocity(v(4, 0, 0));
        ball.body.setAngularVelocity(v(0, 4, 0));
        return ball;
      });
      stage.run(1);
      return {
        motions: balls.map(motionOf),
        dampings: [balls[0].body.getLinearDamping(), balls[0].body.getAngularDamping()],
      };
    },
  ],
  'impulses and forces, off centre on a turned box': [
    0.005,
    (stage) => {
      const box = stage.box(v(10, 0, 0), { size: v(1, 2, 3), mass: 2, rotation: turn(v(1, 2, 3), 1) });
      const { body } = box;
      const pushes = [
        () => body.applyImpulse(v(0, 1, 2), v(11, 0, 0.5)),
        () => body.applyForce(v(60, 0, 0), v(10, 1, 0)),
        () => body.applyAngularImpulse(v(0, 1, 0)),
        () => body.applyTorque(v(0, 0, 90)),
      ];
      return { after: pushes.map((push) => (push(), motionOf(box))) };
    },
  ],
  'a spinning box keeps its axis': [
    0.02,
    (stage) => {
      stage.weightless();
      const box = stage.box(v(), { size: v(1, 2, 3) });
      box.body.setAngularDamping(0);
      box.body.setAngularVelocity(v(1, 2, 0.5));
      stage.run(1);
      return { facing: facing(box), ...motionOf(box) };
    },
  ],
  'velocity limits': [
    0.02,
    (stage) => {
      const defaults = [stage.physics.getMaxLinearVelocity(), stage.physics.getMaxAngularVelocity()];
      stage.physics.setVelocityLimits(5, 2);
      const ball = stage.ball(v());
      ball.body.setAngularDamping(0);
      ball.body.setAngularVelocity(v(30, 0, 0));
      stage.run(2);
      return { defaults, ...motionOf(ball) };
    },
  ],
  'mass properties of primitives, and overrides that replace each other': [
    0.002,
    (stage) => {
      const { body } = stage.box(v(), { size: v(1, 2, 3), mass: 5 });
      const given = body.getMassProperties();
      body.setMassProperties({ centerOfMass: v(0, 1, 0) });
      const moved = body.getMassProperties();
      const bare = new B.PhysicsBody(new TransformNode('', stage.scene), DYNAMIC, false, stage.scene);
      return {
        given,
        moved: { ...moved, mass: moved.mass! / 6000 },
        ball: stage.ball(v(9, 0, 0)).body.computeMassProperties().inertia,
        bare: bare.computeMassProperties().mass,
      };
    },
  ],
  'a body turns about its centre of mass': [
    0.02,
    (stage) => {
      stage.weightless();
      const box = stage.box(v());
      box.body.setMassProperties({ mass: 1, centerOfMass: v(1, 0, 0) });
      box.body.setAngularDamping(0);
      box.body.setAngularVelocity(v(0, 0, 2));
      stage.run(1);
      return { at: at(box), facing: facing(box) };
    },
  ],
  'an inertia of zero locks its axis': [
    0.005,
    (stage) => {
      stage.floor();
      const box = stage.box(v(0, 1, 0), { rotation: turn(v(0, 0, 1), 0.3) });
      box.body.setMassProperties({ mass: 2, inertia: v() });
      const top = stage.box(v(5, 9, 0));
      top.body.setMassProperties({ mass: 2, inertia: v(0, 0.25, 0) });
      top.body.applyAngularImpulse(v(1, 1, 1));
      const spin = top.body.getAngularVelocity();
      stage.run(1);
      return { height: at(box).y, facing: facing(box), spin };
    },
  ],
  'changes of motion type': [
    0.03,
    (stage) => {
      const ball = stage.ball(v(0, 50, 0));
      const seen = [DYNAMIC, ANIMATED, STATIC, DYNAMIC].map((type) => {
        ball.body.setMotionType(type);
        stage.run(0.25);
        return { type: ball.body.getMotionType(), height: at(ball).y, ...motionOf(ball) };
      });
      ball.body.setMassProperties({ mass: 0 });
      stage.run(0.5);
      return { seen, massless: motionOf(ball) };
    },
  ],
  'an animated platform carries a box': [
    0.03,
    (stage) => {
      const platform = stage.box(v(0, -0.5, 0), { size: v(6, 1, 6) });
      platform.body.setMotionType(ANIMATED);
      const box = stage.box(v(0, 0.5, 0));
      platform.body.setLinearVelocity(v(1, 0.5, 0));
      stage.run(2);
      return { platform: at(platform), box: at(box), ...motionOf(box) };
    },
  ],
  'the three pre-step types': [
    0.005,
    (stage) => {
      stage.weightless();
      const { DISABLED, TELEPORT, ACTION } = B.PhysicsPrestepType;
      const boxes = [DISABLED, TELEPORT, ACTION].map((type, i) => {
        const box = stage.box(v(0, 3 * i, 0));
        box.body.setMotionType(ANIMATED);
        box.body.setPrestepType(type);
        return box;
      });
      stage.run(0.5, () => {
        for (const { transformNode } of boxes) {
          transformNode.position.x += 0.05;
          transformNode.rotate(v(0, 1, 0), 0.02);
          transformNode.computeWorldMatrix(true);
        }
      });
      return { places: boxes.map(at), facings: boxes.map(facing), motions: boxes.map(motionOf) };
    },
  ],
  'a static body is teleported from under a sleeper': [
    0.005,
    (stage) => {
      stage.floor();
      const shelf = stage.box(v(0, 1, 0), { mass: 0 });
      const ball = stage.ball(v(0, 2, 0));
      shelf.body.disablePreStep = false;
      stage.run(2);
      const before = at(ball).y;
      shelf.transformNode.position.x = 5;
      stage.run(2);
      return { before, after: at(ball).y, shelf: stage.physics.raycast(v(5, 9, 0), v(5, 0, 0)).hitPoint };
    },
  ],
  'a falling body with its pre-step on falls as any other': [
    0.005,
    (stage) => {
      stage.floor();
      const box = stage.box(v(0, 2, 0));
      box.body.disablePreStep = false;
      stage.run(1.5);
      box.transformNode.position.set(4, 1, 0);
      stage.run(1.5);
      return { at: at(box) };
    },
  ],
  'a target transform is reached in a step, and the velocity stays': [
    0.005,
    (stage) => {
      const box = stage.box(v());
      box.body.setMotionType(ANIMATED);
      box.body.setTargetTransform(v(0.1, 0.05, 0), turn(v(0, 1, 0), 0.05));
      stage.run(1 / 60);
      const reached = { at: at(box), facing: facing(box) };
      stage.run(0.1);
      return { reached, later: at(box), ...motionOf(box) };
    },
  ],
  'a sleeper waits until it is struck, and wakes when its support goes': [
    0.01,
    (stage) => {
      stage.floor();
      const [waiting, struck] = [0, 3].map((x) => stage.box(v(x, 3, 0), { startAsleep: true }));
      stage.box(v(3, 4.2, 0));
      const support = stage.box(v(6, 0.5, 0), { mass: 0 });
      const supported = stage.box(v(6, 1.5, 0));
      stage.run(2);
      support.dispose();
      stage.run(2);
      return { heights: [waiting, struck, supported].map((box) => at(box).y) };
    },
  ],
  'activation control': [
    0.005,
    (stage) => {
      stage.floor();
      const [frozen, woken] = [stage.box(v(0, 3, 0)), stage.box(v(3, 3, 0), { startAsleep: true })];
      stage.plugin.setActivationControl(frozen.body, B.PhysicsActivationControl.ALWAYS_INACTIVE);
      stage.plugin.setActivationControl(woken.body, B.PhysicsActivationControl.ALWAYS_ACTIVE);
      const ball = stage.ball(v(0, 5, 0));
      stage.run(2);
      return { heights: [frozen, woken, ball].map((body) => at(body).y) };
    },
  ],
  'a fast box does not pass a thin wall': [
    0,
    (stage) => {
      stage.weightless();
      stage.box(v(5, 0, 0), { size: v(0.1, 9, 9), mass: 0 });
      const box = stage.box(v(), { size: v(0.2, 0.2, 0.2) });
      box.body.setLinearVelocity(v(150, 0, 0));
      stage.run(0.5);
      return { isStopped: at(box).x < 5 };
    },
  ],
  'thin instances each have a body': [
    0.01,
    (stage) => {
      stage.floor();
      const { body, drawn } = instanced(stage, [v(0, 1, 0), v(2, 2, 0), v(4, 3, 0)]);
      body.setGravityFactor(0, 2);
      body.setLinearVelocity(v(0, 0, 1), 2);
      body.setMassProperties({ mass: 7 }, 1);
      stage.run(1.5);
      const ray = stage.physics.raycast(v(2, 9, 0), v(2, 0, 0));
      return {
        drawn: drawn(),
        count: body.numInstances,
        masses: [0, 1].map((i) => body.getMassProperties(i).mass),
        hit: ray.bodyIndex,
      };
    },
  ],
  'thin instances come and go': [
    0.01,
    (stage) => {
      stage.floor();
      const { mesh, body, drawn } = instanced(stage, [v(0, 1, 0)]);
      for (const x of [2, 4]) mesh.thinInstanceAdd(Matrix.Translation(x, 2, 0));
      body.updateBodyInstances();
      stage.run(1.5);
      const grown = drawn();
      mesh.thinInstanceCount = 2;
      body.updateBodyInstances();
      return { grown, count: stage.plugin.numBodies, gone: stage.physics.raycast(v(4, 9, 0), v(4, -1, 0)).hitPoint };
    },
  ],
  'a body under a moved, turned and scaled parent': [
    0.01,
    (stage) => {
      stage.floor();
      const parent = new TransformNode('', stage.scene);
      parent.position.set(1, 2, 3);
      parent.rotation.y = 0.7;
      parent.scaling.setAll(2);
      const mesh = Object.assign(CreateBox('', {}, stage.scene), { parent, scaling: v(1, 0.25, 0.5) });
      const box = stage.add(mesh, BOX, v(1, 0, 0));
      stage.run(2);
      return { at: at(box), local: mesh.position, facing: facing(box), scaling: mesh.scaling };
    },
  ],
  'a box under a glTF root': [0.01, (stage) => dropUnderGltfRoot(stage, BOX)],
  'a hull under a glTF root': [0.01, (stage) => dropUnderGltfRoot(stage, CONVEX_HULL)],
  'a mesh in a right-handed scene': [
    0.01,
    (stage) => {
      stage.scene.useRightHandedSystem = true;
      return dropUnderGltfRoot(stage, MESH);
    },
  ],
  'a clone has the mass and damping of its source': [
    0.001,
    (stage) => {
      const { body } = stage.box(v(), { mass: 3, size: v(1, 2, 3) });
      body.setLinearDamping(0.4);
      const clone = body.clone(new TransformNode('', stage.scene));
      const { minimumWorld, maximumWorld } = clone.getBoundingBox();
      return { mass: clone.getMassProperties(), damping: clone.getLinearDamping(), minimumWorld, maximumWorld };
    },
  ],
  'sub-steps of the engine, and the time for which a force acts': [
    0.02,
    (stage) => {
      stage.physics.setSubTimeStep(1000 / 250);
      stage.physics.setTimeStep(1 / 250);
      const ball = stage.ball(v());
      ball.body.applyForce(v(250, 0, 0), v());
      stage.run(0.51);
      return { at: at(ball), ...motionOf(ball) };
    },
  ],
};
