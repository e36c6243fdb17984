import { Body, Vec3, World } from 'cannon-es';
import { box } from 'impinge';
import { attach, createBody } from 'impinge/cannon';

export const GRAVITY = 9.81;
export const STEP = 1 / 60;

const UNDAMPED = { linearDamping: 0, angularDamping: 0 };

/** An attached world with no restitution, damping or sleep, and short ways to fill and run it. */
export function stage({ gravity = GRAVITY, friction = 0.5, restitution = 0, ...options } = {}) {
  const world = new World({ gravity: new Vec3(0, -gravity, 0) });
  Object.assign(world.defaultContactMaterial, { friction, restitution });
  const plugin = attach(world, options);
  const put = (body) => (world.addBody(body), body);
  const add = (solid, position = [0, 0, 0], more = {}) => put(createBody(solid, { ...UNDAMPED, position, ...more }));
  const fix = (solid, position = [0, 0, 0], more = {}) => add(solid, position, { mass: 0, ...more });
  return {
    world,
    plugin,
    add,
    fix,
    /** A body of one stock shape. */
    addShape: (shape, position = [0, 0, 0], more = {}) =>
      put(new Body({ mass: 1, ...UNDAMPED, shape, position: new Vec3(...position), ...more })),
    /** A slab whose top is at y = 0. */
    ground: (width = 40, more = {}) => fix(box({ size: [width, 1, width] }), [0, -0.5, 0], more),
    run(seconds, afterStep = () => {}) {
      for (let step = 0; step < Math.round(seconds / STEP); step++) {
        world.step(STEP);
        afterStep(step);
      }
    },
  };
}

export const cube = (side = 1) => box({ size: [side, side, side] });

/** The rotation by `degrees` about an axis. */
export function turned([x, y, z], degrees) {
  const half = (degrees * Math.PI) / 360;
  const scale = Math.sin(half) / Math.hypot(x, y, z);
  return [x * scale, y * scale, z * scale, Math.cos(half)];
}

/** The solid of a body that `createBody` made, where it is now. */
export function placed(body) {
  return body.shapes[0].solid.translate(body.shapeOffsets[0]).rotate(body.quaternion).translate(body.position);
}

/** The height of the lowest vertex of such a body. */
export function lowestPoint(body) {
  return placed(body)
    .toMesh()
    .positions.reduce((least, value, index) => (index % 3 === 1 ? Math.min(least, value) : least), Infinity);
}

/** A flat square of `cells` × `cells` cells about the origin, with heights from `heightAt(x, z)`. */
export function grid(cells, width, heightAt = () => 0) {
  const positions = [];
  const indices = [];
  for (let row = 0; row <= cells; row++) {
    for (let column = 0; column <= cells; column++) {
      const [x, z] = [column, row].map((index) => (index / cells - 0.5) * width);
      const corner = positions.push(x, heightAt(x, z), z) / 3 - 1;
      const above = corner - cells - 1;
      if (row > 0 && column > 0) indices.push(above - 1, corner - 1, corner, above - 1, corner, above);
    }
  }
  return { positions, indices };
}

/** A box with each face cut into `cells` × `cells` squares, unwelded. */
export function boxTriangles(size, cells = 1) {
  const face = grid(cells, 1);
  const positions = [];
  const indices = [];
  for (let side = 0; side < 6; side++) {
    const [axis, sign] = [side >> 1, side & 1 ? -1 : 1];
    indices.push(...face.indices.map((index) => index + positions.length / 3));
    for (let at = 0; at < face.positions.length; at += 3) {
      const point = [];
      point[axis] = sign / 2;
      point[(axis + 1) % 3] = sign * face.positions[at + 2];
      point[(axis + 2) % 3] = face.positions[at];
      positions.push(...point.map((value, i) => value * size[i]));
    }
  }
  return { positions, indices };
}
