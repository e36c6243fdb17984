import { Matrix, Quaternion } from '@babylonjs/core/Maths/math.vector.js';
import { CreateBox } from '@babylonjs/core/Meshes/Builders/boxBuilder.js';
import { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import * as B from '@babylonjs/core/Physics/v2/index.js';
import { box, ImpingeError, init } from 'impinge';
import { DebugOverlay, ImpingePlugin, PhysicsShapeSolid } from 'impinge/babylon';
import { expect, test } from 'vitest';
import { at } from './support/comparison.js';
import { ourStage } from './support/our-stage.js';
import { havokPlugin, Stage, v } from './support/stage.js';

await init();

const { BOX, MESH, SPHERE } = B.PhysicsShapeType;
const NAN = v(NaN, 0, 0);

function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
}

const another = ({ scene }, changes = {}) => Object.assign(CreateBox('crate', {}, scene), changes);

const mistakes: Record<string, [RegExp, (things) => unknown]> = {
  'a velocity that is not a number': [/linVel/, ({ body }) => body.setLinearVelocity(NAN)],
  'an impulse with no place': [/location/, ({ body }) => body.applyImpulse(v(0, 9, 0))],
  'an infinite torque': [/torque/, ({ body }) => body.applyTorque(v(Infinity, 0, 0))],
  'a negative mass': [/mass/, ({ body }) => body.setMassProperties({ mass: -1 })],
  'a negative damping': [/damping/, ({ body }) => body.setLinearDamping(-1)],
  'an unknown motion type': [/motionType/, ({ body }) => body.setMotionType(7)],
  'a rotation of zeros': [/rotation/, ({ body }) => body.setTargetTransform(v(), new Quaternion(0, 0, 0, 0))],
  'a negative friction': [/friction/, ({ shape }) => (shape.material = { friction: -1 })],
  'a negative stiffness': [/stiffness/, ({ shape }) => (shape.material = { stiffness: -1, friction: 0 })],
  'a negative density': [/density/, ({ shape }) => (shape.density = -1)],
  'a child of a box': [/Container/, ({ shape }) => shape.addChild(shape)],
  'a joint to itself': [/itself/, ({ body, scene }) => body.addConstraint(body, new B.DistanceConstraint(1, scene))],
  'a hinge with no axis': [
    /axisA/,
    ({ floor, body, scene }) => floor.body.addConstraint(body, new B.HingeConstraint(v(), v(), v(), v(0, 1, 0), scene)),
  ],
  'a mesh with no triangles': [/no triangles/, ({ scene }) => new B.PhysicsShapeMesh(new Mesh('crate', scene), scene)],
  'a mesh scaled flat': [
    /flat/,
    (things) => new B.PhysicsShapeMesh(another(things, { scaling: v(1, 0, 1) }), things.scene),
  ],
  'a node that is nowhere': [/position/, (things) => new B.PhysicsAggregate(another(things, { position: NAN }), BOX)],
  'a negative radius': [/radius/, (things) => new B.PhysicsAggregate(another(things), SPHERE, { mass: 0, radius: -1 })],
  'a disposed body': [
    /disposed/,
    (things) => {
      const { body } = new B.PhysicsAggregate(another(things), MESH);
      body.dispose();
      body.applyImpulse(v(1, 0, 0), v());
    },
  ],
  'an instance that is not there': [
    /instanceIndex/,
    (things) => {
      const mesh = another(things);
      mesh.thinInstanceAdd(Matrix.Translation(9, 0, 0));
      new B.PhysicsBody(mesh, B.PhysicsMotionType.STATIC, false, things.scene).getLinearVelocity(3);
    },
  ],
};

test.each(Object.entries(mistakes))('%s is refused by name, and changes nothing', (_, [cause, mistake]) => {
  const stage = ourStage();
  const floor = stage.floor();
  const crate = stage.add(another(stage), BOX, v(0, 1, 0));
  const error = thrownBy(() => mistake({ ...crate, floor, scene: stage.scene }));
  expect(error).toBeInstanceOf(ImpingeError);
  expect((error as Error).message).toMatch(cause);
  expect((error as Error).message).toContain('"crate"');
  stage.run(1);
  expect(
    at(crate)
      .subtract(v(0, 0.5, 0))
      .length(),
  ).toBeLessThan(0.002);
  expect(stage.plugin.getMaterial(crate.shape).friction).toBe(0.5);
});

test('a node that is moved to nowhere is named, and its body stays', () => {
  const stage = ourStage();
  const { body, transformNode } = stage.add(another(stage), BOX, v(), { mass: 0 });
  body.disablePreStep = false;
  transformNode.position.x = NaN;
  expect(() => stage.run(1 / 60)).toThrow(/"crate".*position/);
  stage.run(1 / 60);
  expect(stage.physics.raycast(v(0, 5, 0), v()).hitDistance).toBe(4.5);
});

test("Havok's arguments to the constructor are refused with the right form", () => {
  expect(() => new ImpingePlugin(true as never)).toThrow(/useDeltaForWorldStep/);
});

test('our own classes ask for our plugin', async () => {
  const stage = new Stage(await havokPlugin());
  expect(() => new PhysicsShapeSolid(box({ size: [1, 1, 1] }), stage.scene)).toThrow(/new ImpingePlugin/);
  expect(() => new DebugOverlay(stage.scene)).toThrow(/new ImpingePlugin/);
  stage.dispose();
});
