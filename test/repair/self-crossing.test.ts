import { World } from 'cannon-es';
import { box, init, mesh, overlap, Solid } from 'impinge';
import { attach, createBody } from 'impinge/cannon';
import { beforeAll, describe, expect, it } from 'vitest';
import { kindsOf, placeIn } from './judge.js';
import { ball, cube, joined, mapped, reversed } from './shapes.js';
import { figureOfEight } from './specimens.js';
import { wrappedVolume } from './winding-volume.js';

beforeAll(() => init());

const MODELS = {
  'a tube that runs through itself': figureOfEight(0.1, 32, 8),
  'the same inside out': reversed(figureOfEight(0.1, 32, 8)),
  'a ball with its top pushed out through its bottom': mapped(ball(8), ([x, y, z]) => [x, y, z > 0.5 ? -2.5 * z : z]),
  'a tube that runs through itself and through a cube': joined(figureOfEight(0.1, 32, 8), cube([2, 0, 0])),
  'a cube on the crossing': joined(figureOfEight(0.1, 32, 8), cube([0.3, 0.1, 0.3], 0.6)),
};

/** A bar whose section is a bow tie: its two lobes face opposite ways, so its signed volume is only rounding. */
function bowTie(angle) {
  const section = [
    [-1, -1],
    [1, 1],
    [1, -1],
    [-1, 1],
  ];
  const points = [0, 1].flatMap((z) => section.map(([x, y]) => [x, y, z]));
  const sides = [0, 1, 2, 3].flatMap((i) => [i, (i + 1) % 4, ((i + 1) % 4) + 4, i, ((i + 1) % 4) + 4, i + 4]);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const bar = { positions: points.flat(), indices: [...sides, 0, 2, 1, 0, 3, 2, 4, 5, 6, 4, 6, 7] };
  return mapped(bar, ([x, y, z]) => [cos * x - sin * z, y, sin * x + cos * z]);
}

describe('a surface whose lobes cancel', () => {
  const angles = Array.from({ length: 20 }, (_, i) => 0.13 * i);

  it('is saved and loaded', () => {
    for (const angle of angles) {
      const solid = mesh(bowTie(angle));
      expect(Solid.fromJSON(JSON.stringify(solid)).volume()).toBe(solid.volume());
    }
  });

  it('is a part of its own', () => {
    for (const angle of angles) {
      const solid = mesh(joined(bowTie(angle), cube([5, 0, 0]), cube([-5, 0, 0])));
      const volumes = solid.parts().map((part) => part.volume());
      expect(volumes.sort().map((volume) => volume.toFixed(1))).toEqual(['1.0', '1.0', '2.0']);
    }
  });

  it('outlasts a cut that parts the rest of its body', () => {
    for (const angle of angles) {
      const world = new World();
      const plugin = attach(world);
      const body = createBody(mesh(joined(bowTie(angle), cube([5, 0, 0]))), { density: 1 });
      world.addBody(body);
      const { bodies } = plugin.carve(body, box({ size: [0.2, 2, 2] }).translate([5, 0, 0]));
      expect(bodies.reduce((sum, { mass }) => sum + mass, 0)).toBeCloseTo(2.8, 1);
      const inLobe = [0.8 * Math.cos(angle) - 0.5 * Math.sin(angle), 0, 0.8 * Math.sin(angle) + 0.5 * Math.cos(angle)];
      expect(plugin.navigator.locate(inLobe)).toHaveLength(1);
    }
  });
});

describe('a surface that passes through itself', () => {
  it.each(Object.keys(MODELS))('%s is listed, and what it wraps is counted once', (name) => {
    const solid = mesh(MODELS[name]);
    const volume = wrappedVolume(MODELS[name], 300);
    expect(kindsOf(solid)).toContain('self-crossing');
    for (const copy of [solid, Solid.fromJSON(solid.toJSON()), solid.scale([-2, 0.5, 1]), solid.translate([9, 0, 0])]) {
      expect(Math.abs(copy.volume() / volume - 1)).toBeLessThan(0.005);
      expect(copy.massProperties(2).mass).toBeCloseTo(2 * copy.volume(), 9);
    }
  });

  it('is refused as damaged if its saved faces are turned inward', () => {
    const saved = mesh(figureOfEight(0.1, 32, 8)).toJSON();
    saved.shapes[0].indices.reverse();
    expect(() => Solid.fromJSON(saved)).toThrow(/damaged.*faces outward/);
  });

  it('is not found where a surface only comes close', () => {
    expect(kindsOf(mesh(figureOfEight(0.55)))).not.toContain('self-crossing');
  });

  it('is solid where it wraps twice', () => {
    const solid = mesh(figureOfEight(0.1));
    expect(solid.inside([0.01, 0.02, 0])).toBe('inside');
    expect(solid.distanceToOut([0, 0, 0], [0, 0, 1])).toBeCloseTo(0.3, 1);
  });

  it("is refused as a boolean's operand, with the place where it is now", () => {
    const solid = mesh(figureOfEight(0.1)).translate([10, 20, 30]);
    const tool = box({ size: [1, 1, 1] });
    for (const combine of [() => solid.subtract(tool), () => tool.union(solid), () => tool.intersect(solid)]) {
      expect(combine).toThrow(/passes through itself near/);
      try {
        combine();
      } catch (error) {
        const [x, y, z] = placeIn((error as Error).message);
        expect(Math.hypot(x - 10, y - 20, z - 30)).toBeLessThan(0.5);
      }
    }
  });

  it('has an overlap with another solid away from the crossing', () => {
    const tool = box({ size: [2, 4, 4] }).translate([2, 0, 0]);
    expect(overlap(mesh(figureOfEight(0.1)), tool).volume).toBeCloseTo(
      overlap(mesh(figureOfEight(0.55)), tool).volume,
      2,
    );
  });

  it('comes to rest on the ground, and carries a box on its crossing', () => {
    const world = new World();
    world.gravity.set(0, -9.81, 0);
    attach(world);
    const eight = createBody(mesh(figureOfEight(0, 32, 8)).rotate([1, 0, 0], Math.PI / 2), { position: [0, 0.5, 0] });
    const crate = createBody(box({ size: [0.8, 0.4, 0.8] }), { position: [0, 1.2, 0] });
    const ground = createBody(box({ size: [10, 1, 10] }), { mass: 0, position: [0, -0.5, 0] });
    for (const body of [ground, eight, crate]) world.addBody(body);
    for (let step = 0; step < 150; step++) world.step(1 / 60);
    expect(Math.abs(eight.position.y - 0.25)).toBeLessThan(0.002);
    expect(Math.abs(crate.position.y - 0.7)).toBeLessThan(0.004);
    expect(eight.velocity.length() + crate.velocity.length()).toBeLessThan(0.01);
  });
});
