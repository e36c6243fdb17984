import { Quaternion, Vector3 } from '@babylonjs/core/Maths/math.vector.js';
import type { PhysicsMassProperties } from '@babylonjs/core/Physics/v2/IPhysicsEnginePlugin.js';
import type { Solid } from '../../../csg/solid.js';
import { invalidArgument, readNonNegative, readQuaternion, readVector } from '../../../math/input.js';
import { Mat3 } from '../../../math/mat3.js';
import { SINGLE_PRECISION_SHEAR } from '../../../math/tolerances.js';
import { Vec3 } from '../../../math/vec3.js';
import type { Part } from '../shapes/shape-node.js';
import { vectorOf } from '../vector-of.js';

/** Babylon's form: `inertia` is per kilogram, along the axes of `inertiaOrientation`, and 0 locks an axis. */
export type MassProperties = Required<PhysicsMassProperties>;

interface Lump {
  volume: number;
  center: Vec3;
  /** About `center`, at a density of 1. */
  tensor: Mat3;
}

/** What has no inside weighs as its bounding box, made at least this share of its length thick. */
const LEAST_THICKNESS_SHARE = 0.01;
const MOST_JACOBI_SWEEPS = 16;

/** A checked copy of what the user overrides. */
export function readMassProperties(given: PhysicsMassProperties): PhysicsMassProperties {
  if (typeof given !== 'object' || given === null) throw invalidArgument('massProps', 'an object', given);
  const { mass, centerOfMass, inertia, inertiaOrientation } = given;
  const copy: PhysicsMassProperties = {};
  if (mass !== undefined) copy.mass = readNonNegative(mass, 'mass');
  if (centerOfMass) copy.centerOfMass = vectorOf(readVector(centerOfMass, 'centerOfMass'));
  if (inertia) {
    const { x, y, z } = (copy.inertia = vectorOf(readVector(inertia, 'inertia')));
    if (Math.min(x, y, z) < 0) throw invalidArgument('inertia', '0 or more on every axis', inertia);
  }
  if (inertia || inertiaOrientation) {
    const { x, y, z, w } = readQuaternion(inertiaOrientation ?? [0, 0, 0, 1], 'inertiaOrientation');
    copy.inertiaOrientation = new Quaternion(x, y, z, w);
  }
  return copy;
}

/** For the user to keep. */
export function copyOfMass({ mass, centerOfMass, inertia, inertiaOrientation }: MassProperties): MassProperties {
  return {
    mass,
    centerOfMass: centerOfMass.clone(),
    inertia: inertia.clone(),
    inertiaOrientation: inertiaOrientation.clone(),
  };
}

/** Of the parts at their densities. With no parts, or none that weighs anything, it is one kilogram at the origin. */
export function massOfParts(parts: readonly Part[]): MassProperties {
  const lumps = parts.flatMap(({ leaf, solid }) => lumpOf(solid).map((lump) => ({ ...lump, density: leaf.density })));
  const mass = lumps.reduce((sum, { volume, density }) => sum + volume * density, 0);
  if (!(mass > 0)) {
    return { mass: 1, centerOfMass: Vector3.Zero(), inertia: Vector3.One(), inertiaOrientation: Quaternion.Identity() };
  }
  const center = new Vec3();
  for (const lump of lumps) center.addScaled(lump.center, (lump.volume * lump.density) / mass);
  const total = new Mat3().diagonal(0, 0, 0);
  for (const { volume, density, center: arm, tensor } of lumps) {
    const share = (volume * density) / mass;
    const shift = share * arm.subtract(center).lengthSquared();
    total
      .add(tensor.scale(density / mass))
      .add(tensor.diagonal(shift, shift, shift))
      .addOuter(arm, -share);
  }
  // Rounding must not push a symmetric shape off its body's origin, where it costs least.
  if (center.lengthSquared() < Number.EPSILON * (total.xx + total.yy + total.zz)) center.set(0, 0, 0);
  return { mass, centerOfMass: vectorOf(center), ...principalAxesOf(total) };
}

/** The inverse of the inertia tensor in the body's axes, in 1/(kg·m²). */
export function invertInertia({ mass, inertia, inertiaOrientation }: MassProperties, out: Mat3): Mat3 {
  const [x, y, z] = inertia.asArray().map((moment) => (moment * mass > 0 ? 1 / (moment * mass) : 0));
  const axes = new Mat3().fromQuaternion(inertiaOrientation);
  return out.product(axes, out.diagonal(x, y, z)).product(out, axes.transpose(axes));
}

function lumpOf(solid: Solid): Lump[] {
  const volume = solid.volume();
  if (solid.isEmpty || volume === Infinity) return [];
  if (volume > 0) {
    const { mass, centerOfMass, inertia } = solid.massProperties(1);
    const tensor = new Mat3().set(...(Array.from(inertia) as Parameters<Mat3['set']>));
    return [{ volume: mass, center: new Vec3().copy(centerOfMass), tensor }];
  }
  const { min, max } = solid.bounds();
  const size = new Vec3().copy(max).subtract(new Vec3().copy(min));
  const [x, y, z] = [size.x, size.y, size.z].map((side) => Math.max(side, LEAST_THICKNESS_SHARE * size.length()));
  const tensor = new Mat3().diagonal(y * y + z * z, x * x + z * z, x * x + y * y).scale((x * y * z) / 12);
  return [{ volume: x * y * z, center: new Vec3().copy(min).addScaled(size, 0.5), tensor }];
}

/** By Jacobi's rotations, each of 45° at most, so the axes stay as near the body's own as they can. */
function principalAxesOf(tensor: Mat3): Pick<MassProperties, 'inertia' | 'inertiaOrientation'> {
  const inertiaOrientation = Quaternion.Identity();
  const negligible = SINGLE_PRECISION_SHEAR * Math.min(tensor.xx, tensor.yy, tensor.zz);
  const [turned, axes] = [new Mat3().copy(tensor), new Mat3()];
  for (let turn = 0; turn < 3 * MOST_JACOBI_SWEEPS; turn++) {
    const { xx, yy, zz, xy, xz, yz } = turned;
    const products = [yz, xz, xy];
    const largest = Math.max(...products.map(Math.abs));
    if (largest <= negligible) break;
    const axis = products.findIndex((product) => Math.abs(product) === largest);
    const angle = Math.atan((2 * products[axis]) / [yy - zz, zz - xx, xx - yy][axis]) / 2;
    inertiaOrientation.multiplyInPlace(
      Quaternion.RotationAxis(new Vector3(+(axis === 0), +(axis === 1), +(axis === 2)), angle),
    );
    turned.product(tensor, axes.fromQuaternion(inertiaOrientation)).product(axes.transpose(axes), turned);
  }
  return { inertia: new Vector3(turned.xx, turned.yy, turned.zz), inertiaOrientation };
}
