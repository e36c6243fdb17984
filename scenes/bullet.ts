import { scatteredPoint } from './scatter.js';
import { fixed, free, type SceneShape, TIME_STEP } from './scene.js';
import { countOf, type Trial } from './trial.js';

/** Small balls shot along +x at a thin wall at x = 0, each arriving at another moment of its step. */
export function bullet({
  count = 20,
  diameter = 0.05,
  speed = 200,
  thickness = 0.02,
  seed = 0,
  steps = 30,
} = {}): Trial {
  const spacing = 10 * diameter;
  const wall = fixed({ kind: 'box', size: [thickness, 20, count * spacing + 10] });
  const ball: SceneShape = { kind: 'ball', radius: diameter / 2 };
  const balls = Array.from({ length: count }, (_, index) => {
    const distance = thickness + diameter + (1 + scatteredPoint(index, seed)[0]) * speed * TIME_STEP;
    return free(ball, [-distance, 0, (index - count / 2) * spacing], { velocity: [speed, 0, 0] });
  });
  return {
    bodies: [wall, ...balls],
    friction: 0.5,
    steps,
    judge: (last) => ({ passed: countOf(last.slice(1), ({ position }) => !(position[0] < 0)) }),
  };
}
