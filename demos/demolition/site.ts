import { box, capsule, cone, cylinder, halfSpace, type Solid, sphere } from 'impinge';
import type { Triple } from '../../scenes/scene.js';

export const GEM: Triple = [7.5, 0.9, -3];

const PILLAR_HEIGHT = 3;
const STOREY = 2.5;
const ROOF = PILLAR_HEIGHT + 2 * STOREY + 0.25;

/** Where the beacon lies, on the roof. */
export const BEACON: Triple = [0.6, ROOF + 0.8, 1];

const block = (size: Triple, x: number, bottom: number, z: number): Solid =>
  box({ size }).translate([x, bottom + size[1] / 2, z]);

/** Two hollow storeys with windows, on four pillars. Nothing but its weight holds it down. */
export function tower(): Solid {
  const sides = [-1, 1];
  const pillars = sides.flatMap((x) => sides.map((z) => block([0.45, PILLAR_HEIGHT, 0.45], 1.5 * x, 0, 1.5 * z)));
  const hollows = [0, 1].flatMap((storey) => {
    const floor = PILLAR_HEIGHT + 0.25 + storey * STOREY;
    const windows = sides.flatMap((side) => [
      block([0.9, 1.2, 5], 0.9 * side, floor + 0.7, 0),
      block([5, 1.2, 0.9], 0, floor + 0.7, 0.9 * side),
    ]);
    return [block([3.6, STOREY - 0.25, 3.6], 0, floor, 0), ...windows];
  });
  const parapet = block([4.3, 0.3, 4.3], 0, ROOF - 0.05, 0);
  return block([4, ROOF - PILLAR_HEIGHT, 4], 0, PILLAR_HEIGHT, 0)
    .union(...pillars, parapet)
    .subtract(...hollows, block([3.8, 1, 3.8], 0, ROOF, 0));
}

/** The gem is in a small cave under its top. */
export function hill(): Solid {
  const mound = sphere({ radius: 1, segments: 24 }).scale([4.2, 4.4, 4.2]).translate([GEM[0], -0.4, GEM[2]]);
  const cave = cylinder({ radius: 0.9, height: 2.4, segments: 12 }).translate(GEM);
  const shoulder = mound
    .translate([-GEM[0], 0, -GEM[2]])
    .scale([0.9, 0.6, 0.9])
    .translate([GEM[0] + 3.5, 0, GEM[2] - 1]);
  return mound.union(shoulder).subtract(ground(), cave);
}

export const ground = (): Solid => halfSpace({ normal: [0, 1, 0], offset: 0 });

/** With an arch to walk through. */
export function wall(): Solid {
  const arch = capsule({ radius: 0.9, height: 4.4, segments: 16 }).translate([-6, 0, 2]);
  return block([6, 2.7, 0.4], -6, 0, 2).subtract(arch);
}

export function trees(): Solid[] {
  const crowns = [1.3, 2.5].map((y) =>
    cone({ radiusBottom: 1.9 - 0.35 * y, radiusTop: 0, height: 2.6, segments: 7 }).translate([0, y + 1.3, 0]),
  );
  const tree = block([0.3, 1.5, 0.3], 0, 0, 0).union(...crowns);
  const places = [
    [-8, -5],
    [-4.5, -8],
    [3.5, -10],
    [14, 2],
    [-12, -1],
    [17, -6],
  ];
  return places.map(([x, z], index) => tree.scale(1 + (index % 3) / 5).translate([x, 0, z]));
}
