import { Bone } from '@babylonjs/core/Bones/bone.js';
import { Skeleton } from '@babylonjs/core/Bones/skeleton.js';
import { PhysicsViewer } from '@babylonjs/core/Debug/physicsViewer.js';
import { extractMinAndMax } from '@babylonjs/core/Maths/math.functions.js';
import { Matrix } from '@babylonjs/core/Maths/math.vector.js';
import { CreateBox } from '@babylonjs/core/Meshes/Builders/boxBuilder.js';
import { CreateGround } from '@babylonjs/core/Meshes/Builders/groundBuilder.js';
import { PhysicsHelper, PhysicsRadialImpulseFalloff } from '@babylonjs/core/Physics/physicsHelper.js';
import * as B from '@babylonjs/core/Physics/v2/index.js';
import '@babylonjs/core/Rendering/edgesRenderer.js';
import { at, type Comparison } from '../support/comparison.js';
import { type Stage, turn, v } from '../support/stage.js';

const { BOX, MESH } = B.PhysicsShapeType;
const GRAVITY = v(0, -9.81, 0);

/** Drives a character as Babylon's own example does: along the ground when it has some, and falling when not. */
function walk(stage: Stage, start, wish, seconds: number, settings = {}) {
  const character = new B.PhysicsCharacterController(start, { capsuleHeight: 1.8, capsuleRadius: 0.4 }, stage.scene);
  Object.assign(character, settings);
  let support;
  stage.run(seconds, () => {
    support = character.checkSupport(1 / 60, v(0, -1, 0));
    const isStanding = support.supportedState === B.CharacterSupportedState.SUPPORTED;
    const fall = isStanding ? 0 : character.getVelocity().y + GRAVITY.y / 60;
    character.setVelocity(wish.add(v(0, fall, 0)).add(isStanding ? support.averageSurfaceVelocity : v()));
    character.integrate(1 / 60, support, GRAVITY);
  });
  const outcome = { at: character.getPosition().clone(), state: support.supportedState };
  character.dispose();
  return outcome;
}

export const tools: Record<string, Comparison> = {
  'a character lands and walks': [
    0.03,
    (stage) => {
      stage.floor();
      return walk(stage, v(0, 2, 0), v(2, 0, 1), 2);
    },
  ],
  'a character slides along a wall into the corner of a mesh room': [
    0.03,
    (stage) => {
      stage.add(CreateBox('', { size: 6 }, stage.scene), MESH, v(0, 3, 0), { mass: 0 });
      // Not round numbers, which would end a step exactly at the controller's contact tolerance.
      return walk(stage, v(0, 1, 0), v(2.9, 0, 1.37), 3);
    },
  ],
  'a character crosses the seams of a ground mesh': [
    0.03,
    (stage) => {
      stage.add(CreateGround('', { width: 16, height: 16, subdivisions: 16 }, stage.scene), MESH, v(), { mass: 0 });
      return walk(stage, v(-4, 1, -3), v(3, 0, 2), 2);
    },
  ],
  'a character climbs a ramp, but not a cliff': [
    0.15,
    (stage) => {
      stage.floor();
      return [0.3, 1.3].reduce((outcome, slope, i) => {
        stage.box(v(2, -0.1, 5 * i), { size: v(16, 0.2, 3), mass: 0, rotation: turn(v(0, 0, 1), slope) });
        return { ...outcome, [slope]: walk(stage, v(0, 1, 5 * i), v(2, 0, 0), 2.5).at };
      }, {});
    },
  ],
  'a character steps up a kerb': [
    0.1,
    (stage) => {
      stage.floor();
      stage.box(v(6, 0.15, 0), { size: v(8, 0.3, 4), mass: 0 });
      const { at, state } = walk(stage, v(0, 1, 0), v(6, 0, 0), 1, { maxStepHeight: 0.4 });
      return { height: at.y, isOn: at.x > 3, state };
    },
  ],
  'a character rides a moving platform': [
    0.005,
    (stage) => {
      const { body } = stage.box(v(0, -0.5, 0), { size: v(6, 1, 6) });
      body.setMotionType(B.PhysicsMotionType.ANIMATED);
      body.setLinearVelocity(v(1, 0.5, 0));
      return walk(stage, v(0, 1, 0), v(), 2);
    },
  ],
  'a character climbs stairs of boxes and meshes': [
    0.05,
    (stage) => {
      stage.floor();
      for (let step = 1; step <= 8; step++) {
        const mesh = CreateBox('', { width: 0.6, height: 0.15 * step, depth: 3 }, stage.scene);
        stage.add(mesh, step % 2 ? BOX : MESH, v(1.4 + 0.6 * step, 0.075 * step, 0), { mass: 0 });
      }
      return walk(stage, v(0, 1, 0), v(2.3, 0, 0), 2.6);
    },
  ],
  'a character pushes a crate, and sets off a trigger': [
    0,
    (stage) => {
      stage.floor();
      const crate = stage.box(v(2, 0.6, 0), { size: v(1.2, 1.2, 1.2), mass: 5 });
      stage.box(v(0.8, 1.7, 0), { size: v(0.2, 0.2, 0.2), mass: 0, isTriggerShape: true });
      const heard: string[] = [];
      stage.plugin.onTriggerCollisionObservable.add(({ type }) => heard.push(type));
      const outcome = walk(stage, v(0, 1, 0), v(1.5, 0, 0), 3);
      return { isPushed: at(crate).x > 3, isBehind: outcome.at.x < at(crate).x, heard };
    },
  ],
  'PhysicsHelper: an explosion': [
    0.02,
    (stage) => {
      const balls = [v(2, 0, 0), v(0, 3, 1), v(20, 0, 0)].map((place) => stage.ball(place));
      for (const { transformNode } of balls) transformNode.computeWorldMatrix(true);
      new PhysicsHelper(stage.scene).applyRadialExplosionImpulse(v(), 8, 5, PhysicsRadialImpulseFalloff.Linear);
      return { velocities: balls.map(({ body }) => body.getLinearVelocity()) };
    },
  ],
  'PhysicsViewer: a body, its inertia and a constraint': [
    0.03,
    (stage) => {
      const [post, box] = [stage.box(v(), { mass: 0 }), stage.box(v(0, -2, 0), { size: v(1, 2, 3) })];
      const joint = new B.HingeConstraint(v(), v(0, 2, 0), v(0, 0, 1), v(0, 0, 1), stage.scene);
      post.body.addConstraint(box.body, joint);
      const viewer = new PhysicsViewer(stage.scene);
      const drawn = viewer.showBody(box.body)!;
      const shown = [viewer.showInertia(box.body), viewer.showConstraint(joint)].map(Boolean);
      const corners = drawn.getVerticesData('position')!;
      const { minimum, maximum } = extractMinAndMax(corners, 0, corners.length / 3);
      stage.plugin.syncTransform(box.body, drawn);
      return { minimum, maximum, at: drawn.position, shown, frames: joint._initOptions };
    },
  ],
  'Ragdoll: falls, and stays in one piece': [
    0.05,
    (stage) => {
      stage.floor();
      const root = CreateBox('figure', { size: 0.1 }, stage.scene);
      root.position.y = 1;
      root.rotation.z = 0.4;
      root.computeWorldMatrix(true);
      const skeleton = (root.skeleton = new Skeleton('', '', stage.scene));
      const names = ['hips', 'spine', 'chest', 'head'];
      names.reduce<Bone | null>(
        (parent, name) => new Bone(name, skeleton, parent, Matrix.Translation(0, parent ? 0.4 : 0, 0)),
        null,
      );
      const config = names.map((bone) => ({ bone, size: 0.3, rotationAxis: v(0, 0, 1), min: -0.3, max: 0.3 }));
      const ragdoll = new B.Ragdoll(skeleton, root, config);
      ragdoll.ragdoll();
      stage.run(4);
      const places = names.map((_, i) => at(ragdoll.getAggregate(i)));
      return {
        heights: places.map(({ y }) => y),
        gaps: places.slice(1).map((place, i) => place.subtract(places[i]).length()),
      };
    },
  ],
};
