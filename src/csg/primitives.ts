import { readOptions, readPositive } from '../math/input.js';
import { rotationOntoY } from '../math/linear-maps.js';
import { Pose } from '../math/pose.js';
import { repairSheet, repairSolid, type Triangles } from './repair/repair.js';
import { HalfSpace } from './shapes/half-space.js';
import { Polyhedron, Sheet } from './shapes/polyhedron.js';
import * as shapes from './shapes/read-shapes.js';
import type { Shape } from './shapes/shape.js';
import { Solid } from './solid.js';

// Lengths are in metres. Primitives are centred on the origin, with y as their axis.

/** A box with the given full extents. */
export function box(options: shapes.BoxOptions): Solid {
  return primitive(shapes.readBox, options);
}

/** A ball, or the slice of it between `yMin` and `yMax`. */
export function sphere(options: shapes.SphereOptions): Solid {
  return primitive(shapes.readSphere, options);
}

/** A cylinder, or with `innerRadius` a tube. */
export function cylinder(options: shapes.CylinderOptions): Solid {
  return primitive(shapes.readCylinder, options);
}

/** A disc, or with `innerRadius` an annulus. It has a rim, however thin it is. */
export function disc(options: shapes.DiscOptions): Solid {
  const height = readPositive(readOptions(options, 'options').thickness, 'thickness');
  return cylinder({ ...options, height });
}

/** A cone, or a frustum if neither radius is 0. */
export function cone(options: shapes.ConeOptions): Solid {
  return primitive(shapes.readCone, options);
}

/** A cylinder with round ends; `height` is tip to tip. */
export function capsule(options: shapes.CapsuleOptions): Solid {
  return primitive(shapes.readCapsule, options);
}

/** A ring about the y axis. */
export function torus(options: shapes.TorusOptions): Solid {
  return primitive(shapes.readTorus, options);
}

/** The convex hull of `points`, or the finite region behind all `planes`. It stays where they are. */
export function convex(options: shapes.ConvexOptions): Solid {
  return primitive(shapes.readConvex, options);
}

/** The points with normal · p ≤ offset. */
export function halfSpace(options: shapes.PlaneOptions): Solid {
  const { normal, offset } = shapes.readPlane(readOptions(options, 'options'));
  const pose = new Pose();
  pose.rotation.copy(rotationOntoY(normal));
  pose.position.addScaled(normal, offset);
  return new Solid(new HalfSpace(), pose);
}

/** The solid that the triangles were meant to enclose. Its `repairs` says what had to be done. */
export function mesh(triangles: Triangles): Solid {
  const repaired = repairSolid(triangles);
  return new Solid(shapes.checkScale(new Polyhedron(repaired.mesh, repaired.repairs), 'positions'));
}

/** A two-sided surface with no inside, such as terrain or the walls of a room. */
export function sheet(triangles: Triangles): Solid {
  const repaired = repairSheet(triangles);
  return new Solid(shapes.checkScale(new Sheet(repaired.mesh, repaired.repairs), 'positions'));
}

function primitive<Options>(read: (options: Options) => Shape, options: Options): Solid {
  return new Solid(shapes.checkScale(read(readOptions(options, 'options')), 'sizes'));
}
