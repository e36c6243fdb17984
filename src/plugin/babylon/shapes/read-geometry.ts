import type { TransformNode } from '@babylonjs/core/Meshes/transformNode.js';
import { type PhysicsShapeParameters, PhysicsShapeType } from '@babylonjs/core/Physics/v2/IPhysicsEnginePlugin.js';
import { box, capsule, convex, cylinder, sheet, sphere } from '../../../csg/primitives.js';
import type { Solid } from '../../../csg/solid.js';
import { ImpingeError } from '../../../math/errors.js';
import { invalidArgument, readInteger, readPositive, readQuaternion, readVector } from '../../../math/input.js';
import { FLAT_BOX_SHARE, SINGLE_PRECISION_SHEAR } from '../../../math/tolerances.js';
import { Vec3 } from '../../../math/vec3.js';
import { cornersOf, readNode, stretchOf, type Triangles, trianglesOf } from '../mesh-triangles.js';
import { type Geometry, geometryOfSolid, MeshGeometry } from './geometry.js';

/** Babylon's parameters, with what `PhysicsShapeSolid` adds. */
export interface ShapeParameters extends PhysicsShapeParameters {
  solid?: Solid;
}

const MOST_SHARED_SOLIDS = 256;
const MOST_HEIGHT_SAMPLES = 1 << 16;

/** Makes geometry of Babylon's shape parameters, with Havok's defaults. */
export class GeometryReader {
  /** Primitives of one size share a solid, and so whatever is baked from it. */
  private readonly shared = new Map<string, Solid>();

  /** Null for a container. `aggregated` is the node that a `PhysicsAggregate` took the sizes from. */
  read(type: PhysicsShapeType, options: ShapeParameters, aggregated?: TransformNode): Geometry | null {
    if (options.solid) return geometryOfSolid(options.solid);
    switch (type) {
      case PhysicsShapeType.CONTAINER:
        return null;
      case PhysicsShapeType.SPHERE:
        return geometryOfSolid(moved(this.ball(readPositive(options.radius || 1, 'radius')), centerOf(options)));
      case PhysicsShapeType.BOX:
        return geometryOfSolid(this.box(options));
      case PhysicsShapeType.CAPSULE:
      case PhysicsShapeType.CYLINDER:
        return geometryOfSolid(this.rod(type === PhysicsShapeType.CAPSULE, options, aggregated));
      case PhysicsShapeType.CONVEX_HULL:
        return geometryOfSolid(hullOf(trianglesOfMesh(options.mesh, options)));
      case PhysicsShapeType.MESH:
        return new MeshGeometry(trianglesOfMesh(options.mesh, options));
      case PhysicsShapeType.HEIGHTFIELD: {
        const ground = options.groundMesh ?? (options.heightFieldData ? undefined : options.mesh);
        return geometryOfSolid(sheet(ground ? trianglesOfMesh(ground, options) : trianglesOfHeights(options)));
      }
      default:
        throw invalidArgument('type', 'a PhysicsShapeType', type);
    }
  }

  private share(key: string, make: () => Solid): Solid {
    if (this.shared.size >= MOST_SHARED_SOLIDS) this.shared.clear();
    const solid = this.shared.get(key) ?? make();
    this.shared.set(key, solid);
    return solid;
  }

  private ball(radius: number): Solid {
    return this.share(`ball ${radius}`, () => sphere({ radius }));
  }

  private box(options: ShapeParameters): Solid {
    const { x, y, z } = readVector(options.extents ?? [1, 1, 1], 'extents');
    const size = [x, y, z].map(Math.abs);
    const solid = this.share(`box ${size}`, () => boxOrPlate(size));
    const rotation = readQuaternion(options.rotation ?? [0, 0, 0, 1], 'rotation');
    return moved(Math.abs(rotation.w) === 1 ? solid : solid.rotate(rotation), centerOf(options));
  }

  /** The points are the centres of a cylinder's caps, or of a capsule's two balls. */
  private rod(isCapsule: boolean, options: ShapeParameters, aggregated?: TransformNode): Solid {
    const radius = readPositive(options.radius, 'radius');
    const a = readVector(options.pointA ?? [0, 0, 0], 'pointA');
    const axis = readVector(options.pointB ?? [0, 1, 0], 'pointB').subtract(a);
    const center = a.addScaled(axis, 0.5);
    const length = axis.length();
    const height = isCapsule ? length + 2 * radius : length;
    if (aggregated) unmirror(center, height, options, aggregated);
    if (isCapsule && length <= SINGLE_PRECISION_SHEAR * radius) return moved(this.ball(radius), center);
    if (length === 0) throw invalidArgument('pointB', 'apart from pointA', options.pointB);
    const solid = this.share(`rod ${isCapsule} ${radius} ${height}`, () =>
      (isCapsule ? capsule : cylinder)({ radius, height }),
    );
    if (axis.y < 0) axis.negate();
    // The half-way quaternion from y to the axis.
    return moved(axis.y === length ? solid : solid.rotate([axis.z, 0, -axis.x, length + axis.y]), center);
  }
}

function centerOf({ center }: ShapeParameters): Vec3 {
  return readVector(center ?? [0, 0, 0], 'center');
}

function moved(solid: Solid, offset: Vec3): Solid {
  return offset.lengthSquared() === 0 ? solid : solid.translate(offset);
}

/** On a mirrored node, `PhysicsAggregate` takes the top of the bounds for their bottom, and so is one height too high. */
function unmirror(center: Vec3, height: number, options: ShapeParameters, node: TransformNode): void {
  if (!options.center || node.absoluteScaling.y >= 0) return;
  const excess = center.y - options.center.y;
  if (Math.abs(excess - height) < SINGLE_PRECISION_SHEAR * height) center.y -= excess;
}

/** A ground or a plane gets a box of no height, which is a two-sided rectangle. */
function boxOrPlate(size: number[]): Solid {
  const flat = size.indexOf(Math.min(...size));
  const [u, v] = [(flat + 1) % 3, (flat + 2) % 3];
  const width = Math.min(size[u], size[v]);
  if (width === 0) throw invalidArgument('extents', 'above 0 on at least two axes', size);
  if (size[flat] > FLAT_BOX_SHARE * width) return box({ size });
  const positions = new Float64Array(12);
  for (let corner = 0; corner < 4; corner++) {
    positions[3 * corner + u] = size[u] * (corner & 1 ? 0.5 : -0.5);
    positions[3 * corner + v] = size[v] * (corner & 2 ? 0.5 : -0.5);
  }
  return sheet({ positions, indices: [0, 1, 3, 0, 3, 2] });
}

/** Children that have a body of their own are left out. A node that draws nothing, such as a glTF root, stands for them. */
function trianglesOfMesh(mesh: TransformNode | undefined, { includeChildMeshes }: ShapeParameters): Triangles {
  const node = readNode(mesh, 'mesh');
  const takesChildren = includeChildMeshes ?? cornersOf(node).length === 0;
  const children = takesChildren ? node.getChildMeshes().filter((child) => !child.physicsBody) : [];
  return trianglesOf(node, stretchOf(node), children);
}

function hullOf(triangles: Triangles): Solid {
  const { positions } = triangles;
  try {
    return convex({
      points: Array.from({ length: positions.length / 3 }, (_, at) => positions.slice(3 * at, 3 * at + 3)),
    });
  } catch (error) {
    // A flat mesh has no hull.
    if (error instanceof ImpingeError && error.code === 'INVALID_ARGUMENT') return sheet(triangles);
    throw error;
  }
}

/** Centred in x and z. Rows run along +x, the first of them at +z. */
function trianglesOfHeights(options: ShapeParameters): Triangles {
  const columns = readInteger(options.numHeightFieldSamplesX, 'numHeightFieldSamplesX', 2, MOST_HEIGHT_SAMPLES);
  const rows = readInteger(options.numHeightFieldSamplesZ, 'numHeightFieldSamplesZ', 2, MOST_HEIGHT_SAMPLES);
  const width = readPositive(options.heightFieldSizeX, 'heightFieldSizeX');
  const depth = readPositive(options.heightFieldSizeZ, 'heightFieldSizeZ');
  const heights = options.heightFieldData;
  if (!heights || !(heights.length >= rows * columns) || !heights.every(Number.isFinite)) {
    throw invalidArgument('heightFieldData', `${rows * columns} finite heights`, heights);
  }
  const { positions, indices }: Triangles = { positions: [], indices: [] };
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const at = row * columns + column;
      positions.push(width * (column / (columns - 1) - 0.5), heights[at], depth * (0.5 - row / (rows - 1)));
      if (row > 0 && column > 0) indices.push(at - columns - 1, at - columns, at, at - columns - 1, at, at - 1);
    }
  }
  return { positions, indices };
}
