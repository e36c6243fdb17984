import { expect, test } from 'vitest';
import { Pool } from '../../src/math/buffers.js';
import { Mat3 } from '../../src/math/mat3.js';
import { Vec3 } from '../../src/math/vec3.js';
import { Spring } from '../../src/narrowphase/contact/spring.js';
import { SPIN, VELOCITY } from '../../src/plugin/solver/body-slot.js';
import { ContactLaw, Manifold } from '../../src/plugin/solver/manifold.js';
import { Solver } from '../../src/plugin/solver/solver.js';
import { expectNear } from '../support/matchers.js';
import { seeded } from '../support/random.js';

const DT = 1 / 60;
const vec = (parts) => new Vec3(...parts);

/** Bodies, the first of them fixed, and patches of one to five springs between them. */
function randomProblem(seed, { bodyCount, patchCount, law }) {
  const random = seeded(seed);
  const bodies = Array.from({ length: bodyCount }, (_, i) => ({
    center: vec(i > 0 ? random.point(1) : [0, 0, 0]),
    velocity: vec(random.point(i > 0 ? 0.3 : 0)),
    spin: vec(random.point(i > 0 ? 0.3 : 0)),
    inverseMass: i > 0 ? random.between(0.5, 2) : 0,
    inverseInertia: new Mat3().addOuter(vec(random.point(1)), 1).scale(i > 0 ? 1 : 0),
  }));
  const patches = Array.from({ length: patchCount }, () => {
    const a = Math.floor(random.next() * (bodyCount - 1));
    const b = a + 1 + Math.floor(random.next() * (bodyCount - a - 1));
    const [normal, origin] = [vec(random.direction()), vec(random.point(1))];
    const springs = Array.from({ length: 1 + Math.floor(5 * random.next()) }, () => ({
      point: new Vec3().cross(normal, vec(random.point(0.5))).add(origin),
      depth: random.between(-0.002, 0.004),
    }));
    return { a, b, normal, springs, law: Object.assign(new ContactLaw(), law) };
  });
  return { bodies, patches };
}

function solve({ bodies, patches }, passes) {
  const solver = new Solver();
  const manifolds = patches.map(({ normal, springs, law }) => {
    const pool = new Pool(() => new Spring());
    for (const { point, depth } of springs) pool.next().set(point, normal, depth).area = 0.1;
    const manifold = Object.assign(new Manifold(solver.springs), { law });
    manifold.replace(pool);
    return manifold;
  });
  solver.clear();
  for (const { center, velocity, spin, inverseMass: m, inverseInertia } of bodies.slice(1)) {
    solver.bodies.setMass(solver.bodies.add(center, velocity, spin), new Vec3(m, m, m), inverseInertia);
  }
  patches.forEach(({ a, b }, i) => solver.contacts.add(manifolds[i], a, b));
  solver.solve(DT, passes);
  const motions = bodies.map((_, slot) => [VELOCITY, SPIN].map((field) => solver.bodies.read(slot, field, new Vec3())));
  return { motions, batchCount: solver.contacts.count };
}

/** Soft springs without friction, one at a time, by explicit steps that are far shorter than they need be. */
function integrate({ bodies, patches }, steps = 20000) {
  const h = DT / steps;
  const motions = bodies.map(({ velocity, spin }) => [new Vec3().copy(velocity), new Vec3().copy(spin)]);
  const rows = patches.flatMap(({ a, b, normal, springs, law }) =>
    springs.map(({ point, depth }) => {
      const sides = [a, b].map((index, side) => {
        const linear = new Vec3().copy(normal).scale(side ? 1 : -1);
        const angular = new Vec3().cross(new Vec3().difference(point, bodies[index].center), linear);
        return { index, linear, angular, turning: bodies[index].inverseInertia.apply(angular, new Vec3()) };
      });
      return { sides, depth, law };
    }),
  );
  for (let step = 0; step < steps; step++) {
    for (const row of rows) {
      const parting = row.sides.reduce(
        (sum, side) => sum + side.linear.dot(motions[side.index][0]) + side.angular.dot(motions[side.index][1]),
        0,
      );
      row.depth -= h * parting;
      const impulse =
        h * 0.1 * row.law.stiffness * Math.max(row.depth, 0) * Math.max(1 - row.law.dissipation * parting, 0);
      for (const { index, linear, turning } of row.sides) {
        motions[index][0].addScaled(linear, impulse * bodies[index].inverseMass);
        motions[index][1].addScaled(turning, impulse);
      }
    }
  }
  return motions;
}

test.each([1, 2, 3])('soft patches move bodies as a plain integration of their springs does (seed %d)', (seed) => {
  const problem = randomProblem(seed, { bodyCount: 6, patchCount: 9, law: { stiffness: 3e4, dissipation: 0.5 } });
  const expected = integrate(problem).flat();
  const before = problem.bodies.flatMap(({ velocity, spin }) => [velocity, spin]);
  const change = Math.max(...expected.map((vector, i) => Math.sqrt(vector.distanceSquared(before[i]))));
  expect(change).toBeGreaterThan(0.1);
  solve(problem, 512)
    .motions.flat()
    .forEach((vector, i) => expectNear(Math.sqrt(vector.distanceSquared(expected[i])), 0, change / 200));
});

test.each([1, 2, 3])('rigid patches with friction and bounce keep momentum and angular momentum (seed %d)', (seed) => {
  const problem = randomProblem(seed, { bodyCount: 12, patchCount: 40, law: { friction: 0.5, restitution: 0.4 } });
  problem.patches = problem.patches.filter(({ a }) => a > 0);
  const totals = (motions) => {
    const [linear, angular] = [new Vec3(), new Vec3()];
    problem.bodies.slice(1).forEach(({ center, inverseMass, inverseInertia }, i) => {
      const [velocity, spin] = motions[i + 1];
      linear.addScaled(velocity, 1 / inverseMass);
      angular.addScaled(new Vec3().cross(center, velocity), 1 / inverseMass);
      angular.add(new Mat3().inverse(inverseInertia).apply(spin, new Vec3()));
    });
    return [linear, angular];
  };
  const before = totals(problem.bodies.map(({ velocity, spin }) => [velocity, spin]));
  const { motions } = solve(problem, 8);
  expect(motions.map(([velocity]) => velocity)).not.toEqual(problem.bodies.map(({ velocity }) => velocity));
  totals(motions).forEach((total, i) => expectNear(Math.sqrt(total.distanceSquared(before[i])), 0, 1e-10));
});

test('what a patch is batched with does not change one bit of its result', () => {
  const law = { friction: 0.5, restitution: 0.4 };
  const [first, second] = [1, 2].map((seed) => randomProblem(seed, { bodyCount: 8, patchCount: 30, law }));
  const moved = second.patches.map((patch) => ({ ...patch, a: patch.a && patch.a + 7, b: patch.b + 7 }));
  const both = {
    bodies: [...first.bodies, ...second.bodies.slice(1)],
    patches: first.patches.flatMap((patch, i) => [moved[i], patch]),
  };
  const [alone, other, together] = [first, second, both].map((problem) => solve(problem, 8));
  expect(together.batchCount).toBeLessThan(alone.batchCount + other.batchCount);
  expect(together.motions).toEqual([...alone.motions, ...other.motions.slice(1)]);
});
