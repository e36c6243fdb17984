import { Body, type BodyOptions, Quaternion, Vec3 as CannonVec3 } from 'cannon-es';
import type { Solid } from '../../csg/solid.js';
import { ImpingeError } from '../../math/errors.js';
import {
  invalidArgument,
  type QuaternionLike,
  readNonNegative,
  readPositive,
  readQuaternion,
  readVector,
  type VectorLike,
} from '../../math/input.js';
import { Inertia } from './inertia.js';
import { SolidShape } from './solid-shape.js';

const VECTOR_OPTIONS = ['velocity', 'angularVelocity', 'linearFactor', 'angularFactor'] as const;
type VectorOption = (typeof VECTOR_OPTIONS)[number];

/** The options of a cannon-es `Body`, with vectors in either form, and a density. */
export interface SolidBodyOptions
  extends
    Omit<BodyOptions & object, 'shape' | 'position' | 'quaternion' | VectorOption>,
    Partial<Record<VectorOption, VectorLike>> {
  /** kg/m³; 1000 unless given. */
  density?: number;
  /** Kilograms, in place of the density. 0 makes the body static. */
  mass?: number;
  /** With `quaternion`, places the solid's own frame. */
  position?: VectorLike;
  quaternion?: QuaternionLike;
}

/** @internal */
export const DEFAULT_DENSITY = 1000;

/**
 * An ordinary cannon-es body of a solid, with its true mass and inertia. Its `position` is the centre of mass, and
 * `shapeOffsets[0]` leads from there to the solid's origin. A sheet or an unbounded solid is static unless given a mass.
 */
export function createBody(solid: Solid, options: SolidBodyOptions = {}): Body {
  const shape = new SolidShape(solid);
  if (typeof options !== 'object' || options === null) throw invalidArgument('options', 'an object', options);
  const { density, mass, position = [0, 0, 0], quaternion = [0, 0, 0, 1], ...others } = options;
  const origin = cannonVector(position, 'position');
  const { x, y, z, w } = readQuaternion(quaternion, 'quaternion');
  const vectors = VECTOR_OPTIONS.map((name) => [name, others[name] && cannonVector(others[name], name)]);
  const bodyMass = massOf(solid, mass, density);

  const center = centerOf(solid);
  const orientation = new Quaternion(x, y, z, w);
  const body = new Body({
    ...others,
    ...Object.fromEntries(vectors),
    mass: bodyMass,
    position: origin.vadd(orientation.vmult(center)),
    quaternion: orientation,
  });
  body.addShape(shape, new CannonVec3().vsub(center));
  if (bodyMass > 0) new Inertia(body).useShapes([solid]);
  return body;
}

function massOf(solid: Solid, mass: number | undefined, density: number | undefined): number {
  const volume = solid.volume();
  const perVolume = density === undefined ? DEFAULT_DENSITY : readPositive(density, 'density');
  if (volume === Infinity && (mass === undefined ? density !== undefined : mass > 0)) {
    throw new ImpingeError('INVALID_ARGUMENT', 'An unbounded solid cannot have a mass or a density. Give it mass: 0.');
  }
  if (mass !== undefined) return readNonNegative(mass, 'mass');
  if (volume === 0 && density !== undefined && !solid.isEmpty) {
    throw new ImpingeError('INVALID_ARGUMENT', 'A sheet has no volume for a density to fill. Give it a mass instead.');
  }
  return volume < Infinity ? volume * perVolume : 0;
}

/** The centre of mass; for a sheet, the middle of its bounds. */
function centerOf(solid: Solid): CannonVec3 {
  const volume = solid.volume();
  if (solid.isEmpty || volume === Infinity) return new CannonVec3();
  if (volume > 0) return cannonVector(solid.massProperties(1).centerOfMass, 'solid');
  const { min, max } = solid.bounds();
  return new CannonVec3((min.x + max.x) / 2, (min.y + max.y) / 2, (min.z + max.z) / 2);
}

function cannonVector(value: VectorLike, name: string): CannonVec3 {
  const { x, y, z } = readVector(value, name);
  return new CannonVec3(x, y, z);
}
