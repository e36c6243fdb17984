import { box, cylinder } from 'impinge';
import { seenFrom } from './frames.js';
import { scatteredPoint } from './scatter.js';
import { cubeShape, fixed, free, ground, type SceneShape, turn } from './scene.js';
import { countOf, restFigures, type Trial } from './trial.js';

/** Two cylinders dropped on two CSG holes: one narrower than its hole by `clearance` in radius, one wider by as much. */
export function peg({ radius = 0.5, clearance = 0.01, segments = 48, steps = 240 } = {}): Trial {
  const [height, thickness, plateY] = [2 * radius, radius, 6 * radius];
  const hole = cylinder({ radius, height: 2 * thickness, segments });
  const plate: SceneShape = { kind: 'solid', solid: box({ size: [6 * radius, thickness, 6 * radius] }).subtract(hole) };
  const restingY = plateY + (thickness + height) / 2;
  const sides = [-1, 1];
  const plates = sides.map((side) => fixed(plate, [4 * radius * side, plateY, 0]));
  const pegs = sides.map((side) =>
    free({ kind: 'cylinder', radius: radius + side * clearance, height }, [4 * radius * side, restingY + radius, 0]),
  );
  return {
    bodies: [ground(40 * radius), ...plates, ...pegs],
    friction: 0.5,
    steps,
    judge(last) {
      const [narrow, wide] = last.slice(-2);
      const isThrough = narrow.position[1] < plateY - (thickness + height) / 2;
      return { narrowStuck: countOf([narrow], () => !isThrough), ...restFigures(wide, restingY) };
    },
  };
}

/** A small cube dropped, off centre, into a CSG cup that stands free on the ground. */
export function cup({ radius = 1, height = 1, wall = 0.1, size = 0.3, seed = 0, steps = 240 } = {}): Trial {
  const hollow = cylinder({ radius: radius - wall, height }).translate([0, wall, 0]);
  const solid = cylinder({ radius, height }).subtract(hollow);
  const [x, spin, z] = scatteredPoint(0, seed).map((share) => share - 0.5);
  const room = radius - wall - size;
  return {
    bodies: [
      ground(20 * radius),
      free({ kind: 'solid', solid }, [0, height / 2, 0]),
      free(cubeShape(size), [x * room, 1.5 * height + size, z * room], { quaternion: turn([0, 1, 0], spin * Math.PI) }),
    ],
    friction: 0.5,
    steps,
    judge([, vessel, cube]) {
      const [across, , along] = seenFrom(vessel, cube.position);
      const isInside = Math.hypot(across, along) < radius - wall;
      return { escaped: countOf([cube], () => !isInside), ...restFigures(cube, wall + size / 2) };
    },
  };
}
