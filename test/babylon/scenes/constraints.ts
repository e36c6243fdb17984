import * as B from '@babylonjs/core/Physics/v2/index.js';
import { at, type Comparison, facing } from '../support/comparison.js';
import { type Stage, turn, v } from '../support/stage.js';

const { LINEAR_X, LINEAR_Y, ANGULAR_X, ANGULAR_Y, ANGULAR_Z, LINEAR_DISTANCE } = B.PhysicsConstraintAxis;
const { VELOCITY, POSITION } = B.PhysicsConstraintMotorType;

const lockAllBut = (...free: number[]) =>
  [0, 1, 2, 3, 4, 5].filter((axis) => !free.includes(axis)).map((axis) => ({ axis, minLimit: 0, maxLimit: 0 }));

/** A box of 2 kg, joined to a fixed one at the origin. */
function hang<Joint extends B.PhysicsConstraint>(stage: Stage, place, joint: Joint) {
  const [post, box] = [stage.box(v(), { mass: 0, size: v(0.2, 0.2, 0.2) }), stage.box(place, { mass: 2 })];
  post.body.addConstraint(box.body, joint);
  return { box, body: box.body, joint, post };
}

function sixDof(stage: Stage, limits, place = v()) {
  const frames = {
    pivotB: place.negate(),
    axisA: v(1, 0, 0),
    axisB: v(1, 0, 0),
    perpAxisA: v(0, 1, 0),
    perpAxisB: v(0, 1, 0),
  };
  return hang(stage, place, new B.Physics6DoFConstraint(frames, limits, stage.scene));
}

function drive(joint: B.Physics6DoFConstraint, axis, type, target: number, force: number) {
  joint.setAxisMotorType(axis, type);
  joint.setAxisMotorTarget(axis, target);
  joint.setAxisMotorMaxForce(axis, force);
}

/** What `read` gives at each of several moments. */
const film = (stage: Stage, frames: number, seconds: number, read) =>
  Array.from({ length: frames }, () => (stage.run(seconds), read()));

export const constraints: Record<string, Comparison> = {
  'ball and socket: a conical pendulum': [
    0.06,
    (stage) => {
      const { box, body } = hang(
        stage,
        v(1, -1.5, 0),
        new B.BallAndSocketConstraint(v(), v(-1, 1.5, 0), v(0, 1, 0), v(0, 1, 0), stage.scene),
      );
      body.setLinearVelocity(v(0, 0, 1.5));
      return { path: film(stage, 4, 0.4, () => at(box)) };
    },
  ],
  'distance: a rod, which also pushes': [
    0.06,
    (stage) => {
      const { box } = hang(stage, v(1.2, 1.6, 0), new B.DistanceConstraint(2, stage.scene));
      return { path: film(stage, 3, 0.3, () => at(box)), length: at(box).length() };
    },
  ],
  'hinge: swings in its plane only': [
    0.06,
    (stage) => {
      const { box, body } = hang(
        stage,
        v(2, 0, 0),
        new B.HingeConstraint(v(), v(-2, 0, 0), v(0, 0, 1), v(0, 0, 1), stage.scene),
      );
      body.setLinearVelocity(v(0, 0, 3));
      return { path: film(stage, 4, 0.3, () => at(box)), facing: facing(box) };
    },
  ],
  'slider: slides down its axis and spins about it': [
    0.03,
    (stage) => {
      const axis = v(1, 1, 0).normalize();
      const { box, body } = hang(stage, v(), new B.SliderConstraint(v(), v(), axis, axis, stage.scene));
      body.setAngularVelocity(v(2, 0, 1));
      stage.run(0.7);
      return { at: at(box), facing: facing(box) };
    },
  ],
  'prismatic: slides and does not spin': [
    0.03,
    (stage) => {
      const axis = v(0, 1, 2).normalize();
      const { box, body } = hang(stage, v(), new B.PrismaticConstraint(v(), v(), axis, axis, stage.scene));
      body.setAngularVelocity(v(2, 1, 1));
      stage.run(0.7);
      return { at: at(box), facing: facing(box) };
    },
  ],
  'lock: draws a body to its frame, and holds it out': [
    0.02,
    (stage) => {
      const { box } = hang(
        stage,
        v(2, 0.2, 0),
        new B.LockConstraint(v(1, 0, 0), v(0, 0, 1), v(1, 0, 0), v(0, 0, -1), stage.scene),
      );
      stage.run(3);
      return { at: at(box), facing: facing(box) };
    },
  ],
  'lock: two free bodies move as one': [
    0.03,
    (stage) => {
      stage.weightless();
      const [first, second] = [stage.box(v()), stage.box(v(1.5, 0, 0), { mass: 3 })];
      first.body.addConstraint(
        second.body,
        new B.LockConstraint(v(1.5, 0, 0), v(), v(0, 1, 0), v(0, 1, 0), stage.scene),
      );
      first.body.applyImpulse(v(0, 2, 0), v());
      stage.run(1);
      return { places: [at(first), at(second)], facing: facing(second) };
    },
  ],
  'spring: sags by its load over its stiffness': [
    0.01,
    (stage) => {
      const { box } = hang(
        stage,
        v(0, -1, 0),
        new B.SpringConstraint(v(), v(), v(1, 0, 0), v(1, 0, 0), 1, 1, 200, 8, stage.scene),
      );
      stage.run(5);
      return { at: at(box) };
    },
  ],
  'a soft axis swings at the frequency of its stiffness': [
    0.015,
    (stage) => {
      stage.weightless();
      const { box, body } = sixDof(stage, [
        ...lockAllBut(LINEAR_X),
        { axis: LINEAR_X, minLimit: 1e-6, maxLimit: 1e-6, stiffness: 50, damping: 2 },
      ]);
      body.setLinearVelocity(v(1, 0, 0));
      return { path: film(stage, 6, 0.2, () => at(box).x) };
    },
  ],
  'a rope is slack until its length': [
    0.03,
    (stage) => {
      const { box } = sixDof(stage, [{ axis: LINEAR_DISTANCE, minLimit: 0, maxLimit: 2 }]);
      return { path: film(stage, 4, 0.25, () => at(box)) };
    },
  ],
  'linear limits, on one side or both; an axis not listed is free': [
    0.02,
    (stage) => {
      stage.physics.setGravity(v(3, -9, 1));
      const { box } = sixDof(stage, [
        { axis: LINEAR_X, minLimit: -1, maxLimit: 0.5 },
        { axis: LINEAR_Y, minLimit: -2 },
      ]);
      stage.run(1.5);
      return { at: at(box) };
    },
  ],
  'angular limits about each axis, both ways': [
    0.02,
    (stage) => {
      stage.weightless();
      const cases = [ANGULAR_X, ANGULAR_Y, ANGULAR_Z].flatMap((axis) =>
        [1, -1].map((sign) => {
          const hung = sixDof(stage, [...lockAllBut(axis), { axis, minLimit: -0.4, maxLimit: 2 }]);
          hung.box.shape.filterCollideMask = 0;
          hung.body.setAngularDamping(2);
          return {
            ...hung,
            torque: v(+(axis === ANGULAR_X), +(axis === ANGULAR_Y), +(axis === ANGULAR_Z)).scale(2 * sign),
          };
        }),
      );
      stage.run(3, () => cases.forEach(({ body, torque }) => body.applyTorque(torque)));
      return { facings: cases.map(({ box }) => facing(box)) };
    },
  ],
  'a cone of two limits holds an arm up': [
    0.06,
    (stage) => {
      stage.physics.setGravity(v(0, -7, 7));
      const limits = [ANGULAR_Y, ANGULAR_Z].map((axis) => ({ axis, minLimit: -0.5, maxLimit: 0.5 }));
      const { box, body } = sixDof(stage, [...lockAllBut(ANGULAR_Y, ANGULAR_Z), ...limits], v(1, 0, 0));
      body.setLinearDamping(3);
      stage.run(3);
      return { at: at(box) };
    },
  ],
  'a velocity motor, strong and weak': [
    0.02,
    (stage) => {
      stage.weightless();
      const cases = [
        [ANGULAR_Y, 100],
        [ANGULAR_X, 0.5],
        [LINEAR_X, 100],
        [ANGULAR_Z, 0],
      ].map(([axis, force]) => {
        const hung = sixDof(stage, lockAllBut(axis));
        hung.box.shape.filterCollideMask = 0;
        hung.body.setAngularDamping(0);
        // Havok puts a body to sleep under a weak motor.
        stage.plugin.setActivationControl(hung.body, B.PhysicsActivationControl.ALWAYS_ACTIVE);
        drive(hung.joint, axis, VELOCITY, 3, force);
        return hung.body;
      });
      stage.run(1.5);
      return { spins: cases.map((body) => body.getAngularVelocity()), speed: cases[2].getLinearVelocity() };
    },
  ],
  'a position motor lifts a load and holds it': [
    0.03,
    (stage) => {
      const { box, joint } = sixDof(stage, lockAllBut(LINEAR_Y));
      drive(joint, LINEAR_Y, POSITION, 1, 1000);
      return { path: film(stage, 4, 0.25, () => at(box).y) };
    },
  ],
  'a position motor turns an arm against gravity': [
    0.02,
    (stage) => {
      const { box, joint } = sixDof(stage, lockAllBut(ANGULAR_Z), v(1, 0, 0));
      const reached = [0.8, -0.5].map((angle) => {
        drive(joint, ANGULAR_Z, POSITION, angle, 500);
        stage.run(1.5);
        return at(box);
      });
      return { reached };
    },
  ],
  'friction in an axis is a force or a torque': [
    0.01,
    (stage) => {
      stage.weightless();
      const { body, joint } = sixDof(stage, lockAllBut(LINEAR_X, ANGULAR_X));
      joint.setAxisFriction(LINEAR_X, 1);
      joint.setAxisFriction(ANGULAR_X, 0.2);
      body.setLinearVelocity(v(2, 0, 0));
      body.setAngularVelocity(v(2, 0, 0));
      stage.run(1);
      return {
        velocity: body.getLinearVelocity(),
        spin: body.getAngularVelocity(),
        friction: joint.getAxisFriction(LINEAR_X),
      };
    },
  ],
  'limits and modes change while it runs': [
    0.01,
    (stage) => {
      const { box, body, joint } = sixDof(stage, lockAllBut());
      stage.plugin.setActivationControl(body, B.PhysicsActivationControl.ALWAYS_ACTIVE);
      stage.run(0.5);
      const locked = at(box);
      joint.setAxisMode(LINEAR_Y, B.PhysicsConstraintAxisLimitMode.LIMITED);
      joint.setAxisMinLimit(LINEAR_Y, -1.5);
      joint.setAxisMaxLimit(LINEAR_Y, 1);
      stage.run(1.5);
      const settings = [joint.getAxisMode(LINEAR_Y), joint.getAxisMinLimit(LINEAR_Y), joint.getAxisMaxLimit(LINEAR_Y)];
      return {
        locked,
        limited: at(box),
        settings,
        motor: [joint.getAxisMotorType(LINEAR_Y), joint.getAxisMotorMaxForce(LINEAR_Y)],
      };
    },
  ],
  'joined bodies collide only when asked': [
    0.01,
    (stage) => {
      const heights = [false, true].map((collision, i) => {
        const [base, box] = [stage.box(v(3 * i, 0, 0), { mass: 0 }), stage.box(v(3 * i, 1.5, 0))];
        const limits = [...lockAllBut(LINEAR_X), { axis: LINEAR_X, minLimit: -1, maxLimit: 5 }];
        const joint = new B.Physics6DoFConstraint(
          { axisA: v(0, 1, 0), axisB: v(0, 1, 0), collision },
          limits,
          stage.scene,
        );
        base.body.addConstraint(box.body, joint);
        stage.run(1.5);
        return [at(box).y, !!joint.isCollisionsEnabled];
      });
      return { heights };
    },
  ],
  'one constraint joins several pairs, until it is disabled or disposed': [
    0.01,
    (stage) => {
      stage.floor();
      const joint = new B.DistanceConstraint(1, stage.scene);
      const balls = [0, 3].map((x) => {
        const ball = stage.ball(v(x, 2, 0), { radius: 0.2 });
        stage.plugin.setActivationControl(ball.body, B.PhysicsActivationControl.ALWAYS_ACTIVE);
        stage.box(v(x, 3, 0), { mass: 0 }).body.addConstraint(ball.body, joint);
        return ball;
      });
      const changes = [
        () => {},
        () => (joint.isEnabled = false),
        () => (joint.isEnabled = true),
        () => joint.dispose(),
      ];
      const pairs = joint.getBodiesUsingConstraint().map(({ childBody }) => childBody.transformNode.position.x);
      return {
        pairs,
        heights: changes.map(
          (change) => (change(), stage.run(2), [!!joint.isEnabled, ...balls.map((ball) => at(ball).y)]),
        ),
      };
    },
  ],
  'a chain of hinges hangs straight': [
    0.03,
    (stage) => {
      let last = stage.box(v(), { mass: 0, size: v(0.2, 0.8, 0.2) });
      for (let link = 1; link <= 8; link++) {
        const next = stage.box(v(0, -link, 0), { size: v(0.2, 0.8, 0.2) });
        next.body.setLinearDamping(2);
        stage.plugin.setActivationControl(next.body, B.PhysicsActivationControl.ALWAYS_ACTIVE);
        last.body.addConstraint(
          next.body,
          new B.HingeConstraint(v(0, -0.5, 0), v(0, 0.5, 0), v(0, 0, 1), v(0, 0, 1), stage.scene),
        );
        last = next;
      }
      last.body.applyImpulse(v(5, 0, 0), at(last));
      stage.run(8);
      return { at: at(last) };
    },
  ],
  'a chain of light links comes to rest under a heavy one': [
    0.02,
    (stage) => {
      const links = [stage.box(v(), { mass: 0 })];
      for (let link = 1; link <= 10; link++) {
        const next = stage.box(v(0, -link, 0), { size: v(0.2, 0.8, 0.2), mass: link === 10 ? 100 : 1 });
        next.body.setLinearDamping(1);
        stage.plugin.setActivationControl(next.body, B.PhysicsActivationControl.ALWAYS_ACTIVE);
        const joint = new B.BallAndSocketConstraint(v(0, -0.5, 0), v(0, 0.5, 0), v(0, 0, 1), v(0, 0, 1), stage.scene);
        links[link - 1].body.addConstraint(next.body, joint);
        links.push(next);
      }
      links[10].body.setLinearVelocity(v(3, 0, 1));
      stage.run(12);
      return { spins: links.map(({ body }) => body.getAngularVelocity()), isWhole: at(links[10]).y > -10.3 };
    },
  ],
  'a string of beads comes to rest under a heavy one': [
    0.05,
    (stage) => {
      const beads = [stage.box(v(), { mass: 0 })];
      for (let bead = 1; bead <= 30; bead++) {
        const next = stage.ball(v(0, -0.2 * bead, 0), { radius: 0.05, mass: bead === 30 ? 50 : 1 });
        next.shape.filterCollideMask = 0;
        next.body.setLinearDamping(1);
        stage.plugin.setActivationControl(next.body, B.PhysicsActivationControl.ALWAYS_ACTIVE);
        beads[bead - 1].body.addConstraint(next.body, new B.DistanceConstraint(0.2, stage.scene));
        beads.push(next);
      }
      beads[30].body.setLinearVelocity(v(3, 0, 1));
      stage.run(12);
      return { velocities: beads.map(({ body }) => body.getLinearVelocity()), isWhole: at(beads[30]).y > -6.6 };
    },
  ],
  'a pendulum with no damping never climbs': [
    0.04,
    (stage) => {
      const start = v(0.436, -0.9, 0);
      const joint = new B.HingeConstraint(v(), start.negate(), v(0, 0, 1), v(0, 0, 1), stage.scene);
      const { box, body } = hang(stage, start, joint);
      body.setAngularDamping(0);
      stage.run(15);
      let highest = -Infinity;
      stage.run(3, () => (highest = Math.max(highest, at(box).y)));
      return { highest, isBelowStart: highest < start.y };
    },
  ],
  'a cart drives on four motors': [
    0.1,
    (stage) => {
      stage.floor({ friction: 1 });
      const cart = stage.box(v(0, 0.4, 0), { size: v(1.4, 0.3, 2.4), mass: 20, rotation: turn(v(0, 1, 0), 0) });
      for (const place of [v(1, 0, 1), v(-1, 0, 1), v(1, 0, -1), v(-1, 0, -1)]) {
        const wheel = stage.ball(place.add(v(0, 0.4, 0)), { radius: 0.4, mass: 3, friction: 1 });
        const joint = new B.Physics6DoFConstraint({ pivotA: place }, lockAllBut(ANGULAR_X), stage.scene);
        cart.body.addConstraint(wheel.body, joint);
        drive(joint, ANGULAR_X, VELOCITY, 5, 10);
      }
      stage.run(2);
      return { at: at(cart), velocity: cart.body.getLinearVelocity() };
    },
  ],
};
