import { box, cylinder, type Solid, sphere } from 'impinge';
import { gridCell } from './bin.js';
import { scatteredRotation } from './scatter.js';
import { fixed, type Scene, type SceneBody, type SceneShape } from './scene.js';
import { ringShape, tube } from './tube.js';

const BOWL_RADIUS = 2.9;
const BOWL_HEIGHT = 1.75;

/** Every piece fits in a ball of this diameter. */
export const PIECE_SIZE = 1.5;

/** Concave meshes and CSG solids over a CSG bowl on the ground. Call `init()` first. */
export function bowl({ count = 14, seed = 0 } = {}): Scene {
  const shapes = [knot(), drilledDie(), ringShape(), mug(), jack(), cage(), cog()];
  const pieces = Array.from({ length: count }, (_, index): SceneBody => {
    const [x, y, z] = gridCell(index, 2, PIECE_SIZE);
    return {
      shape: shapes[index % shapes.length],
      density: 1000,
      position: [x, y + 1, z],
      quaternion: scatteredRotation(index, seed),
    };
  });
  return { bodies: [fixed({ kind: 'plane' }), fixed(piercedBowl()), ...pieces], friction: 0.5, steps: 600 };
}

const shapeOf = (solid: Solid): SceneShape => ({ kind: 'solid', solid });

const cube = (side: number): Solid => box({ size: [side, side, side] });

/** The solid and its copies along x and z, given one along y. */
const alongEachAxis = (solid: Solid): Solid[] => [
  solid,
  solid.rotate([0, 0, 1], Math.PI / 2),
  solid.rotate([1, 0, 0], Math.PI / 2),
];

const aroundY = (solid: Solid, copies: number): Solid[] =>
  Array.from({ length: copies }, (_, copy) => solid.rotate([0, 1, 0], (2 * Math.PI * copy) / copies));

function piercedBowl(): SceneShape {
  const ball = (radius: number): Solid => sphere({ radius, segments: 64 }).translate([0, BOWL_RADIUS + 0.1, 0]);
  const belowRim = box({ size: [8, BOWL_HEIGHT, 8] }).translate([0, BOWL_HEIGHT / 2, 0]);
  const foot = cylinder({ radius: 1.3, height: 0.5, segments: 48 }).translate([0, 0.25, 0]);
  const hole = cylinder({ radius: 0.17, height: 1, segments: 16 })
    .translate([0, -BOWL_RADIUS, 0])
    .rotate([0, 0, 1], 0.95)
    .translate([0, BOWL_RADIUS + 0.1, 0]);
  const outside = ball(BOWL_RADIUS).intersect(belowRim).union(foot);
  return shapeOf(outside.subtract(ball(BOWL_RADIUS - 0.22), ...aroundY(hole, 16)));
}

function knot(): SceneShape {
  const path = (angle: number): [number, number, number] => {
    const reach = 0.4 + 0.18 * Math.cos(3 * angle);
    return [reach * Math.cos(2 * angle), 0.2 * Math.sin(3 * angle), reach * Math.sin(2 * angle)];
  };
  return { kind: 'mesh', ...tube({ path, radius: 0.11, segments: 72, sides: 12 }) };
}

function drilledDie(): SceneShape {
  const drills = alongEachAxis(cylinder({ radius: 0.22, height: 2, segments: 20 }));
  return shapeOf(
    cube(0.85)
      .intersect(sphere({ radius: 0.57, segments: 32 }))
      .subtract(...drills),
  );
}

function cage(): SceneShape {
  return shapeOf(cube(0.85).subtract(sphere({ radius: 0.53, segments: 24 })));
}

function mug(): SceneShape {
  const handle = cylinder({ radius: 0.27, height: 0.14, segments: 20 })
    .subtract(cylinder({ radius: 0.16, height: 1, segments: 20 }))
    .rotate([1, 0, 0], Math.PI / 2)
    .translate([0.44, 0, 0]);
  const hollow = cylinder({ radius: 0.3, height: 0.8, segments: 24 }).translate([0, 0.1, 0]);
  return shapeOf(cylinder({ radius: 0.4, height: 0.8, segments: 24 }).union(handle).subtract(hollow));
}

function jack(): SceneShape {
  const knobs = [-0.48, 0.48].map((y) => sphere({ radius: 0.17, segments: 16 }).translate([0, y, 0]));
  const [first, ...others] = alongEachAxis(cylinder({ radius: 0.09, height: 0.96, segments: 12 }).union(...knobs));
  return shapeOf(first.union(...others));
}

function cog(): SceneShape {
  const teeth = aroundY(box({ size: [0.3, 0.24, 0.19] }).translate([0.47, 0, 0]), 8);
  const axle = cylinder({ radius: 0.2, height: 1, segments: 20 });
  return shapeOf(
    cylinder({ radius: 0.45, height: 0.24, segments: 24 })
      .union(...teeth)
      .subtract(axle),
  );
}
