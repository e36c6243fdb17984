import { Matrix } from '@babylonjs/core/Maths/math.vector.js';
import { CreateBox } from '@babylonjs/core/Meshes/Builders/boxBuilder.js';
import * as B from '@babylonjs/core/Physics/v2/index.js';
import type { Comparison } from '../support/comparison.js';
import { type Stage, v } from '../support/stage.js';

const describe = ({ type, collider, collidedAgainst }) =>
  `${type} ${collider.transformNode.name} ${collidedAgainst.transformNode.name}`;

/** What the observables say, with repeats left out. */
function listen(...observables) {
  const heard: string[] = [];
  for (const observable of observables)
    observable.add((event) => heard.at(-1) === describe(event) || heard.push(describe(event)));
  return heard;
}

function zone(stage: Stage, place, options = {}) {
  const trigger = stage.box(place, { mass: 0, isTriggerShape: true, ...options });
  trigger.transformNode.name = 'zone';
  return trigger;
}

export const events: Record<string, Comparison> = {
  'a landing starts, continues and, at a jump, finishes': [
    0,
    (stage) => {
      stage.floor();
      const { body } = stage.ball(v(0, 0.8, 0));
      body.setCollisionCallbackEnabled(true);
      const heard = listen(stage.plugin.onCollisionObservable, stage.plugin.onCollisionEndedObservable);
      stage.run(0.45);
      body.applyImpulse(v(0, 9, 0), v());
      stage.run(0.5);
      return { heard, mask: body.getEventMask() };
    },
  ],
  'each body hears of itself, with the normal pointing away from it': [
    0.02,
    (stage) => {
      const [floor, ball] = [stage.floor(), stage.ball(v(1, 1, 2), { mass: 3 })];
      ball.body.setCollisionCallbackEnabled(true);
      const last = {};
      for (const { body } of [floor, ball]) {
        body.getCollisionObservable().add((event) => {
          const { point, normal, distance, impulse } = event;
          last[body.transformNode.name] = {
            what: describe(event),
            point: point!.clone(),
            normal: normal!.clone(),
            distance,
            impulse,
          };
        });
      }
      stage.run(0.5);
      return last;
    },
  ],
  'the impulses of a blow add up to its momentum': [
    0.05,
    (stage) => {
      stage.weightless();
      stage.floor();
      const { body } = stage.ball(v(0, 1, 0), { mass: 2 });
      body.setLinearVelocity(v(0, -5, 0));
      body.setCollisionCallbackEnabled(true);
      let total = 0;
      body.getCollisionObservable().add(({ impulse }) => (total += impulse));
      stage.run(0.3);
      return { total };
    },
  ],
  'a box lying flat reports four points in a step': [
    0,
    (stage) => {
      stage.floor();
      const { body } = stage.box(v(0, 0.5, 0));
      body.setCollisionCallbackEnabled(true);
      stage.run(0.1);
      let count = 0;
      body.getCollisionObservable().add(() => count++);
      stage.run(1 / 60);
      return { count };
    },
  ],
  'nothing is said unasked, in sleep, or of a disposed body': [
    0,
    (stage) => {
      stage.floor();
      const [, asked] = [stage.box(v(0, 1, 0)), stage.ball(v(3, 1, 0))];
      asked.body.setCollisionCallbackEnabled(true);
      const heard = listen(stage.plugin.onCollisionObservable, stage.plugin.onCollisionEndedObservable);
      stage.run(3);
      const awake = heard.splice(0);
      stage.run(1);
      asked.dispose();
      stage.run(1);
      return { awake, later: heard.length };
    },
  ],
  'an event mask picks the kinds': [
    0,
    (stage) => {
      stage.floor();
      const balls = [stage.ball(v(0, 0.8, 0)), stage.ball(v(3, 0.8, 0))];
      balls[0].body.setEventMask(1);
      balls[1].body.setCollisionEndedCallbackEnabled(true);
      const heard = balls.map(({ body }) => listen(body.getCollisionObservable(), body.getCollisionEndedObservable()));
      stage.run(0.45);
      for (const { body } of balls) body.setLinearVelocity(v(0, 9, 0));
      stage.run(0.5);
      return { heard };
    },
  ],
  'a thin instance is named by its index': [
    0,
    (stage) => {
      stage.box(v(4, -0.5, 0), { mass: 0 });
      const mesh = CreateBox('crates', {}, stage.scene);
      for (const x of [0, 2, 4]) mesh.thinInstanceAdd(Matrix.Translation(x, 1, 0));
      const { body } = new B.PhysicsAggregate(mesh, B.PhysicsShapeType.BOX, {
        mass: 1,
        extents: v(1, 1, 1),
        center: v(),
      });
      body.setCollisionCallbackEnabled(true);
      const indices = new Set();
      stage.plugin.onCollisionObservable.add(({ colliderIndex, collidedAgainstIndex }) =>
        indices.add(`${colliderIndex} ${collidedAgainstIndex}`),
      );
      const heard = [0, 2].map((index) => listen(body.getCollisionObservable(index)));
      stage.run(0.5);
      return { indices: [...indices], hasHeard: heard.map(({ length }) => length > 0) };
    },
  ],
  'a ball falls through a trigger, which reports in time': [
    0.04,
    (stage) => {
      zone(stage, v());
      const ball = stage.ball(v(0, 2, 0));
      const heard: unknown[] = [];
      let now = 0;
      stage.plugin.onTriggerCollisionObservable.add((event) => heard.push([describe(event), now]));
      stage.run(1, (time) => (now = time));
      return { heard, speed: ball.body.getLinearVelocity().y };
    },
  ],
  'a fast ball sets off a thin trigger': [
    0,
    (stage) => {
      stage.weightless();
      zone(stage, v(5, 0, 0), { size: v(0.2, 3, 3) });
      stage.ball(v(), { radius: 0.1 }).body.setLinearVelocity(v(90, 0, 0));
      const heard = listen(stage.plugin.onTriggerCollisionObservable);
      stage.run(0.5);
      return { heard };
    },
  ],
  'a trigger sees animated bodies but not static ones, and keeps a sleeper': [
    0,
    (stage) => {
      stage.floor();
      zone(stage, v(0, 1, 0), { size: v(4, 4, 4) });
      const heard = listen(stage.plugin.onTriggerCollisionObservable);
      stage.ball(v(0, 0.5, 1.4));
      const { body } = stage.box(v(-4, 2, -1));
      body.setMotionType(B.PhysicsMotionType.ANIMATED);
      body.setLinearVelocity(v(3, 0, 0));
      stage.run(4);
      return { heard };
    },
  ],
  'one child of a container is a trigger': [
    0.005,
    (stage) => {
      stage.floor();
      const container = new B.PhysicsShapeContainer(stage.scene);
      const aura = new B.PhysicsShapeSphere(v(), 1.5, stage.scene);
      aura.isTrigger = true;
      container.addChild(aura);
      container.addChild(new B.PhysicsShapeSphere(v(), 0.5, stage.scene));
      const { transformNode } = stage.add(CreateBox('player', {}, stage.scene), container, v(0, 3, 0));
      const heard = listen(stage.plugin.onTriggerCollisionObservable);
      stage.run(2);
      return { heard, height: transformNode.position.y };
    },
  ],
  'an observer disposes what it hears of': [
    0,
    (stage) => {
      zone(stage, v());
      const balls = [2, 4].map((y) => stage.ball(v(0, y, 0)));
      const heard: string[] = [];
      stage.plugin.onTriggerCollisionObservable.add((event) => {
        heard.push(describe(event));
        event.collider.transformNode.dispose();
      });
      stage.run(2);
      return { heard, disposed: balls.map(({ body }) => body.isDisposed), left: stage.plugin.numBodies };
    },
  ],
};
