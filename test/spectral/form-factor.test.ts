import { formFactor, formFactorMoments, halfSpace, init, sheet, sphere } from 'impinge';
import { beforeAll, describe, expect, test } from 'vitest';
import type { MeshCollider } from '../../src/csg/collider.js';
import { Aabb } from '../../src/math/aabb.js';
import { Complex } from '../../src/math/complex.js';
import { Vec3 } from '../../src/math/vec3.js';
import { LatticeBaker } from '../../src/narrowphase/spectral/cpu/lattice-baker.js';
import { BoxClipper } from '../../src/narrowphase/spectral/fourier/box-clipper.js';
import { HalfLattice } from '../../src/narrowphase/spectral/fourier/half-lattice.js';
import { soupTransform } from '../../src/narrowphase/spectral/fourier/transforms.js';
import { TriangleSoup } from '../../src/narrowphase/spectral/fourier/triangle-soup.js';
import { seeded } from '../support/random.js';
import { asMesh, cube, elbow } from './solids.js';

beforeAll(() => init());

const distance = (a, b) => Math.hypot(a.re - b.re, a.im - b.im);
const sinc = (x) => (x === 0 ? 1 : Math.sin(x) / x);
const meshOf = (solid) => asMesh(solid).placedCollider()!.collider as MeshCollider;

describe('formFactor', () => {
  const directions = [
    [1, 0, 0],
    [0, 1, 1],
    [1, 1, 1],
    [1, 1e-9, 0],
    [1, 1e-5, -1e-7],
    [0.3, -0.8, 0.5],
  ];

  test('a moved cube has its closed form, as a box and as a mesh, down to k = 0 and normal to faces and edges', () => {
    const shift = [0.3, -2, 0.7];
    for (const solid of [cube().translate(shift), asMesh(cube()).translate(shift)]) {
      for (const length of [0, 1e-12, 1e-6, 1e-3, 0.3, 0.6, 1.1, 7, 300]) {
        for (const k of directions.map((direction) => direction.map((part) => part * length))) {
          const size = k.reduce((product, part) => product * sinc(part / 2), 1);
          const phase = k.reduce((sum, part, axis) => sum + part * shift[axis], 0);
          expect(
            distance(formFactor(solid, k), { re: size * Math.cos(phase), im: size * Math.sin(phase) }),
          ).toBeLessThan(1e-12);
        }
      }
    }
  });

  test('a ball has its closed form, which a fine mesh approaches', () => {
    const ball = sphere({ radius: 1, segments: 96 });
    const faceted = asMesh(ball);
    expect(formFactor(ball, [1e-8, 0, 0]).re).toBeCloseTo((4 * Math.PI) / 3, 14);
    for (const k of [0.4, 0.6, 3, 11]) {
      const exact = { re: (4 * Math.PI * (Math.sin(k) - k * Math.cos(k))) / k ** 3, im: 0 };
      expect(distance(formFactor(ball, [0, 0.6 * k, 0.8 * k]), exact)).toBeLessThan(1e-12);
      expect(distance(formFactor(faceted, [0, 0.6 * k, 0.8 * k]), exact)).toBeLessThan(0.02);
    }
  });

  test('a turned boolean is its operand less what was cut', () => {
    const random = seeded(1);
    const turn = random.quaternion();
    const [whole, cut] = [cube(2), cube().translate([0.5, 0.5, 0.5])].map((solid) => solid.rotate(turn));
    const rest = cube(2)
      .subtract(cube().translate([0.5, 0.5, 0.5]))
      .rotate(turn);
    for (let trial = 0; trial < 20; trial++) {
      const k = random.point(10 ** random.between(-3, 1.5));
      const [a, b] = [formFactor(whole, k), formFactor(cut, k)];
      expect(distance(formFactor(rest, k), { re: a.re - b.re, im: a.im - b.im })).toBeLessThan(1e-9);
    }
  });

  test('an empty solid gives 0, and what has no finite volume is refused', () => {
    expect(formFactor(cube().subtract(cube(2)), [1, 2, 3])).toEqual({ re: 0, im: 0 });
    expect(() => formFactor(halfSpace({ normal: [0, 1, 0], offset: 0 }), [1, 0, 0])).toThrow(/half-space/);
    expect(() => formFactor(sheet({ positions: [0, 0, 0, 1, 0, 0, 0, 1, 0] }), [1, 0, 0])).toThrow(/sheet/);
    expect(() => formFactor(cube(), [1, NaN, 0])).toThrow(/^k must/);
    expect(() => formFactor({} as never, [1, 0, 0])).toThrow(/^solid must/);
  });
});

test('F near k = 0 gives the volume, the centre of mass and the inertia', () => {
  for (const shape of [elbow(), cube(0.01), sphere({ radius: 30 })]) {
    const solid = shape.rotate(seeded(2).quaternion()).translate([100, 2, -3]);
    const { volume, centerOfMass, inertia } = formFactorMoments(solid, 7);
    const expected = solid.massProperties(7);
    expect(volume / solid.volume()).toBeCloseTo(1, 10);
    for (const axis of 'xyz') expect(centerOfMass[axis]).toBeCloseTo(expected.centerOfMass[axis], 6);
    inertia.forEach((part, at) => expect((part - expected.inertia[at]) / inertia[0]).toBeCloseTo(0, 5));
  }
});

test.each([
  ['closed forms', () => elbow(), 1e-6, 0],
  ['a grid', () => elbow().subtract(sphere({ radius: 0.45, segments: 64 }).translate([-0.3, 0, 0.2])), 1e-5, 2.5e-3],
])('baking by %s agrees with the transform at each node', (_, make, tolerance, alias) => {
  const period = new Vec3(2, 2.5, 3);
  const soup = TriangleSoup.of(meshOf(make()).mesh).toAngles(new Vec3(), period);
  const lattice = new HalfLattice(new Vec3(5.5, 6.5, 7.5), () => (2 * Math.PI) ** 3);
  const values = new LatticeBaker(lattice).bake(soup);
  const volume = soupTransform(soup, new Vec3(), new Vec3(), new Complex()).re;
  for (let node = 0; node < lattice.count; node += 3) {
    const k = new Vec3(...lattice.nodes.subarray(4 * node, 4 * node + 3));
    const error = distance(
      { re: values[2 * node], im: values[2 * node + 1] },
      soupTransform(soup, new Vec3(), k, new Complex()),
    );
    // A grid's alias is largest at the band's edge, and falls as k⁴.
    expect(error / volume).toBeLessThan(tolerance + alias * Math.hypot(k.x / 5.5, k.y / 6.5, k.z / 7.5) ** 4);
  }
});

test('a tile has the transform of the boolean intersection with its box', () => {
  const random = seeded(3);
  const solid = asMesh(
    elbow()
      .subtract(sphere({ radius: 0.3, segments: 12 }))
      .rotate(random.quaternion()),
  );
  const { collider, pose } = solid.placedCollider()!;
  for (let trial = 0; trial < 30; trial++) {
    const center = new Vec3(...random.point(0.5));
    const side = random.between(0.05, 1);
    const k = new Vec3(...random.point(8));
    const soup = new BoxClipper().clip(
      (collider as MeshCollider).mesh,
      new Aabb().include(center).grow(side / 2),
      new TriangleSoup(),
    );
    const clipped = soupTransform(soup, center, k, new Complex()).turn(k.dot(pose.apply(center, center)));
    expect(distance(clipped, formFactor(solid.intersect(cube(side).translate(center)), k))).toBeLessThan(1e-6);
  }
});
