import * as CANNON from 'cannon-es';
import { box, halfSpace, init } from 'impinge';
import { SolidShape } from 'impinge/cannon';
import { beforeAll, describe, expect, test } from 'vitest';
import { expectNear } from '../support/matchers.js';
import { cube, stage } from '../support/stage.js';
import { block, down, expectPoint, volumeOf } from './support.js';

const { Vec3 } = CANNON;

beforeAll(() => init());

describe('loose pieces', () => {
  test('move on as they did, with the momentum, materials and filters of the whole', () => {
    const { plugin, world, add } = stage({ gravity: 0 });
    const style = {
      material: new CANNON.Material(),
      collisionFilterGroup: 4,
      collisionFilterMask: 6,
      linearDamping: 0.2,
    };
    const body = add(box({ size: [4, 1, 1] }), [0, 0, 0], {
      velocity: [1, 0, 0],
      angularVelocity: [0, 0, 2],
      ...style,
    });
    const { bodies, removedVolume } = plugin.carve(body, block([0.2, 2, 2], [0.9, 0, 0]));
    expect(bodies).toEqual(world.bodies);
    expectNear(removedVolume, 0.2, 1e-10);
    expect(bodies[1]).toMatchObject(style);
    [-0.6, 1.5].forEach((x, i) => {
      expectPoint(bodies[i].position, [x, 0, 0]);
      expectPoint(bodies[i].velocity, [1, 2 * x, 0]);
      expectPoint(bodies[i].angularVelocity, [0, 0, 2]);
      expectNear(bodies[i].mass, [2800, 1000][i], 1e-6);
    });
  });

  test('fall from a static body, whose anchor says which', () => {
    const cutPost = (options) => {
      const { plugin, fix, run } = stage();
      const { bodies } = plugin.carve(fix(box({ size: [1, 6, 1] })), block([2, 0.2, 2], [0, -2, 0]), options);
      run(0.1);
      return bodies.map((body) => [Number(volumeOf(body).toFixed(6)), Math.round(body.mass), body.velocity.y < -0.5]);
    };
    expect(cutPost()).toEqual([
      [4.9, 0, false],
      [0.9, 900, true],
    ]);
    expect(cutPost({ anchor: block([9, 1, 9], [0, -3.5, 0]), density: 10 })).toEqual([
      [0.9, 0, false],
      [4.9, 49, true],
    ]);
    expect(cutPost({ anchor: 'none' })).toEqual([
      [4.9, 4900, true],
      [0.9, 900, true],
    ]);
  });

  test('stay while any leg of theirs is anchored', () => {
    const { plugin, fix } = stage();
    const arch = fix(block([5, 3, 1], [0, 1.5, 0]).subtract(block([3, 4, 2])));
    const anchor = halfSpace({ normal: [0, 1, 0], offset: 0 });
    const cut = (tool) => plugin.carve(arch, tool, { anchor }).bodies.map((body) => Number(volumeOf(body).toFixed(6)));
    expect(cut(block([1, 2, 2], [0, 2.5, 0]))).toEqual([8]);
    expect(cut(block([2, 0.5, 2], [2, 1.25, 0]))).toEqual([5, 2.5]);
    expect(cut(block([2, 0.5, 2], [-2, 0.75, 0]))).toEqual([1.5, 3]);
  });

  test('take their cavities along, and may come loose inside one', () => {
    const { plugin, fix } = stage();
    const body = fix(box({ size: [6, 2, 2] }));
    plugin.carve(body, block([0.5, 0.5, 0.5], [2.4, 0, 0]));
    const [, end] = plugin.carve(body, block([0.5, 3, 3], [1.5, 0, 0])).bodies;
    expectNear(volumeOf(end), 5 - 0.125, 1e-9);
    const [, core] = plugin.carve(body, cube(1).subtract(cube(0.5))).bodies;
    expectNear(volumeOf(core), 0.125, 1e-9);
    expectNear(volumeOf(body), 17 - 1, 1e-9);
  });

  test('are dropped, and counted as removed, if they are crumbs', () => {
    const { plugin, add } = stage();
    const body = add(box({ size: [4, 1, 1] }));
    const { bodies, removedVolume } = plugin.carve(body, block([0.2, 2, 2], [1.8, 0, 0]), { minVolume: 0.11 });
    expect(bodies).toEqual([body]);
    expectNear(removedVolume, 0.3, 1e-10);
  });

  test('of a compound are what no longer touches the rest', () => {
    const { plugin, world } = stage();
    const table = new CANNON.Body({ mass: 100 });
    const part = (half, at, material) =>
      table.addShape(Object.assign(new CANNON.Box(new Vec3(...half)), { material }), new Vec3(...at));
    const [wood, rubber] = [new CANNON.Material(), new CANNON.Material()];
    part([2, 0.1, 1], [0, 2.1, 0], wood);
    part([0.1, 1, 0.1], [1, 1, 0], wood);
    part([0.2, 0.1, 0.2], [1, -0.1, 0], rubber);
    part([0.1, 0.1, 0.1], [9, 0, 0], wood);
    world.addBody(table);
    const [top, , foot, apart] = table.shapes;
    const { bodies, removedVolume } = plugin.carve(table, block([1, 0.2, 1], [1, 1.7, 0]));
    expect(bodies.map(({ shapes }) => shapes)).toEqual([
      [top, expect.any(SolidShape), apart],
      [expect.any(SolidShape), foot],
    ]);
    expectNear(volumeOf(bodies[1]), 0.064 + 0.032, 1e-9);
    expectNear(bodies[0].mass + bodies[1].mass, 100 * (1 - removedVolume / 1.72), 1e-9);
    expectNear(down(plugin, 1, 0, 1.7), 0.1, 1e-9);
  });

  test('of overlapping shapes count what those share once', () => {
    const { plugin, addShape } = stage();
    const body = addShape(new SolidShape(cube()));
    body.addShape(new SolidShape(cube()), new Vec3(0.5, 0, 0));
    expectNear(plugin.carve(body, block([0.2, 0.2, 2], [0.25, 0, 0])).removedVolume, 0.04, 1e-9);
    expectNear(volumeOf(body), 1.46, 1e-9);
  });
});
