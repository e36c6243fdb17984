import { placed } from './frames.js';
import { scatteredPoint } from './scatter.js';
import { cubeShape, fixed, free, GRAVITY, type SceneShape, TIME_STEP, type Triple, turn } from './scene.js';
import { countOf, millimetres, type Trial } from './trial.js';

/** Frictionless cubes slide side by side over a row of separate, flush boxes. Every other cube is turned. */
export function seams({ cubes = 8, tiles = 20, size = 1, speed = 5, seed = 0 } = {}): Trial {
  const pitch = 2 * size;
  const tile: SceneShape = { kind: 'box', size: [pitch, size, (cubes + 1) * pitch] };
  const floor = Array.from({ length: tiles }, (_, index) => fixed(tile, [index * pitch, -size / 2, 0]));
  const cube = cubeShape(size);
  const sliders = Array.from({ length: cubes }, (_, lane) => {
    const [lead, yaw] = scatteredPoint(lane, seed);
    return free(cube, [(lead - 0.5) * 0.5 * size, size / 2, (lane - (cubes - 1) / 2) * pitch], {
      quaternion: turn([0, 1, 0], ((lane % 2) * yaw * Math.PI) / 2),
      velocity: [speed, 0, 0],
    });
  });
  return {
    bodies: [...floor, ...sliders],
    friction: 0,
    steps: Math.floor(((tiles - 1) * pitch) / speed / TIME_STEP),
    isTraced: true,
    judge(_, trace) {
      const lanes = sliders.map((_, lane) => trace.map((states) => states[tiles + lane].velocity));
      const isSmooth = ([x, y, z]: Triple): boolean => Math.hypot(x - speed, y, z) < 0.05 * speed;
      const verticalSpeed = lanes.flat().reduce((most, [, y]) => Math.max(most, Math.abs(y)), 0);
      return {
        tripped: countOf(lanes, (velocities) => !velocities.every(isSmooth)),
        verticalSpeed: { value: verticalSpeed, unit: 'm/s', below: 0.01 },
      };
    },
  };
}

/** Steps that the cubes get to settle before they are measured. */
const SETTLING_STEPS = 30;

/** A cube on a slope that friction can hold it on, and one on a slope where it cannot. Angles are in degrees. */
export function slope({ gentle = 20, steep = 35, friction = 0.5, size = 1, steps = 180 } = {}): Trial {
  const length = 4 * size + GRAVITY * (steps * TIME_STEP) ** 2;
  const ramp: SceneShape = { kind: 'box', size: [length, size, 4 * size] };
  const angles = [gentle, steep].map((degrees) => (degrees * Math.PI) / 180);
  const bodies = angles.flatMap((angle, lane) => {
    const position: Triple = [0, 0, 6 * size * lane];
    const quaternion = turn([0, 0, 1], -angle);
    const onTop = placed({ position, quaternion }, [0, size, 0]);
    return [fixed(ramp, position, quaternion), free(cubeShape(size), onTop, { quaternion })];
  });
  const downhill = ([x, y]: Triple, lane: number): number => x * Math.cos(angles[lane]) - y * Math.sin(angles[lane]);
  return {
    bodies,
    friction,
    steps,
    isTraced: true,
    judge([, held, , sliding], trace) {
      const [, heldBefore, , slidingBefore] = trace[SETTLING_STEPS - 1];
      const gained = downhill(sliding.velocity, 1) - downhill(slidingBefore.velocity, 1);
      const acceleration = gained / ((trace.length - SETTLING_STEPS) * TIME_STEP);
      const expected = GRAVITY * (Math.sin(angles[1]) - friction * Math.cos(angles[1]));
      return {
        creep: millimetres(downhill(held.position, 0) - downhill(heldBefore.position, 0), 0.1),
        accelerationError: { value: 100 * Math.abs(acceleration / expected - 1), unit: '%', below: 1 },
      };
    },
  };
}
