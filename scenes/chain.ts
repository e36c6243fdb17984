import { placed, seenFrom } from './frames.js';
import { type BodyState, fixed, free, turn } from './scene.js';
import type { Trial } from './trial.js';
import { ringShape } from './tube.js';

/** Torus meshes that hang from a fixed one. The lowest is nudged sideways at `nudge` m/s. */
export function chain({ links = 10, radius = 0.5, tubeRadius = 0.15, nudge = 2, steps = 600 } = {}): Trial {
  const shape = ringShape({ radius, tubeRadius });
  // A little slack, since a faceted ring's hole is smaller than a round one's.
  const pitch = 0.97 * 2 * (radius - tubeRadius);
  const upright = [turn([1, 0, 0], Math.PI / 2), turn([0, 0, 1], Math.PI / 2)];
  const hanging = Array.from({ length: links }, (_, link) =>
    free(shape, [0, -(link + 1) * pitch, 0], { quaternion: upright[(link + 1) % 2] }),
  );
  hanging[links - 1].velocity = [0.8 * nudge, 0, 0.6 * nudge];
  return {
    bodies: [fixed(shape, [0, 0, 0], upright[0]), ...hanging],
    friction: 0.5,
    steps,
    judge(last) {
      let held = 0;
      while (held < links && areLinked(last[held], last[held + 1], radius)) held++;
      return { linksLost: { value: links - held, below: 1 } };
    },
  };
}

/** Two rings are linked if the centre line of one passes through the disc of the other an odd number of times. */
function areLinked(a: BodyState, b: BodyState, radius: number): boolean {
  const samples = 90;
  const line = Array.from({ length: samples }, (_, sample) => {
    const angle = (2 * Math.PI * sample) / samples;
    return seenFrom(a, placed(b, [radius * Math.cos(angle), 0, radius * Math.sin(angle)]));
  });
  const passes = line.filter(([x, y, z], at) => y > 0 !== line.at(at - 1)![1] > 0 && Math.hypot(x, z) < radius);
  return passes.length % 2 === 1;
}
