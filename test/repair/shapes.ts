// Clean models, built without the library, and the ways in which users' files spoil them.

export const pointsOf = ({ positions }) => triples(positions);
export const facesOf = ({ indices }) => triples(indices);
export const model = (points, faces) => ({ positions: points.flat(), indices: faces.flat() });

const triples = (list) => Array.from({ length: list.length / 3 }, (_, i) => [0, 1, 2].map((k) => list[3 * i + k]));

/** A patch of quads over the unit square, which faces along ∂u × ∂v. */
export function grid(columns, rows, pointAt) {
  const points: number[][] = [];
  const faces: number[][] = [];
  for (let j = 0; j <= rows; j++) {
    for (let i = 0; i <= columns; i++) {
      const a = points.push(pointAt(i / columns, j / rows)) - 1;
      if (i < columns && j < rows) faces.push([a, a + 1, a + columns + 2], [a, a + columns + 2, a + columns + 1]);
    }
  }
  return model(points, faces);
}

export function welded(input) {
  const numbers = new Map();
  const points: number[][] = [];
  const renumbered = pointsOf(input).map((point) => {
    const key = String(point.map((value) => Math.round(value * 1e9)));
    if (!numbers.has(key)) numbers.set(key, points.push(point) - 1);
    return numbers.get(key);
  });
  const faces = facesOf(input).map((face) => face.map((vertex) => renumbered[vertex]));
  return model(
    points,
    faces.filter((face) => new Set(face).size === 3),
  );
}

export function joined(...inputs) {
  let count = 0;
  const faces = inputs.flatMap((input) => {
    const first = count;
    count += input.positions.length / 3;
    return Array.from(input.indices, (vertex: number) => first + vertex);
  });
  return { positions: inputs.flatMap((input) => Array.from<number>(input.positions)), indices: faces };
}

/** The sides -x, +x, -y, +y, -z, +z of a box, each with as many cells along an edge as `cellsOf` says. */
export function boxSides(low, high, cellsOf = (_side) => 1) {
  return [0, 1, 2, 3, 4, 5].map((side) =>
    grid(cellsOf(side), cellsOf(side), (u, v) => {
      const shares = side % 2 ? [1, u, v] : [0, v, u];
      return low.map((from, axis) => from + (high[axis] - from) * shares[(axis + 3 - (side >> 1)) % 3]);
    }),
  );
}

export const box = (low, high, cells = 1) => welded(joined(...boxSides(low, high, () => cells)));

export const cube = (center = [0, 0, 0], side = 1) =>
  box(
    center.map((value) => value - side / 2),
    center.map((value) => value + side / 2),
  );

/** Turns a profile of [radius, z] about z, leaving a seam as modelling tools do. */
export const lathe = (segments, rows, profile) =>
  grid(segments, rows, (u, v) => {
    const [radius, z] = profile(v);
    return [radius * Math.cos(2 * Math.PI * u), radius * Math.sin(2 * Math.PI * u), z];
  });

export const ball = (rows) => welded(lathe(2 * rows, rows, (v) => [Math.sin(Math.PI * v), -Math.cos(Math.PI * v)]));

export const ring = (segments, rows) =>
  welded(lathe(segments, rows, (v) => [1 + 0.4 * Math.cos(2 * Math.PI * v), 0.4 * Math.sin(2 * Math.PI * v)]));

export const mapped = (input, move) => model(pointsOf(input).map(move), facesOf(input));

export const reversed = (input) =>
  model(
    pointsOf(input),
    facesOf(input).map((face) => face.reverse()),
  );

export const withoutFaces = (input, isDropped) => {
  const points = pointsOf(input);
  return model(
    points,
    facesOf(input).filter((face) => !isDropped(face.map((vertex) => points[vertex]))),
  );
};

export const unwelded = (input) => {
  const points = pointsOf(input);
  return { positions: input.indices.flatMap((vertex) => points[vertex]), indices: input.indices.map((_, i) => i) };
};

export const inSingles = ({ positions, indices }) => ({ positions: positions.map(Math.fround), indices });

export const turned = (input, [x, y, z, w]) =>
  mapped(input, ([a, b, c]) => {
    const [p, q, r] = [2 * (y * c - z * b), 2 * (z * a - x * c), 2 * (x * b - y * a)];
    return [a + w * p + y * r - z * q, b + w * q + z * p - x * r, c + w * r + x * q - y * p];
  });

export const shuffled = (input, random) => {
  const keyed = facesOf(input).map((face) => ({ face, key: random.next() }));
  return model(
    pointsOf(input),
    keyed.sort((a, b) => a.key - b.key).map(({ face }) => face),
  );
};

const remade = (input, remake) => model(pointsOf(input), facesOf(input).flatMap(remake));

/** Faults that lose nothing, so that a repair must give back the same volume. */
export const FAULTS = {
  unwelded,
  'inside out': reversed,
  mirrored: (input) => mapped(input, ([x, y, z]) => [-x, y, z]),
  'flipped faces': (input, random) => remade(input, (face) => [random.next() < 0.3 ? face.reverse() : face]),
  'doubled faces': (input, random) => remade(input, (face) => (random.next() < 0.3 ? [face, face] : [face])),
  'faces doubled back': (input, random) =>
    remade(input, ([a, b, c]) =>
      random.next() < 0.3
        ? [
            [c, b, a],
            [a, b, c],
          ]
        : [[a, b, c]],
    ),
  'two-sided': (input) => joined(input, reversed(input)),
  'degenerate faces': (input, random) =>
    remade(input, ([a, b, c]) =>
      random.next() < 0.2
        ? [
            [a, b, c],
            [a, a, b],
            [c, c, c],
          ]
        : [[a, b, c]],
    ),
  'T-junctions': (input, random) => {
    const points = pointsOf(input);
    const faces = facesOf(input).flatMap(([a, b, c]) => {
      if (random.next() > 0.3) return [[a, b, c]];
      const share = random.between(0.2, 0.8);
      const middle = points.push(points[a].map((from, axis) => from + share * (points[b][axis] - from))) - 1;
      return [
        [a, middle, c],
        [middle, b, c],
      ];
    });
    return model(points, faces);
  },
  'noisy seams': (input, random) =>
    mapped(unwelded(input), (point) => point.map((value) => value + random.between(-1e-6, 1e-6))),
};

export function signedVolume(input) {
  const points = pointsOf(input).map((point) => point.map((value, axis) => value - input.positions[axis]));
  return facesOf(input).reduce((sum, face) => {
    const [a, b, c] = face.map((vertex) => points[vertex]);
    const terms = a.map((value, i) => value * (b[(i + 1) % 3] * c[(i + 2) % 3] - b[(i + 2) % 3] * c[(i + 1) % 3]));
    return sum + (terms[0] + terms[1] + terms[2]) / 6;
  }, 0);
}

/** Whether every directed edge comes once and has its opposite, and every vertex is used. */
export function isWatertight(input) {
  const count = input.positions.length / 3;
  const edges = facesOf(input).flatMap(([a, b, c]) => [
    [a, b],
    [b, c],
    [c, a],
  ]);
  const keys = new Set(edges.map(([from, to]) => from * count + to));
  const isPaired = edges.every(([from, to]) => from !== to && keys.has(to * count + from));
  return isPaired && keys.size === edges.length && new Set(input.indices).size === count;
}
