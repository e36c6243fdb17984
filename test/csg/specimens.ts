import { box, capsule, cone, convex, cylinder, disc, halfSpace, mesh, sphere, torus } from '../../src/index.js';
import { along, dot, lengthOf, listOf, unit } from './vectors.js';

// A specimen is a solid with two slow, obvious twins that share no code with it:
// `level(p)` is negative inside and positive outside, and `geant4(p)` is the signed safety by Geant4's rules for booleans.

const { abs, hypot, max, min } = Math;
const SEGMENTS = 32;

const primitive = (name, solid, level) => ({
  name,
  solid,
  level,
  geant4: (point) => solid.safetyFromOutside(point) - solid.safetyFromInside(point),
});

function tube(name, solid, radius, height, innerRadius) {
  return primitive(name, solid, ([x, y, z]) =>
    max(hypot(x, z) - radius, abs(y) - height / 2, innerRadius ? innerRadius - hypot(x, z) : -Infinity),
  );
}

const behind = (planes) => (point) => max(...planes.map(({ normal, offset }) => dot(unit(normal), point) - offset));

const inBox = (size) => (point) => max(...point.map((part, axis) => abs(part) - size[axis] / 2));

const OCTANTS = [0, 1, 2, 3, 4, 5, 6, 7].map((i) => [i & 1 ? 1 : -1, i & 2 ? 1 : -1, i & 4 ? 1 : -1]);

/** Each takes a source of lengths from 0.5 to 2. */
export const PRIMITIVES = {
  box(length) {
    const size = [length(), length(), length()];
    return primitive(`box ${size}`, box({ size }), inBox(size));
  },
  sphere(length) {
    const radius = length() / 2;
    return primitive(`sphere ${radius}`, sphere({ radius, segments: SEGMENTS }), (point) => lengthOf(point) - radius);
  },
  'sliced sphere'(length) {
    const [radius, yMin, yMax] = [length(), (0.5 - length()) / 2, length() / 2];
    return primitive(`slice ${radius} ${yMin} ${yMax}`, sphere({ radius, yMin, yMax, segments: SEGMENTS }), (point) =>
      max(lengthOf(point) - radius, yMin - point[1], point[1] - yMax),
    );
  },
  cylinder(length) {
    const [radius, height] = [length() / 2, length()];
    return tube(`cylinder ${radius} ${height}`, cylinder({ radius, height, segments: SEGMENTS }), radius, height, 0);
  },
  tube(length) {
    const [innerRadius, height] = [length() / 2, length()];
    const radius = innerRadius + 0.25;
    const solid = cylinder({ radius, height, innerRadius, segments: SEGMENTS });
    return tube(`tube ${innerRadius} ${height}`, solid, radius, height, innerRadius);
  },
  annulus(length) {
    const [radius, thickness] = [length(), 1 / 1024];
    const solid = disc({ radius, thickness, innerRadius: 0.25, segments: SEGMENTS });
    return tube(`annulus ${radius}`, solid, radius, thickness, 0.25);
  },
  cone(length) {
    const [radiusBottom, radiusTop, height] = [length() / 2, max(length() - 1, 0), length()];
    const solid = cone({ radiusBottom, radiusTop, height, segments: SEGMENTS });
    const radiusAt = (y) => radiusBottom + (radiusTop - radiusBottom) * (y / height + 0.5);
    return primitive(`cone ${radiusBottom} ${radiusTop} ${height}`, solid, ([x, y, z]) =>
      max(hypot(x, z) - radiusAt(y), abs(y) - height / 2),
    );
  },
  capsule(length) {
    const [radius, core] = [length() / 2, length()];
    const solid = capsule({ radius, height: core + 2 * radius, segments: SEGMENTS });
    return primitive(
      `capsule ${radius} ${core}`,
      solid,
      ([x, y, z]) => hypot(x, max(abs(y) - core / 2, 0), z) - radius,
    );
  },
  torus(length) {
    const [radius, tubeRadius] = [0.25 + length() / 2, 0.25];
    const solid = torus({ radius, tubeRadius, segments: SEGMENTS });
    return primitive(`torus ${radius}`, solid, ([x, y, z]) => hypot(hypot(x, z) - radius, y) - tubeRadius);
  },
  'convex from planes'(length) {
    const planes = OCTANTS.map((normal) => ({ normal, offset: length() / Math.sqrt(3) }));
    return primitive(`planes ${planes.map(({ offset }) => offset)}`, convex({ planes }), behind(planes));
  },
  'convex from points'(length) {
    const [a, b, c] = [length(), length(), length()];
    const points = [
      [a, 0, 0],
      [-a, 0, 0],
      [0, b, 0],
      [0, -b, 0],
      [0, 0, c],
      [0, 0, -c],
      [0, 0, 0],
    ];
    return primitive(
      `points ${a} ${b} ${c}`,
      convex({ points }),
      ([x, y, z]) => abs(x / a) + abs(y / b) + abs(z / c) - 1,
    );
  },
  mesh(length) {
    const size = [length(), length(), length()];
    const corner = size.map((side) => side / 2);
    const solid = mesh(box({ size }).subtract(box({ size }).translate(corner)).toMesh());
    return primitive(`mesh ${size}`, solid, (point) => max(inBox(size)(point), min(...point)));
  },
  'half-space'(length) {
    const plane = { normal: [0, 1, 0], offset: length() - 1 };
    return primitive(`half-space ${plane.offset}`, halfSpace(plane), behind([plane]));
  },
};

export const pick = (random, list) => list[Math.floor(random.next() * list.length)];

/** On the grid, sizes and places are multiples of a half or a quarter, and turns are quarter turns. */
export function randomPrimitive(random, isOnGrid, kind = pick(random, Object.keys(PRIMITIVES))) {
  const length = () => (isOnGrid ? pick(random, [0.5, 1, 1, 1.5, 2]) : random.between(0.5, 2));
  return moved(random, isOnGrid, PRIMITIVES[kind](length));
}

export function randomTree(random, isOnGrid, depth) {
  if (depth === 0) return randomPrimitive(random, isOnGrid, isOnGrid && random.next() < 0.4 ? 'box' : undefined);
  const operation = pick(random, ['union', 'union', 'subtract', 'subtract', 'intersect']);
  const operands = Array.from({ length: operation === 'intersect' ? 2 : pick(random, [2, 2, 3, 5]) }, () =>
    randomTree(random, isOnGrid, Math.floor(random.next() * depth)),
  );
  const [first, ...others] = operands;
  const signed = (values) => (operation === 'subtract' ? values.map((value, i) => (i > 0 ? -value : value)) : values);
  const level = (point) => (operation === 'union' ? min : max)(...signed(operands.map((each) => each.level(point))));
  const geant4 = (point) => {
    const safeties = signed(operands.map((each) => each.geant4(point)));
    if (operation === 'union') return min(...safeties);
    // Outside several of the operands, Geant4 is content with the nearest.
    return max(...safeties) > 0 ? min(...safeties.filter((safety) => safety > 0)) : max(...safeties);
  };
  const name = `${operation}(${operands.map((each) => each.name).join('; ')})`;
  const solid = first.solid[operation](...others.map((each) => each.solid));
  return moved(random, isOnGrid, { name, solid, level, geant4 });
}

function moved(random, isOnGrid, { name, solid, level, geant4 }) {
  const axis = isOnGrid
    ? pick(random, [
        [1, 0, 0],
        [0, 1, 0],
        [0, 0, 1],
      ])
    : random.direction();
  const angle = isOnGrid ? (pick(random, [0, 0, 1, 2, 3]) * Math.PI) / 2 : random.between(0, 7);
  const shift = [0, 1, 2].map(() => (isOnGrid ? pick(random, [-0.5, 0, 0, 0.5]) : random.between(-0.5, 0.5)));
  const isScaled = random.next() < 0.15;
  const scales = [0, 1, 2].map(() => (isScaled ? pick(random, [-1, 1, 2, isOnGrid ? 0.5 : -0.7]) : 1));
  const back = (point) =>
    turned(
      along(point, shift, -1).map((part, i) => part / scales[i]),
      axis,
      -angle,
    );
  return {
    name: `${name} turned ${angle} about ${axis}${isScaled ? ` scaled ${scales}` : ''} at ${shift}`,
    solid: solid.rotate(axis, angle).scale(scales).translate(shift),
    level: (point) => level(back(listOf(point))),
    geant4: (point) => geant4(back(listOf(point))) * min(...scales.map(abs)),
  };
}

/** Rodrigues' formula. */
function turned(point, axis, angle) {
  const cross = [0, 1, 2].map((i) => axis[(i + 1) % 3] * point[(i + 2) % 3] - axis[(i + 2) % 3] * point[(i + 1) % 3]);
  const [cosine, height] = [Math.cos(angle), dot(axis, point)];
  return point.map((part, i) => part * cosine + cross[i] * Math.sin(angle) + axis[i] * height * (1 - cosine));
}
