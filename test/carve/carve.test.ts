import * as CANNON from 'cannon-es';
import { box, halfSpace, init, sheet, Solid, sphere } from 'impinge';
import { SolidShape } from 'impinge/cannon';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { manifoldModule } from '../../src/csg/boolean/load-manifold.js';
import { expectNear } from '../support/matchers.js';
import { seeded } from '../support/random.js';
import { boxTriangles, cube, grid, stage, turned } from '../support/stage.js';
import { ball, block, down, expectPoint, solidsOf, volumeOf } from './support.js';

const { Vec3 } = CANNON;

beforeAll(() => init());

describe('a cut', () => {
  test('takes an octant from a free cube, whose mass, centre and inertia follow', () => {
    const { plugin, add, run } = stage({ gravity: 0 });
    const body = add(cube(2), [0, 0, 0], { density: 1 });
    const octant = block([1, 1, 1], [0.5, 0.5, 0.5]);
    const { bodies, removedVolume } = plugin.carve(body, octant);
    expect(bodies).toEqual([body]);
    expectNear(removedVolume, 1, 1e-10);
    expectNear(body.mass, 7, 1e-10);
    expectPoint(body.position, [-1 / 14, -1 / 14, -1 / 14]);
    const { inertia } = cube(2).subtract(octant).massProperties(1);
    expectPoint(body.inertia, [inertia[0], inertia[4], inertia[8]]);
    run(0.5);
    expectNear(down(plugin, -0.5, -0.5), 4, 1e-9);
    expectNear(down(plugin, 0.5, 0.5), 5, 1e-9);
    expect(body.invInertiaWorld.elements[1]).not.toBe(0);
  });

  test('holds for rays before any step', () => {
    const { plugin, ground } = stage();
    const slab = ground(10);
    expectNear(down(plugin, 0, 0), 5, 1e-9);
    plugin.carve(slab, sphere({ radius: 0.5 }));
    expectNear(down(plugin, 0, 0), 5.5, 1e-9);
    plugin.carve(slab, ball(0.5, [2, 0, 0]));
    expectNear(down(plugin, 2, 0), 5.5, 1e-9);
  });

  test('changes nothing when it is made again', () => {
    const { plugin, fix } = stage();
    const slab = fix(box({ size: [10, 2, 10] }));
    const random = seeded(19);
    const tools = Array.from({ length: 1000 }, () =>
      ball(0.2, [random.between(-5, 5), random.between(-1, 1), random.between(-5, 5)], 8),
    );
    const rays = () => Array.from({ length: 2500 }, (_, i) => down(plugin, (i % 50) / 5 - 4.93, i / 251 - 4.99));
    for (const tool of tools) plugin.carve(slab, tool);
    const [volume, hits] = [volumeOf(slab), rays()];
    expect(volume).toBeLessThan(180);
    for (const tool of tools) expect(plugin.carve(slab, tool)).toEqual({ bodies: [slab], removedVolume: 0 });
    expect([volumeOf(slab), rays()]).toEqual([volume, hits]);
  });

  test('leaves no skin where it is flush, wherever the body is', () => {
    for (let seed = 0; seed < 20; seed++) {
      const random = seeded(seed);
      const [position, quaternion] = [random.point(100), random.quaternion()];
      const { plugin, add } = stage();
      const body = add(box({ size: [3, 0.7, 3] }), position, { quaternion });
      // Odd seeds place the tools in single precision, as Babylon.js does.
      const place = (solid) => solid.rotate(quaternion.map(seed % 2 ? Math.fround : Number)).translate(position);
      for (const x of [-0.3, 0, 0.3]) plugin.carve(body, place(block([0.3, 0.7, 0.3], [x, 0, 0])));
      const ray = (from, along) =>
        plugin.navigator.raycast(
          body.quaternion.vmult(new Vec3(...from)).vadd(new Vec3(...position)),
          body.quaternion.vmult(new Vec3(...along)),
        );
      for (const x of [-0.31, 0.01, 0.29]) expect(ray([x, 2, 0.02], [0, -1, 0])).toBeNull();
      expectNear(ray([-0.4, 0.1, 0.02], [1, 0, 0]).distance, 0.85, 1e-5);
    }
  });

  test('spares other bodies that share the shape, and solids that were kept', () => {
    const { plugin, world, fix } = stage();
    const first = fix(cube(2));
    const share = (x) => world.addBody(new CANNON.Body({ shape: first.shapes[0], position: new Vec3(x, 0, 0) }));
    share(5);
    const kept = [];
    for (let cut = 0; cut < 30; cut++) {
      plugin.carve(first, ball(0.2, [0.03 * cut - 0.5, 1, 0.02 * cut - 0.3]));
      kept.push([first.shapes[0].solid, first.shapes[0].solid.toMesh()]);
      if (cut === 1) share(10);
    }
    expectNear(down(plugin, 5, 0), 4, 1e-9);
    expectNear(down(plugin, 10, 0), 4, 1e-9);
    expect(down(plugin, 9.5, -0.3)).toBeGreaterThan(4.19);
    expect(down(plugin, 0, 0)).toBeGreaterThan(4.15);
    for (const i of [3, 28, 0, 17, 16, 29]) expect(kept[i][0].toMesh()).toEqual(kept[i][1]);
  });

  test.each([
    ['Box', () => new CANNON.Box(new Vec3(1, 1, 1))],
    ['Sphere', () => new CANNON.Sphere(1)],
    ['Cylinder', () => new CANNON.Cylinder(1, 1, 2, 12)],
    ['ConvexPolyhedron', () => new CANNON.Box(new Vec3(1, 1, 1)).convexPolyhedronRepresentation],
    ['Trimesh', () => new CANNON.Trimesh(...Object.values(boxTriangles([2, 2, 2], 3)))],
  ])('works on a stock %s, static or not', (_, make) => {
    for (const mass of [0, 5]) {
      const { plugin, addShape } = stage();
      const shape = Object.assign(make(), { material: new CANNON.Material(), collisionFilterGroup: 3 });
      const body = addShape(shape, [0, 0, 0], { mass });
      const { removedVolume } = plugin.carve(body, block([0.4, 2, 0.4], [0, 1.5, 0]));
      expectNear(down(plugin, 0, 0), 4.5, 1e-9);
      expect(body.shapes[0]).toMatchObject({ material: shape.material, collisionFilterGroup: 3 });
      expectNear(body.mass, (mass * volumeOf(body)) / (volumeOf(body) + removedVolume), 1e-9);
    }
  });

  test('digs into a Heightfield', () => {
    const { plugin, addShape } = stage();
    const heights = Array.from({ length: 9 }, (_, x) => Array.from({ length: 9 }, () => (x === 0 ? 0 : 2)));
    const quaternion = new CANNON.Quaternion(...turned([1, 0, 0], -90));
    const field = addShape(new CANNON.Heightfield(heights), [-4, -2, 4], { mass: 0, quaternion });
    plugin.carve(field, ball(0.5, [0, 0, 0]));
    expectNear(down(plugin, 0, 0), 5.5, 1e-6);
  });

  test('takes any solid as its tool', () => {
    const { plugin, fix } = stage();
    const body = fix(cube(2));
    expectNear(plugin.carve(body, halfSpace({ normal: [0, -1, 0], offset: -0.5 })).removedVolume, 2, 1e-9);
    const frame = block([1, 1, 1], [0, 0.5, 0]).subtract(block([0.5, 3, 0.5]));
    expectNear(plugin.carve(body, frame).removedVolume, 0.375, 1e-9);
    expect(plugin.carve(body, cube().subtract(cube(2))).removedVolume).toBe(0);
    expect(plugin.carve(body, ball(1, [9, 0, 0])).removedVolume).toBe(0);
  });

  test('removes a body of which nothing is left, with its joints', () => {
    const { plugin, world, add } = stage();
    const [body, other] = [add(cube()), add(cube(), [3, 0, 0])];
    world.addConstraint(new CANNON.LockConstraint(body, other));
    expect(plugin.carve(body, cube())).toEqual({ bodies: [], removedVolume: 1 });
    expect([world.bodies, world.constraints]).toEqual([[other], []]);
    expect(() => plugin.carve(body, cube())).toThrow(/Add body \d+ to this plugin's world/);
  });

  test('that is refused leaves the body as it was', () => {
    const { plugin, fix, addShape } = stage();
    const body = fix(cube(2));
    plugin.carve(body, ball(0.5, [0, 1, 0]));
    const saved = JSON.stringify(body.shapes[0].solid);
    const tool = ball(0.5, [1, 1, 0]);
    expect(() => plugin.carve(fix(sheet(grid(2, 4)), [0, -9, 0]), tool)).toThrow(/sheet, which has no inside/);
    expect(() => plugin.carve(addShape(new CANNON.Plane(), [0, 0, -9], { mass: 0 }), tool)).toThrow(/a plane/);
    expect(() => plugin.carve(body, sheet(grid(2, 4)))).toThrow(/The tool is a sheet/);
    expect(() => plugin.carve(body, {})).toThrow(/tool/);
    expect(() => plugin.carve(null, tool)).toThrow(/body/);
    expect(() => plugin.carve(body, tool, { anchor: 'top' })).toThrow(/anchor/);
    expect(() => plugin.carve(body, tool, { minVolume: -1 })).toThrow(/minVolume/);
    expect(() => plugin.fracture(body, { point: [0, 0, 0], pieces: 0 })).toThrow(/pieces/);
    expect(() => plugin.fill(body, halfSpace({ normal: [0, 1, 0], offset: 0 }))).toThrow(/infinite/);
    expect(JSON.stringify(body.shapes[0].solid)).toBe(saved);
  });

  test('that fails half way leaves the body as it was', () => {
    const { plugin, addShape } = stage();
    const body = addShape(new SolidShape(cube()));
    body.addShape(new SolidShape(cube(), { collisionFilterGroup: 2 }), new Vec3(1, 0, 0));
    plugin.carve(body, ball(0.2, [0.5, 0.5, 0]));
    const state = () => [JSON.stringify(solidsOf(body)), body.mass, down(plugin, 0.2, 0), down(plugin, 0.8, 0)];
    const before = state();
    const prototype = Object.getPrototypeOf(manifoldModule().Manifold.prototype);
    const { subtract } = prototype;
    const spy = vi.spyOn(prototype, 'subtract').mockImplementationOnce(subtract);
    spy.mockImplementationOnce(() => {
      throw new RangeError('out of memory');
    });
    const tool = ball(0.4, [0.5, 0.5, 0]);
    expect(() => plugin.carve(body, tool)).toThrow(/The cut failed.*out of memory/);
    spy.mockRestore();
    expect(state()).toEqual(before);
    expect(plugin.carve(body, tool).removedVolume).toBeGreaterThan(0.1);
  });

  test('saves and loads with the same volume and rays, and can be carved on', () => {
    const { plugin, fix } = stage();
    const body = fix(box({ size: [3, 1, 3] }));
    const random = seeded(4);
    for (let cut = 0; cut < 40; cut++) plugin.carve(body, ball(0.3, random.point(1.4)));
    const { solid } = body.shapes[0];
    const loaded = Solid.fromJSON(JSON.stringify(solid));
    expectNear(loaded.volume(), solid.volume(), 1e-12);
    for (let ray = 0; ray < 300; ray++) {
      const [from, along] = [random.point(2), random.direction()];
      expect(loaded.raycast(from, along)).toEqual(solid.raycast(from, along));
    }
    const tool = ball(0.7, [0, 0.4, 0]);
    expectNear(plugin.carve(fix(loaded), tool).removedVolume, plugin.carve(body, tool).removedVolume, 1e-10);
  });
});
