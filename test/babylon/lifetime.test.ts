import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { CreateTorus } from '@babylonjs/core/Meshes/Builders/torusBuilder.js';
import * as B from '@babylonjs/core/Physics/v2/index.js';
import { init } from 'impinge';
import { ImpingePlugin } from 'impinge/babylon';
import { expect, test } from 'vitest';
import { at } from './support/comparison.js';
import { ourStage } from './support/our-stage.js';
import { Stage, v } from './support/stage.js';

await init();
setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

/** The names of those that something still holds. */
async function survivors(references: Record<string, WeakRef<object>>[]) {
  // A weak reference holds its target until the task that made it has ended.
  await new Promise((resume) => setTimeout(resume));
  collectGarbage();
  return references.flatMap((each) => Object.keys(each).filter((name) => each[name].deref()));
}

/** A ring on a joint, which has been in contacts, events and queries. */
function busyRing(stage: Stage<ImpingePlugin>, floor, x: number) {
  const mesh = CreateTorus('ring', { tessellation: 8 }, stage.scene);
  const ring = stage.add(mesh, B.PhysicsShapeType.MESH, v(x, 0.25, 0));
  const joint = new B.Physics6DoFConstraint({ collision: true }, [{ axis: 6, maxLimit: 99 }], stage.scene);
  floor.body.addConstraint(ring.body, joint);
  ring.body.setCollisionCallbackEnabled(true);
  ring.body.getCollisionObservable().add(() => {});
  stage.run(0.1);
  expect(stage.plugin.contacts.length).toBeGreaterThan(0);
  expect(stage.physics.raycast(v(x + 0.5, 5, 0.01), v(x + 0.5, 0, 0.01)).body === ring.body).toBe(true);
  const rigid = stage.plugin.cannonBodyOf(ring.body);
  const held = { rigid, shape: ring.shape._pluginData, solid: rigid.shapes[0]['solid'], joint: joint._pluginData };
  const references = Object.fromEntries(Object.entries(held).map(([name, value]) => [name, new WeakRef(value)]));
  return { references, dispose: () => [joint, mesh].forEach((each) => each.dispose()) };
}

test('disposed bodies, shapes and constraints are freed while the scene goes on', async () => {
  const stage = ourStage();
  const floor = stage.floor();
  const references = (() => {
    const rings = [0, 2, 4, 6, 8, 10].map((x) => busyRing(stage, floor, x));
    for (const { dispose } of rings) dispose();
    return rings.map((ring) => ring.references);
  })();
  stage.run(0.1);
  expect([stage.plugin.numBodies, stage.plugin.world.constraints.length]).toEqual([1, 0]);
  expect(await survivors(references)).toEqual([]);
});

test('a disposed scene frees its bodies, though the plugin is kept', async () => {
  const stage = new Stage(new ImpingePlugin());
  const references = [busyRing(stage, stage.floor(), 0).references];
  stage.dispose();
  expect([stage.plugin.numBodies, stage.plugin.world.constraints.length]).toEqual([0, 0]);
  expect(await survivors(references)).toEqual([]);
  expect(() => stage.plugin.executeStep(1 / 60, [])).toThrow(/detached/);
});

test('a joint goes with either of its bodies', () => {
  const stage = ourStage();
  const [post, ball] = [stage.box(v(), { mass: 0 }), stage.ball(v(0, -2, 0))];
  const joint = new B.DistanceConstraint(2, stage.scene);
  post.body.addConstraint(ball.body, joint);
  stage.run(2);
  post.dispose();
  stage.run(1);
  expect(at(ball).y).toBeLessThan(-6);
  expect(joint.getBodiesUsingConstraint()).toEqual([]);
  joint.dispose();
});

test('an observer may dispose the scene', () => {
  const stage = new Stage(new ImpingePlugin());
  stage.floor();
  stage.box(v(0, 0.5, 0)).body.setCollisionCallbackEnabled(true);
  let heard = 0;
  stage.plugin.onCollisionObservable.add(() => (heard++, stage.dispose()));
  stage.physics._step(1 / 60);
  expect([heard, stage.plugin.numBodies]).toEqual([1, 0]);
});
