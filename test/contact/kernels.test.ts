import { box, capsule, cone, cylinder, init, mesh, overlap, sphere, torus } from 'impinge';
import { expect, test } from 'vitest';
import { Triangle } from '../../src/math/triangle.js';
import { Vec3 } from '../../src/math/vec3.js';
import { ExactContacts } from '../../src/narrowphase/contact/exact-contacts.js';
import { RelativeMotion } from '../../src/narrowphase/exact/relative-motion.js';
import { TrianglePairs } from '../../src/narrowphase/exact/triangle-pairs.js';
import { expectNear } from '../support/matchers.js';
import { seeded } from '../support/random.js';

await init();

const segments = 96;
/** How far two such meshes lie inside their true surfaces, at most. */
const FACETING = 2 * 0.4 * (1 - Math.cos((Math.SQRT2 * Math.PI) / segments));
/** Two boxes take a face's normal over an edge's that is better by less than a quarter of the slop. */
const FACE_BIAS = 0.0005;
const SOLIDS = {
  ball: sphere({ radius: 0.4, segments }),
  box: box({ size: [0.9, 0.5, 0.7] }),
  cylinder: cylinder({ radius: 0.4, height: 0.7, segments }),
  cone: cone({ radiusBottom: 0.4, radiusTop: 0.1, height: 0.8, segments }),
  capsule: capsule({ radius: 0.25, height: 1, segments }),
  'sliced ball': sphere({ radius: 0.4, yMax: 0.1, segments }),
  torus: torus({ radius: 0.3, tubeRadius: 0.1, segments }),
};
const MESHES = Object.fromEntries(Object.entries(SOLIDS).map(([name, solid]) => [name, mesh(solid.toMesh())]));
const NAMES = Object.keys(SOLIDS);

function deepestSpring(contacts, first, second) {
  const [a, b] = [first, second].map((solid) => ({ ...solid.placedCollider(), shift: new Vec3(), turn: new Vec3() }));
  const springs = contacts.find({ a, b, stiffness: Infinity, margin: 0.01, slop: 0.002 });
  const all = Array.from({ length: springs.count }, (_, i) => springs.at(i));
  return Math.max(...all.map(({ depth }) => depth));
}

test.each(NAMES.flatMap((first, i) => NAMES.slice(i).map((second) => [first, second])))(
  'the springs of a %s and a %s are as deep as those of their meshes, and touch when they overlap',
  (first, second) => {
    const random = seeded(first.length + 7 * second.length);
    const contacts = new ExactContacts();
    for (let pose = 0; pose < 5; pose++) {
      const [turnA, turnB, direction] = [random.quaternion(), random.quaternion(), random.direction()];
      const place = (solids, distance) => [
        solids[first].rotate(turnA),
        solids[second].rotate(turnB).translate(direction.map((part) => part * distance)),
      ];
      const touches = (distance) => overlap(...place(MESHES, distance)).volume > 0;
      let near = 1.3;
      for (let stride = 0.04; stride > 1e-5; stride /= 4) while (near > 0 && !touches(near - stride)) near -= stride;
      expectNear(deepestSpring(contacts, ...place(MESHES, near)), 0, 5e-5, 'depth of the meshes as they touch');
      for (const distance of [near - 0.001, near + 0.003]) {
        const [fast, general] = [SOLIDS, MESHES].map((solids) => deepestSpring(contacts, ...place(solids, distance)));
        expectNear(fast, general, first === 'box' && second === 'box' ? FACE_BIAS : FACETING, `depth in pose ${pose}`);
      }
    }
  },
);

test('the search of two trees misses no triangles that come within its margin', () => {
  const random = seeded(1);
  const ring = mesh(torus({ radius: 0.4, tubeRadius: 0.15, segments: 10 }).toMesh());
  const pairs = new TrianglePairs();
  const [a, b, point, nearest] = [new Triangle(), new Triangle(), new Vec3(), new Vec3()];
  let nearCount = 0;
  for (let pose = 0; pose < 12; pose++) {
    const { collider, pose: placing } = ring.rotate(random.quaternion()).translate(random.point(0.6)).placedCollider();
    const motion = new RelativeMotion();
    motion.shift.set(...random.point(0.4 * (pose % 3)));
    motion.angle = motion.turn.set(...random.point(0.1 * (pose % 2))).length();
    pairs.a.mesh = pairs.b.mesh = collider.mesh;
    pairs.a.pose.copy(placing);
    pairs.find(0.02, motion);
    const found = new Set(Array.from({ length: pairs.count }, (_, i) => `${pairs.triangleA(i)} ${pairs.triangleB(i)}`));
    const comesNear = (corner, time) => {
      motion.shiftAt(corner, point).scale(time).add(corner);
      b.closestPoint(point, nearest);
      return nearest.distanceSquared(point) < 0.02 ** 2;
    };
    for (let i = 0; i < collider.mesh.triangleCount; i++) {
      pairs.a.triangle(i, a);
      for (let j = 0; j < collider.mesh.triangleCount; j++) {
        pairs.b.triangle(j, b);
        if (![a.a, a.b, a.c].some((corner) => [0, 0.3, 0.7, 1].some((time) => comesNear(corner, time)))) continue;
        nearCount++;
        expect(found).toContain(`${i} ${j}`);
      }
    }
  }
  expect(nearCount).toBeGreaterThan(100);
});
