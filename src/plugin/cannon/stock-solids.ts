import {
  type Box,
  type ConvexPolyhedron,
  type Cylinder,
  type Heightfield,
  Shape,
  type Sphere,
  type Trimesh,
} from 'cannon-es';
import { TriangleMesh } from '../../csg/mesh/triangle-mesh.js';
import { Polyhedron } from '../../csg/shapes/polyhedron.js';
import { Solid } from '../../csg/solid.js';
import { ImpingeError } from '../../math/errors.js';
import type { Vec3 } from '../../math/vec3.js';
import { box, cone, convex, cylinder, halfSpace, mesh, sheet, sphere } from '../../csg/primitives.js';
import { SOLID_TYPE, type SolidShape } from './solid-shape.js';
import { trianglesOfHeightfield, trianglesOfTrimesh } from './stock-meshes.js';

const { SPHERE, PLANE, BOX, CONVEXPOLYHEDRON, HEIGHTFIELD, PARTICLE, CYLINDER, TRIMESH } = Shape.types;

/** Metres. A particle is a ball too small to see. */
const PARTICLE_RADIUS = 0.001;
/** A `Cylinder` with fewer sides than its default was meant as a prism. */
const FEWEST_ROUND_SEGMENTS = 8;
/** An open `Trimesh` whose holes add more than this share to its area was meant as a shell. */
const MOST_HOLE_SHARE = 0.1;
const MOST_SHARED_SOLIDS = 256;

interface Conversion {
  source: unknown;
  sizes: Vec3;
  solid: Solid;
}

/** Gives the solid of any cannon-es shape. Shapes are told by `type`, since a bundle may hold two copies of cannon-es. */
export class StockSolids {
  private readonly ofStill = new WeakMap<Shape, Conversion>();
  private readonly ofMoving = new WeakMap<Shape, Conversion>();
  /** Primitives of one size share a solid, and so whatever is baked from it. */
  private readonly shared = new Map<string, Solid>();
  private readonly watched = new Set<Heightfield>();

  /** `sizes` is from `readSizes`, and is kept. */
  solidOf(shape: Shape, sizes: Vec3, isDynamic: boolean): Solid {
    if (shape.type === SOLID_TYPE) return (shape as SolidShape).solid;
    const cache = isDynamic && shape.type === TRIMESH ? this.ofMoving : this.ofStill;
    const known = cache.get(shape);
    const source = sourceOf(shape);
    if (known && known.source === source && known.sizes.distanceSquared(sizes) === 0) return known.solid;
    const solid = this.convert(shape, sizes, isDynamic);
    cache.set(shape, { source, sizes, solid });
    return solid;
  }

  release(): void {
    for (const shape of this.watched) Reflect.deleteProperty(shape, 'setHeightValueAtIndex');
    this.watched.clear();
  }

  private convert(shape: Shape, sizes: Vec3, isDynamic: boolean): Solid {
    switch (shape.type) {
      case TRIMESH:
        return isDynamic
          ? fillTriangles(trianglesOfTrimesh(shape as Trimesh))
          : sheet(trianglesOfTrimesh(shape as Trimesh));
      case HEIGHTFIELD:
        this.watch(shape as Heightfield);
        return fillHeightfield(shape as Heightfield);
      case CONVEXPOLYHEDRON:
        return fillPolyhedron(shape as ConvexPolyhedron);
      case CYLINDER:
        if (!isRoundCylinder(shape)) return fillPolyhedron(shape as Cylinder);
    }
    const key = `${shape.type} ${sizes.x} ${sizes.y} ${sizes.z}`;
    if (this.shared.size >= MOST_SHARED_SOLIDS) this.shared.clear();
    const solid = this.shared.get(key) ?? primitiveOf(shape, sizes);
    this.shared.set(key, solid);
    return solid;
  }

  /** Makes a change to one height show as `update()` does, by a new cache of pillars. */
  private watch(shape: Heightfield): void {
    if (this.watched.has(shape)) return;
    this.watched.add(shape);
    const setHeight = shape.setHeightValueAtIndex;
    const value = (x: number, y: number, height: number): void => {
      setHeight.call(shape, x, y, height);
      shape.update();
    };
    Object.defineProperty(shape, 'setHeightValueAtIndex', { value, configurable: true, writable: true });
  }
}

/** The numbers that change when a shape is resized. */
export function readSizes(shape: Shape, out: Vec3): Vec3 {
  switch (shape.type) {
    case BOX:
      return out.copy((shape as Box).halfExtents);
    case SPHERE:
      return out.set((shape as Sphere).radius, 0, 0);
    case CYLINDER:
      return out.set((shape as Cylinder).radiusBottom, (shape as Cylinder).radiusTop, (shape as Cylinder).height);
    case TRIMESH:
      return out.copy((shape as Trimesh).scale);
    case HEIGHTFIELD:
      return out.set((shape as Heightfield).elementSize, 0, 0);
    case CONVEXPOLYHEDRON:
      return out.set(shape.boundingSphereRadius, 0, 0);
    default:
      return out.set(0, 0, 0);
  }
}

/** The object that is replaced when a shape's geometry is. */
export function sourceOf(shape: Shape): unknown {
  switch (shape.type) {
    case SOLID_TYPE:
      return (shape as SolidShape).solid;
    case TRIMESH:
      // Made anew by `updateTree`, which must follow any edit of the vertices.
      return (shape as Trimesh).tree.children[0] ?? (shape as Trimesh).vertices;
    case CONVEXPOLYHEDRON:
      return (shape as ConvexPolyhedron).vertices;
    case HEIGHTFIELD:
      return (shape as unknown as { _cachedPillars: unknown })._cachedPillars;
    default:
      return null;
  }
}

function isRoundCylinder(shape: Shape): boolean {
  return shape.type === CYLINDER && (shape as Cylinder).numSegments >= FEWEST_ROUND_SEGMENTS;
}

function primitiveOf(shape: Shape, { x, y, z }: Vec3): Solid {
  switch (shape.type) {
    case SPHERE:
      return sphere({ radius: x === 0 ? PARTICLE_RADIUS : x });
    case PARTICLE:
      return sphere({ radius: PARTICLE_RADIUS });
    case PLANE:
      return halfSpace({ normal: [0, 0, 1], offset: 0 });
    case BOX:
      // cannon-es lets a box be flat.
      return box({ size: [x, y, z].map((half) => 2 * (half === 0 ? PARTICLE_RADIUS / 2 : half)) });
    case CYLINDER:
      return x === y ? cylinder({ radius: x, height: z }) : cone({ radiusBottom: x, radiusTop: y, height: z });
    default:
      throw new ImpingeError('UNSUPPORTED', `Its type, ${shape.type}, is unknown. Use a stock shape or a SolidShape.`);
  }
}

/** Its block is closed by construction, so it is spared the repair, which would take most of the time. */
function fillHeightfield(shape: Heightfield): Solid {
  const block = trianglesOfHeightfield(shape);
  const isSound =
    shape.elementSize > 0 &&
    shape.data.length > 1 &&
    shape.data[0].length > 1 &&
    block.positions.every(Number.isFinite);
  return isSound ? new Solid(new Polyhedron(new TriangleMesh(block.positions, block.indices))) : mesh(block);
}

function fillPolyhedron({ vertices, faces }: ConvexPolyhedron): Solid {
  try {
    return convex({ points: vertices });
  } catch (error) {
    if (!(error instanceof ImpingeError) || faces.length === 0) throw error;
    // A flat one has no hull.
    const indices = faces.flatMap((face) => face.slice(2).flatMap((corner, i) => [face[0], face[i + 1], corner]));
    return sheet({ positions: vertices.flatMap(({ x, y, z }) => [x, y, z]), indices });
  }
}

/** A moving mesh is a solid if it nearly encloses one; a bowl stays a shell, and so does one that cannot be repaired. */
export function fillTriangles(triangles: Parameters<typeof mesh>[0]): Solid {
  const shell = sheet(triangles);
  try {
    const solid = mesh(triangles);
    return solid.area() <= (1 + MOST_HOLE_SHARE) * shell.area() ? solid : shell;
  } catch (error) {
    if (error instanceof ImpingeError && error.code !== 'NOT_INITIALIZED') return shell;
    throw error;
  }
}
