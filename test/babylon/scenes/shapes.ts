import { Quaternion } from '@babylonjs/core/Maths/math.vector.js';
import { CreateBox } from '@babylonjs/core/Meshes/Builders/boxBuilder.js';
import { CreateCapsule } from '@babylonjs/core/Meshes/Builders/capsuleBuilder.js';
import { CreateCylinder } from '@babylonjs/core/Meshes/Builders/cylinderBuilder.js';
import { CreateGround } from '@babylonjs/core/Meshes/Builders/groundBuilder.js';
import { CreatePolyhedron } from '@babylonjs/core/Meshes/Builders/polyhedronBuilder.js';
import { CreateTorus } from '@babylonjs/core/Meshes/Builders/torusBuilder.js';
import { Mesh } from '@babylonjs/core/Meshes/mesh.js';
import { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import * as B from '@babylonjs/core/Physics/v2/index.js';
import { at, type Comparison, facing } from '../support/comparison.js';
import { type Stage, turn, v } from '../support/stage.js';

const { BOX, CAPSULE, CONVEX_HULL, CYLINDER, MESH } = B.PhysicsShapeType;

export function bodyOf(stage: Stage<unknown>, shape, position, motionType = B.PhysicsMotionType.DYNAMIC) {
  const node = new TransformNode('node', stage.scene);
  node.position = position;
  const body = new B.PhysicsBody(node, motionType, false, stage.scene);
  body.shape = shape;
  return body;
}

function dumbbell({ scene }: Stage) {
  const container = new B.PhysicsShapeContainer(scene);
  const ball = new B.PhysicsShapeSphere(v(), 0.25, scene);
  container.addChild(ball, v(-1, 0, 0), undefined, v(2, 2, 2));
  container.addChild(ball, v(1, 0, 0), undefined, v(2, 2, 2));
  container.addChild(
    new B.PhysicsShapeBox(v(), Quaternion.Identity(), v(0.2, 1, 0.2), scene),
    v(),
    turn(v(0, 0, 1), Math.PI / 2),
  );
  return container;
}

export const shapes: Record<string, Comparison> = {
  'each primitive comes to rest at its own height': [
    0.005,
    (stage) => {
      stage.floor();
      const lying = CreateCapsule('', { radius: 0.3, height: 2 }, stage.scene);
      lying.rotation.z = Math.PI / 2;
      const bodies = [
        stage.box(v(0, 1, 0), { size: v(1, 0.6, 2) }),
        stage.ball(v(3, 1, 0), { radius: 0.4 }),
        stage.add(CreateCylinder('', { diameter: 1, height: 0.8 }, stage.scene), CYLINDER, v(6, 1, 0)),
        stage.add(lying, CAPSULE, v(9, 1, 0)),
      ];
      stage.run(2);
      return { heights: bodies.map((body) => at(body).y) };
    },
  ],
  'primitives placed by centre, rotation and end points': [
    0.01,
    (stage) => {
      const made = [
        new B.PhysicsShapeSphere(v(0, 1, 0), 0.5, stage.scene),
        new B.PhysicsShapeBox(v(0.2, 1, 0), turn(v(0, 0, 1), 0.4), v(2, 1, 1), stage.scene),
        new B.PhysicsShapeCapsule(v(-1, 0, 0), v(1, 1, 0.2), 0.4, stage.scene),
        new B.PhysicsShapeCylinder(v(0, 1, 0), v(0.3, -1, 0), 0.6, stage.scene),
      ];
      made.forEach((shape, i) => bodyOf(stage, shape, v(0, 0, 5 * i), B.PhysicsMotionType.STATIC));
      return { hits: made.map((_, i) => stage.physics.raycast(v(0.1, 9, 5 * i), v(0.1, -9, 5 * i)).hitDistance) };
    },
  ],
  'a convex hull covers the hole of a torus, and rests on a face': [
    0.02,
    (stage) => {
      stage.floor();
      stage.add(CreateTorus('', { diameter: 2, thickness: 0.5 }, stage.scene), CONVEX_HULL, v(0, 0.25, 0), { mass: 0 });
      const ball = stage.ball(v(0, 1, 0), { radius: 0.2 });
      const gem = stage.add(CreatePolyhedron('', { type: 1, size: 0.5 }, stage.scene), CONVEX_HULL, v(5, 1, 0));
      gem.body.setAngularVelocity(v(1, 0, 2));
      stage.run(4);
      return { ball: at(ball).y, gem: at(gem).y };
    },
  ],
  'a ball falls through the hole of a torus mesh': [
    0.005,
    (stage) => {
      stage.floor();
      stage.add(CreateTorus('', { diameter: 2, thickness: 0.5 }, stage.scene), MESH, v(0, 1, 0), { mass: 0 });
      const ball = stage.ball(v(0, 2, 0), { radius: 0.3 });
      stage.run(2);
      return { ball: at(ball) };
    },
  ],
  'a ground of zero height holds bodies, as a box and as a mesh': [
    0.005,
    (stage) => {
      const bodies = [BOX, MESH].flatMap((type, i) => {
        stage.add(CreateGround('', { width: 8, height: 8 }, stage.scene), type, v(10 * i, 0, 0), { mass: 0 });
        return [stage.box(v(10 * i, 3, 0)), stage.ball(v(10 * i + 2, 9, 0), { radius: 0.1 })];
      });
      stage.run(3);
      return { heights: bodies.map((body) => at(body).y) };
    },
  ],
  'an open mesh holds from below too': [
    0.005,
    (stage) => {
      stage.physics.setGravity(v(0, 9.81, 0));
      stage.add(CreateGround('', { width: 8, height: 8 }, stage.scene), MESH, v(), { mass: 0 });
      const bodies = [stage.box(v(0, -2, 0)), stage.ball(v(2, -2, 0))];
      stage.run(2);
      return { heights: bodies.map((body) => at(body).y) };
    },
  ],
  'a closed static mesh is a room': [
    0.005,
    (stage) => {
      stage.add(CreateBox('', { size: 6 }, stage.scene), MESH, v(), { mass: 0 });
      const bodies = [stage.box(v(-1, 0, 0)), stage.ball(v(1, 0, 0))];
      stage.run(2);
      return { heights: bodies.map((body) => at(body).y) };
    },
  ],
  'a moving mesh rests on a static one': [
    0.01,
    (stage) => {
      stage.add(CreateGround('', { width: 8, height: 8, subdivisions: 4 }, stage.scene), MESH, v(), { mass: 0 });
      const ring = stage.add(
        CreateTorus('', { diameter: 1, thickness: 0.4, tessellation: 12 }, stage.scene),
        MESH,
        v(0, 1, 0),
      );
      stage.run(2);
      return { height: at(ring).y };
    },
  ],
  'a moving bowl with no thickness holds a ball': [
    0.005,
    (stage) => {
      stage.floor();
      const bowl = CreateCylinder('', { diameter: 2, height: 1, cap: Mesh.CAP_START }, stage.scene);
      const bodies = [stage.add(bowl, MESH, v(0, 0.5, 0), { mass: 10 }), stage.ball(v(0, 2, 0), { radius: 0.2 })];
      stage.run(3);
      return { heights: bodies.map((body) => at(body).y) };
    },
  ],
  'a mesh takes in its children, except those with a body': [
    0.001,
    (stage) => {
      const [root, child, other] = [0, 3, 6].map((x) =>
        Object.assign(CreateBox('', {}, stage.scene), { position: v(x, 0, 0) }),
      );
      child.parent = other.parent = root;
      root.scaling.y = 2;
      new B.PhysicsBody(other, B.PhysicsMotionType.STATIC, false, stage.scene);
      new B.PhysicsAggregate(
        root,
        new B.PhysicsShape({ type: MESH, parameters: { mesh: root, includeChildMeshes: true } }, stage.scene),
      );
      return { hits: [0, 3, 6].map((x) => stage.physics.raycast(v(x, 5, 0.1), v(x, -5, 0.1)).hitDistance) };
    },
  ],
  'a container of scaled and turned children': [
    0.005,
    (stage) => {
      stage.floor();
      const container = dumbbell(stage);
      const body = bodyOf(stage, container, v(0, 2, 0));
      stage.run(2);
      const { minimum, maximum } = container.getBoundingBox();
      return {
        at: at(body),
        children: container.getNumChildren(),
        minimum,
        maximum,
        tonnes: body.getMassProperties().mass! / 1000,
      };
    },
  ],
  'containers nest, and an edit reaches the body': [
    0.005,
    (stage) => {
      stage.floor();
      const [outer, inner] = [0, 1].map(() => new B.PhysicsShapeContainer(stage.scene));
      inner.addChild(new B.PhysicsShapeBox(v(), Quaternion.Identity(), v(2, 1, 2), stage.scene), v(0, -1, 0));
      outer.addChild(new B.PhysicsShapeBox(v(), Quaternion.Identity(), v(1, 1, 1), stage.scene));
      outer.addChild(inner, v(0, -0.5, 0));
      const body = bodyOf(stage, outer, v(0, 2.2, 0));
      stage.plugin.setActivationControl(body, B.PhysicsActivationControl.ALWAYS_ACTIVE);
      stage.run(1);
      const onBoth = at(body).y;
      outer.removeChild(1);
      stage.run(2);
      return { onBoth, onOne: at(body).y };
    },
  ],
  'a heightfield has its rows and columns where Havok has': [
    0.005,
    (stage) => {
      const heights = Float32Array.from({ length: 25 }, (_, i) => Math.sin(i * i) / 2);
      bodyOf(
        stage,
        new B.PhysicsShapeHeightField(8, 8, 5, 5, heights, stage.scene),
        v(1, 2, 3),
        B.PhysicsMotionType.STATIC,
      );
      const spots = [
        [-2.3, 0.2],
        [3.7, 5.1],
        [0.4, 6.3],
        [2.2, 1.9],
      ];
      return { hits: spots.map(([x, z]) => stage.physics.raycast(v(x, 9, z), v(x, -9, z)).hitPoint) };
    },
  ],
  'a ball rolls to the bottom of a ground mesh': [
    0.02,
    (stage) => {
      const ground = CreateGround('', { width: 8, height: 8, subdivisions: 8, updatable: true }, stage.scene);
      ground.updateMeshPositions((points) => {
        for (let i = 0; i < points.length; i += 3)
          points[i + 1] = (Math.abs(points[i] - 1) + Math.abs(points[i + 2])) / 2;
      });
      ground.refreshBoundingInfo();
      new B.PhysicsAggregate(ground, new B.PhysicsShapeGroundMesh(ground, stage.scene));
      const ball = stage.ball(v(-1, 2, 1));
      ball.body.setLinearDamping(1.5);
      stage.run(10);
      return { ball: at(ball) };
    },
  ],
  'a shared shape outlives its disposal': [
    0.005,
    (stage) => {
      stage.floor();
      const shape = new B.PhysicsShapeSphere(v(), 0.3, stage.scene);
      const bodies = [0, 2].map((x) => bodyOf(stage, shape, v(x, 1, 0)));
      shape.dispose();
      stage.run(1);
      return { bodies: bodies.map(at) };
    },
  ],
  'sliding friction, under every pair of combine modes': [
    0.03,
    (stage) => {
      const sliders = [0, 1, 2, 3, 4].flatMap((first) => {
        stage.box(v(0, -0.5, 12 * first), { size: v(40, 1, 11), mass: 0 }).shape.material = {
          friction: 0.8,
          frictionCombine: first,
        };
        return [0, 1, 2, 3, 4].map((second) => {
          const { body, shape } = stage.box(v(0, 0.1, 12 * first + 2 * second - 4), { size: v(1, 0.2, 1) });
          shape.material = { friction: 0.2, frictionCombine: second };
          return body;
        });
      });
      stage.run(0.1);
      for (const body of sliders) body.setLinearVelocity(v(5, 0, 0));
      stage.run(0.5);
      return { speeds: sliders.map((body) => body.getLinearVelocity().x) };
    },
  ],
  'static friction holds what dynamic friction lets slide': [
    0.05,
    (stage) => {
      stage.physics.setGravity(v(4, -9, 0));
      const bodies = [stage.floor(), stage.box(v(0, 0.5, 0)), stage.box(v(-25, 0.5, 3))];
      for (const { shape } of bodies) shape.material = { friction: 0.2, staticFriction: 0.8 };
      // Havok's static friction fades with speed, where ours ends as soon as the body slides.
      bodies[2].body.setLinearVelocity(v(20, 0, 0));
      const [early, late] = [0.3, 1].map((seconds) => (stage.run(seconds), bodies[2].body.getLinearVelocity().x));
      return { held: bodies[1].body.getLinearVelocity(), acceleration: late - early };
    },
  ],
  'restitution takes the larger by default': [
    0.04,
    (stage) => {
      stage.weightless();
      stage.floor({ restitution: 0.3 });
      const balls = [0, 0.8].map((restitution, i) => stage.ball(v(2 * i, 1, 0), { restitution }));
      for (const { body } of balls) body.setLinearVelocity(v(0, -4, 0));
      stage.run(0.5);
      return { shares: balls.map(({ body }) => body.getLinearVelocity().y / 4) };
    },
  ],
  'an untouched shape, and one whose material has gaps': [
    1e-6,
    (stage) => {
      const shape = new B.PhysicsShapeSphere(v(), 1, stage.scene);
      const untouched = {
        ...stage.plugin.getMaterial(shape),
        density: shape.density,
        mask: shape.filterCollideMask | 0,
      };
      shape.material = { restitution: 0.25 };
      return { untouched, filled: stage.plugin.getMaterial(shape) };
    },
  ],
  'density and position of children make the mass': [
    0.002,
    (stage) => {
      const container = new B.PhysicsShapeContainer(stage.scene);
      [500, 1500].forEach((density, i) => {
        const child = new B.PhysicsShapeBox(v(), Quaternion.Identity(), v(1, 1, 1), stage.scene);
        child.density = density;
        container.addChild(child, v(2 * i, 0, 0));
      });
      const body = bodyOf(stage, container, v());
      const { mass, centerOfMass } = body.getMassProperties();
      return { tonnes: mass! / 1000, centerOfMass };
    },
  ],
  'filters must pass both ways, and may change later': [
    0.005,
    (stage) => {
      const floor = stage.floor();
      stage.box(v(0, 1.5, 0), { size: v(20, 1, 5), mass: 0 }).shape.filterMembershipMask = 2;
      const balls = [0, 2, 4].map((x) => stage.ball(v(x, 3, 0)));
      floor.shape.filterMembershipMask = 1;
      balls[1].shape.filterCollideMask = 1;
      stage.run(0.2);
      balls[2].shape.filterCollideMask = 1;
      stage.run(2);
      return { heights: balls.map((ball) => at(ball).y), mask: balls[1].shape.filterCollideMask };
    },
  ],
  'a tipped box falls on its face': [
    0.02,
    (stage) => {
      stage.floor();
      const box = stage.box(v(0, 0.7, 0), { rotation: turn(v(0, 0, 1), 0.3) });
      stage.run(3);
      return { height: at(box).y, facing: facing(box) };
    },
  ],
};
