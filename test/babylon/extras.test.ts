// What the plugin offers beyond Babylon's interface.
import { CreateBox } from '@babylonjs/core/Meshes/Builders/boxBuilder.js';
import * as B from '@babylonjs/core/Physics/v2/index.js';
import { Body, Sphere } from 'cannon-es';
import { box, cylinder, init, spectral, sphere } from 'impinge';
import { DebugOverlay, meshFromSolid, PhysicsShapeSolid, solidFromMesh } from 'impinge/babylon';
import { describe, expect, test } from 'vitest';
import { expectNear } from '../support/matchers.js';
import { at } from './support/comparison.js';
import { ourStage } from './support/our-stage.js';
import { v } from './support/stage.js';

await init();

function keepAwake({ plugin }, { body }) {
  plugin.setActivationControl(body, B.PhysicsActivationControl.ALWAYS_ACTIVE);
}

describe('PhysicsShapeSolid', () => {
  test('a free cup holds a ball on its floor', () => {
    const stage = ourStage();
    stage.floor();
    const cup = cylinder({ radius: 1, height: 1 }).subtract(
      cylinder({ radius: 0.9, height: 1 }).translate([0, 0.1, 0]),
    );
    const { body } = stage.add(
      meshFromSolid('cup', cup, stage.scene),
      new PhysicsShapeSolid(cup, stage.scene),
      v(0, 0.6, 0),
    );
    const ball = stage.ball(v(0.2, 1.5, 0), { radius: 0.2 });
    stage.run(2);
    expectNear(at(ball).y, 0.3, 0.003);
    expectNear(body.computeMassProperties().mass! / cup.volume(), 1000, 1e-6);
  });

  test.each([
    [1, 2, 1],
    [-1, 2, 1],
    [1, -2, -1],
    [-1, -2, -1],
  ])('the solid of a mesh scaled (%s, %s, %s) lies where the mesh is drawn', (...scaling) => {
    const stage = ourStage();
    const mesh = meshFromSolid('', box({ size: [1, 1, 1] }).translate([2, 1, 3]), stage.scene);
    mesh.scaling.fromArray(scaling);
    mesh.rotation.set(0.4, 0.7, 0.2);
    const { body } = stage.add(mesh, new PhysicsShapeSolid(solidFromMesh(mesh), stage.scene), v(1, 0, 0), { mass: 0 });
    mesh.computeWorldMatrix(true);
    expect(stage.plugin.navigator.locate(mesh.getBoundingInfo().boundingBox.centerWorld)).toEqual([body]);
  });
});

describe('contacts', () => {
  test('name the two bodies, and carry the weight', () => {
    const stage = ourStage();
    const [floor, crate] = [stage.floor(), stage.box(v(0, 0.5, 0), { mass: 3 })];
    keepAwake(stage, crate);
    stage.run(1);
    const { contacts } = stage.plugin;
    expect(contacts.every(({ bodyA, bodyB }) => new Set([bodyA, bodyB, floor.body, crate.body]).size === 2)).toBe(true);
    expectNear(
      contacts.reduce((sum, { force }) => sum + force, 0),
      3 * 9.81,
      0.1,
    );
  });

  test('a soft box sinks by its weight over its stiffness, stores that energy, and keeps its friction', () => {
    const stage = ourStage();
    stage.floor();
    const crate = stage.box(v(0, 0.5, 0), { mass: 1000, friction: 0.7 });
    const twin = stage.box(v(3, 0.5, 0), { mass: 1000, friction: 0.7 });
    keepAwake(stage, crate);
    stage.plugin.setMaterial(crate.shape, { stiffness: 1e5 });
    stage.run(6);
    expect(stage.plugin.getMaterial(twin.shape).stiffness).toBeUndefined();
    expectNear(at(twin).y, 0.5, 0.002);
    expectNear(at(crate).y, 0.5 - 0.0981, 0.002);
    expectNear(stage.plugin.contactEnergy, (1e5 * 0.0981 ** 2) / 2, 20);
    expect(stage.plugin.getMaterial(crate.shape)).toMatchObject({ friction: 0.7, stiffness: 1e5 });
  });

  test.each(['executeStep', 'stepAsync'])('the spectral measure holds a box up, through %s', async (how) => {
    const stage = ourStage({ measure: spectral() });
    stage.floor();
    const crate = stage.box(v(0, 0.7, 0));
    keepAwake(stage, crate);
    if (how === 'executeStep') stage.run(1);
    else for (let step = 0; step < 60; step++) await stage.plugin.stepAsync(1 / 60);
    expectNear(at(crate).y, 0.5, 0.02);
    expect([...new Set(stage.plugin.contacts.map(({ measure }) => measure))]).toEqual(['spectral']);
  });
});

test('a box of half the density floats half submerged, and falls when the fluid is removed', () => {
  const stage = ourStage();
  const water = stage.plugin.addFluid(box({ size: [9, 9, 9] }).translate([0, -4.5, 0]), { density: 1000 });
  const raft = stage.box(v(0, 0.2, 0), { mass: 1000, size: v(2, 0.5, 2) });
  stage.run(10);
  expectNear(at(raft).y, 0, 0.01);
  water.remove();
  stage.run(1);
  expect(at(raft).y).toBeLessThan(-4);
});

describe('the navigator', () => {
  function street() {
    const stage = ourStage();
    const [crate, ball] = [stage.box(v(3, 0, 0), { mass: 0 }), stage.ball(v(6, 0, 0))];
    return { stage, crate, ball, navigator: stage.plugin.navigator };
  }

  test("answers with Babylon's bodies and shapes", () => {
    const { navigator, crate, ball } = street();
    const hit = navigator.raycast(v(), v(1, 0, 0))!;
    expect([hit.distance, hit.body === crate.body, hit.shape === crate.shape]).toEqual([2.5, true, true]);
    expect(navigator.trace(v(), v(1, 0, 0)).map(({ exit, body }) => [exit, body === ball.body])).toEqual([
      [3.5, false],
      [6.5, true],
    ]);
    expectNear(navigator.safety(v(6, 2, 0)), 1.5, 1e-9);
    expectNear(navigator.sweep(sphere({ radius: 1 }), v(1, 0, 0))!.distance, 1.5, 1e-6);
    expectNear(navigator.overlapping(box({ size: [6, 2, 2] }))[0].volume, 0.5, 1e-9);
  });

  test('takes a mask of memberships, and a filter', () => {
    const { navigator, crate } = street();
    crate.shape.filterMembershipMask = 2;
    const options = [{ mask: 2 }, { mask: 1 }, { filter: (body) => body !== crate.body }];
    expect(options.map((each) => navigator.raycast(v(), v(1, 0, 0), each)!.distance)).toEqual([2.5, 5.5, 5.5]);
  });

  test('follows a step, a disposal and a new body at once, and skips what is not a PhysicsBody', () => {
    const { stage, navigator, crate, ball } = street();
    stage.plugin.world.addBody(new Body({ shape: new Sphere(1) }));
    const ahead = () => navigator.raycast(v(), v(1, 0, 0))?.distance;
    expect(ahead()).toBe(2.5);
    crate.dispose();
    expect(ahead()).toBe(5.5);
    stage.run(1);
    expect(ahead()).toBeUndefined();
    expect(navigator.locate(at(ball))).toHaveLength(1);
    stage.ball(v(9, 0, 0));
    expect(ahead()).toBe(8.5);
  });
});

test('the overlay draws what is asked for, and takes its meshes with it', () => {
  const stage = ourStage();
  stage.floor();
  stage.add(CreateBox('', {}, stage.scene), B.PhysicsShapeType.BOX, v(0, 0.5, 0));
  const before = stage.scene.meshes.length;
  const overlay = new DebugOverlay(stage.scene);
  const drawn = () => {
    stage.scene.onBeforeRenderObservable.notifyObservers(stage.scene);
    return stage.scene.meshes.slice(before).flatMap(({ name, isVisible }) => (isVisible ? name : []));
  };
  stage.run(0.2);
  expect(drawn()).toEqual(['impinge exact patches', 'impinge forces']);
  Object.assign(overlay, { patches: false, forces: false, boxes: true });
  expect(drawn()).toEqual(['impinge branches', 'impinge leaves']);
  overlay.dispose();
  expect(stage.scene.meshes).toHaveLength(before);
});
