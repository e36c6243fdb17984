// Models whose volume is known without the library, and seeded ways to spoil and place them.
import { ball, box, cube, FAULTS, grid, inSingles, joined, lathe, mapped, reversed, ring } from './shapes.js';
import { shuffled, signedVolume, turned, welded } from './shapes.js';

export const whole = (random, low, high) => Math.floor(random.between(low, high + 1));

const measured = (model) => ({ model, volume: signedVolume(model) });

const turnedProfile = (segments, profile) =>
  welded(lathe(segments, profile.length - 1, (v) => profile[Math.round(v * (profile.length - 1))]));

/** Boxes on whole numbers, so that faces, edges and corners coincide. Their volume is a count of cells. */
export function gridBoxes(random, count, longestSide) {
  const cells = new Set();
  const boxes = Array.from({ length: count }, () => {
    const low = [0, 1, 2].map(() => whole(random, 0, 2));
    const high = low.map((from) => from + whole(random, 1, longestSide));
    for (let x = low[0]; x < high[0]; x++) {
      for (let y = low[1]; y < high[1]; y++) for (let z = low[2]; z < high[2]; z++) cells.add(`${x} ${y} ${z}`);
    }
    return box(low, high);
  });
  return { model: joined(...boxes), volume: cells.size };
}

export const SPECIMENS = {
  box: (random) => measured(box([0, 0, 0], [1, random.between(0.3, 3), random.between(0.3, 3)], whole(random, 1, 4))),
  plate: (random) => measured(box([0, 0, 0], [2, random.between(0.005, 0.05), 1], whole(random, 1, 3))),
  ball: (random) => measured(ball(whole(random, 3, 10))),
  ring: (random) => measured(ring(whole(random, 5, 16), whole(random, 3, 8))),
  cup: (random) =>
    measured(
      turnedProfile(whole(random, 5, 40), [
        [0, 0],
        [1, 0],
        [1, 2],
        [0.9, 2],
        [0.9, 0.1],
        [0, 0.1],
      ]),
    ),
  rock: (random) =>
    measured(
      mapped(ball(whole(random, 4, 9)), (point) => {
        const radius = random.between(0.7, 1.3);
        return point.map((value) => value * radius);
      }),
    ),
  'separate parts': (random) => measured(joined(ball(whole(random, 3, 6)), cube([3, 0, 0]), cube([0, 3, 1], 0.2))),
  'overlapping parts'(random) {
    const shift = [0, 1, 2].map(() => random.between(0.1, 0.9));
    return { model: joined(cube(), cube(shift)), volume: 2 - shift.reduce((shared, gap) => shared * (1 - gap), 1) };
  },
};

/** Units, turns and distances from the origin that files come in. */
export function placed({ model, volume }, random) {
  const scale = [1, 1000, 0.001, 39.37][whole(random, 0, 3)];
  const distance = [0, 0, 30, 1e5][whole(random, 0, 3)];
  const offset = random.direction().map((part) => part * distance);
  const upright = random.next() < 0.5 ? model : turned(model, random.quaternion());
  const moved = mapped(upright, (point) => point.map((value, axis) => scale * (value + offset[axis])));
  const isSingle = distance < 100 && random.next() < 0.5;
  return {
    model: isSingle ? inSingles(moved) : moved,
    volume: volume * scale ** 3,
    story: `scale ${scale}, ${distance} sizes out${isSingle ? ', single precision' : ''}`,
  };
}

/** Applies `count` faults in a random order, and sometimes shuffles the faces. */
export function spoiled({ model, volume }, random, count) {
  const left = Object.keys(FAULTS);
  const faults = Array.from({ length: count }, () => left.splice(whole(random, 0, left.length - 1), 1)[0]);
  const dirty = faults.reduce((input, fault) => FAULTS[fault](input, random), model);
  const isShuffled = random.next() < 0.5;
  const result = placed({ model: isShuffled ? shuffled(dirty, random) : dirty, volume }, random);
  return { ...result, story: `${faults.join(', ')}; ${isShuffled ? 'shuffled, ' : ''}${result.story}` };
}

export const terrain = (cells, height) => grid(cells, cells, (u, v) => [v, height(u, v), u]);

/** A tube round a figure of eight, whose two passes through the middle are `gap` apart. Its radius is 0.25. */
export const figureOfEight = (gap, segments = 48, rows = 10) =>
  welded(
    grid(segments, rows, (u, v) => {
      const [along, round] = [2 * Math.PI * u, 2 * Math.PI * v];
      const [dx, dy] = [2 * Math.cos(along), 2 * Math.cos(2 * along)];
      const out = (0.25 * Math.cos(round)) / Math.hypot(dx, dy);
      const z = (gap / 2) * Math.cos(along) + 0.25 * Math.sin(round);
      return [2 * Math.sin(along) + out * dy, Math.sin(2 * along) - out * dx, z];
    }),
  );

export const hollowCube = () => joined(cube([0, 0, 0], 2), reversed(cube([0.2, 0.1, 0])));
