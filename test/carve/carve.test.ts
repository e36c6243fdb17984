import * as CANNON from 'cannon-es';
import { box, cylinder, halfSpace, init, sheet, Solid, sphere } from 'impinge';
import { createBody, SolidShape } from 'impinge/cannon';
import { beforeAll, describe, expect, test } from 'vitest';
import { expectNear, expectRest } from '../support/matchers.js';
import { seeded } from '../support/random.js';
import { boxTriangles, cube, grid, stage, STEP, turned } from '../support/stage.js';
import { down, isDynamic, solidsOf, volumeOf } from './support.js';

const { Vec3 } = CANNON;
const block = (size, at = [0, 0, 0]) => box({ size }).translate(at);
const ball = (radius, at, segments = 16) => sphere({ radius, segments }).translate(at);
const expectPoint = (actual, expected, tolerance = 1e-9) =>
  ['x', 'y', 'z'].forEach((axis, i) => expectNear(actual[axis], expected[axis] ?? expected[i], tolerance, axis));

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

describe('a running world', () => {
  test.each([
    ['hinge', (a, b) => new CANNON.HingeConstraint(a, b, { pivotB: new Vec3(0, 3, 0) })],
    ['rod', (a, b) => new CANNON.DistanceConstraint(a, b)],
    ['lock', (a, b) => new CANNON.LockConstraint(a, b)],
  ])('keeps the anchors of a %s', (_, join) => {
    const { plugin, world, add, fix, run } = stage();
    const body = add(box({ size: [1, 2, 1] }), [0, -3, 0], { density: 1 });
    world.addConstraint(join(fix(cube(0.1)), body));
    plugin.carve(body, block([2, 1, 2], [0, -4, 0]));
    run(1);
    expectNear(solidsOf(body)[0].bounds().max.y, -2, 0.005);
  });

  test('hands a joint to the piece that has its pivot', () => {
    const { plugin, world, add, fix, run } = stage();
    const sign = add(box({ size: [1, 4, 1] }), [0, -3, 0], { density: 1 });
    world.addConstraint(new CANNON.PointToPointConstraint(fix(cube(0.1)), new Vec3(0, -1, 0), sign, new Vec3(0, 2, 0)));
    const [, top] = plugin.carve(sign, block([2, 0.2, 2], [0, -2.1, 0])).bodies;
    run(1);
    expectNear(top.position.y, -1.5, 0.005);
    expect(sign.position.y).toBeLessThan(-8);
  });

  test('wakes the sleepers near a cut, and no others', () => {
    const { plugin, world, add, ground, run } = stage();
    world.allowSleep = true;
    const floor = ground(20);
    plugin.carve(floor, ball(0.3, [8, 0, 8]));
    const [near, far] = [0, 5].map((x) => add(cube(0.5), [x, 0.25, 0]));
    run(2);
    expect([near.sleepState, far.sleepState]).toEqual([2, 2]);
    plugin.carve(floor, block([1, 1, 1]));
    run(0.9, () => expect(far.sleepState).toBe(2));
    expectRest(near, -0.25);
    plugin.carve(far, block([1, 0.2, 1], [5, 0, 0]));
    run(1);
    expectRest(far, 0.2);
  });

  test('ends its step as usual when a listener carves, shatters or removes', () => {
    const { plugin, world, add, fix, run } = stage({ gravity: 0 });
    const wall = fix(box({ size: [0.2, 4, 4] }), [2, 0, 0]);
    plugin.carve(wall, ball(0.2, [2, 1.5, 1.5]));
    const [drill, glass, pill] = [0, 1.2, -1.2].map((y) => add(cube(0.3), [0, y, 0], { velocity: [5, 0, 0] }));
    drill.addEventListener('collide', () => plugin.carve(wall, block([1, 0.8, 0.8], [2, 0, 0])));
    const shatter = () => {
      glass.removeEventListener('collide', shatter);
      plugin.fracture(glass, { point: glass.position, pieces: 4 });
    };
    glass.addEventListener('collide', shatter);
    pill.addEventListener('collide', () => plugin.carve(pill, cube(50)));
    run(1);
    expect(drill.position.x).toBeGreaterThan(4.9);
    expect(world.bodies).toHaveLength(6);
    for (const body of world.bodies) if (body !== drill && isDynamic(body)) expect(body.position.x).toBeLessThan(1.9);
  });

  test('gives a body that is cut in mid-step its new weight', () => {
    const { plugin, world, add } = stage();
    const body = add(cube(2));
    world.addEventListener('preStep', () => plugin.carve(body, block([3, 3, 3], [1.5, 0, 0])));
    world.step(STEP);
    expectNear(body.velocity.y, -9.81 * STEP, 1e-9);
  });

  test('lets a box slide between craters without a bump', () => {
    const { plugin, add, ground, run } = stage({ friction: 0 });
    const floor = ground(30);
    for (let i = 0; i < 60; i++) plugin.carve(floor, ball(0.3, [0.37 * i - 11, 0, i % 2 ? 0.7 : -0.7]));
    const puck = add(cube(0.5), [-11, 0.25, 0]);
    run(0.5);
    puck.velocity.x = 5;
    run(4, (step) => {
      if (step % 10 === 0) plugin.carve(floor, ball(0.2, [puck.position.x + 0.3, 0, 0.5]));
      expect(Math.abs(puck.velocity.y)).toBeLessThan(0.01);
    });
    expectPoint(puck.velocity, [5, 0, 0], 0.01);
  });

  test('lets a ball roll through a tunnel that is dug in front of it', () => {
    const { plugin, add, fix, run } = stage();
    const hill = fix(block([20, 1, 4], [0, -0.5, 0]).union(block([6, 2, 4], [0, 1, 0])));
    const roller = add(sphere({ radius: 0.3 }), [-5, 0.3, 0], { velocity: [3, 0, 0], angularVelocity: [0, 0, -10] });
    const bore = cylinder({ radius: 0.5, height: 0.6, segments: 12 }).rotate([0, 0, 1], Math.PI / 2);
    const cutter = bore.intersect(block([2, 1, 2], [0, 0.1, 0])).translate([0, 0.4, 0]);
    run(3.5, (step) => {
      if (step % 6 === 0) plugin.carve(hill, cutter.translate([roller.position.x + 0.8, 0, 0]));
      expectNear(roller.position.y, 0.3, 0.002);
    });
    expectNear(roller.position.x, 5.5, 0.05);
  });
});

describe('filling', () => {
  test('builds on a body at its density, and closes a hole without a crack', () => {
    const { plugin, add } = stage({ gravity: 0 });
    const body = add(cube(2), [0, 0, 0], { density: 2 });
    const plug = block([0.6, 2, 0.6], [0.1, 0, 0]);
    plugin.carve(body, plug);
    expectNear(plugin.fill(body, plug).addedVolume, 0.72, 1e-9);
    expect(plugin.navigator.raycastAll([-5, 0, 0], [1, 0, 0])).toHaveLength(2);
    expectNear(body.shapes[0].solid.area(), 24, 1e-9);
    expectNear(plugin.fill(body, block([2, 2, 2], [0, 1, 0])).addedVolume, 4, 1e-9);
    expectNear(body.mass, 24, 1e-9);
    expectPoint(body.position, [0, 0.5, 0]);
    expectNear(down(plugin, 0, 0), 3, 1e-9);
    expect(plugin.fill(body, cube()).addedVolume).toBe(0);
  });

  test('gives the ground a step that bodies rest on', () => {
    const { plugin, world, ground, run } = stage();
    const floor = ground();
    plugin.carve(floor, ball(0.5, [3, 0, 0]));
    run(0.1);
    plugin.fill(floor, block([2, 1, 2], [0, 0.5, 0]));
    const body = createBody(cube(), { position: [0, 2, 0] });
    world.addBody(body);
    run(1.5);
    expectRest(body, 1.5);
  });
});
