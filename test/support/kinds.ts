import * as CANNON from 'cannon-es';
import { box, capsule, cone, convex, cylinder, disc, halfSpace, mesh, sheet, sphere, torus } from 'impinge';
import { createBody } from 'impinge/cannon';
import { boxTriangles, cube, grid, turned } from './stage.js';

const { Body, Vec3 } = CANNON;
const Z_UP = new CANNON.Quaternion(...turned([1, 0, 0], -90));

const ofSolid = (make) => (mass) => createBody(make(), { mass });
const ofShapes =
  (...parts) =>
  (mass) =>
    parts.reduce(
      (body, [make, offset = [0, 0, 0], turn]) => body.addShape(make(), new Vec3(...offset), turn),
      new Body({ mass }),
    );
const trimesh = ({ positions, indices }) => new CANNON.Trimesh(positions, indices);

function prism() {
  const { vertices, faces } = new CANNON.Cylinder(0.6, 0.6, 1, 5);
  return new CANNON.ConvexPolyhedron({ vertices, faces });
}

/**
 * A body of every kind of shape, by its mass, with how far it reaches below and above its origin on the y axis.

 */
export const KINDS = {
  Sphere: { make: ofShapes([() => new CANNON.Sphere(0.5)]), below: 0.5, above: 0.5 },
  Box: { make: ofShapes([() => new CANNON.Box(new Vec3(0.6, 0.5, 0.7))]), below: 0.5, above: 0.5 },
  Cylinder: { make: ofShapes([() => new CANNON.Cylinder(0.5, 0.6, 1)]), below: 0.5, above: 0.5 },
  ConvexPolyhedron: { make: ofShapes([prism]), below: 0.5, above: 0.5 },
  Trimesh: { make: ofShapes([() => trimesh(boxTriangles([1, 1, 1], 2))]), below: 0.5, above: 0.5 },
  'open Trimesh': { make: ofShapes([() => trimesh(grid(3, 1.3))]), below: 0, above: 0 },
  Heightfield: {
    make: ofShapes([
      () =>
        new CANNON.Heightfield(
          [0, 1, 2, 3].map(() => [0, 0, 0, 0]),
          { elementSize: 0.5 },
        ),
      [-0.7, 0.5, 0.8],
      Z_UP,
    ]),
    below: 0.5,
    above: 0.5,
  },
  Particle: { make: ofShapes([() => new CANNON.Particle()]), below: 0.001, above: 0.001 },
  compound: {
    make: ofShapes(
      [() => new CANNON.Sphere(0.3), [0, 0.2, 0]],
      [() => new CANNON.Box(new Vec3(0.5, 0.2, 0.5)), [0, -0.3, 0]],
    ),
    below: 0.5,
    above: 0.5,
  },
  Plane: { make: ofShapes([() => new CANNON.Plane(), [0, 0, 0], Z_UP]), below: Infinity, above: 0 },
  box: { make: ofSolid(cube), below: 0.5, above: 0.5 },
  'sliced sphere': { make: ofSolid(() => sphere({ radius: 0.6, yMin: -0.5, yMax: 0.5 })), below: 0.5, above: 0.5 },
  capsule: { make: ofSolid(() => capsule({ radius: 0.3, height: 1 })), below: 0.5, above: 0.5 },
  'lying cylinder': {
    make: ofSolid(() => cylinder({ radius: 0.5, height: 1.2 }).rotate([1, 0, 0], Math.PI / 2)),
    below: 0.5,
    above: 0.5,
  },
  disc: { make: ofSolid(() => disc({ radius: 0.5, thickness: 0.02 })), below: 0.01, above: 0.01 },
  cone: { make: ofSolid(() => cone({ radiusBottom: 0.5, radiusTop: 0, height: 1 })), below: 0.25, above: 0.75 },
  torus: {
    make: ofSolid(() => torus({ radius: 0.35, tubeRadius: 0.15 }).rotate([0, 0, 1], Math.PI / 2)),
    below: 0.5,
    above: 0.5,
  },
  convex: {
    make: ofSolid(() =>
      convex({
        points: [-0.5, 0.5].flatMap((y) => [
          [0.6, y, 0],
          [-0.3, y, 0.5],
          [-0.3, y, -0.5],
        ]),
      }),
    ),
    below: 0.5,
    above: 0.5,
  },
  mesh: { make: ofSolid(() => mesh(boxTriangles([0.8, 1, 0.9], 3))), below: 0.5, above: 0.5 },
  boolean: { make: ofSolid(() => cube().subtract(box({ size: [2, 0.5, 0.5] }))), below: 0.5, above: 0.5 },
  sheet: { make: ofSolid(() => sheet(grid(2, 1.1))), below: 0, above: 0 },
  'half-space': { make: ofSolid(() => halfSpace({ normal: [0, 1, 0], offset: 0 })), below: Infinity, above: 0 },
};
