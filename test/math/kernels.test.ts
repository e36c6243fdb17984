import { Quaternion, Vec3 as CannonVec3 } from 'cannon-es';
import { expect, test } from 'vitest';
import { cosineOfTurns, sineOfTurns } from '../../src/math/circle.js';
import { gaussLegendre } from '../../src/math/gauss-legendre.js';
import { mostStretch } from '../../src/math/linear-maps.js';
import { Mat3 } from '../../src/math/mat3.js';
import { Pose } from '../../src/math/pose.js';
import { RootFinder } from '../../src/math/roots.js';
import { turnQuaternion } from '../../src/math/rotation.js';
import { Triangle } from '../../src/math/triangle.js';
import { Vec3 } from '../../src/math/vec3.js';
import { expectPoint } from '../csg/support.js';
import { seeded } from '../support/random.js';

const ROUNDS = 200;
const rotationOf = (random) => new Mat3().fromQuaternion(new Quaternion(...random.quaternion()));

test('the roots of a quartic are found, also when two are close', () => {
  const random = seeded(1);
  const finder = new RootFinder(4);
  for (let round = 0; round < ROUNDS; round++) {
    const first = random.between(-2, -1);
    const roots = [first, first + 10 ** random.between(-4, -0.5), random.between(0, 1), random.between(1.1, 2)];
    const times = (terms, root) => [0, ...terms].map((term, power) => term - root * (terms[power] ?? 0));
    finder.polynomial.set(roots.reduce(times, [1]));
    expect(finder.solve(-3, 3)).toBe(4);
    roots.forEach((root, i) => expect(finder.root(i)).toBeCloseTo(root, 9));
    expect(finder.solve(-0.1, 1.05)).toBe(1);
  }
});

test("no point of a triangle is nearer than its closest point, a sliver's included", () => {
  const random = seeded(2);
  const [triangle, closest, other] = [new Triangle(), new Vec3(), new Vec3()];
  for (let round = 0; round < ROUNDS; round++) {
    const [a, b, c] = [triangle.a, triangle.b, triangle.c].map((corner) => corner.copy(new Vec3(...random.point(1))));
    if (round % 4 === 0) c.lerp(other.lerp(a, b, random.next()), c, 1e-7);
    const from = new Vec3(...random.point(2));
    triangle.closestPoint(from, closest);
    let least = Infinity;
    for (let i = 0; i < 41 * 41; i++) {
      other.lerp(other.lerp(a, b, (i % 41) / 40), c, Math.floor(i / 41) / 40);
      least = Math.min(least, Math.sqrt(other.distanceSquared(from)));
    }
    const excess = least - Math.sqrt(closest.distanceSquared(from));
    expect(excess > -1e-9 && excess < 0.06).toBe(true);
  }
});

test('poses compose and invert as the quaternions of cannon-es do', () => {
  const random = seeded(3);
  for (let round = 0; round < ROUNDS; round++) {
    const turns = [0, 1].map(() => new Quaternion(...random.quaternion()));
    const [outer, inner] = turns.map((turn) => {
      const pose = new Pose();
      pose.rotation.fromQuaternion(turn);
      pose.position.copy(new Vec3(...random.point(3)));
      return pose;
    });
    const point = new Vec3(...random.point(3));
    const move = (from, i) => turns[i].vmult(new CannonVec3().copy(from)).vadd([outer, inner][i].position as never);
    const both = new Pose().compose(outer, inner);
    expectPoint(both.apply(point, new Vec3()), move(move(point, 1), 0), 1e-12);
    expectPoint(new Pose().relative(both, outer).apply(point, new Vec3()), move(point, 1), 1e-12);
    expectPoint(both.applyInverse(both.apply(point, new Vec3()), new Vec3()), point, 1e-12);
  }
});

test('a quaternion is turned by any angle without trigonometry', () => {
  const random = seeded(4);
  for (let round = 0; round < ROUNDS; round++) {
    const [from, axis, angle] = [
      new Quaternion(...random.quaternion()),
      random.direction(),
      10 ** random.between(-6, 1),
    ];
    const turned = new Quaternion();
    turnQuaternion(from, new Vec3(...axis).scale(angle), turned);
    const expected = new Quaternion().setFromAxisAngle(new CannonVec3(...axis), angle).mult(from);
    expectPoint(turned.toArray(), expected.toArray(), 1e-9);
  }
});

test('the most stretch of a map is its largest singular value', () => {
  const random = seeded(5);
  for (let round = 0; round < ROUNDS; round++) {
    const scales = round % 4 === 0 ? [2, -2, 2] : random.point(3);
    const map = new Mat3().diagonal(scales[0], scales[1], scales[2]);
    map.product(rotationOf(random), map).product(map, rotationOf(random));
    expect(mostStretch(map) / Math.max(...scales.map(Math.abs))).toBeCloseTo(1, 13);
  }
});

test('quarter turns are exact, and the rest agree with Math', () => {
  expect([0, 0.25, 0.5, 0.75].map((turns) => sineOfTurns(turns) + 0)).toEqual([0, 1, 0, -1]);
  for (let turns = -2; turns < 2; turns += 0.0137)
    expect(cosineOfTurns(turns)).toBeCloseTo(Math.cos(2 * Math.PI * turns), 13);
});

test('a Gauss–Legendre rule of n points integrates powers below 2n', () => {
  for (let power = 0; power < 16; power++) {
    expect(gaussLegendre(8).reduce((sum, [x, weight]) => sum + weight * x ** power, 0)).toBeCloseTo(
      1 / (power + 1),
      13,
    );
  }
});
